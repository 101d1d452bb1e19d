"""The value of a tour that is a few pieces of a base tour, re-packed where that matters.

A piece that has barely moved keeps its items, and its time follows in O(1) from running sums.
A piece that has moved far is walked, and each of its cities is packed at the price of weight in
its new place. Without that, every large move would look bad, as it drags heavy items forward.
"""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Floats
from ttpkit.jit import boolean, inlined, int64, kernel
from ttpkit.model.problem import Problem, distance
from ttpkit.tours.pieces import (
    CURRENT,
    MAX_DEPTH,
    SUMMED,
    WALKED,
    Pieces,
    city_at,
    discard,
    rotate,
)

LOAD, GAIN, LENGTH, TIME, DRAG, BEND, MOMENT, SQUARE = range(8)
WEIGHT, PROFIT, ADDS_BELOW, DROPS_ABOVE = range(4)
SCARCITY, STIFFNESS, TOP_PRICE, VALUE = range(4)
LAID_OUT = MAX_DEPTH + 2
"""The row of pieces in which a tour is turned to run from city 0."""
_ALWAYS_WALKED = 3
_SMALL_SHIFT, _SMALL_RANGE = 0.05, 0.1
"""The relative changes of speed up to which the two expansions of a piece's time are used."""
_WORTH_REPACKING = 0.02


class Base(NamedTuple):
    """The packing of the base tour, which starts at city 0, and its running sums.

    Row i of `sums` covers the cities and legs before position i: their LOAD, GAIN (profit) and
    LENGTH, and the sums over legs of length/v (TIME), length/v² (DRAG), length/v³ (BEND),
    length x load (MOMENT) and length x load² (SQUARE). Each city's row of `cargo` has its picked
    WEIGHT and PROFIT, and the prices between which that choice stands.

    Capacity is a soft limit, with a price (SCARCITY) that rises by STIFFNESS per unit of excess.
    If STIFFNESS is zero the limit is hard, and the packing is left alone.
    """

    dwell: Floats
    sums: Floats
    cargo: Floats
    picked: Bools
    terms: Floats


@inlined
def span_of(problem: Problem, base: Base, a: int, b: int) -> float:
    """Return the length of a leg, with the way through the clusters at its ends."""
    return distance(problem.plane, a, b) + base.dwell[a] + base.dwell[b]


@inlined
def slowness(problem: Problem, load: float) -> float:
    """Return time per distance. It goes on rising past the capacity, which is only a soft limit."""
    return 1.0 / max(problem.max_speed - problem.slowdown * load, 0.5 * problem.min_speed)


@inlined
def price_at(problem: Problem, base: Base, at: int) -> float:
    """Return what one more unit of weight costs if it is picked at a position of the base."""
    return base.terms[TOP_PRICE] - problem.rent * problem.slowdown * base.sums[np.uint32(at), DRAG]


@inlined
def rate_at(problem: Problem, base: Base, at: int) -> float:
    """Return the rent per unit of distance on the leg that leaves a position of the base."""
    return problem.rent * slowness(problem, base.sums[np.uint32(at + 1), LOAD])


@inlined
def _penalty(problem: Problem, base: Base, load: float) -> float:
    scarcity, stiffness = base.terms[SCARCITY], base.terms[STIFFNESS]
    if stiffness == 0:
        return 0.0 if load <= problem.capacity else np.inf
    price = max(0.0, scarcity + stiffness * (load - problem.capacity))
    return (price - scarcity) * (price + scarcity) / (2 * stiffness)


@inlined
def take_stock(problem: Problem, base: Base, city: int) -> None:
    """Sum up a city's picked items."""
    weight, profit, best_left, worst_taken = 0.0, 0.0, 0.0, np.inf
    for slot in range(problem.first[city], problem.first[city + 1]):
        item = problem.items[slot]
        ratio = problem.profit[item] / max(problem.weight[item], 1e-30)
        if base.picked[item]:
            weight, profit = weight + problem.weight[item], profit + problem.profit[item]
            worst_taken = min(worst_taken, ratio)
        else:
            best_left = max(best_left, ratio)
    base.cargo[city, WEIGHT], base.cargo[city, PROFIT] = weight, profit
    base.cargo[city, ADDS_BELOW], base.cargo[city, DROPS_ABOVE] = best_left, worst_taken


