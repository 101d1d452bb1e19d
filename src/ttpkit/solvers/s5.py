"""S5 (Faulkner et al. 2015): a new tour and PackIterative, again and again."""

from ttpkit.model.trip import make_trip
from ttpkit.packing.pack import pack_iteratively
from ttpkit.search.fresh_tours import fresh_tours
from ttpkit.search.single import Search, offer_trip


def s5(search: Search) -> None:
    """An iteration is one tour."""
    for _, tour in zip(search.budget, fresh_tours(search), strict=False):
        trip = make_trip(search.problem, tour)
        pack_iteratively(search.problem, trip, search.budget.meter)
        offer_trip(search, trip)
