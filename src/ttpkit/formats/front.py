"""The 2019 competition's pair of files: solutions in `PREFIX.x`, their points in `PREFIX.f`."""

import itertools
import os
import re
from collections.abc import Callable, Sequence

import numpy as np

from ttpkit.arrays import Bools, Floats
from ttpkit.errors import require_kind, warn
from ttpkit.files import PathLike, replacing, require_path
from ttpkit.formats.columns import titled_table
from ttpkit.formats.lists import expose_lists
from ttpkit.formats.solution import parse_solution, refuse_other_files, tour_on_line
from ttpkit.formats.stated import by_stop, check, refuse_flags_by_stop, roundings
from ttpkit.formats.text import Lines, plain
from ttpkit.model.capacity import Rule
from ttpkit.model.front import TIME_PROFIT, WEIGHT_REWARD, Front, Packed, packed_solutions, point
from ttpkit.model.instance import Instance
from ttpkit.model.objective import evaluate
from ttpkit.model.solution import Solution

_SUFFIX = re.compile(r"\.[xf](\.gz)?$", re.IGNORECASE)
_Pair = tuple[str, str]
_ROUNDED_POINTS = 1e-6
"""Other programs round the points in their `.f` files."""


def _sibling(prefix: str, letter: str) -> str | None:
    names = (f"{prefix}.{case}{gz}" for case in (letter, letter.upper()) for gz in ("", ".gz"))
    return next((name for name in names if os.path.isfile(name)), None)


def solutions_file(path: PathLike) -> str:
    """Return the `.x` file that goes with a prefix or an `.f` file; any other path as it is."""
    name = require_path(path)
    if os.path.isfile(name) and not re.search(r"\.f(\.gz)?$", name, re.IGNORECASE):
        return name
    prefix = _SUFFIX.sub("", name)
    return _sibling(prefix, "x") or (f"{prefix}.x" if prefix != name else name)


def points_file(path: PathLike) -> str | None:
    """Return the `.f` file that goes with a prefix or an `.x` file, if there is one."""
    return _sibling(_SUFFIX.sub("", os.fspath(path)), "f")


def read_found(
    path: PathLike, instance: Instance, rule: Rule = None, misstated: Callable[[str], None] = warn
) -> Solution | Front:
    """Read a solution or a front, whichever the file holds. A front has bare lists, and a flag for
    every item. Each wrong value that it states is told to `misstated`."""
    expose_lists(text := Lines(solutions_file(path), misstated=misstated))
    rows = text.numeric_rows()
    is_front = bool(rows) and not text.lines[rows[0]].startswith(("[", "("))
    if is_front and len(rows) == 2:
        second = text.values(rows[1])
        is_front = len(second) == instance.n_items and bool(np.isin(second, (0, 1)).all())
    if is_front:
        return parse_front(text, points_file(path), instance, rule)
    return parse_solution(text, instance, rule)


def read_points(path: PathLike) -> Floats:
    """Read an `.f` file."""
    text = Lines(path)
    return titled_table(text, text.numeric_rows(), TIME_PROFIT)


def parse_front(text: Lines, f_file: str | None, instance: Instance, rule: Rule = None) -> Front:
    """Parse the lines of an `.x` file, and compute their points."""
    packed, pair = _solutions(text, instance), TIME_PROFIT
    middle = packed[len(packed) // 2].unpack(instance.n_items)
    if f_file:
        if len(stated := read_points(f_file)) != len(packed):
            cause = f"it has {len(packed)} solutions, but {f_file} has {len(stated)} points"
            raise text.error(len(text.lines), cause)
        packed, pair = _as_stated(instance, packed, stated)
    elif len(packed) == 1:
        packed = [Packed.of(middle.tour, check(text, instance, middle, rule, flags=True).picked)]
    front = Front(pair, _points(instance, packed, pair), packed, instance.n_items)
    fault = _fault(instance, front, stated) if f_file else None
    if fault or not (f_file or len(front) == 1):
        refuse_flags_by_stop(text, instance, front[len(front) // 2])
    if fault:
        text.misstated(f"{fault}; see {f_file}")
    return front


def _points(instance: Instance, packed: Sequence[Packed], pair: _Pair) -> Floats:
    return np.array([point(evaluate(instance, p.unpack(instance.n_items)), pair) for p in packed])


def _as_stated(instance: Instance, own: list[Packed], stated: Floats) -> tuple[list[Packed], _Pair]:
    """Choose the order of the flags, and the objectives, that give most of the stated values."""
    along = [Packed.of(p.tour, by_stop(instance, p.unpack(instance.n_items)).picked) for p in own]
    step = max(1, len(own) // 5)
    return max(
        itertools.product((own, along), (TIME_PROFIT, WEIGHT_REWARD)),
        key=lambda to: np.isclose(_points(instance, to[0][::step], to[1]), stated[::step]).sum(),
    )


def _fault(instance: Instance, front: Front, stated: Floats) -> str | None:
    """Name the first solution that is not at its point, and any convention that explains all."""

    def misplaced(points: Floats) -> Bools:
        scale = np.abs(points).max(axis=1, keepdims=True, initial=1)
        return (np.abs(points - stated) > _ROUNDED_POINTS * np.abs(stated) + 1e-9 * scale).any(1)

    if not (wrong := misplaced(front.points)).any():
        return None
    k, packed = int(wrong.argmax()), packed_solutions(front)
    others = {cause: _points(of, packed, front.objectives) for cause, of in roundings(instance)}
    others["; a negated second objective would explain that"] = front.points * (1, -1)
    cause = next((cause for cause, points in others.items() if not misplaced(points).any()), "")
    ours, theirs = (" and ".join(f"{v:.12g}" for v in one[k]) for one in (front.points, stated))
    names = " and ".join(front.objectives)
    return f"solution {k + 1}: its {names} are {ours}, not {theirs} ({wrong.sum()} at fault){cause}"


def _solutions(text: Lines, instance: Instance) -> list[Packed]:
    refuse_other_files(text, instance)
    rows, m = text.numeric_rows(), instance.n_items
    if not rows or (m and len(rows) % 2):
        cause = "a tour or its packing is missing: is the file cut short?"
        raise text.error(len(text.lines), cause)
    tours: dict[str, np.ndarray] = {}
    packed = []
    for k in range(0, len(rows), 2 if m else 1):
        if (line := text.lines[rows[k]]) not in tours:
            tours[line] = tour_on_line(text, rows[k], instance.n_cities)
        picked = _flags(text, rows[k + 1], m) if m else np.zeros(0, np.bool_)
        packed.append(Packed.of(tours[line], picked))
    return packed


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
        first = bad.argmax()
        raise text.error(index, f"flag {first + 1} is {values[first]:g}, and must be 0 or 1")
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
