"""What a bi-objective algorithm is given, and where it keeps its front."""

from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ttpkit.arrays import Floats
from ttpkit.control.status import NOTHING_FOUND
from ttpkit.model.front import TIME_PROFIT, Front, Packed, checked_objectives, point
from ttpkit.model.objective import Evaluation, evaluate
from ttpkit.model.solution import Solution
from ttpkit.pareto.archive import Archive, Contents, best_subset, spread
from ttpkit.search.calls import Call, Replayable
from ttpkit.search.task import Task, strip_tour

_SNAPSHOT_POINTS, _SNAPSHOT_GROWTH = 400, 1.4


@dataclass(frozen=True, eq=False)
class FrontResult(Front, Replayable):
    """A front as a search returns it. `trace` samples earlier fronts, as rows of (seconds, first
    objective, second). For WSM, `alphas` holds the weight that found each point. `found_at` has
    the number of offers before each row of the trace. The rest are as in a `Result`."""

    seconds: float
    trace: Floats = field(repr=False)
    alphas: Floats = field(repr=False)
    evaluations: int = field(default=0, repr=False)
    found_at: tuple[int, ...] = field(default=(), repr=False)
    logged: dict[str, Any] = field(default_factory=dict, repr=False)
    call: Call | None = field(default=None, repr=False)


@dataclass(eq=False)
class FrontSearch(Task):
    """One run of a bi-objective algorithm, which is a function that takes this object.

    The function reads `instance`, draws from `rng`, loops over `budget`, and calls `offer` with
    what it finds. Before its first offer it may set `objectives` to ("weight", "reward").
    """

    max_solutions: int | None = None
    objectives: tuple[str, str] = TIME_PROFIT
    archive: Archive = field(default_factory=Archive)
    snapshots: list[Floats] = field(default_factory=list)
    _offers_before: list[int] = field(default_factory=list, init=False)
    WARM_UP: ClassVar[dict[str, Any]] = {"max_solutions": 3}

    @property
    def points(self) -> Floats:
        """The objectives of the front so far, in rising order."""
        return self.archive.contents.points.copy()

    def offer(self, tour: ArrayLike, picked: ArrayLike) -> Evaluation:
        """Evaluate a solution, and keep it if it is feasible and nothing dominates it. Once the run
        has returned its result or used its evaluations, raise an exception that ends the
        function."""
        solution = Solution(np.asarray(tour), np.asarray(picked))
        evaluation = evaluate(self.instance, solution)
        with self._lock:
            self._count_offer()
            _keep(self, solution, evaluation)
        if self.budget.evaluations:
            take_snapshot(self)
        return evaluation


def _keep(search: FrontSearch, solution: Solution, evaluation: Evaluation) -> None:
    if evaluation.feasible:
        place = np.array([point(evaluation, checked_objectives(search.objectives))])
        search.archive.add(place, lambda _: Packed.of(solution.tour, solution.picked))


def take_snapshot(search: FrontSearch, final: bool = False) -> None:
    """Sample the front for the trace, at intervals that grow with the budget that is used."""
    with search._lock:
        now, points = search.budget.elapsed, search.archive.contents.points
        if not search.snapshots:
            due = True
        elif search.budget.evaluations:
            due = search.evaluations > _SNAPSHOT_GROWTH * search._offers_before[-1]
        else:
            due = now > _SNAPSHOT_GROWTH * search.snapshots[-1][0, 0]
        if len(points) and (due or final):
            sample = points[spread(points, _SNAPSHOT_POINTS)]
            search.snapshots.append(np.column_stack((np.full(len(sample), now), sample)))
            search._offers_before += [search.evaluations] * len(sample)


def own_nadir(search: FrontSearch, points: Floats) -> tuple[float, float]:
    """Return the corner from which to measure hypervolume: for time, a fifth of the front's
    width beyond its end, so that the most profitable solution counts too."""
    if search.objectives != TIME_PROFIT:
        return search.instance.capacity, 0.0 if points[-1, 1] > 0 else points[0, 1]
    return points[-1, 0] + 0.2 * (points[-1, 0] - points[0, 0]), 0.0


def chosen_contents(search: FrontSearch) -> Contents:
    """Return the archive, cut down to the best `max_solutions` by hypervolume."""
    contents, count = search.archive.contents, search.max_solutions
    if count is None:
        return contents
    return contents.take(best_subset(contents.points, count, own_nadir(search, contents.points)))


def front_result(search: FrontSearch, steps: int | None, status: str) -> FrontResult:
    """Sum up a search. If it found nothing, the front is one empty-handed solution."""
    instance, common = search.instance, search._close()
    if not len(search.archive.contents.points):
        status = NOTHING_FOUND
        placeholder = Solution(strip_tour(instance), np.zeros(instance.n_items, np.bool_))
        _keep(search, placeholder, evaluate(instance, placeholder))
    take_snapshot(search, final=True)
    points, solutions, tags = chosen_contents(search)
    trace = np.concatenate(search.snapshots)
    return FrontResult(
        checked_objectives(search.objectives),
        points,
        list(solutions),
        instance.n_items,
        search.budget.elapsed,
        trace,
        tags,
        steps=steps,
        status=status,
        found_at=tuple(search._offers_before),
        **common,
    )
