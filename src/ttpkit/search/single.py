"""What an algorithm is given, and where it hands in its solutions."""

import functools
import math
import threading
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ttpkit.arrays import Floats, Ints
from ttpkit.budget import Budget
from ttpkit.model.capacity import Rule
from ttpkit.model.instance import Instance
from ttpkit.model.objective import Evaluation, evaluate
from ttpkit.model.problem import Problem, make_problem
from ttpkit.model.solution import Solution, from_home
from ttpkit.model.trip import Trip, value


@dataclass(eq=False)
class Task:
    """An instance, a source of randomness and a budget."""

    instance: Instance
    rng: np.random.Generator
    budget: Budget
    rule: Rule = None
    start: Solution | None = None
    threads: int = 1
    linkern: str | None = None

    @functools.cached_property
    def problem(self) -> Problem:
        """The instance and the rule in the form that ttpkit's own kernels take."""
        return make_problem(self.instance, self.rule)


@dataclass(frozen=True)
class Result(Evaluation):
    """A solution with its evaluation.

    `trace` has a row (seconds, objective) for each record. `bound`, where the algorithm gives
    one, is a proven limit on the objective of any packing for this tour.
    """

    solution: Solution = field(repr=False)
    seconds: float
    trace: Floats = field(repr=False, compare=False)
    bound: float | None


@dataclass(eq=False)
class Search(Task):
    """One run of a single-objective algorithm, which is a function that takes this object.

    The function reads `instance`, `rule` and `start`, draws from `rng`, loops over `budget`,
    and calls `offer` with what it finds.
    """

    _best: tuple[Solution, Evaluation, float | None] | None = field(default=None, init=False)
    _trace: list[tuple[float, float]] = field(default_factory=list, init=False)
    _lock: threading.Lock = field(default_factory=threading.Lock, init=False)

    @property
    def best_objective(self) -> float:
        """The best objective so far; minus infinity at first."""
        return self._best[1].objective if self._best else -math.inf

    def offer(self, tour: ArrayLike, picked: ArrayLike, bound: float | None = None) -> Evaluation:
        """Evaluate a solution, and keep a copy if it is feasible and the best so far."""
        solution = Solution(np.asarray(tour), np.asarray(picked))
        evaluation = evaluate(self.instance, solution, self.rule)
        with self._lock:
            if evaluation.feasible and evaluation.objective > self.best_objective:
                self._trace.append((self.budget.elapsed, evaluation.objective))
                self._best = (solution, evaluation, bound)
            elif bound is not None and self._best and self._best[0] == solution:
                self._best = (solution, evaluation, bound)
        return evaluation


def offer_trip(search: Search, trip: Trip) -> None:
    """Offer a trip's solution, if its running value says that it is a record."""
    if value(trip) > search.best_objective + 1e-12 * abs(value(trip)):
        search.offer(trip.tour, trip.picked)


def best_solution(search: Search) -> Solution:
    """Return the best solution; if time ran out before the first, an empty-handed one."""
    if search._best is None:
        tour = search.start.tour if search.start else strip_tour(search.instance)
        search.offer(tour, np.zeros(search.instance.n_items, np.bool_))
    assert search._best
    return search._best[0]


def result_of(search: Search) -> Result:
    """Sum up a search."""
    best_solution(search)
    with search._lock:
        assert search._best
        (solution, evaluation, bound), trace = search._best, np.array(search._trace)
    return Result(
        **vars(evaluation),
        solution=solution,
        seconds=search.budget.elapsed,
        trace=trace,
        bound=None if bound is None else max(bound, evaluation.objective),
    )


def strip_tour(instance: Instance) -> Ints:
    """Sweep up and down vertical strips: a poor tour, but one that needs no kernel."""
    x, y = instance.coordinates.T
    strip = np.argsort(np.argsort(x, kind="stable")) // math.ceil(math.sqrt(3 * len(x)))
    return from_home(np.lexsort((np.where(strip % 2, y, -y), strip)))
