"""The public functions that evaluate solutions, and make and measure fronts."""

import functools
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ttpkit.api.files import as_solution
from ttpkit.api.running import Source
from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.errors import InputError, warn
from ttpkit.files import PathLike
from ttpkit.model import objective as model
from ttpkit.model.capacity import Rule
from ttpkit.model.front import TIME_PROFIT, Front, Packed, checked_objectives, point
from ttpkit.model.instance import Instance
from ttpkit.model.many import PROFIT, TIME, VIOLATION, WEIGHT, evaluate_all
from ttpkit.model.objective import Evaluation
from ttpkit.model.solution import Solution
from ttpkit.pareto import hypervolume as measure
from ttpkit.pareto.archive import non_dominated
from ttpkit.search.single import Result


def evaluate(
    instance: Source, solution: Solution | Result | PathLike, rule: Rule = None
) -> Evaluation:
    """Compute a solution's objective, and check that it is feasible.

    Args:
        instance: an `Instance`, a `.ttp` file, or the name of a benchmark instance.
        solution: a `Solution`, a `Result`, or a solution file.
        rule: a `TailBound` or `Scenarios`; by default, the capacity is fixed.

    Returns:
        An `Evaluation`. If it is not `feasible`, its `reason` says why.

    >>> import ttpkit
    >>> instance = ttpkit.generate(12, items_per_city=2, category=5)
    >>> everything = ttpkit.Solution(range(12), [True] * 22)
    >>> ttpkit.evaluate(instance, everything).feasible
    False
    """
    instance = load_instance(instance)
    return model.evaluate(instance, as_solution(solution, instance, rule), rule)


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
        return model.evaluate(instance, Solution(tour, picked), rule).reason
    except InputError as error:
        return str(error)


def _rows(
    what: str, values: ArrayLike, width: int, unit: str, kinds: tuple[type, ...]
) -> np.ndarray:
    """Return a table of one of these kinds, without a copy if it is one."""
    try:
        given = np.asarray(values)
        if given.dtype == object:  # As pymoo and pandas keep a population of mixed types.
            given = np.array(given.tolist())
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


def hypervolume(
    points: ArrayLike | Front, nadir: ArrayLike, ideal: ArrayLike | None = None
) -> float:
    """Measure a front whose first objective is minimised and whose second is maximised.

    Args:
        points: a row of two objectives each, or a `Front`.
        nadir: the worst corner.
        ideal: the best corner, if the area is to be a share, as in the 2019 competitions.

    Returns:
        The area between the points and the nadir, or its share of the box between the corners.
        Rows that look as if both objectives were minimised are refused.

    >>> import ttpkit
    >>> ttpkit.hypervolume([(1, 1), (2, 3)], nadir=(4, 0), ideal=(0, 4))
    0.4375
    """
    if isinstance(points, Front):
        return measure.hypervolume(points.points, nadir, ideal)
    area, rows = measure.hypervolume(points, nadir, ideal), np.array(points, float).reshape(-1, 2)
    if len(rows) and _both_minimised(rows, np.array(nadir, float)[1]):
        raise InputError(
            "these points look as if both objectives were minimised, but the second is maximised; "
            "give profits as they are, and no dominated points, or give a Front"
        )
    return area


def _both_minimised(points: Floats, worst: float) -> bool:
    """Say whether points that are no front have negated profits, lie on the wrong side of the
    `worst` profit, or are a front only the other way round."""
    if 1 < len(non_dominated(points)) == len(np.unique(points[:, 0] + 1j * points[:, 1])):
        return False
    below = points[:, 1] - max(worst, 0)
    falling = 2 < len(non_dominated(points * (1, -1))) == len(points)
    return falling or bool(below.any() and (below <= 0).all())


def make_front(
    instance: Source,
    solutions: Iterable[Solution | Evaluation | PathLike],
    objectives: tuple[str, str] = TIME_PROFIT,
) -> Front:
    """Make a front of the solutions that no other dominates.

    Args:
        instance: an `Instance`, a `.ttp` file, or the name of a benchmark instance.
        solutions: solutions, results or solution files. Infeasible ones are left out, with a
            warning.
        objectives: ("time", "profit") or ("weight", "reward").

    Returns:
        A `Front`, in rising order of its objectives.

    >>> import ttpkit
    >>> instance = ttpkit.generate(12, items_per_city=2, category=5)
    >>> empty = ttpkit.Solution(range(12), [False] * 22)
    >>> len(ttpkit.make_front(instance, [empty, empty, ttpkit.pack(instance, range(12))]))
    2
    """
    loaded, pair = load_instance(instance), checked_objectives(objectives)
    packed, points, faults = [], [], []
    for k, solution in enumerate(as_solution(one, loaded) for one in solutions):
        if (evaluation := model.evaluate(loaded, solution)).feasible:
            packed.append(Packed.of(solution.tour, solution.picked))
            points.append(point(evaluation, pair))
        else:
            faults.append(f"solution {k + 1}: {evaluation.reason}")
    if not packed:
        raise InputError("; ".join(["a front needs a feasible solution", *faults[:1]]))
    if faults:
        warn(f"{len(faults)} infeasible solutions are left out, such as {faults[0]}")
    whole = Front(pair, np.array(points), packed, loaded.n_items)
    return whole[non_dominated(whole.points)]
