"""CS2SA* (El Yafrani and Ahiod 2018): 2-opt and simulated annealing in turn."""

from ttpkit.arrays import Ints
from ttpkit.control.budget import UNLIMITED
from ttpkit.model.problem import profit_per_weight
from ttpkit.model.solution import backwards
from ttpkit.model.trip import Trip, make_trip, value
from ttpkit.packing.annealing import anneal
from ttpkit.packing.insertion import EVEN, FAULTY, WORST, gains_alone, insert_items
from ttpkit.search.fresh_tours import fresh_tours
from ttpkit.search.single import Search, offer_trip
from ttpkit.tours.end_reversals import reverse_loops
from ttpkit.tours.neighbours import Neighbours, neighbours

_LARGE = 30_000
"""From so many cities, the authors' program inserts only the items that pay at worst."""


def cs2sa(search: Search, *, restart: bool = False, overfill: bool = False) -> None:
    """An iteration is one turn of each search. It stops when neither improves, unless told to
    `restart` from a new tour, which makes it the same authors' CS2SA-R. A start's tour is
    taken as it stands, and any other in the direction that packs better.

    `overfill` repeats the faults of the first packing in the authors' program: its estimate of
    the delay is too low, and it scores every item as if it lay in the first city. From the stored
    tours but without the two bugs, the result can be 10% lower.
    """
    problem = search.problem
    near, tours = neighbours(problem.plane, 0, search.budget), fresh_tours(search)
    estimate = WORST if search.instance.n_cities >= _LARGE else FAULTY if overfill else EVEN

    def packed(tour: Ints) -> Trip:
        trip, scores = make_trip(problem, tour), None
        if overfill:
            scores = profit_per_weight(gains_alone(problem, trip.leg.sum()), problem.weight)
        insert_items(problem, trip, scores, estimate)
        return trip

    trip, given = None, search.start is not None
    for _ in search.budget:
        if trip is None:
            tour = next(tours)
            trip = max(map(packed, [tour] if given else [tour, backwards(tour)]), key=value)
            given = False
            offer_trip(search, trip)
        if not take_turn(search, trip, near):
            if not restart:
                return
            trip = None


def take_turn(search: Search, trip: Trip, near: Neighbours) -> bool:
    """Improve the tour by 2-opt and then the packing by annealing; say whether that gained."""
    before = value(trip)
    reverse_loops(search.problem, trip, near, search.budget.meter, steepest=True, most=UNLIMITED)
    anneal(search.problem, trip, search.rng, search.budget)
    offer_trip(search, trip)
    return value(trip) > before + 1e-9 * abs(before)
