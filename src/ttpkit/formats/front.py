"""The 2019 competition's pair of files: solutions in `PREFIX.x`, their points in `PREFIX.f`."""

import os
import re

import numpy as np

from ttpkit.arrays import Bools, Floats
from ttpkit.files import PathLike, replacing
from ttpkit.formats.columns import titled_table
from ttpkit.formats.lists import expose_lists
from ttpkit.formats.solution import parse_solution, refuse_other_files, tour_on_line
from ttpkit.formats.text import Lines, plain
from ttpkit.model.front import TIME_PROFIT, WEIGHT_REWARD, Front, Packed, point
from ttpkit.model.instance import Instance
from ttpkit.model.objective import evaluate
from ttpkit.model.solution import Solution

_SUFFIX = re.compile(r"\.[xf](\.gz)?$", re.IGNORECASE)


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
    rows = [index for index in range(len(text.lines)) if text.is_numeric(index)]
    if not rows or text.lines[rows[0]].startswith(("[", "(")):
        return False
    if len(rows) != 2:
        return True
    second = text.values(rows[1])
    return len(second) == instance.n_items and bool(np.isin(second, (0, 1)).all())


def read_found(path: PathLike, instance: Instance) -> Solution | Front:
    """Read a solution or a front, whichever the file holds."""
    expose_lists(text := Lines(solutions_file(path)))
    if holds_front(text, instance):
        return parse_front(text, points_file(path), instance)
    return parse_solution(text, instance)


def read_points(path: PathLike) -> Floats:
    """Read an `.f` file."""
    text = Lines(path)
    rows = [index for index in range(len(text.lines)) if text.is_numeric(index)]
    return titled_table(text, rows, TIME_PROFIT)


def read_front(path: PathLike, instance: Instance) -> Front:
    """Read a front by its prefix or either file. The points are those that the `.f` file
    states, in whichever pair of objectives; without that file they are computed."""
    return parse_front(Lines(solutions_file(path)), points_file(path), instance)


def parse_front(text: Lines, points_path: str | None, instance: Instance) -> Front:
    """Parse the lines of an `.x` file, and read the `.f` file if there is one."""
    m = instance.n_items
    refuse_other_files(text, instance)
    rows = [index for index in range(len(text.lines)) if text.is_numeric(index)]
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


def bytes_per_solution(instance: Instance) -> int:
    """Bound what one solution adds to an `.x` file."""
    return 2 * instance.n_items + (len(str(instance.n_cities)) + 1) * instance.n_cities + 2


def write_front(prefix: PathLike, front: Front) -> None:
    """Write `PREFIX.x` and `PREFIX.f`."""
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
