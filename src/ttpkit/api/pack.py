"""The public functions for a fixed tour."""

import os
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ttpkit.api.running import Reporter, Seconds, Source, resolve, run_search
from ttpkit.arrays import Ints
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.control.budget import Budget
from ttpkit.control.supervision import supervise
from ttpkit.files import PathLike
from ttpkit.formats.tour import read_tour
from ttpkit.model.capacity import Rule
from ttpkit.model.instance import Instance
from ttpkit.model.problem import make_problem
from ttpkit.model.solution import Solution, checked_tour
from ttpkit.packing.front_dp import PackingFront, front_of
from ttpkit.search.single import Result, Search


def given_tour(instance: Instance, tour: ArrayLike | PathLike) -> Ints:
    """Return a checked tour, that of a result or a solution, or that in a file."""
    if isinstance(tour, str | os.PathLike):
        return read_tour(tour, instance)
    return checked_tour(instance, getattr(getattr(tour, "solution", tour), "tour", tour))


def pack(
    instance: Source,
    tour: ArrayLike | PathLike,
    algorithm: str | Callable[..., None] = "threshold",
    *,
    rule: Rule = None,
    seconds: Seconds = None,
    iterations: int | None = None,
    steps: int | None = None,
    seed: int = 0,
    parameters: Mapping[str, Any] | None = None,
    progress: Reporter = None,
    checksum: str | None = None,
) -> Result:
    """Choose the items for a fixed tour.

    With no budget, the hyper-heuristics make 1,000 iterations and the others run to their end.

    Args:
        instance: an `Instance`, a `.ttp` file, or the name of a benchmark instance.
        tour: the cities in order, counted from 0, or a tour file.
        algorithm: a name from `algorithms()["pack"]`, a `by_reward`, or a function of a `Search`.
        rule: a `TailBound` or `Scenarios`; by default, the capacity is fixed.
        seconds: a limit on the time, without compilation. Give this or `iterations`.
        iterations: a limit on the work; the same call then always gives the same result.
        steps: those of an earlier result. With the other arguments unchanged, that run is replayed,
            and the clock is ignored.
        seed: of the random numbers.
        parameters: the algorithm's own, by name; see docs/cli.md.
        progress: called many times a second with an object that has `seconds` and `best`.
        checksum: that of an earlier result. If this run gives another, it raises `ReplayError`.

    Returns:
        A `Result`. With "threshold" and "exact", no packing of the tour exceeds its `bound`.

    >>> import ttpkit
    >>> instance = ttpkit.generate(12, items_per_city=2, category=5)
    >>> best = ttpkit.pack(instance, range(12), "exact")
    >>> best.objective >= ttpkit.pack(instance, range(12), "r1").objective
    True
    """
    given = dict(locals())

    def begin(search: Search) -> None:
        empty = np.zeros(search.instance.n_items, np.bool_)
        search.start = Solution(given_tour(search.instance, tour), empty)

    return run_search(resolve("pack", algorithm, parameters), Search, given, begin)


def packing_front(instance: Source, tour: ArrayLike | PathLike) -> PackingFront:
    """Find every packing of a fixed tour that no other beats in both weight and objective.

    Args:
        instance: an `Instance`, a `.ttp` file, or the name of a benchmark instance.
        tour: the cities in order, counted from 0, or a tour file.

    Returns:
        An object with `weights` and `objectives`, both rising, and `packing(index)`, which gives a
        flag per item.

    >>> import ttpkit
    >>> instance = ttpkit.generate(12, items_per_city=2, category=5)
    >>> lightest = ttpkit.packing_front(instance, range(12)).packing(0)
    >>> int(lightest.sum())
    0
    """
    instance = load_instance(instance)
    cities, budget = given_tour(instance, tour), Budget()
    found: list[PackingFront | None] = []
    ending = supervise(
        lambda: found.append(front_of(make_problem(instance), cities, budget.meter)), budget
    )
    if ending.interrupted or ending.failure:
        raise ending.failure or KeyboardInterrupt
    assert found[0]
    return found[0]
