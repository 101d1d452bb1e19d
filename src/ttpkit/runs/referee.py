"""Gives a run of a user's function a process of its own, and referees it.

That process is forked from the referee's where the system can, and reports to it. The referee runs
none of the user's code. It evaluates the offers on its own copy of the instance, and ends the run
when its time is up.
"""

import contextlib
import faulthandler
import functools
import gc
import importlib
import importlib.machinery
import math
import multiprocessing
import os
import pickle
import random
import sys
import threading
import time
import traceback
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import loky.backend  # noqa: F401  It adds the start method "loky", which imports no script again.
import numba
import numpy as np

from ttpkit.api.running import generator, resolve
from ttpkit.compiling.numba_internals import LOADED, load_kernels, seed_numba, share_compiled
from ttpkit.control.budget import Budget, Deadline, Stopped
from ttpkit.control.clock import Clock, off_the_clock
from ttpkit.control.processes import ChildTime, ending, kill, longest_wait, tied
from ttpkit.control.status import OK, OUT_OF_MEMORY, OVERRAN
from ttpkit.control.supervision import grace
from ttpkit.errors import AlgorithmError, SearchWarning, TooLargeError, unwarned
from ttpkit.model.objective import Evaluation, evaluate
from ttpkit.model.solution import Solution
from ttpkit.runs.identity import Identity, Inputs
from ttpkit.runs.provenance import UNSEEN, state, watch_reads
from ttpkit.search.front import FrontSearch
from ttpkit.search.single import Search, begin_with
from ttpkit.search.users_code import users_function
from ttpkit.sources import is_installed, is_users

_SILENCE, _LOADING = 0.1, 900
"""Seconds: after which a run is taken to hold Python's lock, and that it may load or compile."""
compiled: dict[str, bytes] = {}
"""The user's kernels that the runs of this experiment have compiled."""
_start_numba = functools.cache(lambda: numba.njit(lambda: 0)())
_TICK, _SHORTEST_WAIT = 0.05, 0.001
_KINDS = (random.Random, np.random.BitGenerator)
_inherited: list[Any] = []


def referee(run: Identity, inputs: Inputs, reads: dict[str, str]) -> Any:
    """Return the result of a function's run, and add what it read to `reads`."""
    context: Any = multiprocessing.get_context("fork" if hasattr(os, "fork") else "loky")
    gc.collect()
    _inherited.extend(_new_generators())  # So that no run has to look for these.
    gc.freeze()
    (link, other_end), search = context.Pipe(), _new_search(run, inputs)
    process = context.Process(target=_make_here, args=(run, inputs, compiled, other_end))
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
    patience, begun, paused = heard + _LOADING + seconds, False, True
    while clock.elapsed <= seconds + grace(seconds) and time.perf_counter() < patience:
        if not link.poll(_SILENCE) and process.is_alive():
            if not paused:
                silent, waited = silent or ChildTime(), time.perf_counter() - heard
                clock.stand_at(clock.elapsed + (silent.more() if clock.cpu else waited))
                heard += waited
            continue
        try:
            if not link.poll():
                raise EOFError
            kind, *content = link.recv()
        except (EOFError, ConnectionError):
            process.join()
            raise AlgorithmError(f"Python crashed: it {ending(process.exitcode)}") from None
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


def _new_search(run: Identity, inputs: Inputs) -> Any:
    """Return what a run's function is given. Its clock starts now."""
    budget = Budget(Deadline(run.seconds, run.on_cpu_time), run.iterations, None, run.evaluations)
    given = (inputs.instance, generator(run.seed), budget, inputs.rule)
    if run.command == "front":
        return FrontSearch(*given, max_solutions=run.keep)
    search = Search(*given)
    if inputs.start:
        begin_with(search, inputs.start)
    return search


class _Reporter:
    """Tells the referee of the run's reads, its clock, and the records that it sets in time."""

    def __init__(self, link: Any) -> None:
        self._link, self._lock = link, threading.RLock()
        if hasattr(os, "register_at_fork"):  # A process that the run forks has nothing to tell.
            os.register_at_fork(after_in_child=self._fall_silent)

    def _fall_silent(self) -> None:
        self._link, self._lock = None, threading.RLock()

    def send(self, *message: Any) -> None:
        with self._lock:
            if self._link:
                self._link.send(message)
                if message[0] == "read":  # The run may go on to change what it has read.
                    off_the_clock()(self._link.recv)()

    def follow(self, search: Any) -> None:
        self._search, self._plain_offer, search.offer = search, search.offer, self._offer
        self._late_offers, self._heeded = 1.0, False
        self._children = ChildTime()
        self.report()
        threading.Thread(target=self._keep_time, daemon=True).start()

    def report(self, moment: float | None = None, solution: Solution | None = None) -> None:
        search, clock = self._search, self._search.budget.clock
        with self._lock:
            if moment is None and (used := self._children.more()):
                clock.add_child_time(used if clock.cpu else 0)
                self.send("read", UNSEEN)  # Python does not audit every way to start a process.
            told = {"evaluations": search.evaluations, "logged": dict(search.logged)}
            told |= {"objectives": search.objectives} if isinstance(search, FrontSearch) else {}
            self.send("search", moment or clock.elapsed, clock.paused, told, solution)

    def _keep_time(self) -> None:
        budget = self._search.budget
        while True:
            left = budget.remaining
            time.sleep(min(left + _SHORTEST_WAIT, _TICK) if left > 0 else _TICK)
            if budget.remaining <= 0:
                budget.halt()
            self.report()

    def _counts(self, moment: float) -> bool:
        """Within the grace, the first late offer counts, and so does the first after the function
        has heard that its budget is spent. A front takes many offers to hand in."""
        search, budget = self._search, self._search.budget
        if not budget.seconds or moment <= budget.seconds:
            return True
        if not self._heeded and (budget.heeded or not search.evaluations):
            self._heeded = True
            self._late_offers = math.inf if isinstance(search, FrontSearch) else 1
        self._late_offers -= 1
        return self._late_offers >= 0 and moment <= budget.seconds + grace(budget.seconds)

    def _offer(self, tour: Any, picked: Any, *bound: Any, **named: Any) -> Evaluation:
        search, moment = self._search, self._search.budget.elapsed
        if not self._counts(moment):
            return evaluate(search.instance, Solution(tour, picked), search.rule)
        before = self._kept()
        evaluation = self._plain_offer(tour, picked, *bound, **named)
        if self._kept() is not before:
            self.report(moment, Solution(tour, picked))
        return evaluation

    def _kept(self) -> object:
        if isinstance(self._search, FrontSearch):
            return self._search.archive.contents
        return self._search._best and self._search._best[0]


