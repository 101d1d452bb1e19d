"""The threshold rule, which packs a fixed tour with an upper bound, and the dynamic programme that
this bound prunes, which finds the best packing.

One more unit of weight at a position costs rent on every later leg. Travel time is convex in the
loads, so the relaxed optimum picks exactly the items whose profit per weight exceeds that cost
plus a price on the capacity. A guess at the first city's price fixes all later ones.

In the programme, an item far from its threshold is decided at once, and a partial packing that
cannot beat the best known one is dropped, so only the few items near the threshold cost anything.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Floats
from ttpkit.compiling.jit import halted, inlined, int64, kernel
from ttpkit.control.budget import Meter
from ttpkit.model.problem import Problem, Route, pace
from ttpkit.model.trip import room
from ttpkit.packing.front_dp import (
    HALTED,
    MEGABYTES,
    OUT_OF_LINKS,
    OUT_OF_POINTS,
    Lists,
    grown,
    make_lists,
    trace,
)

_UNLIMITED = 2**30


class Priced(NamedTuple):
    """A packing, its value, and a bound on the value of any packing for the same tour.

    The bound comes from tangents to the travel time at `load`, which put `price[i]` on a unit
    of weight picked at position i. The last entry, `price[n]`, is the price of capacity.
    """

    picked: Bools
    value: float
    bound: float
    price: Floats
    load: Floats


def threshold_packing(problem: Problem, route: Route, precision: float = 1e-12) -> Priced:
    """Pack by bisection on the first price, in O(items) per step; there is one scenario."""
    n = len(route.leg)
    picked, price, loads = np.zeros(len(route.item), np.bool_), np.empty(n + 1), np.empty((2, n))
    value, bound = bisect_price(problem, route, precision, picked, price, loads)
    return Priced(picked, value, bound, price, loads[0])


@kernel
def _sweep(problem: Problem, route: Route, price: float, loads: Floats) -> tuple[float, float]:
    """Pick by a first price. Return the price and the room left at the end."""
    load = count = 0.0
    for i in range(len(route.leg)):
        for slot in range(route.first[i], route.first[i + 1]):
            if route.profit[slot] <= price * route.weight[slot]:
                break
            load += route.weight[slot]
            count += 1
        loads[i] = load
        price -= problem.rent * problem.slowdown * route.leg[i] * pace(problem, load) ** 2
    return price, room(problem, count) - load


@kernel
def _bound(problem: Problem, route: Route, first: float, loads: Floats, price: Floats) -> float:
    """Return the Lagrangian bound for tangents at any loads, and fill in its prices."""
    n, rate = len(route.leg), problem.rent * problem.slowdown
    total = price[n] = 0.0
    for i in range(n - 1, -1, -1):
        loads[i] = min(loads[i], problem.capacity)
        slow = pace(problem, loads[i])
        price[i] = price[i + 1] + rate * route.leg[i] * slow * slow
        total += route.leg[i] * slow * (rate * slow * loads[i] - problem.rent)
    scarcity = max(0.0, first - price[0])
    for i in range(n):
        price[i] += scarcity
        for slot in range(route.first[i], route.first[i + 1]):
            total += max(0.0, route.profit[slot] - price[i] * route.weight[slot])
    price[n] = scarcity
    return total + scarcity * problem.capacity


@kernel
def bisect_price(
    problem: Problem, route: Route, precision: float, picked: Bools, price: Floats, loads: Floats
) -> tuple[float, float]:
    """Fill in an empty packing and the prices, and return its value and the bound."""
    light, heavy = loads[0], loads[1]
    low, high, proven = 0.0, 1.0, False
    end, spare = _sweep(problem, route, low, light)
    if end >= 0 and spare >= 0:
        high, proven = 0.0, True
    while not proven or high - low > precision * high:
        guess = (low + high) / 2 if proven else high
        end, spare = _sweep(problem, route, guess, light)
        if end >= 0 and spare >= 0:
            high, proven = guess, True
        elif proven:
            low = guess
        elif high > 1e100:  # Weightless items alone break a tail bound: pick nothing.
            low = high = np.inf
            break
        else:
            low, high = high, 4 * high
    end, spare = _sweep(problem, route, high, light)

    value, current = 0.0, high
    for i in range(len(route.leg) if high < np.inf else 0):
        for slot in range(route.first[i], route.first[i + 1]):
            if route.profit[slot] <= current * route.weight[slot]:
                break
            picked[route.item[slot]] = True
            value += route.profit[slot]
        slow = pace(problem, light[i])
        current -= problem.rent * problem.slowdown * route.leg[i] * slow**2
        value -= problem.rent * route.leg[i] * slow
    if high == np.inf:
        for i in range(len(route.leg)):
            light[i] = 0.0
            value -= problem.rent * route.leg[i] / problem.max_speed
        return value, _bound(problem, route, 0.0, light, price)

    # The relaxed optimum takes part of an item, and so lies between the last two sweeps.
    over_end, over_spare = _sweep(problem, route, low, heavy)
    part = end / (end - over_end) if over_end < 0 else 1.0
    if over_spare < 0:
        part = min(part, spare / (spare - over_spare))
    for i in range(len(light)):
        heavy[i] = light[i] + part * (heavy[i] - light[i])
    if _bound(problem, route, high, heavy, price) < _bound(problem, route, high, light, price):
        for i in range(len(light)):
            light[i] = heavy[i]
    return value, _bound(problem, route, high, light, price)


def ever_better_packings(
    problem: Problem, route: Route, meter: Meter, megabytes: float = MEGABYTES
) -> Iterator[Priced]:
    """Yield packings under a fixed capacity, so that none is lost if a wider programme runs out
    of memory. Unless halted, the last is optimal, and its bound is its value."""
    best = threshold_packing(problem, route)
    for width in (32, 512):
        yield (best := refine(problem, route, best, width, meter))
    yield best_packing(problem, route, best, meter, megabytes)


def best_packing(
    problem: Problem, route: Route, known: Priced, meter: Meter, megabytes: float = MEGABYTES
) -> Priced:
    """Return the optimal packing, with its value as its bound; or if halted, a `known` one."""
    best = refine(problem, route, known, _UNLIMITED, meter, megabytes)
    return best if halted(meter) else best._replace(bound=best.value)


def knapsack_width(route: Route) -> int:
    """Return a width that `refine` can afford at zero rent, where ties leave most items open."""
    return min(max(1_000_000 // max(len(route.item), 1), 2), 256)


def refine(
    problem: Problem,
    route: Route,
    known: Priced,
    width: int,
    meter: Meter,
    megabytes: float = MEGABYTES,
) -> Priced:
    """Look for a better packing than `known`, keeping at most `width` partial ones at a time."""
    lists = make_lists(min(2 * width + 8, 2**14), 2**16)
    picked = np.empty(len(route.item), np.bool_)
    while True:
        size, value = _programme(problem, route, known, width, lists, picked, meter)
        if size in (OUT_OF_POINTS, OUT_OF_LINKS):
            lists = grown(lists, size, megabytes)
        elif size > 0 and value > known.value:
            return known._replace(picked=picked, value=value)
        else:
            return known


@inlined
def _branch(lists: Lists, size: int, weight: float, profit: float, capacity: float) -> int:
    """Merge row 0 with its copy that has an item into row 1; a new point's link is -3 - link."""
    old = new = out = 0
    best = -np.inf
    while True:
        fits = new < size and lists.weight[0, new] + weight <= capacity
        if not fits and old == size:
            return out
        if fits and (old == size or lists.weight[0, new] + weight < lists.weight[0, old]):
            load, value = lists.weight[0, new] + weight, lists.value[0, new] + profit
            link = -3 - lists.link[0, new]
            new += 1
        else:
            load, value, link = lists.weight[0, old], lists.value[0, old], lists.link[0, old]
            old += 1
        if value > best:
            out -= out > 0 and lists.weight[1, out - 1] == load
            lists.weight[1, out], lists.value[1, out], lists.link[1, out] = load, value, link
            best, out = value, out + 1


