"""Closes the gap between a solution and an upper bound, by ever tighter relaxations."""

from collections.abc import Generator, Iterator
from typing import NamedTuple, TypeVar

import numpy as np
from scipy.spatial import KDTree

from ttpkit.arrays import Floats, Ints
from ttpkit.control.budget import Budget
from ttpkit.model.problem import Plane, Problem, items_by_city, make_route
from ttpkit.packing.threshold import Priced, ever_better_packings, refine, threshold_packing
from ttpkit.proof.grid import Rounding
from ttpkit.proof.labels import best_tour
from ttpkit.proof.layers import MEGABYTES, Room
from ttpkit.proof.sweep import Table, sweep
from ttpkit.proof.walks import Walks

T = TypeVar("T")

_DESCENT, _WALKS = (32, 4), (128, 6)
"""The cells and the nearest cities of the walks: while their prizes are set, and then."""
_SWEEPS = (1, 4, 16)
"""The cells of each sweep, over those of the walks. The first and the last go backwards."""
_FIRST_DROP, _FEW_STEPS = 1 / 8, 20_000
"""The first floor is this share of the gap below the bound. The drop doubles after an attempt of
few steps; the work grows exponentially with it."""
_FIRST_WIDTH = 512
_SLACK, _ROUNDING = 2e-10, 1e-13
"""As shares of all profit and the rent: how far a floor is lowered, so that the rounding of sums
cannot prune what reaches it; and how near a bound must come to a value to be the same. The
first grows with the ratio of the speeds, as a full thief's pace is that sensitive to his load."""
_SAFE = 1 - 1e-12
"""For the rounding of a square root."""


class Known(NamedTuple):
    """The best solution so far, and a value that none exceeds. If it is `optimal`, they meet."""

    tour: Ints
    packing: Priced
    upper_bound: float
    optimal: bool = False


def tours_matter(problem: Problem) -> bool:
    """Say whether one tour can be better than another."""
    return bool(
        problem.rent and len(problem.plane.xy) > 2 and np.ptp(problem.plane.xy, axis=0).any()
    )


def prove(
    problem: Problem, tour: Ints, budget: Budget, megabytes: float = MEGABYTES
) -> Iterator[Known]:
    """Start from a tour, and yield what is known many times a second. The last is optimal, unless
    `Stopped` or `TooLargeError` is raised. The capacity is fixed. If tours matter, there are at
    most `MOST_CITIES`."""
    proof = _Proof(without_oversized_items(problem), tour, budget)
    yield proof.known
    if tours_matter(problem):
        yield from proof.search(Room(megabytes))
    else:
        yield from proof.finish(tour)


def without_oversized_items(problem: Problem) -> Problem:
    """Take the profit off items that never fit, of which a relaxation would pack a part."""
    profit = np.where(problem.weight <= problem.capacity, problem.profit, 0.0)
    items = items_by_city(profit, problem.weight, problem.city)
    return problem._replace(profit=profit, items=items)


def _least_ways(plane: Plane) -> tuple[Floats, float]:
    """Return lower bounds on each city's way home, and on the length of any tour.

    A tour leaves each distinct place twice, at best for its two nearest. Rounding to the nearest
    unit shortens a leg by at most half of one, so it can make a detour shorter than a direct leg.
    """
    places = np.unique(plane.xy, axis=0)
    if len(places) == 1:
        return np.zeros(len(plane.xy)), 0.0
    nearest = KDTree(places).query(places, 3)[0][:, 1:] * _SAFE
    x, y = (plane.xy - plane.xy[0]).T
    home, lost = np.sqrt(x * x + y * y) * _SAFE, 0.0 if plane.rounds_up else plane.unit / 2
    home = np.maximum(home * max(0.0, 1 - lost / max(nearest.min(), 1e-300)), home - lost * len(x))
    if len(places) < len(plane.xy):  # A tour may then come and go by the same neighbour.
        nearest = nearest[:, [0, 0]]
    legs = np.ceil(nearest) if plane.rounds_up else np.floor(nearest * plane.per_unit + 0.5)
    return home, max(
        float(legs.sum()) * plane.unit / 2 if len(x) > 2 else 0.0, 2 * float(home.max())
    )


