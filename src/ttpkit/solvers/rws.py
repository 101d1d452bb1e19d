"""RWS (Yang et al.): item selection by weight, in reverse order along the tour."""

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.errors import require_number
from ttpkit.jit import halted, kernel
from ttpkit.meter import Meter
from ttpkit.model.problem import Problem
from ttpkit.model.trip import Trip, distance_to_go, make_trip, try_flip
from ttpkit.packing.annealing import anneal
from ttpkit.packing.insertion import gains_alone, insert_items
from ttpkit.packing.pack import logarithms
from ttpkit.portable import exp
from ttpkit.search.fresh_tours import fresh_tours
from ttpkit.search.single import Search, offer_trip
from ttpkit.tours.loaded_moves import two_opt
from ttpkit.tours.neighbours import neighbours


def rws(search: Search, *, exponent: float = 1.5, beta: float | None = None) -> None:
    """Algorithm 1; an iteration is one tour. `beta` sets the threshold on the score, from the
    mean (0) to the maximum (1). The paper's is 1, 0.65 and 0.5 for 1, 5 and more items a city."""
    problem, meter = search.problem, search.budget.meter
    if beta is None:
        per_city = search.instance.n_items / (search.instance.n_cities - 1)
        beta = 1.0 if per_city <= 1 else 0.65 if per_city <= 5 else 0.5
    require_number("exponent", exponent, 0, 10)
    require_number("beta", beta, 0, 1)
    near = neighbours(problem.plane, 0, search.budget)
    for _, tour in zip(search.budget, fresh_tours(search), strict=False):
        trip = make_trip(problem, tour)
        pack_in_reverse(problem, trip, exponent, beta, meter)
        insert_items(problem, trip)
        offer_trip(search, trip)
        two_opt(problem, trip, near, meter)
        anneal(problem, trip, search.rng, search.budget)
        offer_trip(search, trip)


def pack_in_reverse(
    problem: Problem, trip: Trip, exponent: float, beta: float, meter: Meter
) -> None:
    """Algorithm 2, up to its insertion heuristic: from the last city back, pick the items whose
    score passes the threshold, until the knapsack is as full as the share of items that pay."""
    paying = gains_alone(problem, distance_to_go(trip)[problem.city]) > 0
    if not paying.any():
        return
    logs = logarithms(problem, trip)
    scores = logs.profit - exponent * logs.weight - logs.to_go
    scores = exp(np.minimum(scores - scores[paying].max(), 0))
    threshold = 1 - (1 - scores[paying].mean()) * (1 - beta)
    chosen = np.flatnonzero(paying & (scores > threshold))
    order = chosen[np.lexsort((-scores[chosen], -trip.position[problem.city[chosen]]))]
    _pick(problem, trip, order, float(paying.mean()) * problem.capacity, meter)


@kernel
def _pick(problem: Problem, trip: Trip, order: Ints, enough: float, meter: Meter) -> None:
    for item in order:
        if trip.load[0, len(trip.tour) - 1] >= enough or halted(meter):
            return
        try_flip(problem, trip, item, 0.0)