@inlined
def cargo_at(problem: Problem, base: Base, city: int, at: int, keep: bool) -> tuple[float, float]:
    """Return the weight and profit that a city should give at a position; `keep` that choice."""
    weight, profit = base.cargo[city, WEIGHT], base.cargo[city, PROFIT]
    price = price_at(problem, base, at)
    if (
        base.terms[STIFFNESS] == 0
        or base.cargo[city, ADDS_BELOW] <= price <= base.cargo[city, DROPS_ABOVE]
    ):
        return weight, profit
    # A heavy item moves the price against itself, so it must gain more than the price says.
    ahead = base.sums[len(base.sums) - 1, BEND] - base.sums[np.uint32(at), BEND]
    bend = 0.5 * base.terms[STIFFNESS] + problem.rent * problem.slowdown**2 * ahead
    for slot in range(problem.first[city], problem.first[city + 1]):
        item = np.uint32(problem.items[slot])
        sign, own = -1.0 if base.picked[item] else 1.0, problem.weight[item]
        if sign * (problem.profit[item] - price * own) > bend * own * own:
            weight, profit = weight + sign * own, profit + sign * problem.profit[item]
            if keep:
                base.picked[item] = sign > 0
    if keep:
        take_stock(problem, base, city)
    return weight, profit


@inlined
def _time_from_sums(problem: Problem, base: Base, head: int, tail: int, load: float) -> float:
    """Return the time inside a piece entered with a load, or -1 if no expansion is accurate."""
    sums, low, high = base.sums, np.uint32(min(head, tail)), np.uint32(max(head, tail))
    length = sums[high, LENGTH] - sums[low, LENGTH]
    if length <= 0:
        return 0.0
    shift = problem.slowdown * (load - sums[low, LOAD])
    if head <= tail and abs(shift) * slowness(problem, sums[high, LOAD]) < _SMALL_SHIFT:
        drag, bend = sums[high, DRAG] - sums[low, DRAG], sums[high, BEND] - sums[low, BEND]
        return (
            sums[high, TIME]
            - sums[low, TIME]
            + shift * drag * drag / max(drag - shift * bend, 1e-300)
        )
    mean = (sums[high, MOMENT] - sums[low, MOMENT]) / length
    variance = max(0.0, (sums[high, SQUARE] - sums[low, SQUARE]) / length - mean * mean)
    slow = slowness(
        problem, load + (mean - sums[low, LOAD] if head <= tail else sums[high + 1, LOAD] - mean)
    )
    if problem.slowdown * (sums[high, LOAD] - sums[low + 1, LOAD]) * slow > _SMALL_RANGE:
        return -1.0
    return length * slow * (1 + variance * (problem.slowdown * slow) ** 2)


@kernel
def appraise(
    problem: Problem, base: Base, pieces: Pieces, row: int, reach: int, keep: bool
) -> float:
    """Return what the tour in a row gains over the base, run in the direction that most of it
    had; minus infinity if that needs a walk of more than `reach` cities. `keep` its packing."""
    heading = 0
    for i in range(pieces.used[row]):
        heading += pieces.span[row, i, 1] - pieces.span[row, i, 0]
    rotate(pieces, row, LAID_OUT, int64(0), 1 if heading >= 0 else 0)
    sums, repacks = base.sums, base.terms[STIFFNESS] > 0
    noticeable = 3 * _WORTH_REPACKING * base.terms[TOP_PRICE] ** 2
    load = profit = time = 0.0
    at, last = 0, int64(0)
    for i in range(pieces.used[LAID_OUT]):
        head, tail = int64(pieces.span[LAID_OUT, i, 0]), int64(pieces.span[LAID_OUT, i, 1])
        size = abs(tail - head) + 1
        if i > 0:
            time += span_of(problem, base, last, city_at(pieces, head)) * slowness(problem, load)
        last, inner = int64(city_at(pieces, tail)), -1.0
        if size > _ALWAYS_WALKED or i == 0:
            first_change = price_at(problem, base, at) - price_at(problem, base, head)
            last_change = price_at(problem, base, at + size - 1) - price_at(problem, base, tail)
            drift = size * (first_change**2 + first_change * last_change + last_change**2)
            if size > reach or not repacks or drift <= noticeable:
                inner = _time_from_sums(problem, base, head, tail, load)
        if inner >= 0:
            low, high = np.uint32(min(head, tail)), np.uint32(max(head, tail) + 1)
            time, at = time + inner, at + size
            load += sums[high, LOAD] - sums[low, LOAD]
            profit += sums[high, GAIN] - sums[low, GAIN]
            continue
        if size > reach:
            return -np.inf
        pieces.work[WALKED] += size
        step, here = 1 if tail >= head else -1, head
        while True:
            weight, gain = cargo_at(problem, base, city_at(pieces, here), at, keep)
            load, profit, at = load + weight, profit + gain, at + 1
            if here == tail:
                break
            leg = sums[np.uint32(here + step), LENGTH] - sums[np.uint32(here), LENGTH]
            time += abs(leg) * slowness(problem, load)
            here += step
    time += span_of(problem, base, last, int64(0)) * slowness(problem, load)
    return profit - problem.rent * time - _penalty(problem, base, load) - base.terms[VALUE]