@inlined
def _prune(lists: Lists, size: int, price: float, least: float, width: int) -> int:
    """Move to row 0 the points of row 1 whose value, less their weight's price, reaches `least`.
    If there are more than `width`, keep the best of each of `width` bands of weight."""
    lightest = lists.weight[1, 0]
    bands = width / (lists.weight[1, size - 1] - lightest) if size > width else 0.0
    out, band, best = 0, -1, 0.0
    for k in range(size):
        net = lists.value[1, k] - price * lists.weight[1, k]
        if net < least:
            continue
        own = int((lists.weight[1, k] - lightest) * bands) if size > width else k
        if own == band:
            if net <= best:
                continue
            out -= 1
        lists.weight[0, out], lists.value[0, out] = lists.weight[1, k], lists.value[1, k]
        lists.link[0, out] = lists.link[1, k]
        out, band, best = out + 1, own, net
    return out


@kernel
def _programme(
    problem: Problem,
    route: Route,
    known: Priced,
    width: int,
    lists: Lists,
    picked: Bools,
    meter: Meter,
) -> tuple[int, float]:
    """Return the number of final points, or a shortage, and the best one's value.

    A point's value is its profit less the rent so far. That, less the price of its weight, plus
    `ahead`, bounds every packing that extends it.
    """
    floor = known.value - 1e-10 * (abs(known.value) + abs(known.bound))
    ahead, gap = known.bound, known.bound - floor
    size, used = 1, 0
    lists.weight[0, 0], lists.value[0, 0], lists.link[0, 0] = 0.0, 0.0, -1
    for i in range(len(route.leg)):
        price, sure_weight, sure_profit = known.price[i], 0.0, 0.0
        for slot in range(route.first[i], route.first[i + 1]):
            weight, profit = route.weight[slot], route.profit[slot]
            surplus = profit - price * weight
            picked[route.item[slot]] = surplus > gap
            if surplus > gap:
                sure_weight, sure_profit = sure_weight + weight, sure_profit + profit
            elif surplus >= -gap:
                if halted(meter):
                    return HALTED, 0.0
                if 2 * size > lists.weight.shape[1]:
                    return OUT_OF_POINTS, 0.0
                if used + size > len(lists.links):
                    return OUT_OF_LINKS, 0.0
                ahead -= max(0.0, surplus)
                size = _branch(lists, size, weight, profit, problem.capacity)
                size = _prune(lists, size, price, floor - ahead, width)
                if size == 0:
                    return 0, 0.0
                for k in range(size):
                    if lists.link[0, k] < -1:
                        lists.links[used, 0] = route.item[slot]
                        lists.links[used, 1] = -3 - lists.link[0, k]
                        lists.link[0, k] = used
                        used += 1
        cost, slow = problem.rent * route.leg[i], pace(problem, known.load[i])
        ahead -= sure_profit - price * sure_weight
        ahead -= cost * slow * (problem.slowdown * slow * known.load[i] - 1)
        for k in range(size):
            lists.weight[0, k] += sure_weight
            lists.value[0, k] += sure_profit - cost * pace(problem, lists.weight[0, k])
        while size > 0 and lists.weight[0, size - 1] > problem.capacity:
            size -= 1
        if size == 0 or halted(meter):
            return HALTED if size else 0, 0.0
    best = 0
    for k in range(size):
        if lists.value[0, k] > lists.value[0, best]:
            best = k
    trace(lists.links, int64(lists.link[0, best]), picked)
    return size, lists.value[0, best]
