"""The public functions. Each checks its input, then runs an algorithm under supervision."""

import math
import os
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ttpkit.api.registry import Algorithm, resolve
from ttpkit.arrays import Ints
from ttpkit.budget import Budget
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.errors import InputError, require_count
from ttpkit.files import PathLike
from ttpkit.formats.solution import read_solution
from ttpkit.formats.tour import read_tour
from ttpkit.model import objective
from ttpkit.model.capacity import Rule, terms
from ttpkit.model.instance import Instance
from ttpkit.model.objective import Evaluation
from ttpkit.model.problem import make_problem
from ttpkit.model.solution import Solution, checked_tour
from ttpkit.packing.front_dp import PackingFront, front_of
from ttpkit.search.single import Result, Search, Task, result_of, strip_tour
from ttpkit.supervisor import supervise

DEFAULT_SECONDS = 10.0
MAX_THREADS = 1024
Source = Instance | PathLike
Method = str | Callable[..., None]
T = TypeVar("T")


class Progress(NamedTuple):
    """What a `progress` callback is told. `best` is None until there is a solution."""

    seconds: float
    best: float | None
    compiling: bool


Reporter = Callable[[Progress], None] | None


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search. `result` is what the call would have returned at that moment."""

    def __init__(self, result: Any) -> None:
        super().__init__()
        self.result = result


def generator(seed: int) -> np.random.Generator:
    """Return the generator of a checked seed."""
    return np.random.default_rng(require_count("seed", seed, 0, 2**64 - 1))


def timed_budget(seconds: float | None, iterations: int | None) -> Budget:
    """Start a budget; with neither limit, one of the default length."""
    return Budget(
        DEFAULT_SECONDS if seconds is None and iterations is None else seconds, iterations
    )


def require_support(entry: Algorithm | None, task: Task, start: object) -> None:
    """Refuse what a registered algorithm would silently ignore."""
    terms(task.instance, task.rule)
    require_count("threads", task.threads, 1, MAX_THREADS)
    if entry is None:
        return
    if task.rule is not None and type(task.rule).__name__ not in entry.rules:
        raise InputError(f"{entry.name} does not handle a {type(task.rule).__name__} rule")
    for option, used in (("start", start is not None), ("threads", task.threads > 1)):
        if used and option not in entry.options:
            raise InputError(f"{entry.name} does not take the option {option!r}; tandem does")


def watch(
    work: Callable[[], None],
    budget: Budget,
    best: Callable[[], float],
    outcome: Callable[[], T],
    progress: Reporter,
) -> T:
    """Supervise some work, and return its outcome or raise it in `Interrupted`."""

    def report(compiling: bool) -> None:
        if progress:
            so_far = best()
            progress(Progress(budget.elapsed, so_far if math.isfinite(so_far) else None, compiling))

    if supervise(work, budget, report):
        raise Interrupted(outcome())
    return outcome()


def _run(function: Callable[..., None], search: Search, progress: Reporter) -> Result:
    return watch(
        lambda: function(search),
        search.budget,
        lambda: search.best_objective,
        lambda: result_of(search),
        progress,
    )


def _given_tour(instance: Instance, tour: ArrayLike | PathLike) -> Ints:
    if isinstance(tour, str | os.PathLike):
        return read_tour(tour, instance)
    return checked_tour(instance, tour)


def evaluate(instance: Source, solution: Solution | PathLike, rule: Rule = None) -> Evaluation:
    """Evaluate a solution, or a solution file, under a capacity rule."""
    instance = load_instance(instance)
    if not isinstance(solution, Solution):
        solution = read_solution(solution, instance)
    return objective.evaluate(instance, solution, rule)


def tour(
    instance: Source,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    linkern: str | None = None,
    progress: Reporter = None,
) -> Ints:
    """Return a short tour from city 0, by chained Lin-Kernighan.

    An iteration is one kick; with no budget there is one per city. `linkern` is the path of
    Concorde's program, to use in place of our own search.
    """
    from ttpkit.search.fresh_tours import tour_maker  # SciPy is slow to import.

    budget = Budget(seconds, iterations)
    task = Task(load_instance(instance), generator(seed), budget, linkern=linkern)
    found: list[Ints] = []
    makers = []

    def work() -> None:
        makers.append(maker := tour_maker(task))
        kicks = math.inf if seconds else iterations
        found.append(maker.tour(task.rng, kicks, budget.remaining))

    def outcome() -> Ints:
        return found[0] if found else strip_tour(task.instance)

    return watch(work, budget, lambda: makers[0].length if makers else math.nan, outcome, progress)


def pack(
    instance: Source,
    tour: ArrayLike | PathLike,
    algorithm: Method = "threshold",
    *,
    rule: Rule = None,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    parameters: Mapping[str, Any] | None = None,
    progress: Reporter = None,
) -> Result:
    """Choose the items for a fixed tour, given as cities from 0 or as a tour file.

    With no budget, the hyper-heuristics make 1,000 iterations and the others run to their end.
    """
    function, entry = resolve("pack", algorithm, parameters)
    budget = Budget(seconds, iterations)
    instance = load_instance(instance)
    start = Solution(_given_tour(instance, tour), np.zeros(instance.n_items, np.bool_))
    search = Search(instance, generator(seed), budget, rule, start)
    require_support(entry, search, None)
    return _run(function, search, progress)


def packing_front(instance: Source, tour: ArrayLike | PathLike) -> PackingFront:
    """Return every packing of a fixed tour that no other beats in both weight and objective.

    The result has `weights` and `objectives`, both rising, and `packing(index)`.
    """
    instance = load_instance(instance)
    cities, budget = _given_tour(instance, tour), Budget()
    found: list[PackingFront | None] = []
    if supervise(
        lambda: found.append(front_of(make_problem(instance), cities, budget.flag)), budget
    ):
        raise KeyboardInterrupt
    assert found[0]
    return found[0]


def solve(
    instance: Source,
    algorithm: Method = "tandem",
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    rule: Rule = None,
    start: Solution | PathLike | None = None,
    threads: int = 1,
    parameters: Mapping[str, Any] | None = None,
    linkern: str | None = None,
    progress: Reporter = None,
) -> Result:
    """Find a tour and a packing, in 10 seconds unless told otherwise.

    `algorithm` is a name, or a function that takes a `Search`. With `iterations`, the seed
    fixes the result. The clock stands still while kernels are compiled.
    """
    function, entry = resolve("solve", algorithm, parameters)
    budget = timed_budget(seconds, iterations)
    search = Search(load_instance(instance), generator(seed), budget, rule, None, threads, linkern)
    require_support(entry, search, start)
    if start is not None:
        if not isinstance(start, Solution):
            start = read_solution(start, search.instance)
        if reason := search.offer(start.tour, start.picked).reason:
            raise InputError(f"the start is not feasible: {reason}")
        search.start = start
    return _run(function, search, progress)
