"""A set of trade-off solutions, held compactly."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from ttpkit.arrays import Bools, Bytes, Floats, Ints
from ttpkit.control.status import OK
from ttpkit.errors import InputError
from ttpkit.model.instance import Instance
from ttpkit.model.objective import Evaluation, evaluate
from ttpkit.model.solution import Solution, checksum

TIME_PROFIT, WEIGHT_REWARD = ("time", "profit"), ("weight", "reward")
"""The two pairs of objectives. The first is minimised and the second maximised."""


class Packed(NamedTuple):
    """A solution that shares its tour and its bits with others. If `flip` is an item, the
    packing differs from `bits` in that item."""

    tour: Ints
    bits: Bytes
    flip: int = -1

    @classmethod
    def of(cls, tour: Ints, picked: Bools) -> "Packed":
        """Pack the flags eight to a byte; the tour is shared, so must not change later."""
        return cls(tour, np.packbits(picked))

    def unpack(self, n_items: int) -> Solution:
        """Return the solution in full."""
        picked = np.unpackbits(self.bits, count=n_items).view(np.bool_)
        if self.flip >= 0:
            picked[self.flip] ^= True
        return Solution(self.tour, picked)


def checked_objectives(names: object) -> tuple[str, str]:
    """Refuse anything but one of the two pairs."""
    for pair in (TIME_PROFIT, WEIGHT_REWARD):
        if isinstance(names, tuple | list) and tuple(names) == pair:
            return pair
    raise InputError(f"the objectives are {TIME_PROFIT} or {WEIGHT_REWARD}, not {names!r}")


def point(evaluation: Evaluation, objectives: tuple[str, str]) -> tuple[float, float]:
    """Return a solution's place in the plane of two objectives."""
    if objectives == TIME_PROFIT:
        return evaluation.time, evaluation.profit
    return evaluation.weight, evaluation.objective


@dataclass(frozen=True, eq=False)
class Front:
    """Solutions, and in `points` a row for each with its two `objectives`.

    `len(front)`, `front[i]` and iteration give the solutions; a slice, a mask or a list of indices
    gives a front of those. `steps` and `status` are as in a `Result`; a front that was
    read from `.x` and `.f` files has no steps.
    """

    objectives: tuple[str, str]
    points: Floats = field(repr=False)
    _packed: Sequence[Packed] = field(repr=False)
    _n_items: int = field(repr=False)
    steps: int | None = field(default=None, kw_only=True)
    status: str = field(default=OK, kw_only=True)

    @functools.cached_property
    def checksum(self) -> str:
        """A hash of every tour and packing."""
        return checksum(self[k] for k in range(len(self)))

    def __len__(self) -> int:
        return len(self._packed)

    @overload
    def __getitem__(self, index: int) -> Solution: ...
    @overload
    def __getitem__(self, index: slice | ArrayLike) -> "Front": ...
    def __getitem__(self, index: Any) -> "Solution | Front":
        if isinstance(index, int | np.integer):
            return self._packed[int(index)].unpack(self._n_items)
        kept = np.arange(len(self))[index]
        packed = [self._packed[k] for k in kept]
        return Front(self.objectives, self.points[kept], packed, self._n_items, status=self.status)


def packed_solutions(front: Front) -> Sequence[Packed]:
    """Return the solutions in their compact form."""
    return front._packed


def front_faults(instance: Instance, front: Front) -> tuple[list[str], list[str]]:
    """Evaluate every solution afresh; name those that are infeasible, and those that are not at
    their points."""
    infeasible, faults = [], []
    for index, stated in enumerate(front.points):
        evaluation = evaluate(instance, front[index])
        found = point(evaluation, front.objectives)
        scale = max(evaluation.profit, *np.abs(found), 1.0)
        if not evaluation.feasible:
            infeasible.append(f"solution {index + 1}: {evaluation.reason}")
        elif not np.allclose(found, stated, 1e-9, 1e-9 * scale):
            faults.append(
                f"solution {index + 1}: its {' and '.join(front.objectives)} are "
                f"{found[0]:.12g} and {found[1]:.12g}, not {stated[0]:.12g} and {stated[1]:.12g}"
            )
    return infeasible, faults
