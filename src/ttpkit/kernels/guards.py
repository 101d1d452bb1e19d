"""Makes a kernel public: compiled code calls it as it is, and Python through checks."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import overload

from ttpkit.compiling.jit import allocating, kernel
from ttpkit.errors import InputError, require_count
from ttpkit.kernels.problem import Problem
from ttpkit.model.instance import MAX_CITIES, checked_indices
from ttpkit.model.solution import Solution
from ttpkit.model.trip import Trip, measure, reload

F = TypeVar("F", bound=Callable[..., Any])
_MADE_BY = {
    "problem": (Problem, "ttpkit.kernels.prepare"),
    "trip": (Trip, "ttpkit.kernels.make_trip"),
    "rng": (np.random.Generator, "numpy.random.default_rng, or search.rng"),
}
_TOURS = ("tour", "first", "second")


@kernel
def _in_step(trip: Trip) -> bool:
    for i in range(len(trip.tour)):
        if not 0 <= trip.tour[i] < len(trip.tour) or trip.position[trip.tour[i]] != i:
            return False
    return True


def _refresh(problem: Problem, trip: Trip) -> None:
    """Its sums may be stale: of an edited packing, or of another problem of the same size."""
    k, n = len(problem.core.rule.chance), len(problem.core.plane.xy)
    shapes = [(n,)] * 3 + [problem.core.profit.shape] + [(k, n)] * 2 + [(k, n + 1)] * 2
    if [getattr(part, "shape", None) for part in trip] != [*shapes, (k,), (3,)]:
        raise InputError("the trip was made for another problem")
    if not _in_step(trip):
        raise InputError("the trip's tour has been edited; make a new trip from an edited copy")
    measure(problem.core, trip, 0, n - 1)
    reload(problem.core, trip)


def _checked(name: str, value: Any) -> Any:
    """Return an argument in the one type that the kernel is compiled for. Its name says which."""
    if name in _MADE_BY:
        kind, maker = _MADE_BY[name]
        if not isinstance(value, kind):
            raise InputError(f"{name} must come from {maker}, and not be a {type(value).__name__}")
        return value
    if name in _TOURS:
        return checked_indices("a tour", value, MAX_CITIES)
    if name == "picked":
        return None if value is None else Solution(np.zeros(1, np.int32), value).picked.copy()
    return require_count(name, value, 0)


def public(function: F) -> F:
    """Compile a function that checks the range of its indices itself."""
    compiled, signature = allocating(function), inspect.signature(function)

    @functools.wraps(function)
    def guarded(*arguments: Any, **keywords: Any) -> Any:
        bound = signature.bind(*arguments, **keywords)
        bound.apply_defaults()
        given = {name: _checked(name, value) for name, value in bound.arguments.items()}
        if "trip" in given and "problem" in given:
            _refresh(given["problem"], given["trip"])
        return compiled(*given.values())

    if not numba.config.DISABLE_JIT:
        chooser = functools.wraps(function)(lambda *arguments, **keywords: function)
        overload(guarded, jit_options={"error_model": "numpy"})(chooser)
    return cast(F, guarded)
