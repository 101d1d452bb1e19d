"""tandem for time against profit: each rent gives a point, and each point gets its own tour."""

import heapq
import math

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.model.front import Packed
from ttpkit.model.solution import backwards
from ttpkit.model.trip import PROFIT, make_trip
from ttpkit.packing.best_dp import knapsack_width, refine
from ttpkit.packing.route import make_route
from ttpkit.packing.threshold import threshold_packing
from ttpkit.pareto.subset import best_subset
from ttpkit.search.front import FrontSearch, own_nadir
from ttpkit.tandem.effort import Effort, Lane
from ttpkit.tandem.funnel import Funnel
from ttpkit.tandem.levels import Level, finest
from ttpkit.tandem.rates import packing_seconds
from ttpkit.tandem.walker import Walker
from ttpkit.tours.lin_kernighan import LinKernighan

_DEFAULT_POINTS = 100
_SHORT_TOUR_SHARE, _ROUTES_END, _END = 0.17, 0.65, 0.985
_ROUTE_PLACES = (0.45, 0.8, 0.97)
"""The shares of the greatest profit for which a whole route is searched."""
_ITEMS_PER_KICK = 1500
"""Packing this many items takes about as long as a kick."""


def tandem(search: FrontSearch) -> None:
    """An iteration is about a thousand kicks."""
    fronts = _Fronts(search)
    fronts.from_short_tour()
    if search.instance.n_cities > 2:
        fronts.from_routes()
        fronts.improve_points()


