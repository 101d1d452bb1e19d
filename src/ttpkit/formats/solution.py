"""The competition's solution format: the tour on one line, the picked items on the next."""

import re

import numpy as np

from ttpkit.arrays import Bools, Ints
from ttpkit.errors import InputError, require_kind
from ttpkit.files import PathLike, write_file
from ttpkit.formats.lists import ITEM_CITIES, expose_lists, unknown_list
from ttpkit.formats.stated import check
from ttpkit.formats.text import Lines
from ttpkit.model.capacity import Rule
from ttpkit.model.instance import Instance
from ttpkit.model.objective import Evaluation
from ttpkit.model.solution import Solution


def tour_on_line(text: Lines, index: int, n_cities: int) -> Ints:
    """Return the cities on one line, counted from 0, without a closing return to the first."""
    cities = text.whole(index)
    if len(cities) > 1 and cities[0] == cities[-1]:
        cities = cities[:-1]
    tour = cities if (cities == 0).any() else cities - 1
    if (unknown := (tour < 0) | (tour >= n_cities)).any():
        raise text.error(index, f"there is no city {cities[unknown][0]} among the {n_cities}")
    return tour


def parse_solution(text: Lines, instance: Instance, rule: Rule = None) -> Solution:
    """Parse two lists. A tour that is no round trip is left for `evaluate` to explain. What
    the file states of its solution may be under a `rule`."""
    expose_lists(text)
    rows = text.numeric_rows()
    refuse_other_files(text, instance)
    if len(rows) != 2:
        if rows:
            text.values(rows[0])
        where = rows[2] if len(rows) > 2 else len(text.lines)
        raise text.error(where, f"expected 2 lists (the tour, then the items), found {len(rows)}")
    tour = tour_on_line(text, rows[0], instance.n_cities)
    from_zero = bool((text.whole(rows[0]) == 0).any())
    picked, flagged = _packing(text, rows[1], instance, from_zero)
    # Records of items may say where each lies.
    lines = [line for _, line in text.everything() if line.startswith(ITEM_CITIES)]
    stated = sorted(map(int, re.findall(r"\d+", lines[-1]))) if lines else []
    if stated and stated != sorted(instance.item_cities[picked] + (not from_zero)):
        raise text.error(0, "its items do not lie in the cities that it states; items count from 1")
    return check(text, instance, Solution(tour, picked), rule, flagged)


def refuse_other_files(text: Lines, instance: Instance) -> None:
    """Name a tour or an instance that stands where a solution should."""
    rows = text.numeric_rows()
    if text.has("NODE COORD SECTION"):
        raise InputError(f"{text.name}: this is an instance, not a solution")
    if not rows:
        return
    n, first = instance.n_cities, text.values(rows[0])
    listed = len(rows) >= max(n, 3) and (len(first) == 1 or first.tolist() == [n, n])
    alone = len(rows) == 1 and len(first) >= n and instance.n_items
    if text.has("TOUR SECTION") or listed or alone:
        unknown = unknown_list(text)
        # A list above the last labelled tour belongs to an earlier solution.
        if unknown and not (text.numbers[0] > unknown[0] and text.lines[0].startswith("[")):
            raise InputError(
                f"{text.name}, line {unknown[0]}: the list labelled {unknown[1]!r} is not "
                "understood; if it is the packing, give a flat list of numbers labelled 'items'"
            )
        raise InputError(
            f"{text.name}: this is a tour with no packing, or a solution that is cut short; "
            "`ttpkit pack --tour` chooses items for a tour"
        )


def _packing(text: Lines, index: int, instance: Instance, from_zero: bool) -> tuple[Bools, bool]:
    """Read the picked items' numbers, or an entry for every item: 1 or its city if it is picked,
    and else 0. The numbers count from 0 if the tour does, and they show it. Also say
    whether there was an entry for every item."""
    m, bits = instance.n_items, text.lines[index].strip("[]")
    if len(bits) == m > 1 and set(bits) <= {"0", "1"}:
        return np.array([bit == "1" for bit in bits]), True
    items = text.whole(index)
    distinct = len(np.unique(items)) == len(items)
    first = int(not (from_zero and (items == 0).any()))
    listed = distinct and ((items >= first) & (items < m + first)).all()
    if len(items) == m and not listed:
        for picked in (1, instance.item_cities + (not from_zero)):
            if ((items == 0) | (items == picked)).all():
                return items > 0, True
    if (unknown := (items < first) | (items >= m + first)).any():
        cause = f"there is no item {items[unknown][0]}: items are {first} to {m + first - 1}"
        raise text.error(index, cause)
    if not distinct:
        raise text.error(index, f"item {np.bincount(items).argmax()} is listed twice")
    if from_zero and len(items) and (items.max() < m if first else m == len(items) <= 2):
        cause = "the tour counts from 0, so the items are ambiguous: count both lists from 1"
        raise text.error(index, cause)
    return np.bincount(items - first, minlength=m) > 0, False


def read_solution(path: PathLike, instance: Instance, rule: Rule = None) -> Solution:
    """Read a solution file, whose cities and items count from 1."""
    return parse_solution(Lines(path), instance, rule)


def solution_text(solution: Solution) -> str:
    """Return the text of a solution file."""
    lists = (solution.tour + 1, np.flatnonzero(solution.picked) + 1)
    return "".join(f"[{','.join(map(str, numbers.tolist()))}]\n" for numbers in lists)


def write_solution(path: PathLike, solution: Solution | Evaluation) -> None:
    """Write a solution file, whose cities and items count from 1.

    Args:
        path: the file.
        solution: a `Solution` or a `Result`.

    >>> import ttpkit
    >>> ttpkit.write_solution("tiny.sol", ttpkit.Solution([0, 2, 1], [False, True]))
    """
    write_file(path, solution_text(require_kind(solution, Solution)))
