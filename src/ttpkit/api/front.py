"""The public function for bi-objective searches."""

from collections.abc import Callable, Mapping
from typing import Any

from ttpkit.api.running import Reporter, Seconds, Source, resolve, run_search
from ttpkit.errors import require_count
from ttpkit.search.front import FrontResult, FrontSearch


def front(
    instance: Source,
    algorithm: str | Callable[..., None] = "tandem",
    *,
    seconds: Seconds = None,
    iterations: int | None = None,
    steps: int | None = None,
    seed: int = 0,
    max_solutions: int | None = None,
    threads: int = 1,
    parameters: Mapping[str, Any] | None = None,
    linkern: str | None = None,
    progress: Reporter = None,
    evaluations: int | None = None,
    checksum: str | None = None,
) -> FrontResult:
    """Find solutions that trade time against profit, in 10 seconds unless told otherwise.

    Args:
        instance: an `Instance`, a `.ttp` file, or the name of a benchmark instance.
        algorithm: a name from `algorithms()["front"]`, or a function that takes a `FrontSearch`.
            "ibea" trades weight against reward.
        seconds: a limit on the time, without compilation. Give this or `iterations`.
        iterations: a limit on the work; the same call then always gives the same result.
        steps: those of an earlier result. With the other arguments unchanged, that run is replayed,
            and the clock is ignored.
        seed: of the random numbers.
        max_solutions: keep only so many, for the greatest hypervolume.
        threads: the cores that tandem may use.
        parameters: the algorithm's own, by name; see docs/cli.md.
        linkern: the path of Concorde's linkern, to make the tours of the published algorithms.
        progress: called many times a second with an object that has `seconds`, and the size of the
            front as `best`.
        evaluations: a limit on the offers of your own function, in place of `seconds`.
        checksum: that of an earlier result. If this run gives another, it raises `ReplayError`.

    Returns:
        A `Front`, which also has the `seconds` that it took.

    >>> import ttpkit
    >>> instance = ttpkit.generate(12, items_per_city=2, category=5)
    >>> found = ttpkit.front(instance, iterations=1, max_solutions=5)
    >>> found.objectives, found.points.shape
    (('time', 'profit'), (5, 2))
    """
    if max_solutions is not None:
        require_count("max_solutions", max_solutions)
    return run_search(resolve("front", algorithm, parameters), FrontSearch, locals())
