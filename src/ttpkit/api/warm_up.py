"""Runs an algorithm once on a toy, before a search's clock counts.

That imports, loads or compiles what it needs, so the first run of a process is as fast as the
later ones, and Ctrl-C during a compilation finds a search that has not taken a step.
"""

import sys
from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from ttpkit.api.registry import Algorithm, module_of
from ttpkit.compiling.numba_internals import BETWEEN_PASSES
from ttpkit.control.budget import LIMIT, UNLIMITED, Budget, Stopped
from ttpkit.control.clock import off_the_clock
from ttpkit.control.status import OK
from ttpkit.control.supervision import supervise
from ttpkit.model.capacity import Scenarios, TailBound
from ttpkit.model.instance import TOY_CITIES, toy
from ttpkit.model.solution import Solution
from ttpkit.search.task import Task

_SECONDS, _ITERATIONS = 0.01, 2
_done: set[tuple[Any, ...]] = set()


def warm_up(
    entry: Algorithm | None, function: Callable[..., None], task: Task, watcher: Callable[[], None]
) -> bool:
    """Rehearse a task like this one, unless that was done before. Say whether Ctrl-C ended it.

    An algorithm's module may name, in `WARM_UP`, parameters that reach all its kernels quickly.
    Its `toy_cities` may give the size of a toy that takes the same course as a task.
    """
    if entry is None or numba.config.DISABLE_JIT:
        return False
    module = sys.modules[module_of(entry)]
    cities = getattr(module, "toy_cities", lambda _: None)(task) or TOY_CITIES
    if (key := (entry, type(task.rule), cities)) in _done:
        return False
    budget = Budget(_SECONDS, steps=UNLIMITED)
    budget.iterations = _ITERATIONS

    def abandon_if_halted() -> None:
        if budget.meter[LIMIT] == 0:
            raise Stopped

    def rehearse() -> None:
        BETWEEN_PASSES.set(abandon_if_halted)
        rule = task.rule and TailBound(0.9, 1)
        if isinstance(task.rule, Scenarios):
            rule = Scenarios(np.outer((1, 1.2), toy(cities).weights), np.full(2, 0.5))
        start = task.start and Solution(np.arange(cities), np.zeros(cities - 1, np.bool_))
        rng = np.random.default_rng(0)
        small = type(task)(toy(cities), rng, budget, rule, start, **task.WARM_UP)
        function(small, **getattr(module, "WARM_UP", {}))
        small._result(None, OK)

    with off_the_clock():  # In a thread, since a KeyboardInterrupt inside LLVM can crash it.
        ending = supervise(rehearse, budget, watcher)
    if ending.failure:
        raise ending.failure
    if not ending.interrupted:
        _done.add(key)
    return ending.interrupted
