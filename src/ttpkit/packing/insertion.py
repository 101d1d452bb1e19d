"""The insertion heuristic of Mei, Li and Yao (2014), which packs by estimates of the delay."""

import math

import numpy as np

from ttpkit.arrays import Floats, Ints, ranking
from ttpkit.jit import int64, kernel
from ttpkit.model.problem import Problem, profit_per_weight
from ttpkit.model.trip import Trip, distance_to_go, retime
from ttpkit.packing.pack import fits, toggle_counting


def gains_alone(problem: Problem, to_go: Floats) -> Floats:
    """Return each item's profit less the rent that it adds to an empty knapsack."""
    speed = np.maximum(problem.max_speed - problem.slowdown * problem.weight, problem.min_speed)
    return problem.profit - problem.rent * to_go * (1 / speed - 1 / problem.max_speed)


def insert_items(problem: Problem, trip: Trip, scores: Floats | None = None) -> None:
    """Add to a trip's packing, in O(items log items), without evaluating any packing. Items are
    tried from the highest score down; by default that is their gain alone per unit of weight."""
    to_go = distance_to_go(trip)[problem.city]
    if scores is None:
        scores = profit_per_weight(gains_alone(problem, to_go), problem.weight)
    order = ranking(scores)
    _insert(problem, trip, order, to_go, float(trip.leg.sum()), trip.load[:, -1].copy())


@kernel
def _insert(
    problem: Problem, trip: Trip, order: Ints, to_go: Floats, length: float, totals: Floats
) -> None:
    for k in range(len(order)):
        item = int64(order[k])
        if trip.picked[item] or not fits(problem, trip, totals, item):
            continue
        loss, slowed = problem.slowdown * problem.weight[item], problem.slowdown * totals[0]
        last = problem.max_speed - slowed
        # At worst, everything picked so far is already on board.
        delay = to_go[item] * loss / (last * (last - loss))
        if problem.profit[item] <= problem.rent * delay and slowed > 0 and length > 0:
            # Otherwise, let the load grow evenly from the start of the tour to its end.
            here = last + slowed * to_go[item] / length
            delay = length / slowed * (math.log1p(-loss / here) - math.log1p(-loss / last))
        if problem.profit[item] > problem.rent * delay:
            toggle_counting(problem, trip, totals, item)
    retime(problem, trip, int64(0))
