"""What a bi-objective algorithm is given, and where it keeps its front."""

import math
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ttpkit.arrays import Floats
from ttpkit.control.status import NOTHING_FOUND
from ttpkit.model.front import TIME_PROFIT, Front, Packed, checked_objectives, point
from ttpkit.model.objective import Evaluation, evaluate
from ttpkit.model.solution import Solution
from ttpkit.pareto.archive import Archive, best_subset, spread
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
    _next_snapshot: float = field(default=-math.inf, init=False)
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
            self._keep(solution, evaluation)
        if self.budget.evaluations:
            self._take_snapshot()
        return evaluation

    def _keep(self, solution: Solution, evaluation: Evaluation) -> None:
        if evaluation.feasible:
            place = np.array([point(evaluation, checked_objectives(self.objectives))])
            self.archive.add(place, lambda _: Packed.of(solution.tour, solution.picked))

    def _take_snapshot(self, final: bool = False) -> None:
        """Sample the front for the trace, at intervals that grow with the budget that is used."""
        with self._lock:
            now, points = self.budget.elapsed, self.archive.contents.points
            used = self.evaluations if self.budget.evaluations else now
            if len(points) and (used > self._next_snapshot or final):
                self._next_snapshot = _SNAPSHOT_GROWTH * used
                sample = points[spread(points, _SNAPSHOT_POINTS)]
                self.snapshots.append(np.column_stack((np.full(len(sample), now), sample)))
                self._found_at += [self.evaluations] * len(sample)

    def _so_far(self) -> float:
        self._take_snapshot()
        return len(self.archive.contents.points) or math.nan

    def _result(self, steps: int | None, status: str) -> FrontResult:
        """Sum up a search. If it found nothing, the front is one empty-handed solution."""
        instance, common = self.instance, self._close()
        if not len(self.archive.contents.points):
            status = NOTHING_FOUND
            placeholder = Solution(strip_tour(instance), np.zeros(instance.n_items, np.bool_))
            self._keep(placeholder, evaluate(instance, placeholder))
        self._take_snapshot(final=True)
        contents, count = self.archive.contents, self.max_solutions
        if count is not None:
            nadir = own_nadir(self, contents.points)
            contents = contents.take(best_subset(contents.points, count, nadir))
        points, solutions, tags = contents
        return FrontResult(
            checked_objectives(self.objectives),
            points,
            list(solutions),
            instance.n_items,
            self.budget.elapsed,
            np.concatenate(self.snapshots),
            tags,
            steps=steps,
            status=status,
            found_at=tuple(self._found_at),
            **common,
        )


def own_nadir(search: FrontSearch, points: Floats) -> tuple[float, float]:
    """Return the corner from which to measure hypervolume: for time, a fifth of the front's
    width beyond its end, so that the most profitable solution counts too."""
    if search.objectives != TIME_PROFIT:
        return search.instance.capacity, 0.0 if points[-1, 1] > 0 else points[0, 1]
    return points[-1, 0] + 0.2 * (points[-1, 0] - points[0, 0]), 0.0
