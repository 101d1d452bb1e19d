"""The public functions for whole solutions."""

from collections.abc import Callable, Mapping
from typing import Any

from ttpkit.api.files import as_solution
from ttpkit.api.resolve import resolve
from ttpkit.api.running import (
    Reporter,
    Seconds,
    Source,
    conduct,
    generator,
    require_support,
    timed_budget,
)
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.errors import InputError
from ttpkit.files import PathLike
from ttpkit.model import objective
from ttpkit.model.capacity import Rule
from ttpkit.model.objective import Evaluation
from ttpkit.model.solution import Solution
from ttpkit.search.single import Result, Search, limit_objective, result_of


def evaluate(
    instance: Source, solution: Solution | Result | PathLike, rule: Rule = None
) -> Evaluation:
    """Evaluate a solution, that of a result, or a solution file, under a capacity rule."""
    instance = load_instance(instance)
    return objective.evaluate(instance, as_solution(solution, instance), rule)


def solve(
    instance: Source,
    algorithm: str | Callable[..., None] = "tandem",
    *,
    seconds: Seconds = None,
    iterations: int | None = None,
    steps: int | None = None,
    seed: int = 0,
    rule: Rule = None,
    start: Solution | Result | PathLike | None = None,
    threads: int = 1,
    parameters: Mapping[str, Any] | None = None,
    linkern: str | None = None,
    progress: Reporter = None,
) -> Result:
    """Find a tour and a packing, in 10 seconds unless told otherwise.

    `algorithm` is a name, or a function that takes a `Search`. The same call with the result's
    `steps` added ignores the clock, and finds the same solution.

    >>> first = solve("eil51_n50_uncorr_01", seconds=0.1)
    >>> solve("eil51_n50_uncorr_01", seconds=0.1, steps=first.steps).solution == first.solution
    True
    """
    method, rng = resolve("solve", algorithm, parameters), generator(seed)
    budget = timed_budget(seconds, iterations, steps)
    with budget.clock.charged():
        search = Search(load_instance(instance), rng, budget, rule, None, threads, linkern)
        require_support(method, search, start)
        if method.entry and method.entry.proves:  # This one holds even if it takes no step.
            limit_objective(search, search.instance.profits.sum())
        if start is not None:
            start = as_solution(start, search.instance)
            if reason := search.offer(start.tour, start.picked).reason:
                raise InputError(f"the start is not feasible: {reason}")
            search.start = start
        return conduct(method, search, lambda one: one.best_objective, result_of, progress)
