"""A tour with a packing."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ttpkit.arrays import Bools, Ints, ReadOnlyArrays
from ttpkit.errors import InputError
from ttpkit.model.instance import MAX_CITIES, Instance, checked_array, checked_indices
from ttpkit.sources import digest

FROM_ONE = " (counting cities from 1)"
"""Messages count as files do, also in Python."""


@dataclass(frozen=True, eq=False)
class Solution(ReadOnlyArrays):
    """The cities in visiting order, starting with 0, and one flag per item: picked or not."""

    tour: Ints
    picked: Bools

    def __post_init__(self) -> None:
        tour = checked_indices("a tour", self.tour, MAX_CITIES)
        if isinstance(self.picked, np.ndarray) and self.picked.dtype == np.bool_:
            picked = self.picked.copy()
        else:
            flags = checked_array("picked (a flag per item)", self.picked, 0, 1)
            picked = flags == 1
            if (flags != picked).any():
                raise InputError("picked must hold only 0 and 1")
        if picked.ndim != 1:
            raise InputError("picked must be a flat list with one flag per item")
        self._freeze(tour=tour, picked=picked)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Solution)
            and np.array_equal(self.tour, other.tour)
            and np.array_equal(self.picked, other.picked)
        )

    def __hash__(self) -> int:
        return hash((self.tour.tobytes(), self.picked.tobytes()))


def checksum(solutions: Iterable[Solution]) -> str:
    """Hash some tours and packings."""
    total = hashlib.sha256()
    for solution in solutions:
        total.update(solution.tour.astype("<i4").tobytes() + np.packbits(solution.picked).tobytes())
    return total.hexdigest()[:16]


def with_objective(total: str, objective: float) -> str:
    """Add an objective to a `checksum`. The same solution has another under another rent or
    rule."""
    return digest(f"{total} {objective:z.9g}")


def tour_fault(tour: Ints, n_cities: int) -> str | None:
    """Say why this is not a visit to every city once, counting from 1 as files do."""
    if len(tour) and tour.max() >= n_cities:
        beyond = tour.max() + 1
        return f"the tour visits city {beyond}, but there are only {n_cities} cities{FROM_ONE}"
    visits = np.bincount(tour, minlength=n_cities)
    if visits.max() > 1:
        return f"the tour visits city {visits.argmax() + 1} more than once{FROM_ONE}"
    if visits.min() == 0:
        missed = visits.argmin() + 1
        return (
            f"the tour has {len(tour)} of the {n_cities} cities: it misses city {missed}{FROM_ONE}"
        )
    return None


def from_home(tour: Ints) -> Ints:
    """Rotate a tour so that it starts at city 0."""
    return np.roll(tour, -int(tour.argmin())).astype(np.int32, copy=False)


def backwards(tour: Ints) -> Ints:
    """Return the same round trip from city 0 in the other direction."""
    return np.concatenate((tour[:1], tour[:0:-1]))


def checked_tour(instance: Instance, cities: ArrayLike) -> Ints:
    """Return a user's tour, which may start anywhere, as the kernels need it."""
    tour = checked_indices("a tour (counted from 0)", cities, instance.n_cities)
    if fault := tour_fault(tour, instance.n_cities):
        raise InputError(fault)
    return from_home(tour)
