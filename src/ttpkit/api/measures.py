"""The public functions that make and measure fronts."""

import warnings
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from ttpkit.api.files import as_solution
from ttpkit.api.running import Source
from ttpkit.arrays import Floats
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.errors import InputError, InputWarning
from ttpkit.files import PathLike
from ttpkit.model.front import TIME_PROFIT, Front, Packed, checked_objectives, point
from ttpkit.model.objective import Evaluation, evaluate
from ttpkit.model.solution import Solution
from ttpkit.pareto import hypervolume as measure
from ttpkit.pareto.archive import non_dominated

_SIGNS = "the first objective is minimised and the second maximised, so give profits as they are"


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
        There is a warning if the points seem to follow another convention.

    >>> import ttpkit
    >>> ttpkit.hypervolume([(1, 1), (2, 3)], nadir=(4, 0), ideal=(0, 4))
    0.4375
    """
    given = points.points if isinstance(points, Front) else points
    area, rows = measure.hypervolume(given, nadir, ideal), np.array(given, float).reshape(-1, 2)
    if len(rows) and not area:
        warnings.warn(f"no point is better than the nadir: {_SIGNS}", InputWarning, stacklevel=2)
    elif _both_minimised(rows):
        cause = "these points are a front only if both objectives are minimised"
        warnings.warn(f"{cause}, but {_SIGNS}", InputWarning, stacklevel=2)
    elif ideal is not None and area > 1 + 1e-9:
        cause = "some points lie beyond the ideal, so the area is more than the whole box"
        warnings.warn(cause, InputWarning, stacklevel=2)
    return area


def _both_minimised(points: Floats) -> bool:
    """Two positive points may well be one that dominates the other."""
    if len(points) < (2 if (points[:, 1] <= 0).all() else 3) or len(non_dominated(points)) > 1:
        return False
    return len(non_dominated(points * (1, -1))) > max(1, len(points) / 2)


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
        if (evaluation := evaluate(loaded, solution)).feasible:
            packed.append(Packed.of(solution.tour, solution.picked))
            points.append(point(evaluation, pair))
        else:
            faults.append(f"solution {k + 1}: {evaluation.reason}")
    if not packed:
        raise InputError(
            f"a front needs a feasible solution{''.join(f'; {f}' for f in faults[:1])}"
        )
    if faults:
        cause = f"{len(faults)} infeasible solutions are left out, such as {faults[0]}"
        warnings.warn(cause, InputWarning, stacklevel=2)
    whole = Front(pair, np.array(points), packed, loaded.n_items)
    return whole[non_dominated(whole.points)]
