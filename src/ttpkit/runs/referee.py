"""Gives a run of a user's function a process of its own, and referees it.

The process is forked from this one where the system can. This one runs none of the user's code. It
evaluates the offers on its own copy of the instance, and ends the run when its time is up.
"""

import contextlib
import functools
import importlib
import math
import multiprocessing
import os
import time
from typing import Any

import loky.backend  # noqa: F401  It adds the start method "loky", which imports no script again.
import numba

from ttpkit.compiling.numba_internals import load_kernels
from ttpkit.control.processes import ChildTime, ending, kill, longest_wait, tied
from ttpkit.control.status import OK, OUT_OF_MEMORY, OVERRAN
from ttpkit.control.supervision import grace
from ttpkit.errors import AlgorithmError
from ttpkit.runs.identity import Identity, Inputs
from ttpkit.runs.own_process import make_here, new_search
from ttpkit.runs.reads import UNSEEN, state
from ttpkit.runs.seeding import note_generators

_SILENCE, _LOADING = 0.1, 900
"""Seconds: after which a run is taken to hold Python's lock, and that it may load or compile."""
compiled: dict[str, bytes] = {}
"""The user's kernels that the runs of this experiment have compiled."""
_start_numba = functools.cache(lambda: numba.njit(lambda: 0)())


def referee(run: Identity, inputs: Inputs, reads: dict[str, str]) -> Any:
    """Return the result of a function's run, and add what it read to `reads`."""
    context: Any = multiprocessing.get_context("fork" if hasattr(os, "fork") else "loky")
    note_generators()
    (link, other_end), search = context.Pipe(), new_search(run, inputs)
    process = context.Process(target=make_here, args=(run, inputs, compiled, other_end))
    process.start()
    other_end.close()
    with link, tied(process.pid):
        try:
            last = _follow(link, process, search, reads)
        finally:
            kill(process.pid, descendants=UNSEEN in reads)
            process.terminate()  # It may not have had its group yet.
            process.join()
    if last is None:
        return search._result(None, OVERRAN)
    cause, out_of_memory, libraries, kernels = last
    for name in libraries:  # The next run starts with them.
        with contextlib.suppress(Exception):
            importlib.import_module(name)
    load_kernels(kernels)
    if any(compiled.values()):
        _start_numba()
    if cause and not (out_of_memory and math.isfinite(search._so_far())):
        raise AlgorithmError(cause)
    return search._result(None, OUT_OF_MEMORY if cause else OK)


def _follow(link: Any, process: Any, search: Any, reads: dict[str, str]) -> list[Any] | None:
    """Return the run's last message, or None if its time ran out before that."""
    clock, seconds = search.budget.clock, search.budget.seconds or math.inf
    clock.stand_at(0.0)
    heard, silent = time.perf_counter(), None
    patience, begun = heard + _LOADING + seconds, False
    paused = True
    while clock.elapsed <= seconds + grace(seconds) and time.perf_counter() < patience:
        if not link.poll(_SILENCE) and process.is_alive():
            if not paused:
                silent, waited = silent or ChildTime(), time.perf_counter() - heard
                clock.stand_at(clock.elapsed + (silent.more() if clock.cpu else waited))
                heard += waited
            continue
        try:
            kind, *content = link.recv() if link.poll() else ("lost",)
        except (EOFError, ConnectionError):
            kind = "lost"
        if kind == "lost":
            process.join()
            raise AlgorithmError(f"Python crashed: it {ending(process.exitcode)}")
        if kind == "end":
            return content
        if kind == "read":
            reads[content[0]] = state(content[0])
            link.send(None)
        elif kind == "compiled":
            compiled[content[0]] = content[1]
        else:
            moment, paused, told, solution = content
            heard, silent = time.perf_counter(), None
            if paused or not begun:
                patience, begun = heard + longest_wait(seconds), True
            clock.stand_at(moment)
            vars(search).update(told)
            if solution:
                search.evaluations -= 1
                search.offer(solution.tour, solution.picked)
            search._so_far()  # A front samples itself for its trace.
    return None
