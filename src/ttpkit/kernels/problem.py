"""The `Problem` that the public kernels take, and the checks on what Python passes to them."""

import functools
import inspect
import pickle
import zlib
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, cast

import numba
import numpy as np
from numba.extending import overload

from ttpkit.arrays import Floats, Ints
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.compiling.jit import allocating
from ttpkit.compiling.records import only_as_argument
from ttpkit.control.budget import Meter, make_meter
from ttpkit.errors import InputError, require_count
from ttpkit.files import PathLike
from ttpkit.model import problem as model
from ttpkit.model.capacity import Rule
from ttpkit.model.instance import MAX_CITIES, Instance, checked_indices
from ttpkit.model.solution import Solution
from ttpkit.model.trip import Trip, measure, reload
from ttpkit.search.task import Task
from ttpkit.tours.neighbours import Neighbours, neighbours

F = TypeVar("F", bound=Callable[..., Any])
STAMP = 3
"""A public trip has its problem's `stamp`, a checksum, after its own `sums`."""


class Problem(NamedTuple):
    """What `prepare` returns. Its first six fields are those of the instance, for your compiled
    code to read. The others may change from one release to the next."""

    n_cities: int
    n_items: int
    profits: Floats
    weights: Floats
    item_cities: Ints
    capacity: float
    core: model.Problem
    near: Neighbours
    meter: Meter
    stamp: float


only_as_argument(Problem, whole=True)
only_as_argument(Trip)


def prepare(source: Task | Instance | PathLike, rule: Rule = None, nearest: int = 5) -> Problem:
    """Make the `Problem` that the other kernels take.

    Args:
        source: the `search` that your algorithm was given, whose rule and budget the kernels then
            heed. Or an instance, its file or its name, and then there is no budget.
        rule: a `TailBound` or `Scenarios`, for an instance.
        nearest: each city's neighbours are so many nearest ones, and its Delaunay neighbours.
    """
    if not isinstance(source, Task):
        instance = load_instance(source)
        core, meter = model.make_problem(instance, rule), make_meter()
    elif rule is None:
        instance, core, meter = source.instance, source.problem, source.budget.meter
    else:
        raise InputError("a search has its own rule; give `rule` only with an instance")
    count = min(require_count("nearest", nearest), instance.n_cities - 1)
    near = neighbours(core.plane, count)
    n, m, capacity = instance.n_cities, instance.n_items, float(instance.capacity)
    profits, weights, cities = instance.profits, instance.weights, instance.item_cities
    stamp = float(zlib.crc32(pickle.dumps(core, 4)))
    return Problem(n, m, profits, weights, cities, capacity, core, near, meter, stamp)


_MADE_BY = {
    "problem": (Problem, "ttpkit.kernels.prepare"),
    "trip": (Trip, "ttpkit.kernels.make_trip"),
    "rng": (np.random.Generator, "numpy.random.default_rng, or search.rng"),
}
_TOURS = ("tour", "first", "second")


def _refresh(problem: Problem, trip: Trip) -> None:
    """Its sums may be stale: of an edited packing, or of another problem of the same size."""
    k, n = len(problem.core.rule.chance), len(problem.core.plane.xy)
    shapes = [(n,)] * 3 + [problem.core.profit.shape] + [(k, n)] * 2 + [(k, n + 1)] * 2
    if [getattr(part, "shape", None) for part in trip] != [*shapes, (k,), (STAMP + 1,)]:
        raise InputError("the trip was made for another problem")
    if (trip.tour.take(trip.position, mode="clip") != np.arange(n)).any():
        raise InputError("the trip's tour has been edited; make a new trip from an edited copy")
    measure(problem.core, trip, 0, n - 1)
    reload(problem.core, trip)
    trip.sums[STAMP] = problem.stamp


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


def public(function: F, allocates: bool = True) -> F:
    """Make a kernel public: compiled code calls it as it is, and Python through checks. It must
    check the range of its indices itself."""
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
        options = {"error_model": "numpy", "_nrt": allocates, "forceinline": not allocates}
        overload(guarded, jit_options=options)(chooser)
    return cast(F, guarded)


def public_lean(function: F) -> F:
    """As `public`, for a small kernel that allocates nothing. Counting the references to a
    problem's arrays would take longer than its work."""
    return public(function, allocates=False)
