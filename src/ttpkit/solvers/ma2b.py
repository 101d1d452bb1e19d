"""MA2B (El Yafrani and Ahiod 2016), a memetic algorithm, as its authors' program behaves."""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.compiling.jit import boolean, halted, inlined, int64, kernel
from ttpkit.control.budget import Meter
from ttpkit.model.problem import Problem
from ttpkit.model.trip import VALUE, Trip, make_trip, measure, reload, value
from ttpkit.packing.flips import first_flips
from ttpkit.packing.insertion import WORST, insert_items, pack_cautiously
from ttpkit.search.fresh_tours import rough_tours
from ttpkit.search.single import Search, offer_trip
from ttpkit.tours.end_reversals import reverse_loops
from ttpkit.tours.genetic import copy_into, kick, mapped_crossover
from ttpkit.tours.neighbours import Neighbours, neighbours

_POPULATION, _CHILDREN, _TOURNAMENT, _SEARCH_RATE, _KICKS = 40, 30, 6, 0.2, 2
_FIRST_MOVES, _CHILD_MOVES, _LAST_MOVES = 50, 10, 300
"""The most moves of one local search: on a first member, on a child, and at the end."""
_PATIENCE = 10_000
"""It ends after so many generations without a record."""


class Pool(NamedTuple):
    """The members and their children, a row each, and scratch space for making one."""

    value: Floats
    tour: Ints
    picked: Bools
    displaced: Ints
    order: Ints
    to_go: Floats
    scores: Floats

    @classmethod
    def empty(cls, n: int, m: int) -> "Pool":
        """Make room for solutions of n cities and m items."""
        size = _POPULATION + _CHILDREN
        return cls(
            np.full(size, -np.inf),
            np.empty((size, n), np.int32),
            np.empty((size, m), np.bool_),
            np.empty(n, np.int32),
            np.empty(m, np.uint32),
            np.empty(m),
            np.empty(m),
        )


def ma2b(search: Search) -> None:
    """An iteration is a generation, whose children replace the worst members."""
    problem, budget = search.problem, search.budget
    near, tours = neighbours(problem.plane, 0, budget), rough_tours(search, share=0.25)
    pool = Pool.empty(search.instance.n_cities, search.instance.n_items)
    for row in range(_POPULATION):
        if budget.spent:
            return
        trip = make_trip(problem, next(tours))
        insert_items(problem, trip, estimate=WORST)
        _improve(problem, trip, near, 0, _FIRST_MOVES, budget.meter)
        offer_trip(search, trip)
        pool.value[row], pool.tour[row], pool.picked[row] = value(trip), trip.tour, trip.picked
    rows, idle = np.arange(len(pool.value)), 0
    members, children = rows[:_POPULATION], rows[_POPULATION:]
    for _ in budget:
        members[:] = members[np.argsort(-pool.value[members], kind="stable")]
        _breed(problem, pool, rows, trip, near, search.rng, budget.meter)
        best, idle = children[pool.value[children].argmax()], idle + 1
        if pool.value[best] > pool.value[members[0]] + 1e-12 * abs(pool.value[members[0]]):
            search.offer(pool.tour[best], pool.picked[best])
            idle = 0
        members[-_CHILDREN:], children[:] = children.copy(), members[-_CHILDREN:].copy()
        if idle == _PATIENCE:
            for row in members:
                trip = make_trip(problem, pool.tour[row], pool.picked[row])
                _improve(problem, trip, near, _LAST_MOVES, _LAST_MOVES, budget.meter)
                offer_trip(search, trip)
            return


@kernel
def _improve(
    problem: Problem, trip: Trip, near: Neighbours, turns: int, flips: int, meter: Meter
) -> None:
    reverse_loops(problem, trip, near, meter, boolean(False), turns)
    first_flips(problem, trip, meter, flips)


@inlined
def _same(one: float, other: float) -> bool:
    return abs(one - other) <= 1e-12 * abs(one)


@inlined
def _tournament(pool: Pool, ranked: Ints, shunned: float, rng: np.random.Generator) -> int:
    """Return the best of some members drawn among those whose value is not the one shunned."""
    others = 0
    for k in range(_POPULATION):
        others += not _same(pool.value[ranked[k]], shunned)
    place = _POPULATION
    for _ in range(_TOURNAMENT):
        place = min(place, int(rng.random() * (others or _POPULATION)))
    for k in range(_POPULATION):
        place -= not (others and _same(pool.value[ranked[k]], shunned))
        if place < 0:
            return int64(ranked[k])
    return int64(ranked[0])


@kernel
def cross(
    problem: Problem, pool: Pool, first: int, second: int, start: int, stop: int, trip: Trip
) -> None:
    """Give the first parent a stretch of the second's tour. Each city keeps the items that its
    parent picked there, along the tour up to the first that no longer fits."""
    mapped_crossover(pool.tour[first], pool.tour[second], start, stop, trip.tour, pool.displaced)
    load = 0.0
    for at in range(len(trip.tour)):
        city, parent = trip.tour[at], second if start <= at < stop else first
        for index in range(problem.first[city], problem.first[city + 1]):
            item = problem.items[index]
            load += pool.picked[parent, item] * problem.weight[item]
            trip.picked[item] = pool.picked[parent, item] and load <= problem.capacity
    measure(problem, trip, int64(0), len(trip.tour) - 1)
    reload(problem, trip)


@kernel
def _breed(
    problem: Problem,
    pool: Pool,
    rows: Ints,
    trip: Trip,
    near: Neighbours,
    rng: np.random.Generator,
    meter: Meter,
) -> None:
    """Fill the rows after those of the members, which are ranked. A child that has the value of
    a member, or of an earlier child, is kicked and packed anew."""
    n, moves = len(trip.tour), int64(_CHILD_MOVES)
    for k in range(_POPULATION, len(rows)):
        pool.value[rows[k]] = -np.inf
    for k in range(_POPULATION, len(rows)):
        if halted(meter):
            return
        first = _tournament(pool, rows, np.nan, rng)
        second = _tournament(pool, rows, pool.value[first], rng)
        a, b = 1 + int(rng.random() * (n - 1)), 1 + int(rng.random() * (n - 1))
        cross(problem, pool, first, second, min(a, b), max(a, b) + 1, trip)
        if rng.random() < _SEARCH_RATE:
            _improve(problem, trip, near, moves, moves, meter)
        for other in rows[:k]:
            if _same(trip.sums[VALUE], pool.value[other]):
                for _ in range(_KICKS):
                    kick(trip.tour, rng)
                measure(problem, trip, int64(0), n - 1)
                pack_cautiously(problem, trip, pool.order, pool.to_go, pool.scores)
                _improve(problem, trip, near, moves, moves, meter)
                break
        pool.value[rows[k]] = trip.sums[VALUE]
        copy_into(trip.tour, pool.tour[rows[k]])
        copy_into(trip.picked, pool.picked[rows[k]])
