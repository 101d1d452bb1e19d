"""Runs an algorithm once on a toy, before a search's clock counts.

That imports, loads or compiles what it needs, so the first run of a process is as fast as the
later ones, and Ctrl-C during a compilation finds a search that has not taken a step.
"""

import functools
import sys
from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from ttpkit.api.registry import module_of
from ttpkit.api.resolve import Method
from ttpkit.budget import Budget
from ttpkit.clock import off_the_clock
from ttpkit.meter import UNLIMITED
from ttpkit.model.capacity import TailBound
from ttpkit.model.instance import Instance
from ttpkit.model.solution import Solution
from ttpkit.numba_internals import ON_COMPILING
from ttpkit.search.task import Task

_CITIES, _SECONDS, _ITERATIONS = 60, 0.01, 2
_done: set[tuple[Any, ...]] = set()


@functools.cache
def toy() -> Instance:
    """Return a random instance that is just large enough for every stage of every algorithm."""
    rng = np.random.default_rng(0)
    return Instance(
        coordinates=rng.uniform(0, 100, (_CITIES, 2)),
        profits=rng.uniform(1, 100, _CITIES - 1),
        weights=rng.uniform(1, 100, _CITIES - 1),
        item_cities=np.arange(1, _CITIES),
        capacity=1000,
        renting_ratio=0.5,
    )


def warm_up(
    method: Method, task: Task, sum_up: Callable[[Any], object], on_compiling: Callable[[], None]
) -> None:
    """Rehearse a task like this one, and `sum_up` the outcome, unless that was done before.

    An algorithm's module may name, in `WARM_UP`, parameters that reach all its kernels quickly.
    """
    key = (method.entry, task.rule is None)
    if method.entry is None or key in _done or numba.config.DISABLE_JIT:
        return
    token = ON_COMPILING.set(on_compiling)
    try:
        with off_the_clock():
            budget = Budget(_SECONDS, steps=UNLIMITED)
            budget.iterations = _ITERATIONS
            rule = task.rule and TailBound(0.9, 1)
            start = task.start and Solution(np.arange(_CITIES), np.zeros(_CITIES - 1, np.bool_))
            small = type(task)(toy(), np.random.default_rng(0), budget, rule, start, **task.WARM_UP)
            method.function(small, **getattr(sys.modules[module_of(method.entry)], "WARM_UP", {}))
            sum_up(small)
    finally:
        ON_COMPILING.reset(token)
    _done.add(key)
