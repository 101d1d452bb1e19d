"""The public function that evaluates many solutions at once."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ttpkit.api.running import Source
from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.errors import InputError
from ttpkit.model.capacity import Rule
from ttpkit.model.instance import Instance
from ttpkit.model.many import PROFIT, TIME, VIOLATION, WEIGHT, evaluate_all
from ttpkit.model.objective import evaluate
from ttpkit.model.solution import Solution


@dataclass(frozen=True, eq=False)
class Evaluations:
    """An `Evaluation`'s fields as arrays, with an entry for each solution."""

    objective: Floats
    profit: Floats
    weight: Floats
    time: Floats
    feasible: Bools
    violation: Floats
    _reason_of: Callable[[int], str | None] = field(repr=False)

    def __len__(self) -> int:
        return len(self.objective)

    @functools.cached_property
    def reason(self) -> np.ndarray:
        """Why each is not feasible, or None. These are put into words only when asked for."""
        reasons = np.full(len(self), None, object)
        for k in np.flatnonzero(~self.feasible).tolist():
            reasons[k] = self._reason_of(k)
        return reasons


def evaluate_many(
    instance: Source, tours: ArrayLike, packings: ArrayLike, rule: Rule = None
) -> Evaluations:
    """Evaluate many solutions in compiled code, as `evaluate` does one.

    Args:
        instance: an `Instance`, a `.ttp` file, or the name of a benchmark instance.
        tours: a row of cities for each solution, counted from 0; or one tour for all.
        packings: a row with a flag per item for each solution; or one packing for all.
        rule: a `TailBound` or `Scenarios`; by default, the capacity is fixed.

    Returns:
        An object with the arrays `objective`, `profit`, `weight`, `time`, `feasible`, `reason` and
        `violation`.

    >>> import ttpkit
    >>> instance = ttpkit.generate(12, items_per_city=2, category=5)
    >>> ttpkit.evaluate_many(instance, range(12), [[False] * 22, [True] * 22]).feasible.tolist()
    [True, False]
    """
    loaded = load_instance(instance)
    cities = _rows("tours", tours, loaded.n_cities, "cities", (np.int32, np.int64))
    flags = _rows("packings", packings, loaded.n_items, "flags", (np.bool_,))
    if len(cities) != len(flags) and 1 not in (len(cities), len(flags)):
        raise InputError(f"there are {len(cities)} tours, but {len(flags)} packings")
    found = evaluate_all(loaded, cities, flags, rule)
    feasible = found[VIOLATION] == 0
    # The caller may reuse its arrays, so what explains the infeasible ones is copied.
    broken = np.flatnonzero(np.isinf(found[VIOLATION])).tolist()
    routes = {k: cities[k % len(cities)].copy() for k in broken}
    reason_of = functools.partial(_reason, loaded, rule, routes, np.packbits(flags, axis=1))
    objective = found[PROFIT] - loaded.renting_ratio * found[TIME]
    parts = (found[PROFIT], found[WEIGHT], found[TIME], feasible, found[VIOLATION])
    return Evaluations(objective, *parts, reason_of)


def _reason(
    instance: Instance, rule: Rule, broken: dict[int, Ints], bits: np.ndarray, k: int
) -> str | None:
    """Whether a packing fits is the same on every sound tour."""
    tour = broken.get(k, np.arange(instance.n_cities))
    picked = np.unpackbits(bits[k % len(bits)], count=instance.n_items).astype(np.bool_)
    try:
        return evaluate(instance, Solution(tour, picked), rule).reason
    except InputError as error:
        return str(error)


def _rows(
    what: str, values: ArrayLike, width: int, unit: str, kinds: tuple[type, ...]
) -> np.ndarray:
    """Return a table of one of these kinds, without a copy if it is one."""
    try:
        given = np.asarray(values)
        with np.errstate(invalid="ignore"):
            rows = given if given.dtype in kinds else given.astype(kinds[-1])
        exact = rows is given or (given.dtype.kind in "biuf" and bool((rows == given).all()))
    except (TypeError, ValueError):
        exact = False
    if not exact:
        content = "only 0 and 1" if unit == "flags" else "whole numbers"
        raise InputError(f"{what} must be a table of {content}, with rows of one length")
    if rows.ndim not in (1, 2) or rows.shape[-1] != width:
        raise InputError(f"{what} must have {width} {unit} in each row, not the shape {rows.shape}")
    view = np.ascontiguousarray(np.atleast_2d(rows)).view()
    view.setflags(write=False)  # So that one compilation serves read-only arrays too.
    return view
