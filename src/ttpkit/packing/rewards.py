"""Pack with the rewards r1 to r7 of Pathirage Don, Neumann and Neumann (2026)."""

import math
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.compiling.jit import halted, inlined, int64, kernel
from ttpkit.control.budget import Meter
from ttpkit.model.problem import Problem, pace
from ttpkit.model.trip import (
    COUNT,
    VALUE,
    Trip,
    distance_to_go,
    flip_bound,
    reload,
    retime,
    room,
    toggle,
    tolerance,
    try_flip,
)

OWN = 8
"""The number of a user's first reward, after r1 to r7."""
_LEAST_EXTRA = 0.9
"""Ceilings hold until the tail bound's extra weight has shrunk to this share."""


class Scoring(NamedTuple):
    """`to_go` is each item's distance in the rewards. If reward r is `fixed[r - 1]`, as r1 to r3
    are, then `order[r - 1]` is its ranking. `scores` are those of a user's reward for the next
    pick. The rest is room for one packing's bookkeeping: `later` is a Fenwick tree of the weight
    picked from each position on, and `ceiling[r - 1]` a binary tree over the items, whose nodes
    bound the scores below them. Its entry 0 is the least extra weight for which they hold."""

    to_go: Floats
    position: Ints
    fixed: Bools
    order: Ints
    scores: Floats
    tried: Bools
    cursor: Ints
    later: Floats
    ceiling: Floats


def make_scoring(problem: Problem, trip: Trip, return_leg: bool, own: int = 0) -> Scoring:
    """Score the items on a trip's tour, with room for some rewards of a user's `own`. The
    published results leave out the `return_leg`."""
    to_go = distance_to_go(trip)[problem.city] - (0.0 if return_leg else trip.leg[-1])
    profit, weight, top = problem.profit, problem.weight, problem.max_speed
    with np.errstate(divide="ignore", invalid="ignore"):
        gain = profit - problem.rent * (to_go / (top - problem.slowdown * weight) - to_go / top)
        scores = np.array([profit / (weight * to_go), gain, gain / weight])
    order = np.empty((count := OWN - 1 + own, m := len(profit)), np.uint32)
    order[: len(scores)] = np.argsort(-scores, axis=1, kind="stable")
    return Scoring(
        to_go,
        trip.position[problem.city].astype(np.uint32),
        np.arange(count) < len(scores),
        order,
        np.empty(m),
        np.empty(m, np.bool_),
        np.empty(count, np.uint32),
        np.empty(len(trip.tour) + 1),
        np.empty((count, 2 << m.bit_length())),
    )


@inlined
def _score(
    problem: Problem, scoring: Scoring, reward: int, item: int, extra: float, least: float
) -> tuple[float, float]:
    """Return an item's score under r4 to r7 (Equations 11, 12, 18 and 19), and a ceiling on it.
    Scores fall as the load grows, unless an item is heavy enough to bring the thief to a halt."""
    later, node = 0.0, int64(scoring.position[item]) + 1
    while node < len(scoring.later):
        later, node = later + scoring.later[node], node + (node & -node)
    speed, gain = problem.max_speed - problem.slowdown * later, 0.0
    light, weight = problem.weight[item] + least, problem.weight[item] + extra
    for loss in (problem.slowdown * light, problem.slowdown * weight):
        delay = scoring.to_go[item] * loss / (speed * (speed - loss))
        most, gain = gain, problem.profit[item] - problem.rent * delay
    if reward % 2 == 1:
        most, gain = max(most / light, most / weight), gain / weight
    falls = 2 * loss < problem.max_speed - problem.slowdown * problem.capacity
    return gain, most if falls and abs(gain) < np.inf else np.inf


