"""Held and Karp's prices on cities, which sharpen the Lin-Kernighan gain criterion.

Adding a price to every edge at a city changes all tours alike. With prices that make the minimum
spanning tree nearly a path, the edges of good tours look short, and the search prunes far more.
"""

import numpy as np

from ttpkit.arrays import Ints, ranking
from ttpkit.compiling.jit import inlined, kernel
from ttpkit.control.budget import Budget
from ttpkit.model.problem import Plane
from ttpkit.portable import exp
from ttpkit.tours.neighbours import Neighbours, edges, neighbour_lists

_ROUNDS = 160
_FIRST_STEP, _LOG_OF_DECAY = 0.3, -4.605170185988091
"""The first subgradient step, as a part of the median edge. The last is a hundredth of it."""
_SECONDS_PER_ROUND, _SECONDS_PER_EDGE = 2e-5, 7.5e-8
_SHARE_OF_TIME = 0.15


def with_prices(plane: Plane, near: Neighbours, budget: Budget) -> Neighbours:
    """Price the cities by subgradient ascent on the candidate edges, and sort the lists anew."""
    n = len(plane.xy)
    a, b, length = edges(near)
    scale = np.median(length)
    price, trend = np.zeros(n), np.zeros(n)
    parent, degree = np.empty(n, np.uint32), np.empty(n, np.int32)
    # Short of time, the steps shrink faster, so that the ascent still settles.
    each = _SECONDS_PER_ROUND + _SECONDS_PER_EDGE * len(a)
    rounds = int(min(_ROUNDS, budget.plan.share(_SHARE_OF_TIME) / each))
    budget.plan.spend(rounds * each)
    for size in exp(np.arange(rounds) / rounds * _LOG_OF_DECAY):
        if budget.spent:
            break
        _tree_degrees(a, b, ranking(-(length + price[a] + price[b])), parent, degree)
        trend = 0.7 * (degree - 2) + 0.3 * trend
        price += scale * _FIRST_STEP * size * trend
    budget.before_set_up(n)
    grain = plane.unit / 16  # Sums of such parts are exact, so gains can be compared.
    price = np.round(price / grain) * grain
    return neighbour_lists(plane, np.concatenate((a, b)), np.concatenate((b, a)), price)


@inlined
def _root(parent: Ints, city: int) -> int:
    while parent[city] != city:
        parent[city] = parent[parent[city]]
        city = parent[city]
    return city


@kernel
def _tree_degrees(a: Ints, b: Ints, order: Ints, parent: Ints, degree: Ints) -> None:
    """Run Kruskal's algorithm over the edges in order."""
    for city in range(len(parent)):
        parent[city], degree[city] = city, 0
    for edge in order:
        x, y = _root(parent, a[edge]), _root(parent, b[edge])
        if x != y:
            parent[max(x, y)] = min(x, y)
            degree[a[edge]] += 1
            degree[b[edge]] += 1
