"""The hybrid IBEA of Wu, Polyakovskiy, Wagner and Neumann (2018): it evolves tours, and judges
each by what its exact front of weight against reward adds to the population's."""

import math
from collections.abc import Callable

import numpy as np

from ttpkit.arrays import Floats, Ints
from ttpkit.control.budget import NEVER, Meter
from ttpkit.errors import TooLargeError, require_choice, require_count
from ttpkit.model.front import WEIGHT_REWARD, Packed
from ttpkit.model.solution import backwards
from ttpkit.packing.front_bound import make_screen
from ttpkit.packing.front_dp import HALTED, fill_front, front_of, make_lists
from ttpkit.pareto.archive import non_dominated
from ttpkit.search.front import FrontSearch
from ttpkit.solvers.ibea_generations import GENERATION, SELECTIONS, Reading, evolve, make_course
from ttpkit.solvers.ibea_pool import NO_FRONT, admit, make_pool, settle, widened
from ttpkit.tours.inver_over import inver_over

INDICATORS = ("lhv", "lsc")
READINGS = {"code": Reading(False, False, True, True), "text": Reading(True, True, False, False)}
_FIRST_PUBLISHED, _PUBLISHING_GROWTH = 10, 1.5
"""Tracing the packings takes as long as many generations, so under a deadline the front is shown
at generations that lie ever further apart."""
_AT_ONCE = 50
"""The most generations between two looks at the size of the fronts."""
_QUICK_TO_TRACE = 50_000_000
"""The items times the points of all fronts that can be traced in about a tenth of a second."""
_MOST_KNAPSACK_POINTS = 2**17
WARM_UP = {"population": 4}


def ibea(
    search: FrontSearch,
    *,
    indicator: str = "lhv",
    selection: str = "fps",
    population: int = 50,
    follow: str = "code",
) -> None:
    """Algorithm 1; an iteration is a generation, with half as many children as members.

    The authors' "code" measures a tour's loss by rebuilding the surface from the other tours.
    Their "text" only takes its points away, so that a duplicate counts as much as its original.
    The code also leaves a quarter of the children unmutated, removes the oldest of equal tours, and
    runs Inver-over for longer.
    """
    require_choice("reading to follow", follow, READINGS)
    require_choice("indicator", indicator, INDICATORS)
    require_choice("selection", selection, SELECTIONS)
    require_count("population", population, 4, 10_000)
    search.objectives = WEIGHT_REWARD
    rng, budget, reading = search.rng, search.budget, READINGS[follow]
    run = _Run(search, population + population // 2)
    for k in range(0, population, 2):
        share = 1 / population / 2
        tour = inver_over(search.problem.plane, rng, budget, share, reading.patient_start)
        pair = np.arange(k, min(k + 2, population), dtype=np.int64)
        run.pool.slots.tours[pair] = (tour, backwards(tour))[: len(pair)]
        whole = run.finish(admit, pair, budget.meter)
        if k == 0 or not whole or run.slow_to_publish:
            run.publish()
        if not whole:
            return
    run.start_screening()
    course = make_course(
        run.pool, population, reading, indicator, selection, search.instance.capacity
    )
    due = _FIRST_PUBLISHED if budget.seconds else math.inf
    while (done := int(course.marks[GENERATION])) != budget.iterations and not budget.spent:
        step = 1 if run.slow_to_publish else _AT_ONCE
        until = math.ceil(min(done + step, due, budget.iterations or math.inf))
        run.finish(evolve, course, until, rng, budget.meter)
        if run.slow_to_publish or until >= due:
            run.publish()
            due = max(due, _PUBLISHING_GROWTH * until)
    run.publish()


class _Run:
    """A search's pool, which grows as its fronts do, and the packings that have been traced."""

    def __init__(self, search: FrontSearch, size: int) -> None:
        self._search, self.pool = search, make_pool(search.problem, size)
        self._traced: dict[tuple[bytes, int], Packed] = {}

    def finish(self, kernel: Callable[..., int], *arguments: object) -> bool:
        """Call one of the pool's kernels until it has room enough; return False if it is halted."""
        while (shortage := kernel(self._search.problem, self.pool, *arguments)) not in (0, HALTED):
            try:
                self.pool = widened(self.pool)
            except TooLargeError:
                self._show()
                raise
        return shortage == 0

    def start_screening(self) -> None:
        """Bound all later tours first. This needs the front of the knapsack problem alone, so it
        is left out where fronts are large."""
        if self.slow_to_publish:
            return
        problem, lists = self._search.problem, make_lists(_MOST_KNAPSACK_POINTS, 0)
        meter = self._search.budget.meter
        if (size := fill_front(problem._replace(rent=0.0), self.pool.route, lists, meter)) > 0:
            screen = make_screen(problem, lists.weight[0, :size], lists.value[0, :size])
            self.pool = self.pool._replace(screening=True, screen=screen)

    @property
    def slow_to_publish(self) -> bool:
        """Whether publishing cannot wait for the stop, and so must follow every change."""
        points = int(self.pool.fronts.size @ self.pool.fronts.copies)
        return points * self._search.instance.n_items > _QUICK_TO_TRACE

    @property
    def _meter(self) -> Meter:
        return self._search.budget.meter if self.slow_to_publish else NEVER

    def _surface(self) -> tuple[Ints, Ints, Floats]:
        """Return the points that no other dominates, with the slot and the index of each."""
        fronts, rows = self.pool.fronts, self.pool.row
        sizes = np.where(rows == NO_FRONT, 0, fronts.size[rows])
        slot, index = np.nonzero(np.arange(fronts.weight.shape[1]) < sizes[:, None])
        points = np.column_stack([values[rows[slot], index] for values in fronts[:2]])
        surface = non_dominated(points)
        return slot[surface], index[surface], points[surface]

    def publish(self) -> None:
        """Make the population's surface the search's front. If that is slow, a stop ends it, and
        the front stays as it was."""
        if self.finish(settle, False, self._meter):
            self._show()

    def _show(self) -> None:
        """Trace each new point's packing."""
        meter = self._meter
        slot, index, points = self._surface()
        solutions, known, self._traced = {}, self._traced, {}
        for k in np.unique(slot):
            tour, traced = self.pool.slots.tours[k].copy(), None
            name = tour.tobytes()
            for point in np.flatnonzero(slot == k).tolist():
                if (packed := known.get(key := (name, int(index[point])))) is None:
                    if not (traced := traced or front_of(self._search.problem, tour, meter)):
                        return
                    packed = Packed.of(tour, traced.packing(index[point]))
                solutions[point] = self._traced[key] = packed
        self._search.archive.add(points, solutions.__getitem__, afresh=True)
