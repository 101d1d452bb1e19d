"""The non-dominated solutions found so far, and the choice of some of them. The first objective is
minimised, and the second maximised."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.compiling.jit import kernel
from ttpkit.model.front import Packed

_LARGEST_TABLE = 30_000_000


def non_dominated(points: Floats) -> Ints:
    """Return the indices of the non-dominated points in rising order; of equal ones, the first.

    >>> non_dominated(np.array([[3, 5], [1, 2], [2, 1], [3, 5]])).tolist()
    [1, 0]
    """
    order = np.lexsort((-points[:, 1], points[:, 0]))
    heights = points[order, 1]
    return order[heights > np.maximum.accumulate(np.concatenate(([-np.inf], heights[:-1])))]


class Contents(NamedTuple):
    """Points in rising order, each with its `Packed` solution and a number of the solver's."""

    points: Floats
    solutions: np.ndarray
    tags: Floats

    def take(self, indices: Ints) -> "Contents":
        """Return some of the entries."""
        return Contents(self.points.take(indices, 0), self.solutions[indices], self.tags[indices])


_EMPTY = Contents(np.empty((0, 2)), np.empty(0, object), np.empty(0))


class Archive:
    """Solutions share tours and bits, which are freed with the last solution that uses them.

    `contents` is replaced, never changed, so another thread may read it at any time.
    """

    def __init__(self) -> None:
        self.contents = _EMPTY

    def admits(self, points: Floats) -> Bools:
        """Tell for each point whether nothing here is as good, in O(log size)."""
        held = self.contents.points
        if not len(held):
            return np.ones(len(points), np.bool_)
        before = np.searchsorted(held[:, 0], points[:, 0], side="right") - 1
        return (before < 0) | (held[before, 1] < points[:, 1])

    def add(
        self,
        points: Floats,
        solution: Callable[[int], Packed],
        tag: float = np.nan,
        afresh: bool = False,
    ) -> int:
        """Add a batch in O(size), or start `afresh` from it, and return how many entered.
        `solution(i)` is called only for the points that enter."""
        old = _EMPTY if afresh else self.contents
        new = np.flatnonzero(self.admits(points) | afresh)
        if not len(new):
            return 0
        new = new[non_dominated(points[new])]
        packed = np.fromiter((solution(index) for index in new.tolist()), object, len(new))
        added = points[new], packed, np.full(len(new), tag)
        both = Contents(*map(np.concatenate, zip(old, added, strict=True)))
        self.contents = both.take(non_dominated(both.points))
        return len(new)


def spread(points: Floats, count: int) -> Ints:
    """Return at most `count` indices, evenly spaced along a sorted front, both ends included."""
    if len(points) <= count:
        return np.arange(len(points))
    along = ((points - points[0]) / np.maximum(points[-1] - points[0], 1e-300)).sum(axis=1)
    return np.unique(np.searchsorted(along, np.linspace(0, along[-1], count)))


def best_subset(points: Floats, k: int, nadir: tuple[float, float]) -> Ints:
    """Return the indices of the k sorted, non-dominated points with the greatest hypervolume, or of
    fewer, in O(points x k) (Bringmann et al. 2014).

    The choice is exact while points x k is at most 30 million. Beyond that the front is first
    thinned evenly to that size, which bounds the time and memory.
    """
    if len(points) <= k:
        return np.arange(len(points))
    useful = np.flatnonzero((points[:, 0] < nadir[0]) & (points[:, 1] > nadir[1]))
    if not len(useful):
        return spread(points, k)
    useful = useful[spread(points[useful], max(k, _LARGEST_TABLE // k))]
    n = len(useful)
    if n <= k:
        return useful
    width, height = nadir[0] - points[useful, 0], points[useful, 1] - nadir[1]
    chosen, previous = np.empty(k, np.int64), np.empty((k, n - k + 1), np.int32)
    _choose(width, height, previous, np.empty((2, n - k + 1)), np.empty(n, np.int64), chosen)
    return useful[chosen]


@kernel
def _choose(
    width: Floats, height: Floats, previous: Ints, areas: Floats, hull: Ints, chosen: Ints
) -> None:
    """`areas[j % 2, i]` is the best area of j + 1 points that end at point i + j. After point p,
    point q adds width[q] x (height[q] - height[p]), a line in width[q] for each p. Widths fall
    and heights rise, so the best line is at the front of a monotone queue."""
    k, span = previous.shape
    for i in range(span):
        areas[0, i] = width[i] * height[i]
    for j in range(1, k):
        area, level = areas[(j - 1) % 2], height[j - 1 :]
        head = tail = 0
        for i in range(span):
            while tail - head >= 2:
                a, b = hull[tail - 2], hull[tail - 1]
                rise = (area[b] - area[a]) * (level[i] - level[b])
                if rise > (area[i] - area[b]) * (level[b] - level[a]):
                    break
                tail -= 1
            hull[tail] = i
            tail += 1
            x = width[i + j]
            while tail - head >= 2:
                a, b = hull[head], hull[head + 1]
                if area[a] - x * level[a] > area[b] - x * level[b]:
                    break
                head += 1
            previous[j, i] = best = hull[head]
            areas[j % 2, i] = area[best] + x * (height[i + j] - level[best])
    i = 0
    for other in range(span):
        if areas[(k - 1) % 2, other] > areas[(k - 1) % 2, i]:
            i = other
    for j in range(k - 1, -1, -1):
        chosen[j] = i + j
        i = previous[j, i]
