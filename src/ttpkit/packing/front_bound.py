"""An upper bound on a tour's whole front, in a small part of the time that the front takes.

Weights are cut into bins. A tour's *ceiling* for a bin bounds the reward of every packing
whose weight is in it. A staircase's *limit* for a bin is just under its lowest level there. If each
ceiling is below its limit, the front is below the staircase.
"""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Floats
from ttpkit.compiling.jit import inlined, int64, kernel
from ttpkit.model.problem import Problem, Route

BINS = 192
_LANES = 16
"""So many prices are tried at once."""
_MARGIN = 1e-8
"""A front must be lower by this share of the rewards and profits: more than a tie, or rounding."""
_FIRST, _TOP, _PRICE, _LOAD, _SUM = range(5)


class Screen(NamedTuple):
    """Packings in bin b weigh from `lightest[b]` to `heaviest[b]`, and have at most `profit[b]`.
    `slope` is a price of weight at which little is worth packing. `work` is scratch space."""

    lightest: Floats
    heaviest: Floats
    profit: Floats
    slope: float
    limits: Floats
    work: Floats


def make_screen(problem: Problem, weights: Floats, profits: Floats) -> Screen:
    """Make a screen that nothing is below yet, from the front of the knapsack problem alone.

    A tour's front rises much where that one does. So each bin starts at one of its points, and they
    are at about equal steps of profit. Where items weigh alike, most weights belong to no packing,
    and a bin ends with the heaviest packing of as many items as fit in it.
    """
    wanted = profits[-1] * (np.arange(BINS) / (BINS - 1))
    starts = np.unique(np.append(np.searchsorted(profits, wanted[1:]), 0))
    after = np.append(starts[1:], len(weights))
    ends = np.append(weights, np.nextafter(problem.capacity, np.inf))[after]
    rising = np.sort(problem.weight, kind="stable")
    most_items = np.searchsorted(rising.cumsum(), ends)
    heaviest = np.minimum(np.nextafter(ends, 0), np.append(0, rising[::-1].cumsum())[most_items])
    columns = (weights[starts], heaviest, profits[after - 1])
    lightest, heaviest, profit = (np.pad(one, (0, BINS - len(one)), "edge") for one in columns)
    k = min(max(int(np.searchsorted(weights, problem.capacity / 4)), 1), len(weights) - 1)
    slope = float((profits[k] - profits[0]) / weights[k]) if k else 0.0
    limits = np.full(BINS, -np.inf)
    return Screen(lightest, heaviest, profit, slope, limits, np.empty((5, _LANES)))


@kernel
def read_staircase(weights: Floats, levels: Floats, at: Floats, found: Floats) -> None:
    """Fill in the levels `at` some rising weights, of a staircase that is at `levels[k]` from
    `weights[k]` on. Its first weight is zero."""
    k = 0
    for b in range(BINS):
        while k + 1 < len(weights) and weights[np.uint32(k + 1)] <= at[b]:
            k += 1
        found[b] = levels[np.uint32(k)]


@kernel
def set_limits(screen: Screen, weights: Floats, levels: Floats) -> None:
    """Set the limits for a rising staircase."""
    read_staircase(weights, levels, screen.lightest, screen.limits)
    for b in range(BINS):
        screen.limits[b] -= _MARGIN * (1 + abs(screen.limits[b]) + screen.profit[BINS - 1])


@kernel
def is_below(screen: Screen, ceilings: Floats) -> bool:
    """Say whether the front that has these ceilings is sure to be below the staircase."""
    above = 0
    for b in range(BINS):
        above += not ceilings[b] < screen.limits[b]
    return above == 0