@inlined
def _best_by_changing_reward(problem: Problem, trip: Trip, scoring: Scoring, reward: int) -> int:
    """Return the first of the best untried items, or -1. The scan skips each subtree whose ceiling
    does not beat the best score so far, and lowers the ceilings that it passes."""
    picks, ceiling = trip.sums[COUNT], scoring.ceiling[reward - 1]
    extra = problem.rule.margin * (math.sqrt(picks + 1) - math.sqrt(picks)) if reward > 5 else 0.0
    if extra < ceiling[0]:
        ceiling[:] = np.inf
        ceiling[0] = _LEAST_EXTRA * extra
    best, best_score, node, leaves = -1, -np.inf, 1, len(ceiling) // 2
    while True:
        while node < leaves and ceiling[node] > best_score:
            node *= 2
        if ceiling[node] > best_score:
            item, ceiling[node] = node - leaves, -np.inf
            if item < len(scoring.tried) and not scoring.tried[item]:
                score, ceiling[node] = scoring.scores[item], np.inf
                if reward < OWN:
                    score, ceiling[node] = _score(problem, scoring, reward, item, extra, ceiling[0])
                if score > best_score or best < 0:
                    best, best_score = item, score if score == score else -np.inf
        while node % 2 == 1:
            node //= 2
            if node == 0:
                return best
            ceiling[node] = max(ceiling[2 * node], ceiling[2 * node + 1])
        node += 1


@inlined
def _sure_gain(problem: Problem, trip: Trip, item: int, load: float) -> int:
    """Return 1 if an item surely gains, -1 if it surely loses or does not fit, and else 0. The
    trip's times may date from before its last picks, which brought the weight to `load`. Those can
    only have raised the cost of weight, and by no more than they did on the last leg."""
    n, at, weight = len(trip.tour), trip.position[problem.city[item]], problem.weight[item]
    if load + weight > room(problem, trip.sums[COUNT] + 1):
        return -1
    cost = problem.rent * problem.slowdown * weight * (trip.drag[0, n] - trip.drag[0, at])
    rise = (pace(problem, load + weight) / pace(problem, trip.load[0, n - 1])) ** 2
    doubt = tolerance(trip) * rise * (1 + n / 1000)  # Rounding adds up along the tour.
    profit = problem.profit[item]
    return 1 if profit > cost * rise + doubt else -1 if profit < cost - doubt else 0


@kernel
def pack_by_rewards(
    problem: Problem, trip: Trip, scoring: Scoring, rewards: Ints, meter: Meter, scored: bool
) -> bool:
    """Pack from empty, choosing the k-th item by `rewards[k]`, highest score first. If the next
    pick needs a user's `scores`, return True, and go on when called again with those `scored`.

    An item that does not fit, or lowers the objective, can never become acceptable as the
    knapsack fills, so it is tried only once. The trip is retimed only where a gain is in doubt.
    """
    m, n = len(trip.picked), len(trip.tour)
    if not scored:
        trip.picked[:], scoring.tried[:], scoring.cursor[:] = False, False, 0
        scoring.later[:], scoring.ceiling[:, 0] = 0.0, np.inf
        reload(problem, trip)
    load, stale = trip.load[0, n - 1], n
    while trip.sums[COUNT] < m and not halted(meter):
        reward = rewards[int(trip.sums[COUNT])]
        if scoring.fixed[reward - 1]:
            if scoring.cursor[reward - 1] == m:
                break
            item = int64(scoring.order[reward - 1, scoring.cursor[reward - 1]])
            scoring.cursor[reward - 1] += 1
            if scoring.tried[item]:
                continue
        elif reward >= OWN and not scored:
            retime(problem, trip, stale)
            return True
        else:
            item = _best_by_changing_reward(problem, trip, scoring, reward)
            if item < 0:
                break
        scoring.tried[item], at = True, int64(scoring.position[item])
        sign = _sure_gain(problem, trip, item, load)
        if sign > 0:
            toggle(problem, trip, item)
            stale = min(stale, at)
        elif sign == 0 or not scoring.fixed[reward - 1]:
            retime(problem, trip, stale)
            stale = n
            if not try_flip(problem, trip, item, 0.0) and not scoring.fixed[reward - 1]:
                # Rule out every hopeless item now, instead of scoring the rest once for each.
                for other in range(m):
                    if not scoring.tried[other]:
                        scoring.tried[other] = flip_bound(problem, trip, other) < trip.sums[VALUE]
        if trip.picked[item]:
            load, scored, node = load + problem.weight[item], False, at + 1
            while node:
                scoring.later[node] += problem.weight[item]
                node &= node - 1
    retime(problem, trip, stale)
    return False
