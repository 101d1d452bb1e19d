"""A fixed tour with its items laid out in the order in which the thief meets them."""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Floats, Ints
from ttpkit.compiling.jit import kernel
from ttpkit.model.problem import Problem, distance


class Route(NamedTuple):
    """Slots `first[i]` to `first[i + 1]` hold the items at position i, best ratio first."""

    leg: Floats
    first: Ints
    item: Ints
    profit: Floats
    weight: Floats


def make_route(problem: Problem, tour: Ints) -> Route:
    """Lay out a tour that starts at city 0."""
    n, m = len(tour), len(problem.profit)
    route = Route(
        np.empty(n), np.zeros(n + 1, np.uint32), np.empty(m, np.uint32), np.empty(m), np.empty(m)
    )
    lay_out(problem, tour, route)
    return route


@kernel
def lay_out(problem: Problem, tour: Ints, route: Route) -> None:
    """Fill a route's arrays anew, for another tour."""
    n, slot = len(tour), 0
    for i in range(n):
        city = tour[i]
        route.leg[i] = distance(problem.plane, city, tour[i + 1 if i + 1 < n else 0])
        for index in range(problem.first[city], problem.first[city + 1]):
            route.item[slot] = item = problem.items[index]
            route.profit[slot], route.weight[slot] = problem.profit[item], problem.weight[item]
            slot += 1
        route.first[i + 1] = slot
