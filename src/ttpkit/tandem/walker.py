"""One solution under search on one level."""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Ints
from ttpkit.meter import STEPS
from ttpkit.packing.best_dp import refine
from ttpkit.packing.route import lay_out, make_route
from ttpkit.packing.threshold import threshold_packing
from ttpkit.tandem.appraisal import GAIN, LOAD, SCARCITY, STIFFNESS, TIME, Base, restock
from ttpkit.tandem.effort import Lane
from ttpkit.tandem.levels import Level
from ttpkit.tandem.moves import descend, kick
from ttpkit.tandem.rates import PER_PROGRAMME_STEP, moving_seconds, packing_seconds
from ttpkit.tandem.recipe import TANDEM, Recipe
from ttpkit.tandem.workspace import Workspace
from ttpkit.tours.moves import make_queue, make_steps, queue_all
from ttpkit.tours.neighbours import Neighbours
from ttpkit.tours.pieces import make_pieces

_STIFFNESS = 0.3
"""How far the price of capacity would rise, as a share of the first price, if the load doubled."""
_REACH_IN_DESCENT = 500
_MOST_STATES = 2_000_000
"""Bounds the cities times the width of the packing programme, and so the cost of a re-pack."""


class Found(NamedTuple):
    """A feasible solution, with its exact value and a bound on any packing of its tour."""

    value: float
    tour: Ints
    picked: Bools
    bound: float


def better(first: Found, second: Found) -> Found:
    """Return the one of higher value; the second on a tie."""
    return first if first.value > second.value else second


class Walker:
    """Holds the arrays of a search, which can be started again from any tour."""

    def __init__(
        self, level: Level, rng: np.random.Generator, lane: Lane, recipe: Recipe = TANDEM
    ) -> None:
        problem, n = level.problem, len(level.dwell)
        self.level, self.rng, self._lane = level, rng, lane
        picked = np.zeros(len(problem.profit), np.bool_)
        base = Base(level.dwell, np.zeros((n + 1, 8)), np.zeros((n, 4)), picked, np.zeros(4))
        pieces = make_pieces(np.arange(n))
        self._work = Workspace(
            problem, level.near, base, pieces, make_queue(n), make_steps(), recipe.longest_stretch
        )
        self._stiffness = _STIFFNESS if recipe.repacking else 0.0
        self._route = make_route(problem, self.tour)
        self.leg_cost = 0.0
        """The rent of a mean leg, at the last re-pack."""

    @property
    def tour(self) -> Ints:
        """A copy of the tour as it stands."""
        return self._work.pieces.order.astype(np.int32)

    def start(self, tour: Ints, picked: Bools | None = None) -> Found:
        """Take up a tour, and pack it at least as well as `picked` does."""
        self._work.pieces.order[:], self._work.pieces.position[tour] = tour, np.arange(len(tour))
        self.hold(np.zeros(len(self._work.base.picked), np.bool_) if picked is None else picked)
        return self.repack()

    def repack(self, width: int | None = None) -> Found:
        """Pack the tour afresh, and let moves re-pack at the prices found."""
        problem, route, tour, base = self._work.problem, self._route, self.tour, self._work.base
        lay_out(problem, tour, route)
        route.leg[:] += base.dwell[tour] + base.dwell[np.roll(tour, -1)]
        best = threshold_packing(problem, route, 1e-6)
        held = base.sums[-1, GAIN] - problem.rent * base.sums[-1, TIME]
        if base.sums[-1, LOAD] <= problem.capacity and held > best.value:
            best = best._replace(picked=base.picked.copy(), value=held)
        self.leg_cost = problem.rent * base.sums[-1, TIME] / len(tour)
        if width or best.bound - best.value > 0.02 * self.leg_cost:
            width = width or int(np.clip(_MOST_STATES // len(tour) ** 2, 8, 128))
            meter = self._lane.meter
            before, best = meter.item(STEPS), refine(problem, route, best, width, meter)
            self._lane.seconds += (meter.item(STEPS) - before) * PER_PROGRAMME_STEP
        self._lane.seconds += packing_seconds(problem)
        base.picked[:] = best.picked
        base.terms[SCARCITY] = best.price[-1]
        base.terms[STIFFNESS] = (
            self._stiffness * max(best.price[0], 1e-12) / (problem.capacity or 1.0)
        )
        restock(problem, base, self._work.pieces)
        return Found(best.value, tour, best.picked, best.bound)

    def hold(self, picked: Bools) -> None:
        """Fix a feasible packing, so that moves are judged with exactly these items."""
        self._work.base.picked[:] = picked
        self._work.base.terms[[SCARCITY, STIFFNESS]] = 0
        restock(self._work.problem, self._work.base, self._work.pieces)

    def descend(self, cities: Ints | None = None) -> None:
        """Make moves from these cities, or from all, and from those they touch, while any gains."""
        queue_all(self._work.queue, self._work.pieces.order if cities is None else cities)
        descend(self._work, _REACH_IN_DESCENT, self._lane.meter)
        self._count_moves()

    def kick(self, kicks: int, heat: float, window: tuple[int, int] | None = None) -> None:
        """Make some steps of iterated local search. In a `window` of positions, only the order
        of the cities strictly inside it can change."""
        work, (low, high) = self._work, window or (-1, len(self.level.dwell))
        if window:
            work = work._replace(near=_within(work.near, work.pieces.order[low + 1 : high]))
        kick(work, kicks, heat, (low + 1, high), self.rng, self._lane.meter)
        self._count_moves()

    def _count_moves(self) -> None:
        work = self._work.pieces.work
        self._lane.seconds += moving_seconds(self._work.problem, work)
        work[:] = 0


def _within(near: Neighbours, cities: Ints) -> Neighbours:
    inside = np.zeros(len(near.price), np.bool_)
    inside[cities] = True
    kept = np.repeat(inside, np.diff(near.first)) & inside[near.city]
    first = np.concatenate(([0], np.cumsum(kept)))[near.first].astype(np.uint32)
    return Neighbours(first, near.city[kept], near.length[kept], near.price)