@kernel
def _shoot(problem: Problem, route: Route, work: Floats) -> None:
    """Take each lane along the tour from its first price, and leave it a line in weight and reward
    that no packing is above: the sum is its height, and the price that is left its slope.

    Travel time is convex in the loads, so its tangent at any loads understates it. Under that
    tangent, weight has a price at each city, and the best packing takes the items that pay. A lane
    takes the tangent at the loads of those very items, up to its top. Below that, its line touches
    the front.
    """
    top, price, load, total = work[_TOP], work[_PRICE], work[_LOAD], work[_SUM]
    speed, slowdown, lanes = problem.max_speed, problem.slowdown, work.shape[1]
    for p in range(lanes):
        price[p], load[p], total[p] = work[_FIRST, p], 0.0, 0.0
    for i in range(len(route.leg)):
        for slot in range(route.first[i], route.first[i + 1]):
            profit, weight = route.profit[slot], route.weight[slot]
            for p in range(lanes):
                surplus = profit - price[p] * weight
                total[p] += max(surplus, 0.0)
                load[p] += weight if surplus > 0 else 0.0
        rent = problem.rent * route.leg[i]
        for p in range(lanes):
            at = min(load[p], top[p])
            pace = 1 / (speed - slowdown * at)
            rise = rent * slowdown * pace * pace
            price[p] -= rise
            total[p] += rise * at - rent * pace


@inlined
def _doubtful(screen: Screen, ceilings: Floats, first: int, stop: int) -> tuple[int, int]:
    """Narrow a range of bins down to the first and the last that are not below their limits."""
    while first < stop and ceilings[np.uint32(first)] < screen.limits[np.uint32(first)]:
        first += 1
    while first < stop and ceilings[np.uint32(stop - 1)] < screen.limits[np.uint32(stop - 1)]:
        stop -= 1
    return first, stop


@inlined
def _lower_to(ceilings: Floats, weights: Floats, height: float, slope: float) -> None:
    for b in range(len(ceilings)):
        line = height + slope * weights[b]
        ceilings[b] = line if line < ceilings[b] else ceilings[b]


@kernel
def find_ceilings(problem: Problem, route: Route, screen: Screen, ceilings: Floats) -> None:
    """Bound a tour in O(items), and stop as soon as it is below the screen's staircase.

    The first bound is the most profit less the rent of an empty knapsack. The others are lines. A
    little too low a first price overloads a lane, so each pass looks closer at where that begins.
    The last also tries lower tops, which give flatter lines for the heaviest packings.
    """
    length = 0.0
    for leg in route.leg:
        length += leg
    rent = problem.rent * length / problem.max_speed
    for b in range(BINS):
        ceilings[b] = screen.profit[b] - rent
    work, slowdown = screen.work, problem.slowdown
    full = (problem.max_speed - problem.min_speed) / slowdown if slowdown > 0 else 0.0
    low = rent * slowdown / problem.max_speed
    high, reached = low + screen.slope, 0.0
    first, stop = int64(0), int64(BINS)
    for turn in range(3):
        first, stop = _doubtful(screen, ceilings, first, stop)
        if first == stop or screen.heaviest[first] < reached / 2:  # No later pass would help.
            return
        for p in range(_LANES):
            work[_FIRST, p], work[_TOP, p] = low + (high - low) * (p + 1) / _LANES, full
            if turn == 2:
                work[_FIRST, p] = high - (high - low) * (p // 4) ** 2 / 2
                work[_TOP, p] = reached + (full - reached) * (p % 4 + 1) / 5
        _shoot(problem, route, work)
        light = 0
        for p in range(_LANES):
            if work[_LOAD, p] > problem.capacity or work[_PRICE, p] < 0:
                light = p + 1
        for p in range(light if turn < 2 else 0, _LANES):
            ends = screen.heaviest if work[_PRICE, p] > 0 else screen.lightest
            _lower_to(ceilings[first:stop], ends[first:stop], work[_SUM, p], work[_PRICE, p])
        if light == _LANES:
            low, high = high, high + 4 * (high - low)
        else:
            low = work[_FIRST, light - 1] if light else low
            high, reached = work[_FIRST, light], min(work[_LOAD, light], full)
