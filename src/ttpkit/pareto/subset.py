"""Chooses the k points of a front with the greatest hypervolume (Bringmann et al. 2014)."""

import numpy as np

from ttpkit.arrays import Floats, Ints
from ttpkit.compiling.jit import kernel

_LARGEST_TABLE = 30_000_000


def spread(points: Floats, count: int) -> Ints:
    """Return at most `count` indices, evenly spaced along a sorted front, both ends included."""
    if len(points) <= count:
        return np.arange(len(points))
    along = ((points - points[0]) / np.maximum(points[-1] - points[0], 1e-300)).sum(axis=1)
    return np.unique(np.searchsorted(along, np.linspace(0, along[-1], count)))


def best_subset(points: Floats, k: int, nadir: tuple[float, float]) -> Ints:
    """Return the indices of at most k of the sorted, non-dominated points, in O(points x k).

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
