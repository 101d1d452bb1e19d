"""Pack with the rewards r1 to r7 of Pathirage Don, Neumann and Neumann (2026)."""

import math
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.compiling.jit import halted, inlined, int64, kernel
from ttpkit.control.budget import Meter
from ttpkit.model.problem import Problem
from ttpkit.model.trip import COUNT, VALUE, Trip, distance_to_go, flip_bound, reload, try_flip

OWN = 8
"""The number of a user's first reward, after r1 to r7."""


class Scoring(NamedTuple):
    """`to_go` is each item's distance in the rewards. If reward r is `fixed[r - 1]`, as r1 to r3
    are, then `order[r - 1]` is its ranking. `scores` are those of a user's reward for the next
    pick. `tried`, `open` and `cursor` are room for one packing's bookkeeping."""

    to_go: Floats
    position: Ints
    fixed: Bools
    order: Ints
    scores: Floats
    tried: Bools
    open: Ints
    cursor: Ints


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
        np.empty(m, np.uint32),
        np.empty(count, np.uint32),
    )


@inlined
def _best_by_changing_reward(
    problem: Problem, trip: Trip, scoring: Scoring, reward: int, count: int
) -> tuple[int, int]:
    """Return the best untried item under r4 to r7 (Equations 11, 12, 18 and 19) or a user's
    scores, or -1, and the new length of the `open` list, from which tried items are dropped."""
    picks, total = trip.sums[COUNT], trip.load[0, len(trip.tour) - 1]
    extra = problem.rule.margin * (math.sqrt(picks + 1) - math.sqrt(picks)) if reward > 5 else 0.0
    best, best_score, kept = -1, -np.inf, 0
    for k in range(count):
        item = scoring.open[k]
        if scoring.tried[item]:
            continue
        scoring.open[np.uint32(kept)] = item
        kept += 1
        at, weight = scoring.position[item], problem.weight[item] + extra
        later = total - trip.load[0, np.uint32(at - 1)] if at > 0 else total
        speed, loss = problem.max_speed - problem.slowdown * later, problem.slowdown * weight
        delay = scoring.to_go[item] * loss / (speed * (speed - loss))
        score = problem.profit[item] - problem.rent * delay
        if reward >= OWN:
            score = scoring.scores[item]
        elif reward % 2 == 1:
            score /= weight
        if score > best_score or best < 0:
            best, best_score = int64(item), score if score == score else -np.inf
    return best, kept


@kernel
def pack_by_rewards(
    problem: Problem, trip: Trip, scoring: Scoring, rewards: Ints, meter: Meter, count: int
) -> int:
    """Pack from empty if `count` is 0, choosing the k-th item by `rewards[k]`, highest score
    first. Return 0 at the end. If the next pick needs a user's `scores`, return the `count` of
    open items, with which to call again once those are filled in.

    An item that does not fit, or lowers the objective, can never become acceptable as the
    knapsack fills, so it is tried only once.
    """
    m, scored = len(trip.picked), trip.sums[COUNT]
    if count == 0:
        count, scored = m, -1.0
        for item in range(m):
            trip.picked[item], scoring.tried[item], scoring.open[item] = False, False, item
        for k in range(len(scoring.cursor)):
            scoring.cursor[k] = 0
        reload(problem, trip)
    while trip.sums[COUNT] < m and not halted(meter):
        reward = rewards[int(trip.sums[COUNT])]
        if scoring.fixed[reward - 1]:
            if scoring.cursor[reward - 1] == m:
                break
            item = int64(scoring.order[reward - 1, scoring.cursor[reward - 1]])
            scoring.cursor[reward - 1] += 1
            if scoring.tried[item]:
                continue
        elif reward >= OWN and scored != trip.sums[COUNT]:
            return count
        else:
            item, count = _best_by_changing_reward(problem, trip, scoring, reward, count)
            if item < 0:
                break
        scoring.tried[item] = True
        if not try_flip(problem, trip, item, 0.0) and not scoring.fixed[reward - 1]:
            # Rule out every hopeless item now, instead of scoring the rest once for each.
            for k in range(count):
                other = int64(scoring.open[k])
                if not scoring.tried[other]:
                    scoring.tried[other] = flip_bound(problem, trip, other) < trip.sums[VALUE]
    return 0
