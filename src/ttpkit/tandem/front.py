"""tandem for time against profit: each rent gives a point, and each point gets its own tour."""

import heapq
import math
from functools import partial

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.model.front import Packed
from ttpkit.model.problem import make_route
from ttpkit.model.solution import backwards
from ttpkit.model.trip import PROFIT, make_trip
from ttpkit.packing.threshold import knapsack_width, refine, threshold_packing
from ttpkit.pareto.archive import best_subset
from ttpkit.search.front import FrontSearch, own_nadir
from ttpkit.tandem import constants as c
from ttpkit.tandem.effort import Crew, Effort
from ttpkit.tandem.rounds import Rounds
from ttpkit.tandem.worker import ProblemData, Worker, candidate_edges, packing_seconds, problem_data
from ttpkit.tours.lin_kernighan import LinKernighan


def tandem(search: FrontSearch) -> None:
    """An iteration is the work of about a thousand kicks."""
    fronts = _Fronts(search)
    fronts.from_short_tour()
    if search.instance.n_cities > 2:
        fronts.from_routes()
        fronts.improve_points()


class _Fronts:
    def __init__(self, search: FrontSearch) -> None:
        self._search, self._problem = search, search.problem
        near = candidate_edges(search.problem.plane, search.budget)
        search.budget.before_set_up(search.instance.n_cities, search.instance.n_items)
        self._effort = Effort(search.budget, search.threads, search.rng)
        self._crew = Crew(problem_data(search.problem, near), self._effort)
        self._count = min(search.max_solutions or c.POINTS, 2 * c.POINTS)

    def _at_rent(self, rent: float) -> ProblemData:
        return self._crew.data._replace(problem=self._problem._replace(rent=float(rent)))

    def _add(self, tour: Ints, picked: Bools) -> Floats:
        trip = make_trip(self._problem, tour, picked)
        point = np.array([[trip.elapsed[0, -1], trip.sums[PROFIT]]])
        self._search.archive.add(point, lambda _: Packed.of(tour, picked))
        return point[0]

    def _sweep(self, tour: Ints, rents: tuple[float, float], seconds: float, most: int) -> None:
        """Pack a tour at both rents, then always at the slope across the widest gap so far."""
        route, effort = make_route(self._problem, tour), self._effort

        def packed(rent: float) -> Floats:
            problem = self._problem._replace(rent=float(rent))
            best = threshold_packing(problem, route, 1e-6)
            if best.bound - best.value > 1e-6 * abs(best.bound):
                width = c.WIDTHS[0] if rent else knapsack_width(route)
                best = refine(problem, route, best, width, effort.budget.meter)
            effort.spend(packing_seconds(problem))
            return self._add(tour, best.picked)

        gaps: list[tuple[float, tuple[float, ...], tuple[float, ...]]] = []

        def note(light: Floats, heavy: Floats) -> None:
            if (heavy > light).all():
                heapq.heappush(gaps, (-float(np.prod(heavy - light)), tuple(light), tuple(heavy)))

        note(packed(rents[0]), packed(rents[1]))
        for _ in range(min(most, int(seconds / packing_seconds(self._problem)) + 2)):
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
        self._sweep(
            tour,
            (prohibitive, 0.0),
            c.SWEEP_SHARE * self._effort.seconds,
            c.PACKINGS_PER_POINT * self._count,
        )

    def from_short_tour(self) -> None:
        """The fast end of the front needs only the shortest tour that we can find."""
        effort, rng = self._effort, self._search.rng
        began, seconds = effort.spent, c.SHORT_TOUR_SHARE * (effort.seconds - effort.spent)
        kicks = c.SHORT_TOUR_KICKS * self._search.instance.n_cities
        if not effort.timed:
            kicks = min(kicks, math.ceil(seconds * effort.threads / c.PER_DEEP_KICK))
        tour = LinKernighan(self._problem.plane, effort.budget).tour(rng, kicks, c.SHORT_TOUR_SHARE)
        if not effort.timed:  # An iteration's work is for the search, not for its set-up.
            effort.seconds += max(0.0, effort.spent - began - seconds)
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
            np.diff(profit, prepend=0) / np.diff(time, append=nadir[0] * (1 + 1e-9) + 1e-9),
        )

    def from_routes(self) -> None:
        """Search the global route anew for a few rents."""
        effort, crew = self._effort, self._crew
        end = c.ROUTES_END * effort.seconds
        for done, place in enumerate(c.ROUTE_PLACES):
            effort.budget.check()
            points, solutions, rents = self._chosen()
            k = np.searchsorted(points[:, 1], place * points[-1, 1])
            if effort.spent < end and rents[k] > 0:
                crew.data = self._at_rent(rents[k])
                until = effort.spent + (end - effort.spent) / (len(c.ROUTE_PLACES) - done)
                best = crew.alone(partial(Worker.taken_up, tour=solutions[k].tour))
                tour = Rounds(crew, best).search(until).tour
                effort.budget.check()
                self._sweep_all(tour)

    def improve_points(self) -> None:
        """Improve one kept point after another, and offer its tour to the rents around it."""
        effort, rng = self._effort, self._search.rng
        seconds = effort.seconds * effort.threads / self._count / c.VISITS_PER_POINT
        least, most = (kicks * c.PER_KICK for kicks in c.VISIT_KICKS)
        seconds = min(max(seconds, least), most)

        def improved(
            solution: Packed, other: Packed, rent: float, worker: Worker
        ) -> tuple[Ints, Bools]:
            worker.data = self._at_rent(rent)
            worker.load(solution.tour)
            worker.assemble(other.tour)
            worker.kick(seconds)
            found = worker.member()
            return found.tour, (found.packing or worker.packed(found.tour, c.WIDTHS[0])).picked

        end = math.inf if effort.timed else effort.seconds
        while effort.before(end):
            _, solutions, rents = self._chosen()
            chosen = rng.permutation(np.flatnonzero(rents > 0))[
                : c.VISITS_PER_CHOICE * effort.threads
            ]
            if not len(chosen):
                return
            others = np.clip(
                chosen + rng.integers(-c.MATE_REACH, c.MATE_REACH + 1, len(chosen)),
                0,
                len(rents) - 1,
            )
            visits = zip(solutions[chosen], solutions[others], rents[chosen], strict=True)
            jobs = [partial(improved, *visit) for visit in visits]
            for k, (tour, picked) in zip(chosen, self._crew.run(jobs, 2), strict=False):
                self._add(tour, picked)
                near = rents[max(k - c.NEAR_POINTS, 0) : k + c.NEAR_POINTS + 1]
                ends = (
                    near.max() * rng.uniform(1, 1 + c.RENT_SPREAD),
                    near.min() * rng.uniform(1 - c.RENT_SPREAD, 1) * (k + 1 < len(rents)),
                )
                self._sweep(tour, ends, c.NEAR_SHARE * seconds / effort.threads, c.NEAR_PACKINGS)
                if not effort.before(end):
                    return
