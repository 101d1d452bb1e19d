"""Coarser and coarser copies of an instance, on which the global route is cheap to search."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import KDTree

from ttpkit.arrays import Floats, Ints, ranking
from ttpkit.budget import Budget
from ttpkit.jit import kernel
from ttpkit.model.problem import Plane, Problem, profit_per_weight
from ttpkit.tours.neighbours import Neighbours, edges, neighbours

_BUCKETS = 24
_TOUR_PER_TREE = 1.13
"""A good tour is about this much longer than the minimum spanning tree."""


class Level(NamedTuple):
    """A problem whose city may stand for a cluster. The way through the cluster is then added
    to the tour, `dwell` to each of the city's two legs. `parent` maps each city of the next
    finer level to its cluster here."""

    problem: Problem
    near: Neighbours
    dwell: Floats
    parent: Ints


def finest(problem: Problem, budget: Budget | None = None) -> Level:
    """Return the instance itself as a level."""
    n = len(problem.plane.xy)
    return Level(problem, neighbours(problem.plane, 4, budget), np.zeros(n), np.arange(n))


def _spacing(level: Level) -> Floats:
    """Estimate the length of tour that each city needs, from its two nearest neighbours."""
    xy = level.problem.plane.xy
    return KDTree(xy).query(xy, 3)[0][:, 1:].mean(axis=1) + 0.5


def _tour_estimate(near: Neighbours) -> float:
    (a, b, length), n = edges(near), len(near.price)
    bare = length - near.price[a] - near.price[b] + 1e-9
    return _TOUR_PER_TREE * float(minimum_spanning_tree(coo_array((bare, (a, b)), (n, n))).sum())


class Coarsener:
    """Makes ever coarser levels by merging close pairs of cities, twice per level."""

    def __init__(self, level: Level, budget: Budget) -> None:
        budget.before_set_up(len(level.dwell))
        self._fine, self._spacing, self._budget = level, _spacing(level), budget
        budget.before_set_up(len(level.dwell))
        self._length = _tour_estimate(level.near)
        ratio = profit_per_weight(level.problem.profit, level.problem.weight)
        order = ranking(ratio)
        share = np.cumsum(level.problem.weight[order]) / max(level.problem.weight.sum(), 1e-30)
        # Narrow buckets at the top, where the thresholds of a small knapsack lie.
        self._bucket = np.empty(len(order), np.int64)
        self._bucket[order] = np.minimum(np.sqrt(share) * _BUCKETS, _BUCKETS - 1)

    def levels(self, smallest: int, discount: float, rng: np.random.Generator) -> list[Level]:
        """Return the levels from the finest down to the last with at least `smallest` cities.

        A real tour crosses a region by way of its cities, and so at less than the distance
        between clusters. Their coordinates shrink by a `discount` to allow for that.
        """
        levels, problem = [self._fine], self._fine.problem
        cluster: Ints = np.arange(len(self._spacing))
        while len(levels[-1].dwell) >= 3 * smallest:
            near = levels[-1].near
            parent: Ints = np.arange(len(levels[-1].dwell))
            for _ in range(2):
                self._budget.before_set_up(len(self._spacing))
                merged = _pairs(near, rng)
                cluster, parent = merged[cluster], merged[parent]
                size = np.bincount(cluster)
                xy = np.column_stack(
                    [np.bincount(cluster, axis) / size for axis in problem.plane.xy.T]
                )
                plane = problem.plane._replace(xy=xy * discount, rounds_up=False)
                near = neighbours(plane, 4, self._budget)
            if len(xy) > 0.8 * len(levels[-1].dwell):
                break
            hidden = max(self._length - _tour_estimate(near), 0.0)
            dwell = np.bincount(cluster, self._spacing) * hidden / self._spacing.sum() / 2
            levels.append(Level(self._merged(plane, cluster), near, dwell, parent))
        return levels

    def _merged(self, plane: Plane, cluster: Ints) -> Problem:
        """Give each cluster one item for each band of profit per weight."""
        problem = self._fine.problem
        key = cluster[problem.city] * _BUCKETS + self._bucket
        used = np.flatnonzero(np.bincount(key))
        profit, weight = (
            np.bincount(key, values)[used].astype(np.float64)
            for values in (problem.profit, problem.weight)
        )
        city = (used // _BUCKETS).astype(np.int32)
        return problem._replace(
            plane=plane,
            profit=profit,
            weight=weight,
            city=city,
            first=np.searchsorted(city, np.arange(len(plane.xy) + 1)).astype(np.int32),
            items=np.arange(len(used), dtype=np.int32),
            rule=problem.rule._replace(weights=weight[None].copy()),
        )


def _pairs(near: Neighbours, rng: np.random.Generator) -> Ints:
    """Match cities along short edges, and number the pairs. The start stays alone, and first."""
    a, b, length = edges(near)
    order = ranking(-(length - near.price[a] - near.price[b] + 1) * rng.uniform(1, 1.3, len(a)))
    leader = np.arange(len(near.price))
    _match(a[order], b[order], leader, np.arange(len(leader)) == 0)
    return (np.cumsum(leader == np.arange(len(leader))) - 1)[leader]


@kernel
def _match(a: Ints, b: Ints, leader: Ints, matched: np.ndarray) -> None:
    for edge in range(int(0.6 * len(a)) + 1):  # The longest edges join what should stay apart.
        if not matched[a[edge]] and not matched[b[edge]]:
            matched[a[edge]] = matched[b[edge]] = True
            leader[b[edge]] = a[edge]


def refined(tour: Ints, coarse: Level, fine: Level) -> Ints:
    """Visit the clusters in the tour's order, crossing each in the direction of travel."""
    xy = coarse.problem.plane.xy
    heading = np.empty_like(xy)
    heading[tour] = xy[np.roll(tour, -1)] - xy[np.roll(tour, 1)]
    along = (fine.problem.plane.xy * heading[coarse.parent]).sum(axis=1)
    return np.lexsort((along, np.argsort(tour)[coarse.parent])).astype(np.int32)
