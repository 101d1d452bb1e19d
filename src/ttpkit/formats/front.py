"""The 2019 competition's pair of files: solutions in `PREFIX.x`, their points in `PREFIX.f`."""

import os
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ttpkit.arrays import Bools, Floats
from ttpkit.errors import InputWarning, require_kind
from ttpkit.files import PathLike, replacing
from ttpkit.formats.columns import titled_table
from ttpkit.formats.lists import expose_lists
from ttpkit.formats.solution import parse_solution, refuse_other_files, tour_on_line
from ttpkit.formats.stated import BY_STOP, check, flags_by_stop, other_distances
from ttpkit.formats.text import Lines, plain
from ttpkit.model.capacity import Rule
from ttpkit.model.front import TIME_PROFIT, WEIGHT_REWARD, Front, Packed, front_faults, point
from ttpkit.model.instance import Instance
from ttpkit.model.objective import evaluate
from ttpkit.model.solution import Solution

_SUFFIX = re.compile(r"\.[xf](\.gz)?$", re.IGNORECASE)
_ROUNDED_POINTS = 1e-6
"""Other programs round the points in their `.f` files."""


def _sibling(prefix: str, letter: str) -> str | None:
    names = (f"{prefix}.{case}{gz}" for case in (letter, letter.upper()) for gz in ("", ".gz"))
    return next((name for name in names if os.path.isfile(name)), None)


def solutions_file(path: PathLike) -> str:
    """Return the `.x` file that goes with a prefix or an `.f` file; any other path as it is."""
    name = os.fspath(path)
    if os.path.isfile(name) and not re.search(r"\.f(\.gz)?$", name, re.IGNORECASE):
        return name
    prefix = _SUFFIX.sub("", name)
    return _sibling(prefix, "x") or (f"{prefix}.x" if prefix != name else name)


def points_file(path: PathLike) -> str | None:
    """Return the `.f` file that goes with a prefix or an `.x` file, if there is one."""
    return _sibling(_SUFFIX.sub("", os.fspath(path)), "f")


def holds_front(text: Lines, instance: Instance) -> bool:
    """Tell a front from one solution, whose second list names items instead of flagging them."""
    rows = text.numeric_rows()
    if not rows or text.lines[rows[0]].startswith(("[", "(")):
        return False
    if len(rows) != 2:
        return True
    second = text.values(rows[1])
    return len(second) == instance.n_items and bool(np.isin(second, (0, 1)).all())


def read_found(path: PathLike, instance: Instance, rule: Rule = None) -> Solution | Front:
    """Read a solution or a front, whichever the file holds."""
    expose_lists(text := Lines(solutions_file(path)))
    if not holds_front(text, instance):
        return parse_solution(text, instance, rule)
    front = parse_front(text, points_file(path), instance)
    if len(front) > 1 or points_file(path):
        return front
    alone = check(text, instance, front[0], rule, flagged=True)
    place = np.array([point(evaluate(instance, alone), TIME_PROFIT)])
    return Front(TIME_PROFIT, place, [Packed.of(alone.tour, alone.picked)], instance.n_items)


def read_points(path: PathLike) -> Floats:
    """Read an `.f` file."""
    text = Lines(path)
    return titled_table(text, text.numeric_rows(), TIME_PROFIT)


def faults_in_words(instance: Instance, front: Front, slack: Floats | float = 0.0) -> str | None:
    """Name the first solution that is infeasible, and the first that is not at its stated point,
    with any convention that would explain all of those."""
    infeasible, misplaced = front_faults(instance, front, _ROUNDED_POINTS, slack)
    if not (infeasible or misplaced):
        return None
    words = f"{'; '.join(infeasible[:1] + misplaced[:1])} ({len(infeasible + misplaced)} at fault)"
    for cause, other, reading in _conventions(instance, front) if misplaced else ():
        if not front_faults(other, reading, _ROUNDED_POINTS, slack)[1]:
            return f"{words}; all {len(front)} stated points are those of {cause}"
    return words


def _conventions(instance: Instance, front: Front) -> Iterator[tuple[str, Instance, Front]]:
    yield from ((words, other, front) for words, other in other_distances(instance))
    yield "a negated second objective", instance, replace(front, points=front.points * (1, -1))
    solutions = (front[k] for k in range(len(front)))
    by_stop = [Packed.of(one.tour, flags_by_stop(instance, one)) for one in solutions]
    yield BY_STOP, instance, Front(front.objectives, front.points, by_stop, instance.n_items)


