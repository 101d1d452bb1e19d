"""A small problem that stands for a large one: each stretch of a tour is merged into a cell.

Which part of the map comes when is worth several percent, and moves among single cities take long
to change it. A tour of the cells, or *route*, settles that roughly in a moment.
"""

import numpy as np

from ttpkit.arrays import Floats, Ints
from ttpkit.model.problem import Problem, profit_per_weight
from ttpkit.tandem import constants as c
from ttpkit.tandem.base import make_supply
from ttpkit.tandem.worker import ProblemData
from ttpkit.tours.delaunay import quick_neighbours


class Cells:
    """`data` is the small problem, whose cells are numbered in the order of the tour. `of` has the
    cell of each position. The home city is a cell by itself, so that a route can both begin and
    end with its neighbours."""

    def __init__(self, data: ProblemData, tour: Ints, rng: np.random.Generator) -> None:
        plane, service = data.problem.plane, data.near.price[tour]
        self._tour, self._xy = tour, plane.xy[tour]
        legs = _lengths(self._xy - np.roll(self._xy, 1, axis=0)) + plane.unit
        bulk = np.cumsum(1 - c.SPARSE_BULK + c.SPARSE_BULK * legs / legs.mean())
        opens = np.diff(np.floor(bulk / c.CELL + rng.random()), prepend=-1) > 0
        opens[1] = True
        self.of = np.cumsum(opens) - 1
        self._sizes = np.bincount(self.of)
        inside = np.bincount(self.of, legs * ~opens) * self._sizes / np.maximum(self._sizes - 1, 1)
        self.data = self._merged(data, inside + 2 * np.bincount(self.of, service))

    def _means(self, values: Floats) -> Floats:
        return np.bincount(self.of, values) / self._sizes

    def _merged(self, data: ProblemData, inside: Floats) -> ProblemData:
        """A cell lies at its centre, on a map that is shrunk because a tour can cross a cell at
        little extra cost. Its service is half of the length `inside` it that the legs between
        centres do not cover."""
        centres = np.column_stack([self._means(axis) for axis in self._xy.T])
        radius = np.sqrt(self._means(_lengths(self._xy - centres[self.of]) ** 2))
        plane = data.problem.plane._replace(xy=c.SHRINKAGE * centres)
        service = np.maximum(inside - c.SHRINKAGE * c.WIDTH_OVER_RADIUS * radius, 0) / 2
        service = np.floor(service * plane.per_unit) * plane.unit
        problem = self._graded(data)._replace(plane=plane)
        near = quick_neighbours(plane, c.NEAREST, service)
        return ProblemData(problem, near, make_supply(problem))

    def _graded(self, data: ProblemData) -> Problem:
        """Merge a cell's items of like profit per weight. The poorest are never picked."""
        problem, typical, count = data.problem, data.supply.typical, len(self._sizes)
        most = min(c.GRADED_CAPACITIES * problem.capacity / len(self.of), typical["weight"][-1])
        rows = np.searchsorted(typical["weight"], np.linspace(0, most, c.GRADES + 1)[1:])
        grade = np.searchsorted(
            -typical["adds_below"][rows], -profit_per_weight(problem.profit, problem.weight)
        )
        grade[problem.weight > problem.capacity] = c.GRADES
        slot = self.of[np.argsort(self._tour)][problem.city] * (c.GRADES + 1) + grade
        profit, weight = (
            np.bincount(slot, values, count * (c.GRADES + 1)).reshape(count, -1)[:, :-1]
            for values in (problem.profit, problem.weight)
        )
        kept = profit > 0
        city = np.nonzero(kept)[0].astype(np.int32)
        return problem._replace(
            profit=profit[kept].astype(np.float64),
            weight=weight[kept].astype(np.float64),
            city=city,
            first=np.searchsorted(city, np.arange(count + 1)).astype(np.int32),
            items=np.arange(len(city), dtype=np.int32),
        )

    def tour_along(self, route: Ints) -> Ints:
        """Join the stretches in the order of a route, each in the direction that the route has."""
        ends, turn = np.cumsum(self._sizes), np.argsort(route)
        centres = self.data.problem.plane.xy[route]
        heading = (np.roll(centres, -1, axis=0) - np.roll(centres, 1, axis=0))[turn]
        along = (heading * (self._xy[ends - 1] - self._xy[ends - self._sizes])).sum(axis=1) >= 0
        within = np.where(along[self.of], 1, -1) * np.arange(len(self.of))
        return self._tour[np.lexsort((within, turn[self.of]))]


def _lengths(vectors: Floats) -> Floats:
    return np.sqrt((vectors * vectors).sum(axis=1))
