"""The public function for bi-objective searches."""

import math
from collections.abc import Mapping
from typing import Any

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
from ttpkit.errors import InputError, require_count
from ttpkit.search.front import FrontResult, FrontSearch, front_result, take_snapshot


def front(
    instance: Source,
    algorithm: str = "tandem",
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
) -> FrontResult:
    """Find solutions that trade time against profit, or for "ibea" weight against reward.

    `max_solutions` keeps the subset of that size with the greatest hypervolume. `progress` is
    told the size of the front in place of a best value.
    """
    method, rng = resolve("front", algorithm, parameters), generator(seed)
    if method.entry is None:
        raise InputError("front takes the name of one of ttpkit's algorithms")
    if max_solutions is not None:
        require_count("max_solutions", max_solutions)
    budget = timed_budget(seconds, iterations, steps)
    with budget.clock.charged():
        instance = load_instance(instance)
        search = FrontSearch(instance, rng, budget, None, None, threads, linkern, max_solutions)
        require_support(method, search)
        return conduct(method, search, _sampled_size, front_result, progress)


def _sampled_size(search: FrontSearch) -> float:
    take_snapshot(search)
    return len(search.archive.contents.points) or math.nan