def warn_of_faults(instance: Instance, front: Front, where: str = "") -> None:
    """Warn if a front's points are not all those of feasible solutions, to the decimals that they
    have."""
    decimals = [
        next((d for d in range(7) if (column.round(d) == column).all()), np.inf)
        for column in front.points.T
    ]
    if faults := faults_in_words(instance, front, 0.5 * 10.0 ** -np.array(decimals)):
        warnings.warn(f"{where}{faults}", InputWarning, stacklevel=3)


def parse_front(text: Lines, points_path: str | None, instance: Instance) -> Front:
    """Parse the lines of an `.x` file, and read the `.f` file if there is one."""
    m = instance.n_items
    refuse_other_files(text, instance)
    rows = text.numeric_rows()
    if not rows or (m and len(rows) % 2):
        raise text.error(
            len(text.lines), "a tour or its packing is missing: is the file cut short?"
        )
    tours: dict[str, np.ndarray] = {}
    packed = []
    for k in range(0, len(rows), 2 if m else 1):
        if (line := text.lines[rows[k]]) not in tours:
            tours[line] = tour_on_line(text, rows[k], instance.n_cities)
        picked = _flags(text, rows[k + 1], m) if m else np.zeros(0, np.bool_)
        packed.append(Packed.of(tours[line], picked))
    if points_path is None:
        found = [point(evaluate(instance, one.unpack(m)), TIME_PROFIT) for one in packed]
        return Front(TIME_PROFIT, np.array(found), packed, m)
    points = read_points(points_path)
    if len(points) != len(packed):
        cause = f"it has {len(packed)} solutions, but {points_path} has {len(points)} points"
        raise text.error(len(text.lines), cause)
    sample = np.unique(np.linspace(0, len(packed) - 1, 5).astype(int))
    evaluations = [evaluate(instance, packed[index].unpack(m)) for index in sample]
    objectives = max(
        (TIME_PROFIT, WEIGHT_REWARD),
        key=lambda pair: np.isclose([point(e, pair) for e in evaluations], points[sample]).sum(),
    )
    return Front(objectives, points, packed, m)


def _flags(text: Lines, index: int, count: int) -> Bools:
    digits = np.frombuffer(text.lines[index].encode(), np.uint8)
    if len(digits) == 2 * count - 1 and (digits[1::2] == 32).all():
        flags = digits[::2] - ord("0")
        if (flags <= 1).all():
            return flags == 1
    values = text.values(index)
    if len(values) != count:
        raise text.error(index, f"expected {count} flags, each 0 or 1, found {len(values)} numbers")
    if (bad := ~np.isin(values, (0, 1))).any():
        raise text.error(
            index, f"flag {bad.argmax() + 1} is {values[bad][0]:g}, and must be 0 or 1"
        )
    return values == 1


def affordable_solutions(instance: Instance) -> int:
    """Return how many solutions fit in an `.x` file of 50 MB, but from 20 to 10,000."""
    each = 2 * instance.n_items + (len(str(instance.n_cities)) + 1) * instance.n_cities + 2
    return max(20, min(50_000_000 // each, 10_000))


def write_front(prefix: PathLike, front: Front) -> None:
    """Write a front in the format of the 2019 competitions.

    Args:
        prefix: the solutions go to `PREFIX.x`, and the points to `PREFIX.f`.
        front: a `Front`.

    >>> import ttpkit
    >>> instance = ttpkit.generate(12, items_per_city=2, category=5)
    >>> ttpkit.write_front("small", ttpkit.front(instance, iterations=1))
    """
    front = require_kind(front, Front)
    with replacing(f"{prefix}.f") as points, replacing(f"{prefix}.x") as solutions:
        tour, line = None, b""
        for index, (first, second) in enumerate(front.points):
            solution = front[index]
            if tour is None or not np.array_equal(tour, solution.tour):
                tour = solution.tour
                line = " ".join(map(str, (tour + 1).tolist())).encode()
            flags = np.full(2 * len(solution.picked), ord(" "), np.uint8)
            flags[::2] = solution.picked.view(np.uint8) + ord("0")
            solutions.write(b"%b\n%b\n\n" % (line, flags[:-1].tobytes()))
            points.write(f"{plain(first)} {plain(second)}\n".encode())
        points.flush()
