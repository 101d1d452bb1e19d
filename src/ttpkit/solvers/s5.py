"""S5 (Faulkner et al. 2015): a new tour and PackIterative, again and again."""

from collections.abc import Iterator

from ttpkit.model.trip import Trip, make_trip
from ttpkit.packing.pack import pack_iteratively
from ttpkit.search.fresh_tours import fresh_tours
from ttpkit.search.single import Search, offer_trip


def packed_tours(search: Search) -> Iterator[Trip]:
    """Yield a new tour with its packing, for each iteration of the budget."""
    for _, tour in zip(search.budget, fresh_tours(search), strict=False):
        trip = make_trip(search.problem, tour)
        offer_trip(search, trip)  # Pack takes its first item even at a loss.
        pack_iteratively(search.problem, trip, search.budget.meter)
        yield trip


def s5(search: Search) -> None:
    """An iteration is one tour."""
    for trip in packed_tours(search):
        offer_trip(search, trip)
