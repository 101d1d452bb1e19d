"""Tour files: TSPLIB, linkern's edge list, or a plain list of cities."""

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.files import PathLike, write_file
from ttpkit.formats.text import Lines, key_and_value
from ttpkit.model.instance import Instance
from ttpkit.model.solution import checked_tour, from_home, tour_fault


def read_tour(path: PathLike, instance: Instance) -> Ints:
    """Read a tour, counted from 0 or 1 and starting anywhere; return it from city 0.

    A solution file will do as well: its first list is the tour.
    """
    text, n = Lines(path), instance.n_cities
    keys = [None if text.is_numeric(i) else key_and_value(s) for i, s in enumerate(text.lines)]
    start = 0
    for index, entry in enumerate(keys):
        if entry and entry[0] == "DIMENSION" and entry[1].isdecimal() and int(entry[1]) != n:
            raise text.error(index, f"the tour has {entry[1]} cities, the instance {n}")
        if entry and entry[0] == "TOUR SECTION":
            start = index
    indices = [index for index in range(start, len(keys)) if keys[index] is None]
    if not indices:
        raise text.error(len(keys), "no tour found")
    if text.lines[indices[0]].startswith("["):
        indices = indices[:1]
    rows = [text.whole(index) for index in indices]
    if _is_edge_list(rows):
        indices, rows = indices[1:], _edge_starts(text, indices[1:], rows[1:])
    cities = np.concatenate(rows)
    lines = np.repeat(indices, [len(row) for row in rows])
    if (cities == -1).any():
        cities = cities[: (cities == -1).argmax()]
    if len(cities) == n + 1 and cities[0] == cities[-1]:
        cities = cities[:-1]
    elif len(cities) == n + 1 and cities[0] == n:  # Concorde puts the count first.
        cities, lines = cities[1:], lines[1:]
    if (cities < 0).any():
        raise text.error(lines[cities.argmin()], f"there is no city {cities.min()}")
    tour = cities if (cities == 0).any() else cities - 1
    if fault := tour_fault(tour, n):
        culprit = np.ones(len(tour), np.bool_)
        culprit[np.unique(tour, return_index=True)[1]] = False
        culprit |= tour >= n
        raise text.error(lines[culprit.argmax()] if culprit.any() else indices[-1], fault)
    return from_home(tour)


def _is_edge_list(rows: list[Ints]) -> bool:
    return len(rows) > 1 and len(rows[0]) == 2 and rows[0][0] == rows[0][1] and len(rows[1]) == 3


def _edge_starts(text: Lines, indices: list[int], edges: list[Ints]) -> list[Ints]:
    for i, (index, edge) in enumerate(zip(indices, edges, strict=True)):
        if len(edge) != 3:
            raise text.error(index, f"expected 3 numbers (from, to, length), found {len(edge)}")
        if i and edge[0] != edges[i - 1][1]:
            raise text.error(index, "the edge does not start where the one before it ends")
    return [edge[:1] for edge in edges]


def write_tour(path: PathLike, instance: Instance, tour: Ints) -> None:
    """Write a tour in the TSPLIB format."""
    tour = checked_tour(instance, tour)
    lines = [
        f"NAME : {' '.join(instance.name.split())}",
        f"COMMENT : Length = {instance.tour_length(tour):.0f}",
        "TYPE : TOUR",
        f"DIMENSION : {len(tour)}",
        "TOUR_SECTION",
        *map(str, (tour + 1).tolist()),
        "-1",
        "EOF",
        "",
    ]
    write_file(path, "\n".join(lines))
