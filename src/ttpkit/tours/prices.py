"""Held and Karp's prices on cities, which sharpen the Lin-Kernighan gain criterion.

Adding a price to every edge at a city changes all tours alike. With prices that make the minimum
spanning tree nearly a path, the edges of good tours look short, and the search prunes far more.
"""

import numpy as np

from ttpkit.arrays import Ints, ranking
from ttpkit.budget import Budget
from ttpkit.jit import inlined, kernel
from ttpkit.model.problem import Plane
from ttpkit.tours.neighbours import Neighbours, edges, neighbour_lists

_ROUNDS = 160
_FIRST_STEP, _LAST_STEP = 0.3, 0.003
"""Subgradient steps, as parts of the median edge."""
_SHARE_OF_TIME = 0.15


def with_prices(plane: Plane, near: Neighbours, budget: Budget) -> Neighbours:
    """Price the cities by subgradient ascent on the candidate edges, and sort the lists anew."""
    n = len(plane.xy)
    a, b, length = edges(near)
    scale = np.median(length)
    price, trend = np.zeros(n), np.zeros(n)
    parent, degree = np.empty(n, np.uint32), np.empty(n, np.int32)
    began, allowed = budget.elapsed, _SHARE_OF_TIME * budget.remaining
    for round_ in range(_ROUNDS):
        # Short of time, the steps shrink faster, so that the ascent still settles.
        progress = max(round_ / _ROUNDS, (budget.elapsed - began) / allowed)
        if progress >= 1 or budget.spent:
            break
        _tree_degrees(a, b, ranking(-(length + price[a] + price[b])), parent, degree)
        trend = 0.7 * (degree - 2) + 0.3 * trend
        price += scale * _FIRST_STEP * (_LAST_STEP / _FIRST_STEP) ** progress * trend
    price = np.round(price * 16) / 16  # Sums of sixteenths are exact, so gains can be compared.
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
