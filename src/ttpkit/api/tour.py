"""The public function for short tours."""

import math
from dataclasses import dataclass

from ttpkit.api.registry import Algorithm
from ttpkit.api.resolve import Method
from ttpkit.api.running import (
    Reporter,
    Seconds,
    Source,
    conduct,
    generator,
    require_support,
)
from ttpkit.arrays import Ints
from ttpkit.budget import Budget
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.search.fresh_tours import tour_maker
from ttpkit.search.task import Task, strip_tour
from ttpkit.tours.lin_kernighan import LinKernighan
from ttpkit.tours.linkern import Linkern


@dataclass(eq=False)
class _TourSearch(Task):
    maker: LinKernighan | Linkern | None = None
    cities: Ints | None = None

    def length(self) -> float:
        if self.cities is not None:
            return self.instance.tour_length(self.cities)
        return self.maker.length if self.maker else math.nan

    def result(self, steps: int | None, status: str) -> Ints:
        return strip_tour(self.instance) if self.cities is None else self.cities


def _shorten(search: _TourSearch) -> None:
    search.maker, budget = tour_maker(search), search.budget
    kicks = budget.iterations or (budget.seconds and math.inf)
    search.cities = search.maker.tour(search.rng, kicks)


_METHOD = Method(
    _shorten, {}, Algorithm("tour", "the tour search", "api.tour:_shorten", "", (), ("linkern",))
)


def tour(
    instance: Source,
    *,
    seconds: Seconds = None,
    iterations: int | None = None,
    steps: int | None = None,
    seed: int = 0,
    linkern: str | None = None,
    progress: Reporter = None,
) -> Ints:
    """Return a short tour from city 0, by chained Lin-Kernighan.

    An iteration is one kick; with no budget there is one per city. `linkern` is the path of
    Concorde's program, to use in place of our own search. The last call of `progress` has the
    `steps` that replay the search.
    """
    rng, budget = generator(seed), Budget(seconds, iterations, steps)
    with budget.clock.charged():
        search = _TourSearch(load_instance(instance), rng, budget, linkern=linkern)
        require_support(_METHOD, search)
        return conduct(_METHOD, search, _TourSearch.length, _TourSearch.result, progress)
