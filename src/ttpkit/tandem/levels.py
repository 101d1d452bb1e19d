"""Coarser and coarser copies of an instance, on which the global route is cheap to search."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import KDTree

from ttpkit.arrays import Floats, Ints, ranking
from ttpkit.budget import Budget
from ttpkit.model.problem import Plane, Problem, profit_per_weight
from ttpkit.tandem import constants as c
from ttpkit.tandem.base import Supply, make_supply
from ttpkit.tours.neighbours import Neighbours, edges, neighbours


class Level(NamedTuple):
    """A problem whose city may stand for a cluster. The way through the cluster is then added
    to the tour, `dwell` to each of the city's two legs. `parent` maps each city of the next
    finer level to its cluster here. If the level is `lumpy`, single items matter."""

    problem: Problem
    near: Neighbours
    dwell: Floats
    parent: Ints
    supply: Supply
    lumpy: bool = False


def finest(problem: Problem, near: Neighbours) -> Level:
    """Return the instance itself as a level."""
    n, weight = len(problem.plane.xy), problem.weight[problem.weight <= problem.capacity]
    heavy = weight.max(initial=0) > c.HEAVY_ITEM * min(problem.capacity, weight.sum())
    lumpy = bool(heavy or n <= c.FEW_CITIES)
    return Level(problem, near, np.zeros(n), np.arange(n), make_supply(problem), lumpy)


def _spacing(level: Level) -> Floats:
    """Estimate the length of tour that each city needs, from its two nearest neighbours."""
    xy = level.problem.plane.xy
    return KDTree(xy).query(xy, 3)[0][:, 1:].mean(axis=1) + 0.5


def _tour_estimate(near: Neighbours) -> float:
    (a, b, length), n = edges(near), len(near.price)
    bare = length - near.price[a] - near.price[b] + 1e-9
    return c.TOUR_PER_TREE * float(minimum_spanning_tree(coo_array((bare, (a, b)), (n, n))).sum())


def coarser_levels(level: Level, rng: np.random.Generator, budget: Budget) -> list[Level]:
    """Return the levels from this one down, each made by merging close pairs of cities twice.

    A real tour crosses a region by way of its cities, and so at less than the distance between
    clusters. Their coordinates shrink by a discount to allow for that.
    """
    levels, problem, n = [level], level.problem, len(level.dwell)
    budget.before_set_up(n)
    spacing, length, band = _spacing(level), _tour_estimate(level.near), _bands(problem)
    cluster: Ints = np.arange(n)
    while len(levels[-1].dwell) >= 3 * c.COARSEST:
        near = levels[-1].near
        parent: Ints = np.arange(len(levels[-1].dwell))
        for _ in range(2):
            budget.before_set_up(n)
            merged = _pairs(near, rng)
            cluster, parent = merged[cluster], merged[parent]
            size = np.bincount(cluster)
            xy = np.column_stack([np.bincount(cluster, axis) / size for axis in problem.plane.xy.T])
            plane = problem.plane._replace(xy=xy * c.DISCOUNT, rounds_up=False)
            near = neighbours(plane, c.NEAREST, budget)
        if len(xy) > c.LEAST_SHRINKING * len(levels[-1].dwell):
            break
        hidden = max(length - _tour_estimate(near), 0.0)
        dwell = np.bincount(cluster, spacing) * hidden / spacing.sum() / 2
        coarse = _merged(problem, plane, cluster[problem.city] * c.BANDS + band)
        levels.append(Level(coarse, near, dwell, parent, make_supply(coarse)))
    return levels


def _bands(problem: Problem) -> Ints:
    """Sort the items into bands of profit per weight: narrow ones at the top, where the
    thresholds of a small knapsack lie."""
    order = ranking(profit_per_weight(problem.profit, problem.weight))
    share = np.cumsum(problem.weight[order]) / max(problem.weight.sum(), 1e-30)
    band = np.empty(len(order), np.int64)
    band[order] = np.minimum(np.sqrt(share) * c.BANDS, c.BANDS - 1)
    return band


def _merged(problem: Problem, plane: Plane, key: Ints) -> Problem:
    """Merge the items that have the same key, which is that of a cluster and a band."""
    used = np.flatnonzero(np.bincount(key))
    profit, weight = (
        np.bincount(key, values)[used].astype(np.float64)
        for values in (problem.profit, problem.weight)
    )
    city = (used // c.BANDS).astype(np.int32)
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
    order = ranking(
        -(length - near.price[a] - near.price[b] + 1) * rng.uniform(1, c.MATCHING_NOISE, len(a))
    )
    order = order[: int(c.MATCHED_EDGES * len(a)) + 1]
    leader = greedy_matching(a[order], b[order], len(near.price))
    return (np.cumsum(leader == np.arange(len(leader))) - 1)[leader]


def greedy_matching(a: Ints, b: Ints, n: int) -> Ints:
    """Take each edge in turn whose ends are still alone, and neither is city 0. Return for each
    city the first end of its edge, or itself. All edges that come first at both ends go at once."""
    leader, matched = np.arange(n), np.arange(n) == 0
    while (usable := ~(matched[a] | matched[b])).any():
        a, b = a[usable], b[usable]
        turn, first = np.arange(len(a)), np.full(n, len(a))
        np.minimum.at(first, a, turn)
        np.minimum.at(first, b, turn)
        taken = (first[a] == turn) & (first[b] == turn)
        matched[a[taken]] = matched[b[taken]] = True
        leader[b[taken]] = a[taken]
    return leader


def refined(tour: Ints, coarse: Level, fine: Level) -> Ints:
    """Visit the clusters in the tour's order, crossing each in the direction of travel."""
    xy = coarse.problem.plane.xy
    heading = np.empty_like(xy)
    heading[tour] = xy[np.roll(tour, -1)] - xy[np.roll(tour, 1)]
    along = (fine.problem.plane.xy * heading[coarse.parent]).sum(axis=1)
    return np.lexsort((along, np.argsort(tour)[coarse.parent])).astype(np.int32)
