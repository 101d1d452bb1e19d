"""Candidate edges for tour searches."""

import math
from typing import NamedTuple

import numpy as np
from scipy.spatial import Delaunay, KDTree

from ttpkit.arrays import Floats, Ints
from ttpkit.compiling.jit import inlined, int64, kernel
from ttpkit.control.budget import Budget
from ttpkit.model.problem import Plane, distance

ALL_PAIRS_UP_TO = 10
_SECONDS_TO_TRIANGULATE, _SECONDS_PER_CITY = 8e-6, 1e-5
"""Nominal, for one city: the triangulation, and all of `neighbours`."""
_SHARE_OF_TIME, _ALWAYS_AFFORDABLE = 0.2, 35_000


class Neighbours(NamedTuple):
    """The neighbours of city c are `city[first[c]:first[c + 1]]`, nearest first.

    `length` is each edge's distance plus the `price` of both its ends.
    """

    first: Ints
    city: Ints
    length: Floats
    price: Floats


def neighbours(plane: Plane, nearest: int = 5, budget: Budget | None = None) -> Neighbours:
    """Join each city to its Delaunay neighbours and its `nearest` closest, in O(n log n).

    The triangulation keeps the long edges between clusters, which no list of nearest cities has.
    It cannot be stopped, so if it would take much of a short budget, it is made of a sample.
    """
    n, budget = len(plane.xy), budget or Budget()
    if n <= ALL_PAIRS_UP_TO:
        origin, target = np.nonzero(~np.eye(n, dtype=np.bool_))
        return neighbour_lists(plane, origin, target, np.zeros(n))
    xy = jittered(plane, np.random.default_rng(0))
    affordable = _SHARE_OF_TIME * (budget.seconds or math.inf) / _SECONDS_TO_TRIANGULATE
    every = max(1, math.ceil(n / max(affordable, _ALWAYS_AFFORDABLE)))
    budget.before_set_up(n)
    first, target = Delaunay(xy[::every]).vertex_neighbor_vertices
    origin, target = np.repeat(np.arange(0, n, every), np.diff(first)), every * target
    budget.before_set_up(n)
    # The triangulation can still omit a city that all but coincides with another.
    wanted = np.arange(n) if nearest else np.flatnonzero(np.bincount(origin, minlength=n) == 0)
    close = KDTree(xy).query(xy[wanted], (nearest or 3) + 1)[1]
    origin = np.concatenate((origin, np.repeat(wanted, close.shape[1])))
    target = np.concatenate((target, close.ravel()))
    both_ways = np.concatenate((origin, target)), np.concatenate((target, origin))
    budget.before_set_up(n)
    budget.plan.spend(n * _SECONDS_PER_CITY)
    return neighbour_lists(plane, *both_ways, np.zeros(n))


def jittered(plane: Plane, rng: np.random.Generator) -> Floats:
    """Scale the map to lie between -1 and 1. A tiny jitter separates coincident cities, and breaks
    up lines and grids."""
    xy = plane.xy - plane.xy.mean(axis=0)
    return xy / (np.abs(xy).max() or 1.0) + rng.uniform(-1e-6, 1e-6, xy.shape)


def neighbour_lists(plane: Plane, origin: Ints, target: Ints, price: Floats) -> Neighbours:
    """Collect directed edges, without repeats or loops, into sorted lists."""
    n = len(plane.xy)
    keys = np.sort((origin.astype(np.int64) * n + target)[origin != target])
    origin, target = np.divmod(keys[np.diff(keys, prepend=-1) > 0], n)
    first = np.searchsorted(origin, np.arange(n + 1))
    near = Neighbours(
        first.astype(np.uint32), target.astype(np.uint32), np.empty(len(target)), price
    )
    _sort_by_length(plane, near)
    return near


@inlined
def priced(plane: Plane, near: Neighbours, a: int, b: int) -> float:
    """Return the distance between two cities plus their prices."""
    return distance(plane, a, b) + near.price[a] + near.price[b]


@kernel
def _sort_by_length(plane: Plane, near: Neighbours) -> None:
    for city in range(len(near.first) - 1):
        for edge in range(near.first[city], near.first[city + 1]):
            other = near.city[edge]
            length = priced(plane, near, city, other)
            slot = int64(edge)
            while slot > near.first[city] and near.length[slot - 1] > length:
                near.city[slot], near.length[slot] = near.city[slot - 1], near.length[slot - 1]
                slot -= 1
            near.city[slot], near.length[slot] = other, length


def edges(near: Neighbours) -> tuple[Ints, Ints, Floats]:
    """Return each candidate edge once: its two ends and its length."""
    origin = np.repeat(np.arange(len(near.first) - 1, dtype=np.uint32), np.diff(near.first))
    low, high = np.minimum(origin, near.city), np.maximum(origin, near.city)
    once = np.unique(low.astype(np.int64) * len(near.first) + high, return_index=True)[1]
    return low[once], high[once], near.length[once]
