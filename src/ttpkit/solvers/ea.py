"""The (1+1) EA of Polyakovskiy et al. (2014), on one short tour."""

import numpy as np

from ttpkit.model.trip import make_trip
from ttpkit.packing.flips import evolve
from ttpkit.search.fresh_tours import fresh_tours
from ttpkit.search.single import Search, offer_trip

_CHILDREN_PER_CALL = 10_000


def ea(search: Search) -> None:
    """Evolve a packing from the empty one. An iteration is one child."""
    problem = search.problem
    trip = make_trip(problem, next(fresh_tours(search, share=0.3)))
    offer_trip(search, trip)
    flips = np.empty(len(trip.picked), np.uint32)
    for children in search.budget.batches(_CHILDREN_PER_CALL):
        evolve(problem, trip, flips, children, search.rng, search.budget.meter)
        offer_trip(search, trip)
