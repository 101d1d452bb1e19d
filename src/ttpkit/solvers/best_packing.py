"""The best packing for the start's tour: exactly, or quickly with a bound."""

from dataclasses import replace

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.errors import require_positive
from ttpkit.model.capacity import Scenarios
from ttpkit.model.problem import make_problem, make_route
from ttpkit.model.trip import make_trip, value
from ttpkit.packing.flips import bit_flip, repair
from ttpkit.packing.front_dp import MEGABYTES
from ttpkit.packing.threshold import ever_better_packings, refine, threshold_packing
from ttpkit.search.single import Search, offer_trip

_NARROW, _MOST_SCENARIOS = 32, 12
_MOST_MEGABYTES = 16_000
"""Beyond this, the links between packings would outgrow their 32 bits."""


def exact(search: Search, *, megabytes: float = MEGABYTES) -> None:
    """Find the optimal packing, or else the best that so much memory allows."""
    require_positive("megabytes", megabytes, _MOST_MEGABYTES)
    assert search.start
    tour = search.start.tour
    route = make_route(search.problem, tour)
    for best in ever_better_packings(search.problem, route, search.budget.meter, megabytes):
        search.offer(tour, best.picked, best.bound)


def threshold(search: Search) -> None:
    """Apply the threshold rule, then reconsider the few items that it leaves in doubt."""
    assert search.start
    problem, tour, meter = search.problem, search.start.tour, search.budget.meter
    if isinstance(search.rule, Scenarios):
        return _under_scenarios(search, tour)
    route = make_route(problem, tour)
    best = threshold_packing(problem, route)
    if search.rule is None:
        picked = refine(problem, route, best, _NARROW, meter).picked
    else:
        trip = make_trip(problem, tour, best.picked)
        bit_flip(problem, trip, meter)
        picked = trip.picked
    search.offer(tour, picked, best.bound)


def _under_scenarios(search: Search, tour: Ints) -> None:
    """Pack for the weights of one scenario after another, as if those were certain. Make each
    packing fit the whole rule, and improve it by flips. There is no bound."""
    problem, meter = search.problem, search.budget.meter
    weights = problem.rule.weights
    by_load = np.argsort(-weights.sum(axis=1), kind="stable")
    places = np.unique(np.linspace(0, len(weights) - 1, _MOST_SCENARIOS).round().astype(int))
    for row in (*weights[by_load[places]], weights.max(axis=0), problem.weight):
        search.budget.before_set_up(len(tour), len(row))
        certain = make_problem(replace(search.instance, weights=row))
        route = make_route(certain, tour)
        picked = refine(certain, route, threshold_packing(certain, route), _NARROW, meter).picked
        trip = make_trip(problem, tour, picked)
        repair(problem, trip, meter)
        while value(trip) > -np.inf and bit_flip(problem, trip, meter):
            pass
        offer_trip(search, trip)
