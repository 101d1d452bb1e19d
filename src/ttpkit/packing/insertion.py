"""The insertion heuristic of Mei, Li and Yao (2014), which packs by estimates of the delay."""

import math

import numpy as np

from ttpkit.arrays import Floats, Ints, ranking
from ttpkit.compiling.jit import halted, int64, kernel
from ttpkit.compiling.stand_ins import sort_descending
from ttpkit.control.budget import Meter
from ttpkit.model.problem import Problem, profit_per_weight
from ttpkit.model.trip import VALUE, Trip, distance_to_go, flip, flip_bound, reload, retime
from ttpkit.packing.pack import fits, toggle_counting

WORST, EVEN, FAULTY = range(3)
"""How to estimate the delay of an item that does not pay with all the weight on board: not at all;
with the load growing evenly along the tour; or as the programs behind CS2SA* and RWS do that,
which fills the knapsack with items that do not pay."""


def gains_alone(problem: Problem, to_go: Floats | float) -> Floats:
    """Return each item's profit less the rent that it adds to an empty knapsack."""
    speed = np.maximum(problem.max_speed - problem.slowdown * problem.weight, problem.min_speed)
    return problem.profit - problem.rent * to_go * (1 / speed - 1 / problem.max_speed)


def insert_items(
    problem: Problem, trip: Trip, scores: Floats | None = None, estimate: int = EVEN
) -> None:
    """Add to a trip's packing, in O(items log items), without evaluating any packing. Items are
    tried from the highest score down; by default that is their gain alone per unit of weight."""
    to_go = distance_to_go(trip)[problem.city]
    if scores is None:
        scores = profit_per_weight(gains_alone(problem, to_go), problem.weight)
    _insert(problem, trip, ranking(scores), to_go, float(trip.leg.sum()), estimate)


@kernel
def drop_worst_item(problem: Problem, trip: Trip, meter: Meter) -> None:
    """Put back the one item whose removal gains most, if any gains. The programs behind CS2SA* and
    RWS end the heuristic so, except above 100,000 items or 50,000 cities."""
    if len(trip.picked) > 100_000 or len(trip.tour) > 50_000:
        return
    best, worst = trip.sums[VALUE], -1
    for item in range(len(trip.picked)):
        if trip.picked[item] and flip_bound(problem, trip, item) > best:
            if halted(meter):
                return
            flip(problem, trip, item)
            if trip.sums[VALUE] > best:
                best, worst = trip.sums[VALUE], item
            flip(problem, trip, item)
    if worst >= 0:
        flip(problem, trip, worst)


@kernel
def pack_cautiously(
    problem: Problem, trip: Trip, order: Ints, to_go: Floats, scores: Floats
) -> None:
    """Empty the knapsack, and do as `insert_items` does by the worst delay. The arrays are scratch
    space: each has an entry per item."""
    length = 0.0
    for at in range(len(trip.tour) - 1, -1, -1):
        length, city = length + trip.leg[at], trip.tour[at]
        for index in range(problem.first[city], problem.first[city + 1]):
            to_go[problem.items[index]] = length
    for item in range(len(order)):
        speed = max(problem.max_speed - problem.slowdown * problem.weight[item], problem.min_speed)
        rent = problem.rent * to_go[item] * (1 / speed - 1 / problem.max_speed)
        scores[item] = (problem.profit[item] - rent) / max(problem.weight[item], 1e-30)
        order[item], trip.picked[item] = item, False
    sort_descending(order, scores, scores)
    reload(problem, trip)
    _insert(problem, trip, order, to_go, length, int64(WORST))


@kernel
def _insert(
    problem: Problem, trip: Trip, order: Ints, to_go: Floats, length: float, estimate: int
) -> None:
    for k in range(len(order)):
        item = int64(order[k])
        if trip.picked[item] or not fits(problem, trip, item):
            continue
        loss, slowed = problem.slowdown * problem.weight[item], problem.slowdown * trip.load[0, -1]
        last = problem.max_speed - slowed
        # At worst, everything picked so far is already on board.
        delay = to_go[item] * loss / (last * (last - loss))
        if problem.profit[item] <= problem.rent * delay and estimate != WORST and length > 0:
            # The speed lost per unit of distance. The faulty one is the weight gained instead,
            # rounded down, and is added to the final speed, where it should lead up to it.
            slope = slowed / length if estimate == EVEN else trip.load[0, -1] // length
            end = last if estimate == EVEN else last + slope * length
            here = end + slope * to_go[item] * (1 if estimate == EVEN else -1)
            if slope > 0:
                delay = abs(math.log1p(-loss / here) - math.log1p(-loss / end)) / slope
        if problem.profit[item] > problem.rent * delay:
            toggle_counting(problem, trip, item)
    retime(problem, trip, int64(0))
