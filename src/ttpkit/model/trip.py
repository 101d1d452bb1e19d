"""The incremental evaluator: a solution with the running sums that make moves cheap to price."""

import math
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.compiling.jit import inlined, int64, kernel
from ttpkit.model.problem import Problem, distance, pace

PROFIT, COUNT, VALUE = range(3)


class Trip(NamedTuple):
    """A solution under search. Arrays with two axes have one row per scenario.

    `leg[i]` and `load[:, i]` belong to the leg that leaves position i. `elapsed[:, i]` sums
    leg/speed over the legs before it, and `drag[:, i]` sums leg/speed². `cargo` is the weight
    picked in each city, and `share` is each scenario's part in the rent. `sums` holds PROFIT,
    COUNT and VALUE; the value of a packing that does not fit is minus infinity.
    """

    tour: Ints
    position: Ints
    leg: Floats
    picked: Bools
    cargo: Floats
    load: Floats
    elapsed: Floats
    drag: Floats
    share: Floats
    sums: Floats


def blank_trip(tour: Ints, picked: Bools, scenarios: int, sums: Floats) -> Trip:
    """Make room for the evaluation of a tour and a packing, which become the trip's own."""
    n, k = len(tour), scenarios
    return Trip(
        tour,
        np.empty(n, np.int32),
        np.empty(n),
        picked,
        np.empty((k, n)),
        np.empty((k, n)),
        np.zeros((k, n + 1)),
        np.zeros((k, n + 1)),
        np.empty(k),
        sums,
    )


def make_trip(problem: Problem, tour: Ints, picked: Bools | None = None) -> Trip:
    """Evaluate a copy of a tour and a packing, by default the empty one."""
    flags = np.zeros(len(problem.profit), np.bool_) if picked is None else picked.copy()
    trip = blank_trip(tour.astype(np.int32), flags, len(problem.rule.chance), np.empty(3))
    measure(problem, trip, 0, len(tour) - 1)
    reload(problem, trip)
    return trip


def value(trip: Trip) -> float:
    """Return the objective."""
    return float(trip.sums[VALUE])


def distance_to_go(trip: Trip) -> Floats:
    """Return, for each city, the distance from it to the end of the tour."""
    return np.cumsum(trip.leg[::-1])[::-1][trip.position]


@kernel
def measure(problem: Problem, trip: Trip, start: int, stop: int) -> None:
    """Update positions and legs after the cities at positions `start` to `stop` have moved."""
    n = len(trip.tour)
    for i in range(max(start - 1, 0), stop + 1):
        trip.position[trip.tour[i]] = i
        trip.leg[i] = distance(problem.plane, trip.tour[i], trip.tour[i + 1 if i + 1 < n else 0])


@kernel
def reload(problem: Problem, trip: Trip) -> None:
    """Recompute everything that depends on `picked`."""
    for s in range(len(trip.share)):
        for city in range(len(trip.tour)):
            trip.cargo[s, city] = 0.0
    trip.sums[PROFIT] = trip.sums[COUNT] = 0.0
    for item in range(len(trip.picked)):
        if trip.picked[item]:
            trip.picked[item] = False
            toggle(problem, trip, item)
    retime(problem, trip, int64(0))


@inlined
def toggle(problem: Problem, trip: Trip, item: int) -> None:
    """Flip an item in O(1). Loads and the value are stale until `retime`."""
    sign = -1.0 if trip.picked[item] else 1.0
    trip.picked[item] = not trip.picked[item]
    trip.sums[PROFIT] += sign * problem.profit[item]
    trip.sums[COUNT] += sign
    for s in range(len(trip.share)):
        trip.cargo[s, problem.city[item]] += sign * problem.rule.weights[s, item]


@inlined
def room(problem: Problem, count: float) -> float:
    """Return the weight that a packing of `count` items may have."""
    return problem.capacity - problem.rule.margin * math.sqrt(count)


@kernel
def retime(problem: Problem, trip: Trip, start: int) -> None:
    """Recompute loads and times from position `start` on, and the value."""
    n, limit = len(trip.tour), room(problem, trip.sums[COUNT])
    fitting = 0.0
    for s in range(len(trip.share)):
        load = trip.load[s, start - 1] if start > 0 else 0.0
        elapsed, drag = trip.elapsed[s, start], trip.drag[s, start]
        for i in range(max(start, 0), n):
            load += trip.cargo[s, np.uint32(trip.tour[i])]
            slow = pace(problem, load)
            elapsed += trip.leg[i] * slow
            drag += trip.leg[i] * slow * slow
            trip.load[s, i], trip.elapsed[s, i + 1], trip.drag[s, i + 1] = load, elapsed, drag
        trip.share[s] = problem.rule.chance[s] if load <= limit else 0.0
        fitting += trip.share[s]
    if fitting < problem.rule.confidence:
        trip.sums[VALUE] = -np.inf
        return
    time = 0.0
    for s in range(len(trip.share)):
        if problem.rule.average:
            trip.share[s] /= fitting
        time += trip.share[s] * trip.elapsed[s, n]
    trip.sums[VALUE] = trip.sums[PROFIT] - problem.rent * time


@inlined
def flip(problem: Problem, trip: Trip, item: int) -> None:
    """Pick an item, or put it back, in O(cities after it)."""
    toggle(problem, trip, item)
    retime(problem, trip, int64(trip.position[problem.city[item]]))


@inlined
def flip_bound(problem: Problem, trip: Trip, item: int) -> float:
    """Bound the value after a flip from above, in O(1); minus infinity if it would not fit."""
    return flips_bound(problem, trip, (item,))


@inlined
def flips_bound(problem: Problem, trip: Trip, items: Ints | tuple[int]) -> float:
    """Bound several flips. Travel time is convex in the loads, so its tangent underestimates it."""
    n, profit, count = len(trip.tour), trip.sums[PROFIT], trip.sums[COUNT]
    for item in items:
        sign = -1.0 if trip.picked[item] else 1.0
        profit, count = profit + sign * problem.profit[item], count + sign
    fitting = time = 0.0
    for s in range(len(trip.share)):
        load, elapsed = trip.load[s, n - 1], trip.elapsed[s, n]
        for item in items:
            change = problem.rule.weights[s, item] * (-1.0 if trip.picked[item] else 1.0)
            drag = trip.drag[s, n] - trip.drag[s, trip.position[problem.city[item]]]
            load, elapsed = load + change, elapsed + problem.slowdown * change * drag
        if load <= room(problem, count):
            fitting += problem.rule.chance[s]
            if trip.share[s] > 0:  # An overflowing scenario has no tangent; its time is above 0.
                time += problem.rule.chance[s] * elapsed
    if fitting < problem.rule.confidence:
        return -np.inf
    if problem.rule.average:
        time /= fitting
    return profit - problem.rent * time


@inlined
def tolerance(trip: Trip) -> float:
    """Return the least change of value that is more than rounding."""
    return 1e-12 * (2 * trip.sums[PROFIT] - trip.sums[VALUE]) + 1e-12


@inlined
def try_flip(problem: Problem, trip: Trip, item: int, least_gain: float) -> bool:
    """Flip an item if the result fits and gains at least `least_gain`, which may be negative."""
    wanted = trip.sums[VALUE] + least_gain
    if flip_bound(problem, trip, item) < wanted:
        return False
    flip(problem, trip, item)
    if trip.sums[VALUE] >= wanted:
        return True
    flip(problem, trip, item)
    return False
