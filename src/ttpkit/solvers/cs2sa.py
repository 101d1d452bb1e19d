"""CS2SA* (El Yafrani and Ahiod 2018): 2-opt and simulated annealing in turn."""

from ttpkit.arrays import Ints
from ttpkit.model.solution import backwards
from ttpkit.model.trip import Trip, make_trip, value
from ttpkit.packing.annealing import anneal
from ttpkit.packing.insertion import insert_items
from ttpkit.search.fresh_tours import fresh_tours
from ttpkit.search.single import Search, offer_trip
from ttpkit.tours.loaded_moves import two_opt
from ttpkit.tours.neighbours import neighbours


def cs2sa(search: Search, *, restart: bool = False) -> None:
    """An iteration is one turn of each search. It stops when neither improves, unless told to
    `restart` from a new tour, which makes it the same authors' CS2SA-R. A start's tour is
    taken as it stands, and any other in the direction that packs better."""
    problem, meter = search.problem, search.budget.meter
    near, tours = neighbours(problem.plane, 0, search.budget), fresh_tours(search)

    def packed(tour: Ints) -> Trip:
        trip = make_trip(problem, tour)
        insert_items(problem, trip)
        return trip

    trip = None
    for _ in search.budget:
        if trip is None:
            tour = next(tours)
            given = search.start and tour is search.start.tour
            trip = packed(tour) if given else max(packed(tour), packed(backwards(tour)), key=value)
            offer_trip(search, trip)
        before = value(trip)
        two_opt(problem, trip, near, meter)
        anneal(problem, trip, search.rng, search.budget)
        offer_trip(search, trip)
        if value(trip) <= before + 1e-9 * abs(before):
            if not restart:
                return
            trip = None