def cheap_bound(problem: Problem) -> float:
    """Bound a trip that is as short as any, and on which each item is carried only straight home.
    No real trip with the same items has less load at any distance from its end. This takes
    O(n log n) and a packing, so it serves instances of any size."""
    home, length = _least_ways(problem.plane)
    order = np.concatenate(([0], 1 + np.argsort(-home[1:], kind="stable"))).astype(np.int32)
    to_go = np.concatenate(([length], home[order[1:]], [0.0]))
    return threshold_packing(
        problem, make_route(problem, order)._replace(leg=-np.diff(to_go))
    ).bound


class _Proof:
    def __init__(self, problem: Problem, tour: Ints, budget: Budget) -> None:
        self._problem, self._budget = problem, budget
        route = make_route(problem, tour)
        packing = threshold_packing(problem, route)
        if tours_matter(problem):
            bound = cheap_bound(problem)
            packing = refine(problem, route, packing, _FIRST_WIDTH, budget.meter)
        else:
            bound = packing.bound
        self.known = Known(tour, packing, bound)
        rent = problem.profit[packing.picked].sum() - packing.value
        self._scale = float(problem.profit.sum() + rent)
        self._slack = _SLACK * self._scale * max(problem.max_speed / problem.min_speed, 5)

    def _lower(self, bound: float) -> Known:
        self.known = self.known._replace(upper_bound=min(self.known.upper_bound, bound))
        return self.known

    @property
    def _gap(self) -> float:
        return self.known.upper_bound - self.known.packing.value

    def search(self, room: Room) -> Iterator[Known]:
        """Bound by walks. Then ask whether any solution reaches a floor, and lower that until one
        does. Each answer of no is a new upper bound."""
        (tour, packing, _, _), budget = self.known, self._budget
        rounding = Rounding(self._problem, tour, packing.price, budget)
        for bound, prize in Walks(rounding, *_DESCENT, room).descend(packing.value, budget):  # noqa: B007
            yield self._lower(bound)
        walks = Walks(rounding, *_WALKS, room)
        yield self._lower(walks.solve(prize, budget)[0])
        table, drop = Table(walks.bounds(), _WALKS[0], True), _FIRST_DROP * self._gap
        while self._gap > _ROUNDING * self._scale:
            began = budget.steps
            floor = self.known.upper_bound - drop if self._gap > 1.5 * drop else packing.value
            floor -= self._slack
            if found := (yield from self._attempt(rounding, table, floor, room)):
                yield from self.finish(*found)
                return
            assert floor > packing.value - self._slack, "the proof lost a known solution"
            yield self._lower(max(floor + self._slack / 2, packing.value))
            drop *= 2 if budget.steps - began < _FEW_STEPS else 1
        yield from self.finish(tour)

    def _attempt(
        self, rounding: Rounding, walks: Table, floor: float, room: Room
    ) -> Generator[Known, None, tuple[Ints, float] | None]:
        table, budget = walks, self._budget
        for finer in _SWEEPS:
            bounds = sweep(rounding, table, finer * walks.cells, floor, room, budget)
            if not (swept := (yield from self._heeding(bounds))):
                return None
            table = swept
        return (yield from self._heeding(best_tour(rounding, table, floor, room, budget)))

    def _heeding(self, bounds: Generator[float, None, T]) -> Generator[Known, None, T]:
        """Pass on a programme's bounds, which are at least its floor and so hold in any case."""
        while True:
            try:
                yield self._lower(next(bounds) + self._slack / 2)
            except StopIteration as end:
                return end.value

    def finish(self, tour: Ints, value: float | None = None) -> Iterator[Known]:
        """Pack an optimal tour exactly. That is another programme, and so checks the `value`."""
        route = make_route(self._problem, tour)
        for packing in ever_better_packings(self._problem, route, self._budget.meter):
            if packing.value > self.known.packing.value:
                self.known = self.known._replace(tour=tour, packing=packing)
            yield self.known
        self._budget.check()
        assert value is None or abs(packing.value - value) <= self._slack
        yield Known(tour, packing, packing.value, True)
