"""C5 (Faulkner et al. 2015): S5, with BitFlip and Insertion after each packing."""

import itertools

from ttpkit.errors import require_count
from ttpkit.model.trip import make_trip
from ttpkit.packing.flips import bit_flip
from ttpkit.packing.pack import pack_iteratively
from ttpkit.search.fresh_tours import fresh_tours
from ttpkit.search.single import Search, offer_trip
from ttpkit.tours.loaded_moves import insertion


def c5(search: Search, *, passes: int = 1) -> None:
    """An iteration is one tour. The scenario paper makes one pass of each local search; with
    `passes` 0 they repeat until neither improves, as in Faulkner et al.'s code."""
    require_count("passes", passes, 0)
    problem, meter = search.problem, search.budget.meter
    for _, tour in zip(search.budget, fresh_tours(search), strict=False):
        trip = make_trip(problem, tour)
        pack_iteratively(problem, trip, meter)
        for _ in range(passes) if passes else itertools.count():
            offer_trip(search, trip)
            if not bit_flip(problem, trip, meter) | insertion(problem, trip, meter):
                break
        offer_trip(search, trip)
