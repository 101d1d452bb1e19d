"""The public function that searches for whole solutions."""

from collections.abc import Callable, Mapping
from typing import Any

from ttpkit.api.files import as_solution
from ttpkit.api.running import Reporter, Seconds, Source, resolve, run_search
from ttpkit.files import PathLike
from ttpkit.model.capacity import Rule
from ttpkit.model.solution import Solution
from ttpkit.search.single import Result, Search, begin_with, limit_objective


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
    evaluations: int | None = None,
    checksum: str | None = None,
) -> Result:
    """Find a tour and a packing, in 10 seconds unless told otherwise.

    Args:
        instance: an `Instance`, a `.ttp` file, or the name of a benchmark instance.
        algorithm: a name from `algorithms()["solve"]`, or a function that takes a `Search`.
        seconds: a limit on the time, without compilation. Give this or `iterations`.
        iterations: a limit on the work; the same call then always gives the same result.
        steps: those of an earlier result. With the other arguments unchanged, that run is replayed,
            and the clock is ignored.
        seed: of the random numbers.
        rule: a `TailBound` or `Scenarios`; by default, the capacity is fixed.
        start: a solution, result or solution file to go on from.
        threads: the cores that tandem may use.
        parameters: the algorithm's own, by name; see docs/cli.md.
        linkern: the path of Concorde's linkern, to make the tours of the published algorithms.
        progress: called many times a second with an object that has `seconds` and `best`.
        evaluations: a limit on the offers of your own function, in place of `seconds`.
        checksum: that of an earlier result. If this run gives another, it raises `ReplayError`.

    Returns:
        A `Result`: the best solution, its evaluation, and the `steps` that replay the run. Ctrl-C
        raises `Interrupted`, which holds it.

    >>> import ttpkit
    >>> instance = ttpkit.generate(12, items_per_city=2, category=5)
    >>> first = ttpkit.solve(instance, seconds=0.1)
    >>> ttpkit.solve(instance, seconds=0.1, steps=first.steps).solution == first.solution
    True
    >>> ttpkit.solve(instance, "exact").optimal
    True
    """
    given = dict(locals())
    method = resolve("solve", algorithm, parameters)

    def begin(search: Search) -> None:
        if method.entry and method.entry.proves:  # This one holds even if it takes no step.
            limit_objective(search, search.instance.profits.sum())
        if start is not None:
            begin_with(search, as_solution(start, search.instance, rule))

    return run_search(method, Search, given, begin)
