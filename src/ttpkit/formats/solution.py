"""The competition's solution format: the tour on one line, the picked items on the next."""

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.files import PathLike, write_file
from ttpkit.formats.text import Lines
from ttpkit.model.instance import Instance
from ttpkit.model.solution import Solution


def tour_on_line(text: Lines, index: int, n_cities: int) -> Ints:
    """Return the cities on one line, counted from 0, without a closing return to the first."""
    cities = text.whole(index)
    if len(cities) > 1 and cities[0] == cities[-1]:
        cities = cities[:-1]
    tour = cities if (cities == 0).any() else cities - 1
    unknown = (tour < 0) | (tour >= n_cities)
    if unknown.any():
        raise text.error(index, f"there is no city {cities[unknown][0]} among the {n_cities}")
    return tour


def parse_solution(text: Lines, instance: Instance) -> Solution:
    """Parse two lists. A tour that is no round trip is left for `evaluate` to explain."""
    rows = [index for index in range(len(text.lines)) if text.is_numeric(index)]
    if len(rows) != 2:
        if rows:
            text.values(rows[0])
        where = rows[2] if len(rows) > 2 else len(text.lines)
        raise text.error(where, f"expected 2 lists (the tour, then the items), found {len(rows)}")
    tour = tour_on_line(text, rows[0], instance.n_cities)
    items = text.whole(rows[1])
    unknown = (items < 1) | (items > instance.n_items)
    if unknown.any():
        cause = f"there is no item {items[unknown][0]}: items are 1 to {instance.n_items}"
        raise text.error(rows[1], cause)
    times = np.bincount(items - 1, minlength=instance.n_items)
    if (times > 1).any():
        raise text.error(rows[1], f"item {times.argmax() + 1} is listed twice")
    return Solution(tour, times > 0)


def read_solution(path: PathLike, instance: Instance) -> Solution:
    """Read a solution file, whose cities and items count from 1."""
    return parse_solution(Lines(path), instance)


def solution_text(solution: Solution) -> str:
    """Return the text of a solution file."""
    lists = (solution.tour + 1, np.flatnonzero(solution.picked) + 1)
    return "".join(f"[{','.join(map(str, numbers.tolist()))}]\n" for numbers in lists)


def write_solution(path: PathLike, solution: Solution) -> None:
    """Write a solution file."""
    write_file(path, solution_text(solution))
