"""Where a single-objective algorithm hands in its solutions, and the result."""

import math
import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.control.status import NOTHING_FOUND, OK
from ttpkit.errors import InputError, SearchWarning
from ttpkit.model.objective import Evaluation, evaluate
from ttpkit.model.solution import Solution, checksum, with_objective
from ttpkit.model.trip import Trip, value
from ttpkit.search.calls import Call, Replayable
from ttpkit.search.task import Task, strip_tour

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Result(Evaluation, Replayable):
    """A solution with its evaluation.

    `trace` has a row (seconds, objective) for each record. `bound`, where the algorithm gives
    one, is a proven limit on the objective of any packing for this tour. `steps` replays the
    run, and is None if nothing can. `status` is "ok" unless the search came with a warning:
    then it may be "nothing_found", "overran" or "out_of_memory". `upper_bound`, where the
    algorithm gives one, is a proven limit on the objective of any packing for any tour.
    `optimal` says that the solution is proved to reach it.

    `replay` is the call that makes the run again with the same `versions`, and checks it by its
    `checksum`. `evaluations` counts the solutions that were offered, and `found_at` has that count
    for each row of the trace. `logged` has what the algorithm gave to `log`.
    """

    solution: Solution = field(repr=False)
    seconds: float
    trace: Floats = field(repr=False, compare=False)
    bound: float | None
    steps: int | None = None
    status: str = OK
    optimal: bool = False
    upper_bound: float | None = None
    evaluations: int = field(default=0, repr=False, compare=False)
    found_at: tuple[int, ...] = field(default=(), repr=False, compare=False)
    logged: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)
    call: Call | None = field(default=None, repr=False, compare=False)

    @property
    def tour(self) -> Ints:
        """The solution's tour."""
        return self.solution.tour

    @property
    def picked(self) -> Bools:
        """The solution's flag for each item."""
        return self.solution.picked

    @property
    def checksum(self) -> str:
        """A hash of the tour, the packing and the objective."""
        return with_objective(checksum([self.solution]), self.objective)


@dataclass(eq=False)
class Search(Task):
    """One run of a single-objective algorithm, which is a function that takes this object.

    The function reads `instance`, `rule` and `start`, draws from `rng`, loops over `budget`,
    and calls `offer` with what it finds.
    """

    _best: tuple[Solution, Evaluation, float | None] | None = field(default=None, init=False)
    _trace: list[tuple[float, float]] = field(default_factory=list, init=False)
    _upper_bound: tuple[float, bool] | None = field(default=None, init=False)

    @property
    def best_objective(self) -> float:
        """The best objective so far; minus infinity at first."""
        return self._best[1].objective if self._best else -math.inf

    def offer(self, tour: ArrayLike, picked: ArrayLike, bound: float | None = None) -> Evaluation:
        """Evaluate a solution, and keep a copy if it is feasible and the best so far. Once the
        run has returned its result or used its evaluations, raise an exception that ends the
        function."""
        solution = Solution(np.asarray(tour), np.asarray(picked))
        evaluation = evaluate(self.instance, solution, self.rule)
        with self._lock:
            self._count_offer()
            if self._best and np.array_equal(self._best[0].tour, solution.tour):
                # A bound holds for the tour, whichever of its packings is the better.
                bound = min((b for b in (bound, self._best[2]) if b is not None), default=None)
                self._best = (*self._best[:2], bound)
            if evaluation.feasible and evaluation.objective > self.best_objective:
                self._trace.append((self.budget.elapsed, evaluation.objective))
                self._found_at.append(self.evaluations)
                self._best = (solution, evaluation, bound)
        return evaluation

    def _so_far(self) -> float:
        return self.best_objective

    def _result(self, steps: int | None, status: str) -> Result:
        """Close a search and sum it up. If it found nothing, the result is empty-handed."""
        common = self._close()
        if self._best:
            solution, evaluation, bound = self._best
        else:
            instance, bound, status = self.instance, None, NOTHING_FOUND
            tour = self.start.tour if self.start else strip_tour(instance)
            solution = Solution(tour, np.zeros(instance.n_items, np.bool_))
            evaluation = evaluate(instance, solution, self.rule)
        upper_bound, optimal = self._upper_bound or (None, False)
        if optimal:
            bound = upper_bound = evaluation.objective
        return Result(
            **vars(evaluation),
            solution=solution,
            seconds=self.budget.elapsed,
            trace=np.array(self._trace or [(self.budget.elapsed, evaluation.objective)]),
            bound=_sound(bound, evaluation),
            steps=steps,
            status=status,
            optimal=optimal and not self.hidden_weight,
            upper_bound=_sound(upper_bound, evaluation),
            found_at=tuple(self._found_at or [self.evaluations]),
            **common,
        )


def begin_with(search: Search, start: Solution) -> None:
    """Make a solution the start and the best so far. That costs the search no evaluation."""
    if reason := (evaluation := evaluate(search.instance, start, search.rule)).reason:
        raise InputError(f"the start is not feasible: {reason}")
    search.start, search._best = start, (start, evaluation, None)
    search._trace, search._found_at = [(search.budget.elapsed, evaluation.objective)], [0]


def offer_trip(search: Search, trip: Trip) -> None:
    """Offer a trip's solution, if its running value says that it is a record."""
    if value(trip) > search.best_objective + 1e-12 * abs(value(trip)):
        search.offer(trip.tour, trip.picked)


def limit_objective(search: Search, upper_bound: float, optimal: bool = False) -> None:
    """Record that no solution exceeds a value, and whether one that was offered reaches it."""
    if optimal or search._upper_bound is None or upper_bound < search._upper_bound[0]:
        search._upper_bound = (float(upper_bound), optimal)


def best_solution(search: Search) -> Solution:
    """Return the best solution of a search that has one."""
    assert search._best
    return search._best[0]


def _sound(bound: float | None, evaluation: Evaluation) -> float | None:
    """Forgive a bound the rounding of sums as large as the profit and the rent, and no more."""
    objective, rent = evaluation.objective, evaluation.profit - evaluation.objective
    if bound is None:
        return None
    if bound >= objective - _ROUNDING * (evaluation.profit + rent):
        return max(bound, objective)
    cause = f"the algorithm's bound {bound:.12g} is wrong, as its solution reaches {objective:.12g}"
    warnings.warn(f"{cause}; the result has no bound", SearchWarning, stacklevel=1)
    return None
