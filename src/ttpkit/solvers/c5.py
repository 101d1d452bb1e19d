"""C5 (Faulkner et al. 2015): S5, with BitFlip and Insertion after each packing."""

import itertools

import numpy as np

from ttpkit.errors import require_count
from ttpkit.packing.flips import flip_in_order
from ttpkit.search.single import Search, offer_trip
from ttpkit.solvers.s5 import packed_tours
from ttpkit.tours.loaded_moves import insertion


def c5(search: Search, *, passes: int = 0) -> None:
    """An iteration is one tour. The local searches make so many `passes`, or with 0 repeat until
    neither improves, as in Faulkner et al.'s program."""
    require_count("passes", passes, 0)
    problem, meter = search.problem, search.budget.meter
    for trip in packed_tours(search):
        for _ in range(passes) if passes else itertools.count():
            offer_trip(search, trip)
            # That program flips from the back of the tour, and stops short of the first item.
            order = np.argsort(trip.position[problem.city], kind="stable")[:0:-1].copy()
            if not flip_in_order(problem, trip, order, meter) | insertion(problem, trip, meter):
                break
        offer_trip(search, trip)
