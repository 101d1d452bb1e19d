"""The threshold rule: a near-optimal packing for a fixed tour, with a proven upper bound.

One more unit of weight at a position costs rent on every later leg. Travel time is convex in the
loads, so the relaxed optimum picks exactly the items whose profit per weight exceeds that cost
plus a price on the capacity. A guess at the first city's price fixes all later ones.
"""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Floats
from ttpkit.compiling.jit import kernel
from ttpkit.model.problem import Problem, Route, pace
from ttpkit.model.trip import room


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