class _Fronts:
    def __init__(self, search: FrontSearch) -> None:
        self._search, self._problem = search, search.problem
        self._effort, self._level = (
            Effort(search.budget, search.threads),
            finest(search.problem, search.budget),
        )
        self._count = min(search.max_solutions or _DEFAULT_POINTS, 2 * _DEFAULT_POINTS)
        self._pack_cost = 1 + len(self._problem.profit) / _ITEMS_PER_KICK

    def _at_rent(self, rent: float) -> Level:
        return self._level._replace(problem=self._problem._replace(rent=float(rent)))

    def _add(self, tour: Ints, picked: Bools) -> Floats:
        trip = make_trip(self._problem, tour, picked)
        point = np.array([[trip.elapsed[0, -1], trip.sums[PROFIT]]])
        self._search.archive.add(point, lambda _: Packed.of(tour, picked))
        return point[0]

    def _sweep(self, tour: Ints, rents: tuple[float, float], share: float, most: int) -> None:
        """Pack a tour at both rents, then always at the slope across the widest gap so far."""
        route, effort = make_route(self._problem, tour), self._effort

        def packed(rent: float) -> Floats:
            problem = self._problem._replace(rent=float(rent))
            best = threshold_packing(problem, route, 1e-6)
            if best.bound - best.value > 1e-6 * abs(best.bound):
                width = 8 if rent else knapsack_width(route)
                best = refine(problem, route, best, width, effort.budget.meter)
            effort.charge(self._pack_cost)
            effort.main.seconds += packing_seconds(problem)
            return self._add(tour, best.picked)

        gaps: list[tuple[float, tuple[float, ...], tuple[float, ...]]] = []

        def note(light: Floats, heavy: Floats) -> None:
            if (heavy > light).all():
                heapq.heappush(gaps, (-float(np.prod(heavy - light)), tuple(light), tuple(heavy)))

        note(packed(rents[0]), packed(rents[1]))
        for _ in range(min(most, int(share * effort.kicks / effort.threads / self._pack_cost) + 2)):
            if not gaps or effort.budget.spent:
                return
            light, heavy = np.array(heapq.heappop(gaps)[1:])
            middle = packed((heavy - light)[1] / (heavy - light)[0])
            if (light < middle).all() and (middle < heavy).all():
                note(light, middle)
                note(middle, heavy)

    def _sweep_all(self, tour: Ints) -> None:
        # At this rent, no item pays for being carried even one unit of distance.
        problem = self._problem
        ratios = problem.profit[problem.weight > 0] / problem.weight[problem.weight > 0]
        prohibitive = ratios.max(initial=1) * problem.max_speed**2 / max(problem.slowdown, 1e-30)
        self._sweep(tour, (prohibitive, 0.0), 0.012, 6 * self._count)

    def from_short_tour(self) -> None:
        """The fast end of the front needs only the shortest tour that we can find."""
        effort, rng = self._effort, self._search.rng
        kicks = math.inf if effort.budget.seconds else _SHORT_TOUR_SHARE * effort.kicks
        kicks = min(kicks, 50 * len(self._level.dwell))
        maker = LinKernighan(self._problem.plane, effort.budget)
        tour = maker.tour(rng, kicks, _SHORT_TOUR_SHARE)
        effort.charge(kicks)
        self._sweep_all(tour)
        if not effort.budget.spent:
            self._sweep_all(backwards(tour))

    def _chosen(self) -> tuple[Floats, np.ndarray, Floats]:
        """Return the points that would be kept, their solutions, and the rent at which moving
        each of them changes the hypervolume as it changes the objective."""
        points, solutions, _ = self._search.archive.contents
        nadir = own_nadir(self._search, points)
        kept = best_subset(points, self._count, nadir)
        time, profit = points[kept].T
        return (
            points[kept],
            solutions[kept],
            np.diff(profit, prepend=0) / np.diff(time, append=nadir[0] + 1e-9),
        )

    def from_routes(self) -> None:
        """Search the global route anew for a few rents."""
        effort = self._effort
        for left, place in zip(range(len(_ROUTE_PLACES), 0, -1), _ROUTE_PLACES, strict=True):
            effort.budget.check()
            points, _, rents = self._chosen()
            rent = rents[np.searchsorted(points[:, 1], place * points[-1, 1])]
            if effort.progress < _ROUTES_END and rent > 0:
                until = effort.progress + (_ROUTES_END - effort.progress) / left
                funnel = Funnel(self._at_rent(rent), effort, self._search.rng, lambda found: None)
                tour = funnel.run(until).tour
                effort.budget.check()
                self._sweep_all(tour)

    def improve_points(self) -> None:
        """Improve one kept point after another, and offer its tour to the rents around it."""
        effort, rng, n = self._effort, self._search.rng, len(self._level.dwell)
        kicks = int(np.clip(effort.kicks / self._count / 8, min(n, 40), 2000))

        def improved(
            solution: Packed, rent: float, own: np.random.Generator, lane: Lane
        ) -> tuple[Ints, Bools]:
            walker, tour = Walker(self._at_rent(rent), own, lane), solution.tour
            before = walker.start(tour, solution.unpack(len(self._problem.profit)).picked)
            walker.descend(own.permutation(n)[: 5 * kicks])
            walker.kick(kicks, 0.0)
            found = walker.repack()
            return (
                (found.tour, found.picked) if found.value > before.value else (tour, before.picked)
            )

        end = _END if effort.budget.iterations else math.inf
        while effort.progress < end:
            _, solutions, rents = self._chosen()
            useful = np.flatnonzero(rents > 0)
            if not len(useful):
                return
            for batch in np.array_split(rng.permutation(useful)[: 8 * effort.threads], 8):
                if effort.progress >= end or not len(batch):
                    break
                found = effort.map(
                    improved, solutions[batch], rents[batch], rng.spawn(len(batch)), effort.lanes
                )
                if not effort.whole:
                    return
                effort.charge(len(batch) * (kicks + 2 * self._pack_cost))
                for k, (tour, picked) in zip(batch, found, strict=True):
                    self._add(tour, picked)
                    near = rents[max(k - 2, 0) : k + 3]
                    ends = (
                        near.max() * rng.uniform(1, 1.2),
                        near.min() * rng.uniform(0.8, 1) * (k + 1 < len(rents)),
                    )
                    self._sweep(tour, ends, 0.2 * kicks / effort.kicks, 10)
