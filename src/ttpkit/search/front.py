"""What a bi-objective algorithm is given, and where it keeps its front."""

from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ttpkit.arrays import Floats
from ttpkit.control.status import NOTHING_FOUND
from ttpkit.model.front import TIME_PROFIT, Front, Packed, point
from ttpkit.model.objective import Evaluation, evaluate
from ttpkit.model.solution import Solution
from ttpkit.pareto.archive import Archive, Contents
from ttpkit.pareto.subset import best_subset, spread
from ttpkit.search.task import Task, strip_tour

_SNAPSHOT_POINTS, _SNAPSHOT_GROWTH = 400, 1.4


@dataclass(frozen=True, eq=False)
class FrontResult(Front):
    """A front as a search returns it. `trace` samples earlier fronts, as rows of (seconds, first
    objective, second). For WSM, `alphas` holds the weight that found each point."""

    seconds: float
    trace: Floats = field(repr=False)
    alphas: Floats = field(repr=False)


@dataclass(eq=False)
class FrontSearch(Task):
    """One run of a bi-objective algorithm, which is a function that takes this object."""

    max_solutions: int | None = None
    objectives: tuple[str, str] = TIME_PROFIT
    archive: Archive = field(default_factory=Archive)
    snapshots: list[Floats] = field(default_factory=list)
    WARM_UP: ClassVar[dict[str, Any]] = {"max_solutions": 3}

    def offer(self, tour: ArrayLike, picked: ArrayLike) -> Evaluation:
        """Evaluate a solution, and keep it if it is feasible and nothing dominates it."""
        solution = Solution(np.asarray(tour), np.asarray(picked))
        evaluation = evaluate(self.instance, solution)
        if evaluation.feasible:
            place = np.array([point(evaluation, self.objectives)])
            self.archive.add(place, lambda _: Packed.of(solution.tour, solution.picked))
        return evaluation


def take_snapshot(search: FrontSearch, final: bool = False) -> None:
    """Sample the front for the trace, at intervals that grow with the time."""
    now, points = search.budget.elapsed, search.archive.contents.points
    due = not search.snapshots or now > _SNAPSHOT_GROWTH * search.snapshots[-1][0, 0]
    if len(points) and (due or final):
        sample = points[spread(points, _SNAPSHOT_POINTS)]
        search.snapshots.append(np.column_stack((np.full(len(sample), now), sample)))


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
    instance = search.instance
    if not len(search.archive.contents.points):
        status = NOTHING_FOUND
        search.offer(strip_tour(instance), np.zeros(instance.n_items, np.bool_))
    take_snapshot(search, final=True)
    points, solutions, tags = chosen_contents(search)
    trace = np.concatenate(search.snapshots)
    return FrontResult(
        search.objectives,
        points,
        list(solutions),
        instance.n_items,
        search.budget.elapsed,
        trace,
        tags,
        steps=steps,
        status=status,
    )