@kernel
def commit(problem: Problem, base: Base, pieces: Pieces, reach: int) -> None:
    """Make the current tour, with the packing that `appraise` gives it, the base."""
    appraise(problem, base, pieces, int64(CURRENT), reach, boolean(True))
    span, start = pieces.span[LAID_OUT], int64(pieces.span[LAID_OUT, 0, 1])
    at = start + 1
    for i in range(1, pieces.used[LAID_OUT]):
        step = 1 if span[i, 1] >= span[i, 0] else -1
        for here in range(span[i, 0], span[i, 1] + step, step):
            pieces.scratch[np.uint32(at)] = city_at(pieces, here)
            at += 1
    for here in range(max(start, 0) + 1, at):
        if pieces.order[here] != pieces.scratch[here]:
            pieces.order[here] = pieces.scratch[here]
            pieces.position[pieces.scratch[here]] = here
    discard(pieces)
    sum_up(problem, base, pieces, start)


@kernel
def sum_up(problem: Problem, base: Base, pieces: Pieces, start: int) -> None:
    """Recompute the running sums from a position on, then the prices and the value."""
    sums, n = base.sums, len(pieces.order)
    pieces.work[SUMMED] += n - start
    load, gain, length, time = (
        sums[start, LOAD],
        sums[start, GAIN],
        sums[start, LENGTH],
        sums[start, TIME],
    )
    drag, bend, moment, square = (
        sums[start, DRAG],
        sums[start, BEND],
        sums[start, MOMENT],
        sums[start, SQUARE],
    )
    for i in range(max(start, 0), n):
        city = pieces.order[i]
        leg = span_of(problem, base, city, pieces.order[i + 1] if i + 1 < n else pieces.order[0])
        load, gain = load + base.cargo[city, WEIGHT], gain + base.cargo[city, PROFIT]
        slow = slowness(problem, load)
        length, time, drag = length + leg, time + leg * slow, drag + leg * slow * slow
        bend, moment, square = bend + leg * slow**3, moment + leg * load, square + leg * load * load
        sums[i + 1, LOAD], sums[i + 1, GAIN], sums[i + 1, LENGTH] = load, gain, length
        sums[i + 1, TIME], sums[i + 1, DRAG], sums[i + 1, BEND] = time, drag, bend
        sums[i + 1, MOMENT], sums[i + 1, SQUARE] = moment, square
    scarcity = max(0.0, base.terms[SCARCITY] + base.terms[STIFFNESS] * (load - problem.capacity))
    base.terms[TOP_PRICE] = scarcity + problem.rent * problem.slowdown * drag
    base.terms[VALUE] = gain - problem.rent * time - _penalty(problem, base, load)


@kernel
def restock(problem: Problem, base: Base, pieces: Pieces) -> None:
    """Recompute everything after `picked` or the terms have been replaced."""
    for city in range(len(pieces.order)):
        take_stock(problem, base, city)
    sum_up(problem, base, pieces, int64(0))
