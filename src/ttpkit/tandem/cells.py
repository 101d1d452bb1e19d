"""A small problem that stands for a large one: nearby cities are merged into cells.

Which part of the map comes when is worth several percent, and kicks among single cities take very
long to change it. A tour of the cells, or *route*, settles that in a moment.
"""

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints, ranking
from ttpkit.compiling.jit import int64, kernel
from ttpkit.model.problem import Plane, Problem, distance, profit_per_weight
from ttpkit.tandem import constants as c
from ttpkit.tandem.base import make_supply
from ttpkit.tandem.worker import ProblemData
from ttpkit.tours.construct import link, root_of
from ttpkit.tours.delaunay import quick_neighbours


class Cells:
    """About `count` cells. `of` has each city's cell, and `data` is the small problem. The home
    city is a cell by itself, so that a route can both begin and end with its neighbours."""

    def __init__(self, data: ProblemData, count: int, rng: np.random.Generator) -> None:
        self._plane, near, n = data.problem.plane, data.near, data.n_cities
        origin = np.repeat(np.arange(n), np.diff(near.first))
        lengths = near.length - near.price[origin] - near.price[near.city]
        once = np.flatnonzero((origin < near.city) & (origin > 0))
        noise = rng.uniform(1, 1 + c.CELL_NOISE, len(once))
        once = once[ranking(-lengths[once] * noise)]
        a, b = origin[once], near.city[once].astype(np.int64)
        self._edges = a, b
        spacing = np.maximum(lengths[near.first[:-1] + 1], 0) + self._plane.unit
        bulk = 1 - c.SPARSE_BULK + c.SPARSE_BULK * spacing / spacing.mean()
        root, spanning = np.arange(n), np.zeros(len(once), np.bool_)
        grow_cells(a, b, c.CELL_SLACK * n / count, root, bulk, spanning)
        self.of = (np.cumsum(root == np.arange(n)) - 1)[root]
        self._sizes = np.bincount(self.of)
        tree = np.bincount(self.of[a[spanning]], lengths[once[spanning]], len(self._sizes))
        inside = c.TOUR_OVER_TREE * tree * self._sizes / np.maximum(self._sizes - 1, 1)
        self.data = self._merged(data, inside + 2 * np.bincount(self.of, near.price))

    def _means(self, values: Floats) -> Floats:
        return np.bincount(self.of, values) / self._sizes

    def _merged(self, data: ProblemData, inside: Floats) -> ProblemData:
        """A cell lies at its centre, on a map that is shrunk because a tour can cross a cell at
        little extra cost. Its service is half of the length `inside` it that the legs between
        centres do not cover."""
        x, y = self._plane.xy.T
        centres = np.column_stack((self._means(x), self._means(y)))
        dx, dy = x - centres[self.of, 0], y - centres[self.of, 1]
        width = c.WIDTH_OVER_RADIUS * np.sqrt(self._means(dx * dx + dy * dy))
        plane = self._plane._replace(xy=c.SHRINKAGE * centres)
        service = np.maximum(inside - c.SHRINKAGE * width, 0) / 2
        service = np.floor(service * plane.per_unit) * plane.unit
        problem = self._graded(data)._replace(plane=plane)
        near = quick_neighbours(plane, c.NEAREST, service)
        return ProblemData(problem, near, make_supply(problem), of_cells=True)

    def _graded(self, data: ProblemData) -> Problem:
        """Merge a cell's items of like profit per weight. The poorest are never picked."""
        problem, typical, count = data.problem, data.supply.typical, len(self._sizes)
        most = min(c.GRADED_CAPACITIES * problem.capacity / len(self.of), typical["weight"][-1])
        rows = np.searchsorted(typical["weight"], np.linspace(0, most, c.GRADES + 1)[1:])
        grade = np.searchsorted(
            -typical["adds_below"][rows], -profit_per_weight(problem.profit, problem.weight)
        )
        grade[problem.weight > problem.capacity] = c.GRADES
        slot = self.of[problem.city] * (c.GRADES + 1) + grade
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

    def route_of(self, tour: Ints) -> Ints:
        """Order the cells by when a tour reaches the middle one of their cities."""
        middles = np.cumsum(self._sizes) - 1 - self._sizes // 2
        visits = np.sort(self.of[tour] * len(tour) + np.arange(len(tour)))[middles] % len(tour)
        return np.argsort(visits).astype(np.int32)

    def tour_along(self, route: Ints, known: Ints) -> Ints:
        """Return a tour that follows a route. It is made of paths within a few successive cells,
        which take the edges of a `known` tour first, and then the shortest."""
        n, (a, b) = len(known), self._edges
        turn, after = np.argsort(route)[self.of], np.empty(n, np.int64)
        after[known] = np.roll(known, -1)
        close = np.abs(turn[a] - turn[b]) <= c.PATH_SPAN
        old = (after[a] == b) | (after[b] == a)
        order = np.concatenate((np.flatnonzero(close & old), np.flatnonzero(close & ~old)))
        links, turns = np.full((n, 2), -1), np.column_stack((turn, turn))
        link_paths(a[order], b[order], c.PATH_SPAN, turns, np.arange(n), links)
        ends = np.flatnonzero(links[:, 1] < 0)
        ends, tour = ends[np.argsort(turn[ends], kind="stable")], np.empty(n, np.int32)
        follow_paths(self._plane, links, ends, turn, np.zeros(n, np.bool_), tour)
        return tour


