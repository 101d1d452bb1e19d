"""CS2SA* (El Yafrani and Ahiod 2018): 2-opt and simulated annealing in turn."""

from ttpkit.control.budget import UNLIMITED
from ttpkit.model.problem import profit_per_weight
from ttpkit.model.trip import Trip, make_trip, value
from ttpkit.packing.annealing import anneal
from ttpkit.packing.insertion import EVEN, FAULTY, WORST, drop_worst_item, gains_alone, insert_items
from ttpkit.search.fresh_tours import fresh_tours
from ttpkit.search.single import Search, offer_trip
from ttpkit.tours.end_reversals import reverse_loops
from ttpkit.tours.neighbours import Neighbours, neighbours

_LARGE = 30_000
"""From so many cities, the authors' program inserts only the items that pay at worst."""


def cs2sa(search: Search, *, restart: bool = False, overfill: bool = True) -> None:
    """An iteration is one round of both searches. It stops when neither improves, unless told to
    `restart` from a new tour.

    `overfill` repeats two bugs of the first packing in the authors' program: its estimate of the
    delay is too low, and it scores every item as if it lay in the first city. From the stored
    tours but without the two bugs, the result can be 10% lower.
    """
    problem, budget = search.problem, search.budget
    near, tours = neighbours(problem.plane, 0, budget), fresh_tours(search)
    estimate = WORST if search.instance.n_cities >= _LARGE else FAULTY if overfill else EVEN
    trip = None
    for _ in budget:
        if trip is None:
            trip, scores = make_trip(problem, next(tours)), None
            if overfill:
                scores = profit_per_weight(gains_alone(problem, trip.leg.sum()), problem.weight)
            insert_items(problem, trip, scores, estimate)
            if estimate != WORST:
                drop_worst_item(problem, trip, budget.meter)
            offer_trip(search, trip)
        if not round_beats(search, trip, near, value(trip)):
            if not restart:
                return
            trip = None


def round_beats(search: Search, trip: Trip, near: Neighbours, record: float) -> bool:
    """Improve the tour by 2-opt, then the packing by annealing; say whether that beats a value."""
    reverse_loops(search.problem, trip, near, search.budget.meter, steepest=True, most=UNLIMITED)
    anneal(search.problem, trip, search.rng, search.budget)
    offer_trip(search, trip)
    return value(trip) > record + 1e-9 * abs(record)
