"""A problem with the tables that every worker reads."""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.control.budget import Budget
from ttpkit.model.problem import Plane, Problem, profit_per_weight
from ttpkit.tandem import constants as c
from ttpkit.tandem.base import Supply, make_supply
from ttpkit.tours.delaunay import quick_neighbours
from ttpkit.tours.neighbours import Neighbours, neighbours

_NONE = np.arange(0)


class ProblemData(NamedTuple):
    """If it is `lumpy`, single items matter, and tours are scored with whole ones. Each of
    the `heavy_items` and `heavy_cities` can be much of the load. Every leg is longer by the
    `near.price` of both its ends, which is zero unless it is `of_cells`."""

    problem: Problem
    near: Neighbours
    supply: Supply
    lumpy: bool = False
    heavy_items: Ints = _NONE
    heavy_cities: Ints = _NONE
    of_cells: bool = False

    @property
    def n_cities(self) -> int:
        """The number of cities."""
        return len(self.near.price)


def candidate_edges(plane: Plane, budget: Budget) -> Neighbours:
    """On few cities, compiling the quick version would take longer than it ever saves."""
    if len(plane.xy) < c.MANY_CITIES:
        return neighbours(plane, c.NEAREST, budget)
    budget.before_set_up(len(plane.xy))
    budget.plan.spend(c.PER_TRIANGULATED_CITY * len(plane.xy))
    return quick_neighbours(plane, c.NEAREST)


def problem_data(problem: Problem, near: Neighbours) -> ProblemData:
    """Tabulate a problem's items."""
    n, weight = len(problem.plane.xy), problem.weight * (problem.weight <= problem.capacity)
    much = c.HEAVY_ITEM * min(problem.capacity, weight.sum())
    items = np.flatnonzero(weight > much)
    cities = np.flatnonzero(np.bincount(problem.city, weight, n)[1:] > much) + 1
    lumpy = len(items) > 0 or n <= c.FEW_CITIES
    return ProblemData(problem, near, make_supply(problem), lumpy, items, cities)


def with_heavy_items(data: ProblemData, taken: Ints) -> Problem:
    """Return the problem with profits at which these heavy items are picked, and no others."""
    problem, profit = data.problem, data.problem.profit.copy()
    reach = 2 * data.n_cities * (np.ptp(problem.plane.xy, axis=0).sum() + problem.plane.unit)
    dearest = problem.rent * problem.slowdown * reach / problem.min_speed**2
    profit[data.heavy_items] = 0.0
    profit[taken] = problem.profit.sum() + dearest * problem.weight[taken]
    order = np.lexsort((-profit_per_weight(profit, problem.weight), problem.city))
    return problem._replace(profit=profit, items=order.astype(np.int32))