def _new_generators() -> list[Any]:
    """Return those that were made since the last `gc.freeze`."""
    return [one for one in gc.get_objects() if issubclass(type(one), _KINDS)]


class _Seeder:
    """Seeds every source of random numbers that a run can reach, even one that is made later."""

    def __init__(self, seed: int) -> None:
        self._seed, self._draw = seed, random.Random(f"run {seed}").getrandbits
        self._seed_each(_inherited)
        self.seed_globals()

        def seed_one(one: Any, a: Any = None, version: int = 2) -> None:
            plain(one, self._draw(128) if a is None else a, version)

        plain, random.Random.seed = random.Random.seed, seed_one  # type: ignore
        vars(np.random.bit_generator)["randbits"] = self._draw

    def _seed_each(self, generators: list[Any]) -> None:
        """Each one's own next number keeps them apart, in whatever order they were found."""
        for one in generators:
            if isinstance(one, random.Random):
                one.seed(one.getrandbits(64) << 32 | self._seed)
            else:
                one.__init__([self._seed, one.random_raw()])

    def seed_globals(self) -> None:
        """Seed the generators of Python, NumPy, Numba and PyTorch."""
        random.seed(self._draw(128))
        np.random.seed(self._draw(32))
        seed_numba(self._draw(32), self._draw(32))
        if torch := sys.modules.get("torch"):
            torch.manual_seed(self._draw(32))

    @contextlib.contextmanager
    def seeding_new(self) -> Iterator[None]:
        """Seed the generators that a block makes, once it ends."""
        gc.freeze()
        yield
        self._seed_each(_new_generators())


def _take_over_imports(seeder: _Seeder) -> None:
    """A library is imported off the clock, as an earlier run may have had it imported already. A
    user's module is run from its source, since cached bytecode can miss a quick edit."""
    loader, under_way = importlib.machinery.SourceFileLoader, list[Any]()

    def run_module(self: Any, module: Any, plain: Any = loader.exec_module) -> None:
        with contextlib.ExitStack() as stack:
            if not under_way:
                stack.enter_context(seeder.seeding_new())
            under_way.append(module)
            stack.callback(under_way.pop)
            if is_installed(self.path):
                return off_the_clock()(plain)(self, module)
            exec(self.source_to_code(self.get_data(self.path), self.path), vars(module))
            seeder.seed_globals()

    loader.exec_module = run_module  # type: ignore


def _cause(error: BaseException) -> str:
    """Say in a line why a run failed, and where in the user's code."""
    traceback.print_exception(error)
    own = [one for one in traceback.extract_tb(error.__traceback__) if not is_installed(one[0])]
    where = f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else ""
    return f"{type(error).__name__}: {' '.join(str(error).split())[:300]}{where}"


def _make_here(run: Identity, inputs: Inputs, compiled: dict[str, bytes], link: Any) -> None:
    """Load the function and call it. Then wait to be killed, with all that it has started."""
    if hasattr(os, "killpg"):
        os.setpgid(0, 0)
    faulthandler.enable(2)
    reporter, seeder, before = _Reporter(link), _Seeder(run.seed), set(sys.modules)
    cause, out_of_memory = None, False
    share_compiled(compiled, lambda *pair: reporter.send("compiled", *pair))
    _take_over_imports(seeder)
    watch_reads(lambda name: reporter.send("read", name))
    try:
        with Clock().charged(), seeder.seeding_new():
            pickled = inputs.function
            function = pickle.loads(pickled) if pickled else users_function(run.algorithm)
            resolve(run.command, function, run.parameters)
        seeder.seed_globals()
        reporter.follow(search := _new_search(run, inputs))
        with search.budget.clock.charged(), unwarned(SearchWarning), contextlib.suppress(Stopped):
            try:
                function(search, **run.parameters)
            finally:
                reporter.report()
                search.budget.clock.pause(1)
    except BaseException as error:
        with Clock().charged(), off_the_clock():
            cause, out_of_memory = _cause(error), isinstance(error, MemoryError | TooLargeError)
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with contextlib.suppress(OSError, ValueError):
            stream.flush()
    fresh = [name for name in list(sys.modules) if name not in before]
    libraries = [name for name in fresh if not is_users(sys.modules[name])]
    reporter.send("end", cause, out_of_memory, libraries, LOADED)
    threading.Event().wait()
