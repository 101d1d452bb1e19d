"""The problem with its loads rounded to a grid, which is a relaxation.

A cargo between two nodes may count as either, and its profit changes by a price times the weight
that it gains or loses. Round all loads of a trip up or down by one random offset: each load and
profit is then right on average. So a function of the load that is exact on the grid, with straight
lines between the nodes, is nowhere below the true one. That holds at any price; the nearer it is to
the true price of weight, the tighter is the bound.
"""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Floats, Ints
from ttpkit.compiling.jit import inlined
from ttpkit.control.budget import Budget
from ttpkit.model.problem import Problem, fill_distances

FINEST = 2**16
"""Every grid has a power of two of cells, and at most so many."""
NONE = -1e300
"""The value of what cannot be. Unlike an infinity, it can be interpolated."""
_POSSIBLE = NONE / 2


class Cargoes(NamedTuple):
    """Rows `first[c]` to `first[c + 1]` are what city c can give: a number of cells, and the
    most profit for it."""

    first: Ints
    cells: Ints
    profit: Floats


class Grid(NamedTuple):
    """`rent[a, b]` is that of a leg at unit speed. `pace` is the time per distance at each node,
    lowered so that the lines between nodes are nowhere above the truth."""

    rent: Floats
    pace: Floats
    per_weight: float


class Rounding:
    """Puts a problem on grids. `prices` are those of weight at each position of a good `tour`."""

    def __init__(self, problem: Problem, tour: Ints, prices: Floats, budget: Budget) -> None:
        self.problem, self.prices, self.n, self._budget = problem, prices, len(tour), budget
        self._rent = np.empty((self.n, self.n))
        fill_distances(problem.plane, self._rent)
        self._rent *= problem.rent
        fitting = problem.weight[problem.weight <= problem.capacity]
        self._top = min(problem.capacity, float(fitting.sum())) * (1 + 1e-12)
        rows = [self._finest(city, prices[at]) for city, at in enumerate(np.argsort(tour))]
        self._city = np.repeat(np.arange(self.n), [len(cells) for cells, _ in rows])
        self._cells, self._profit = (np.concatenate(column) for column in zip(*rows, strict=True))

    def _finest(self, city: int, price: float) -> tuple[Ints, Floats]:
        """Return a city's cargoes on the finest grid, to which each item is rounded in turn."""
        problem, surplus = self.problem, np.zeros(1)
        for item in problem.items[problem.first[city] : problem.first[city + 1]]:
            self._budget.check()
            if (weight := problem.weight[item]) > problem.capacity:
                continue
            place = weight / self._top * FINEST if weight else 0.0
            taken = surplus + (problem.profit[item] - price * weight)
            surplus = np.concatenate((surplus, np.full(int(np.ceil(place)), NONE)))[: FINEST + 1]
            for cells in (int(place), int(np.ceil(place))):
                part = surplus[cells : cells + len(taken)]
                np.maximum(part, taken[: len(part)], out=part)
        used = np.flatnonzero(surplus > _POSSIBLE)
        return used, surplus[used] + price * self._top / FINEST * used

    def grid(self, cells: int) -> Grid:
        """Return the grid of so many cells. Pace is convex, so each cell's tangent is below it."""
        problem, width = self.problem, self._top / cells
        speed = problem.max_speed - problem.slowdown * width * (np.arange(cells) + 0.5)
        middle = 1 / np.maximum(speed, problem.min_speed)
        rise = problem.slowdown * width / 2 * middle * middle
        pace = np.minimum(np.append(middle - rise, np.inf), np.insert(middle + rise, 0, np.inf))
        return Grid(self._rent, pace, 1 / width if width else 0.0)

    def cargoes(self, cells: int, position: int) -> Cargoes:
        """Return what each city can give at a position. At the last, home again, it is nothing."""
        self._budget.check()
        surplus, price = np.full((self.n, cells + 1), NONE), self.prices[position] * self._top
        if position == self.n:
            surplus[:, 0] = 0.0
        else:
            net, ratio = self._profit - price / FINEST * self._cells, FINEST // cells
            for node in (self._cells // ratio, -(-self._cells // ratio)):
                np.maximum.at(surplus.ravel(), self._city * (cells + 1) + node, net)
        city, node = np.nonzero(surplus > _POSSIBLE)
        first = np.searchsorted(city, np.arange(self.n + 1))
        return Cargoes(first, node.copy(), surplus[city, node] + price / cells * node)


@inlined
def travel(arrived: Floats, left: Floats, rent: float, pace: Floats) -> None:
    """Raise the values on arrival to those on leaving another city, less the rent of the leg."""
    for k in range(len(arrived)):
        arrived[k] = max(arrived[k], left[k] - rent * pace[k])


@inlined
def pick(packed: Floats, arrived: Floats, offset: int, profit: float) -> None:
    """Raise each packed value k to the value k - offset on arrival, plus a cargo's profit."""
    low, high = max(offset, 0), min(len(arrived) + offset, len(packed))
    if low < high:
        after, before = packed[low:high], arrived[low - offset : high - offset]
        for k in range(len(after)):
            after[k] = max(after[k], before[k] + profit)
