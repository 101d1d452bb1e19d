"""The non-dominated solutions found so far: least first objective, greatest second."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.model.front import Packed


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
        return Contents(self.points[indices], self.solutions[indices], self.tags[indices])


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
        first, second = points[new].T
        below = np.searchsorted(first, old.points[:, 0], side="right") - 1
        old = old.take(np.flatnonzero((below < 0) | (second[below] < old.points[:, 1])))
        slots = np.searchsorted(old.points[:, 0], first)
        self.contents = Contents(
            np.insert(old.points, slots, points[new], axis=0),
            np.insert(old.solutions, slots, packed),
            np.insert(old.tags, slots, tag),
        )
        return len(new)
