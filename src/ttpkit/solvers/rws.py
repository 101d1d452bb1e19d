"""RWS (Yang et al.): item selection by weight, in reverse order along the tour."""

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.compiling.jit import halted, int64, kernel
from ttpkit.control.budget import Meter
from ttpkit.errors import InputError, require_choice, require_number
from ttpkit.model.problem import Problem
from ttpkit.model.trip import Trip, distance_to_go, make_trip, retime, toggle, try_flip, value
from ttpkit.packing.annealing import anneal
from ttpkit.packing.insertion import EVEN, FAULTY, drop_worst_item, gains_alone, insert_items
from ttpkit.packing.pack import logarithm
from ttpkit.portable import exp, log
from ttpkit.search.fresh_tours import fresh_tours, rough_tours
from ttpkit.search.single import Search, offer_trip
from ttpkit.solvers.cs2sa import round_beats
from ttpkit.tours.loaded_moves import two_opt
from ttpkit.tours.neighbours import neighbours

_LIGHTEST = 1e-20
"""A weightless item counts as this heavy in a score, which keeps that finite."""


def rws(
    search: Search,
    *,
    exponent: float = 1.5,
    beta: float | None = None,
    follow: str = "code",
    overfill: bool | None = None,
) -> None:
    """Algorithm 1; an iteration is one tour. `beta` sets the threshold on the score, from the
    mean (0) to the maximum (1). The paper's is 1, 0.65 and 0.5 for 1, 5 and more items a city.

    The published numbers came from the authors' "code", which differs from their "text".
    Unless `overfill` is false, following the code includes its bugs: the two of CS2SA*, and one
    in the reverse pass.
    """
    problem, budget = search.problem, search.budget
    if beta is None:
        per_city = search.instance.n_items / (search.instance.n_cities - 1)
        beta = 1.0 if per_city <= 1 else 0.65 if per_city <= 5 else 0.5
    require_number("exponent", exponent, 0, 10)
    require_number("beta", beta, 0, 1)
    require_choice("reading to follow", follow, ("code", "text"))
    if not isinstance(overfill, bool | None):
        raise InputError(f"overfill must be true or false, not {overfill!r}")
    if overfill and follow == "text":
        raise InputError("overfill is a fault of the code, so it cannot go with follow=text")
    near, faulty = neighbours(problem.plane, 0, budget), overfill is None or overfill
    tours = rough_tours(search) if follow == "code" else fresh_tours(search)
    for restarts, tour in zip(budget, tours, strict=False):
        trip = make_trip(problem, tour)
        if follow == "code":
            blind = faulty and restarts == 0
            to_go = trip.leg.sum() if blind else distance_to_go(trip)[problem.city]
            gains = gains_alone(problem, to_go)
            scores = pack_as_coded(problem, trip, gains, exponent, beta, faulty)
            insert_items(problem, trip, scores, FAULTY if faulty else EVEN)
            drop_worst_item(problem, trip, budget.meter)
            offer_trip(search, trip)
            if restarts == 0:
                record = value(trip)
            # The record is the whole run's, so most restarts get a single round.
            while round_beats(search, trip, near, record) and not budget.spent:
                record = value(trip)
        else:
            pack_as_printed(problem, trip, exponent, beta, budget.meter)
            insert_items(problem, trip)
            offer_trip(search, trip)
            two_opt(problem, trip, near, budget.meter)
            anneal(problem, trip, search.rng, budget)
            offer_trip(search, trip)


def pack_as_coded(
    problem: Problem, trip: Trip, gains: Floats, exponent: float, beta: float, faulty: bool
) -> Floats:
    """Score an item by its gain when carried alone, over a power of its weight. From the last
    city back, take those above the threshold, unevaluated, within a share of the capacity: that
    of the items above the mean positive score. Return the scores, for inserting others by.

    The authors' `faulty` pass reads the scores after they were sorted in place. So if k items are
    above the threshold, it takes the first k of the instance, whatever they are worth.
    """
    scores = gains * exp(-exponent * log(np.maximum(problem.weight, _LIGHTEST)))
    if (scores > 0).any():
        mean, top = scores[scores > 0].mean(), scores.max()
        read = np.sort(scores)[::-1] if faulty else scores
        order = _from_the_end(problem, trip, read, read > top - (top - mean) * (1 - beta))
        _take(problem, trip, order, float((scores > mean).mean()) * problem.capacity)
    return scores


def _from_the_end(problem: Problem, trip: Trip, scores: Floats, wanted: Bools) -> Ints:
    chosen = np.flatnonzero(wanted)
    return chosen[np.lexsort((-scores[chosen], -trip.position[problem.city[chosen]]))]


@kernel
def _take(problem: Problem, trip: Trip, order: Ints, room: float) -> None:
    for item in order:
        if problem.weight[item] <= room:
            room -= problem.weight[item]
            toggle(problem, trip, item)
    retime(problem, trip, int64(0))


def pack_as_printed(
    problem: Problem, trip: Trip, exponent: float, beta: float, meter: Meter
) -> None:
    """Algorithm 2, up to its insertion heuristic: from the last city back, pick the items whose
    score passes the threshold, until the knapsack is as full as the share of items that pay."""
    to_go = distance_to_go(trip)[problem.city]
    paying = gains_alone(problem, to_go) > 0
    if not paying.any():
        return
    scores = logarithm(problem.profit) - exponent * logarithm(problem.weight) - logarithm(to_go)
    scores = exp(np.minimum(scores - scores[paying].max(), 0))
    threshold = 1 - (1 - scores[paying].mean()) * (1 - beta)
    order = _from_the_end(problem, trip, scores, paying & (scores > threshold))
    _pick(problem, trip, order, float(paying.mean()) * problem.capacity, meter)


@kernel
def _pick(problem: Problem, trip: Trip, order: Ints, enough: float, meter: Meter) -> None:
    for item in order:
        if trip.load[0, len(trip.tour) - 1] >= enough or halted(meter):
            return
        try_flip(problem, trip, item, 0.0)
