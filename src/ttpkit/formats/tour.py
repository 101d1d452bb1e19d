"""Tour files: TSPLIB, linkern's edge list, or a plain list of cities."""

import re

import numpy as np
from numpy.typing import ArrayLike

from ttpkit.arrays import Ints
from ttpkit.errors import InputError
from ttpkit.files import PathLike, write_file
from ttpkit.formats.lists import expose_lists
from ttpkit.formats.stated import Statement, roundings, statements, tell
from ttpkit.formats.text import Lines, key_and_value, plain
from ttpkit.model.instance import Instance
from ttpkit.model.solution import checked_tour, from_home, tour_fault

_ROUTE = re.compile(r"route *#? *\d+ *:([\d\s]+)", re.IGNORECASE)


def read_tour(path: PathLike, instance: Instance) -> Ints:
    """Read a tour, counted from 0 or 1 and starting anywhere; return it from city 0.

    A solution file will do as well: its first list is the tour.
    """
    text, n = Lines(path), instance.n_cities
    cost = _expose_route(text)
    expose_lists(text)
    if text.has("NODE COORD SECTION"):
        raise InputError(f"{path}: this is an instance, not a tour")
    indices: list[int] = []
    for index, line in enumerate(text.lines):
        if text.is_numeric(index):
            indices.append(index)
        elif (entry := key_and_value(line))[0] == "TOUR SECTION":
            indices = []
        elif entry[0] == "DIMENSION" and entry[1].isdecimal() and int(entry[1]) != n:
            raise text.error(index, f"the tour has {entry[1]} cities, the instance {n}")
    if not indices:
        raise text.error(len(text.lines), "no tour found")
    _refuse_several(text, indices, n)
    if text.lines[indices[0]].startswith(("[", "(")) and text.lines[indices[0]][-1] in ")]":
        indices = indices[:1]
    indices, stated = _without_length(text, indices, n)
    rows = [text.whole(index) for index in indices]
    if len(rows) > 1 and len(rows[0]) == 2 and rows[0][0] == rows[0][1] and len(rows[1]) == 3:
        if all(len(row) == 3 for row in rows[1:]):
            stated.append(Statement("length", str(sum(int(row[2]) for row in rows[1:])), 1))
        indices, rows = indices[1:], _edge_starts(text, indices[1:], rows[1:])
    if len(rows) == n and all(len(row) == 2 for row in rows):
        raise text.error(indices[0], "each line has two numbers; keep only the column of cities")
    cities = np.concatenate(rows)
    lines = np.repeat(indices, [len(row) for row in rows])
    if (cities == -1).any():
        end = int((cities == -1).argmax())
        if (cities[end:] != -1).any():
            raise text.error(lines[end], "more follows the end of the first tour; keep only one")
        cities = cities[:end]
    if len(cities) == n + 1 and cities[0] == cities[-1]:
        cities = cities[:-1]
    elif len(cities) == n + 1 and cities[0] == n:  # Concorde puts the count first.
        cities, lines = cities[1:], lines[1:]
    for at in (0, -1) if len(cities) == n + 1 else ():
        if cities[at] > n:
            cause = f"{cities[at]} is no city, and looks like the tour's length: remove it"
            raise text.error(lines[at], cause)
    if (cities < 0).any():
        raise text.error(lines[cities.argmin()], f"there is no city {cities.min()}")
    tour = cities if (cities == 0).any() else cities - 1
    if fault := tour_fault(tour, n):
        culprit = np.ones(len(tour), np.bool_)
        culprit[np.unique(tour, return_index=True)[1]] = False
        culprit |= tour >= n
        raise text.error(lines[culprit.argmax()] if culprit.any() else indices[-1], fault)
    stated += [one for one in (*statements(text), *cost) if one.quantity == "length"]
    lengths = [{"length": other.tour_length(tour)} for _, other in roundings(instance)]
    if stated and not any(one.agrees(length) for one in stated for length in lengths):
        tell(text, stated[-1:], lengths[0])
    return from_home(tour)


def _expose_route(text: Lines) -> list[Statement]:
    """Vehicle routing solvers write "Route #1: ..." and leave out the depot, which is city 0.
    Return the cost that they state."""
    routes = {k: found for k, line in enumerate(text.lines) if (found := _ROUTE.fullmatch(line))}
    if len(routes) > 1:
        cause = f"this is a vehicle routing solution with {len(routes)} routes, not one tour"
        raise text.error(list(routes)[1], cause)
    for k, found in routes.items():
        text.lines[k] = found[1] if "0" in found[1].split() else f"0 {found[1]}"
    costs = ((k, re.fullmatch(r"(?i)cost:? *([\d.]+)", line)) for k, line in text.everything())
    return [Statement("length", cost[1], k) for k, cost in costs if cost and routes]


def _refuse_several(text: Lines, indices: list[int], n: int) -> None:
    """Of two lists, the second may be a packing, if it is in order."""
    if len(indices) < 2 or len(text.values(indices[0])) < n:
        return
    tours = sum(len(np.unique(text.values(index))) == n for index in indices)
    rising = (np.diff(text.values(indices[1])) > 0).all()
    packing = tours == 2 and rising and text.lines[indices[0]].startswith(("[", "("))
    if tours == len(indices) and not packing:
        raise text.error(indices[1], f"the file has {tours} tours, one a line; keep only one")


def _without_length(text: Lines, indices: list[int], n: int) -> tuple[list[int], list[Statement]]:
    """Set aside a first or last line with a number that can be no city, as the tour's length."""
    for index in (indices[0], indices[-1]) if len(indices) > 1 else ():
        values = text.values(index)
        if len(values) == 1 and (values[0] > n or values[0] % 1):
            rest = [other for other in indices if other != index]
            if sum((text.values(other) != -1).sum() for other in rest) >= n:
                return rest, [Statement("length", plain(values[0]), text.numbers[index])]
    return indices, []


def _edge_starts(text: Lines, indices: list[int], edges: list[Ints]) -> list[Ints]:
    """linkern writes the number of cities twice, and then an edge on each line."""
    for i, (index, edge) in enumerate(zip(indices, edges, strict=True)):
        if len(edge) != 3:
            raise text.error(index, f"expected 3 numbers (from, to, length), found {len(edge)}")
        if i and edge[0] != edges[i - 1][1]:
            raise text.error(index, "the edge does not start where the one before it ends")
    return [edge[:1] for edge in edges]


def write_tour(path: PathLike, instance: Instance, tour: ArrayLike) -> None:
    """Write a tour in the TSPLIB format."""
    cities = checked_tour(instance, tour)
    lines = [
        f"NAME : {' '.join(instance.name.split())}",
        f"COMMENT : Length = {instance.tour_length(cities):.15g}",
        "TYPE : TOUR",
        f"DIMENSION : {len(cities)}",
        "TOUR_SECTION",
        *map(str, (cities + 1).tolist()),
        "-1",
        "EOF\n",
    ]
    write_file(path, "\n".join(lines))
