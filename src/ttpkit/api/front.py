"""The public function for bi-objective searches."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ttpkit.api.functions import (
    Progress,
    Reporter,
    Source,
    generator,
    require_support,
    timed_budget,
    watch,
)
from ttpkit.api.registry import resolve
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.errors import InputError, require_count
from ttpkit.pareto.subset import best_subset
from ttpkit.search.front import FrontResult, FrontSearch, front_result, take_snapshot


def front(
    instance: Source,
    algorithm: str = "tandem",
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    max_solutions: int | None = None,
    threads: int = 1,
    parameters: Mapping[str, Any] | None = None,
    linkern: str | None = None,
    progress: Reporter = None,
) -> FrontResult:
    """Find solutions that trade time against profit, or for "ibea" weight against reward.

    `max_solutions` keeps the subset of that size with the greatest hypervolume. `progress` is
    told the size of the front in place of a best value.
    """
    function, entry = resolve("front", algorithm, parameters)
    if entry is None:
        raise InputError("front takes the name of one of ttpkit's algorithms")
    if max_solutions is not None:
        require_count("max_solutions", max_solutions)
    budget = timed_budget(seconds, iterations)
    search = FrontSearch(
        load_instance(instance),
        generator(seed),
        budget,
        None,
        None,
        threads,
        linkern,
        max_solutions,
    )
    require_support(entry, search, None)

    def work() -> None:
        best_subset(np.array([[0.0, 1.0], [1.0, 2.0]]), 1, (2, 0))  # Compile it off the clock.
        function(search)

    def report(state: Progress) -> None:
        take_snapshot(search)
        if progress:
            progress(state)

    def size() -> float:
        return len(search.archive.contents.points) or math.nan

    return watch(work, budget, size, lambda: front_result(search), report)
