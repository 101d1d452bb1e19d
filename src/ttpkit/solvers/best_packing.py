"""The best packing for the start's tour: exactly, or quickly with a bound."""

from ttpkit.model.trip import make_trip
from ttpkit.packing.best_dp import ever_better_packings, refine
from ttpkit.packing.flips import bit_flip
from ttpkit.packing.route import make_route
from ttpkit.packing.threshold import threshold_packing
from ttpkit.search.single import Search

_NARROW = 32


def exact(search: Search) -> None:
    """Find the optimal packing."""
    assert search.start
    tour = search.start.tour
    route = make_route(search.problem, tour)
    for best in ever_better_packings(search.problem, route, search.budget.meter):
        search.offer(tour, best.picked, best.bound)


def threshold(search: Search) -> None:
    """Apply the threshold rule, then reconsider the few items that it leaves in doubt."""
    assert search.start
    problem, tour, meter = search.problem, search.start.tour, search.budget.meter
    route = make_route(problem, tour)
    best = threshold_packing(problem, route)
    if search.rule is None:
        picked = refine(problem, route, best, _NARROW, meter).picked
    else:
        trip = make_trip(problem, tour, best.picked)
        bit_flip(problem, trip, meter)
        picked = trip.picked
    search.offer(tour, picked, best.bound)
