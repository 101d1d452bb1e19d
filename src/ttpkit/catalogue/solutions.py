"""The best solutions that the package holds, in a file for each base.

docs/formats.md describes the files. Reading one needs no coordinates and no kernel.
"""

import functools
import math
import zipfile
import zlib
from collections.abc import Container, Mapping
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bytes, Ints
from ttpkit.catalogue.names import Name, parse_name
from ttpkit.catalogue.rebuild import items, random_stream
from ttpkit.catalogue.tables import DATA
from ttpkit.errors import InputError
from ttpkit.files import replacing
from ttpkit.model.solution import Solution

FORMAT, FOLDER = 1, DATA / "solutions"
_NEIGHBOURS = 10


class Stored(NamedTuple):
    """A solution, its objective, and the algorithm or the people who found it."""

    value: float
    source: str
    solution: Solution


def _neighbours(tours: list[Ints]) -> Ints:
    """List for each city those that the tours join it to most often. It fills up its own row."""
    n = len(tours[0])
    legs = [np.minimum(t[1:], t[:-1]) * np.int64(n) + np.maximum(t[1:], t[:-1]) for t in tours]
    edges, counts = np.unique(np.concatenate(legs), return_counts=True)
    ends = np.array(np.divmod(edges[counts > 1], n))
    order = np.lexsort((-np.tile(counts[counts > 1], 2), ends.ravel()))
    city, other = ends.ravel()[order], ends[::-1].ravel()[order]
    rank = np.arange(len(city)) - np.searchsorted(city, city)
    table, fits = np.arange(n).repeat(_NEIGHBOURS).reshape(n, -1), rank < _NEIGHBOURS
    table[city[fits], rank[fits]] = other[fits]
    return table


@functools.lru_cache(maxsize=1)
def _by_ratio(kind: str, count: int) -> Ints:
    return np.argsort(np.divide(*items(kind, random_stream(2 * count))), kind="stable")


def _item_order(name: Name, tour: Ints) -> Ints:
    """Sort the items by the stretch of the tour, and then by profit per weight. Within a stretch, a
    good packing takes nearly all above some ratio, so its flags form long runs."""
    stretch = np.empty(n := len(tour), np.uint8)
    stretch[tour] = np.arange(n) * (1 + math.isqrt(name.n_items) // 8) // n
    order = _by_ratio(name.kind, name.n_items)
    return order[np.argsort(np.tile(stretch[1:], name.per_city)[order], kind="stable")]


def _encoded(name: Name, solution: Solution, neighbours: Ints) -> tuple[Bytes, Bytes, Bytes]:
    """At each city, a bit says of each unvisited neighbour in turn whether it comes next. If none
    does, the tour jumps."""
    tour, places = solution.tour, np.empty_like(solution.tour)
    places[tour] = np.arange(len(tour))
    ahead = places[neighbours[tour[:-1]]] - places[tour[:-1], None]
    is_next, is_listed = ahead == 1, (ahead == 1).any(axis=1)
    last_asked = np.where(is_listed, is_next.argmax(axis=1), _NEIGHBOURS)
    answers = is_next[(ahead > 0) & (np.arange(_NEIGHBOURS) <= last_asked[:, None])]
    jumps = np.diff(tour)[~is_listed].astype("<i4").view(np.uint8)
    return np.packbits(answers), jumps, np.packbits(solution.picked[_item_order(name, tour)])


def _decoded(name: Name, neighbours: list[list[int]], parts: list[Bytes]) -> Solution:
    answers, jumps = iter(np.unpackbits(parts[0]).tobytes()), iter(parts[1].view("<i4").tolist())
    tour, unvisited = [city := 0], [True] * name.n_cities
    for _ in range(name.n_cities - 1):
        unvisited[city] = False
        for successor in neighbours[city]:
            if unvisited[successor] and next(answers):
                break
        else:
            successor = city + next(jumps)
        tour.append(city := successor)
    cities, picked = np.array(tour), np.empty(name.n_items, np.bool_)
    picked[_item_order(name, cities)] = np.unpackbits(parts[2], count=name.n_items)
    return Solution(cities, picked)


def _arrays(base: str, *keys: str) -> list[np.ndarray]:
    """Read some arrays of a base's file. They are empty if it has none yet."""
    if not (path := FOLDER / f"{base}.npz").exists():
        return [np.zeros(0, int) for _ in keys]
    try:
        with np.load(path) as file:
            if file["format"] <= FORMAT:
                return [file[key] for key in keys]
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError):
        raise InputError(f"{path}: is damaged; restore it from git, or install again") from None
    raise InputError(f"{path}: its format needs a newer ttpkit")


def stored_values(base: str) -> dict[str, tuple[float, str]]:
    """Return the value and the source of each solution of a base, without decoding any."""
    return {name: (value, source) for name, value, source in _arrays(base, "index")[0].tolist()}


def load(base: str, only: Container[str] | None = None) -> dict[str, Stored]:
    """Return the solutions of a base, or `only` some, by the names of their instances."""
    index, offsets, ends, content = _arrays(base, "index", "neighbours", "ends", "content")
    neighbours, parts = (offsets + np.arange(offsets.shape[-1])).T.tolist(), np.split(content, ends)
    return {
        name: Stored(value, source, _decoded(parse_name(name), neighbours, parts[k :: len(index)]))
        for k, (name, value, source) in enumerate(index.tolist())
        if only is None or name in only
    }


def save(base: str, stored: Mapping[str, Stored]) -> None:
    """Replace a base's file, atomically. This checks nothing: `add_solutions` does."""
    names = sorted(stored)
    neighbours = _neighbours([stored[name].solution.tour for name in names])
    each = [_encoded(parse_name(name), stored[name].solution, neighbours) for name in names]
    parts = [part for kind in zip(*each, strict=True) for part in kind]
    with replacing(FOLDER / f"{base}.npz") as stream:
        np.savez_compressed(
            stream,
            format=FORMAT,
            index=np.rec.fromrecords([(name, *stored[name][:2]) for name in names]),
            neighbours=(neighbours.T - np.arange(len(neighbours))).astype("<i4", order="C"),
            ends=np.cumsum([len(part) for part in parts]),
            content=np.concatenate(parts),
        )
