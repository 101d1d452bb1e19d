"""The public function for short tours."""

import math
from dataclasses import dataclass

from ttpkit.api.registry import Algorithm
from ttpkit.api.running import Method, Reporter, Seconds, Source, run_search
from ttpkit.arrays import Ints
from ttpkit.search.fresh_tours import tour_maker
from ttpkit.search.task import Task, strip_tour
from ttpkit.tours.lin_kernighan import LinKernighan
from ttpkit.tours.linkern import Linkern


@dataclass(eq=False)
class _TourSearch(Task):
    maker: LinKernighan | Linkern | None = None
    cities: Ints | None = None

    def _so_far(self) -> float:
        if self.cities is not None:
            return self.instance.tour_length(self.cities)
        return self.maker.length if self.maker else math.nan

    def _result(self, steps: int | None, status: str) -> Ints:
        return strip_tour(self.instance) if self.cities is None else self.cities


def _shorten(search: _TourSearch) -> None:
    search.maker, budget = tour_maker(search), search.budget
    kicks = budget.iterations or (budget.seconds and math.inf)
    search.cities = search.maker.tour(search.rng, kicks)


_ENTRY = Algorithm("tour", "the tour search", "api.tour:_shorten", "", (), ("linkern",))


def tour(
    instance: Source,
    *,
    seconds: Seconds = None,
    iterations: int | None = None,
    steps: int | None = None,
    seed: int = 0,
    linkern: str | None = None,
    progress: Reporter = None,
    checksum: str | None = None,
) -> Ints:
    """Find a short tour by chained Lin-Kernighan.

    Args:
        instance: an `Instance`, a `.ttp` file, or the name of a benchmark instance.
        seconds: a limit on the time, without compilation. Give this or `iterations`.
        iterations: a limit on the kicks. With no budget, there is one per city.
        steps: those that the last call of `progress` was given in an earlier run, to replay it.
        seed: of the random numbers.
        linkern: the path of Concorde's linkern, to use in place of our own search.
        progress: called many times a second with an object that has `seconds`, and the length as
            `best`.
        checksum: that of the same call of `progress`. If this run gives another, it raises
            `ReplayError`.

    Returns:
        The cities in order, from city 0.

    >>> import ttpkit
    >>> square = ttpkit.generate([(0, 0), (100, 100), (0, 100), (100, 0)], category=10)
    >>> square.tour_length(ttpkit.tour(square))
    400.0
    """
    return run_search(Method("tour", _shorten, {}, _ENTRY), _TourSearch, locals())