@kernel
def grow_cells(a: Ints, b: Ints, most: float, root: Ints, bulk: Floats, spanning: Bools) -> None:
    """Kruskal's method on edges in order, with a limit on a cell's bulk. Then those below a third
    of it join a neighbour regardless. Leave each city's `root` at the lowest of its cell, and mark
    the edges that were used."""
    for least in (0.0, most / 3):
        for edge in range(len(a)):
            one, other = root_of(root, a[edge]), root_of(root, b[edge])
            both = bulk[one] + bulk[other]
            if one != other and (both <= most or min(bulk[one], bulk[other]) < least):
                root[max(one, other)], bulk[min(one, other)] = min(one, other), both
                spanning[edge] = True
    for city in range(len(root)):
        root[city] = root[root[city]]


@kernel
def link_paths(a: Ints, b: Ints, span: int, turns: Ints, far_end: Ints, links: Ints) -> None:
    """Take each edge that joins the ends of two paths, if the first and last `turns` of their
    cells then differ by no more than `span`."""
    for edge in range(len(a)):
        one, other = a[edge], b[edge]
        if links[one, 1] >= 0 or links[other, 1] >= 0 or far_end[one] == other:
            continue
        first, last = min(turns[one, 0], turns[other, 0]), max(turns[one, 1], turns[other, 1])
        if last - first <= span:
            link(links, one, other)
            one, other = far_end[one], far_end[other]
            far_end[one], far_end[other] = other, one
            turns[one, 0] = turns[other, 0] = first
            turns[one, 1] = turns[other, 1] = last


@kernel
def follow_paths(
    plane: Plane, links: Ints, ends: Ints, turn: Ints, seen: Bools, tour: Ints
) -> None:
    """Walk from home along each path, and then to the nearest end in the earliest cell that has
    one left. The `ends` are in order of their turns."""
    city, done, waiting = int64(0), 0, 0
    while True:
        while city >= 0 and not seen[city]:
            tour[done], seen[city], done = city, True, done + 1
            city = links[city, int(links[city, 0] >= 0 and seen[links[city, 0]])]
        if done == len(tour):
            return
        while seen[ends[waiting]]:
            waiting += 1
        shortest = np.inf
        for k in range(waiting, len(ends)):
            if turn[ends[k]] > turn[ends[waiting]]:
                break
            length = distance(plane, tour[done - 1], ends[k])
            if not seen[ends[k]] and length < shortest:
                shortest, city = length, ends[k]
