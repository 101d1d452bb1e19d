"""The `.ttp` format of Polyakovskiy et al. (2014)."""

from collections.abc import Iterable, Mapping

import numpy as np

from ttpkit.arrays import Bools, Floats
from ttpkit.errors import InputError, require_count, require_number, require_positive
from ttpkit.files import PathLike
from ttpkit.formats.text import Lines, key_and_value, number, plain, stem
from ttpkit.model.instance import (
    MAX_CITIES,
    MAX_COORDINATE,
    MAX_ITEMS,
    MAX_VALUE,
    Instance,
    require_metric,
)

_CITIES, _ITEMS = "NODE COORD SECTION", "ITEMS SECTION"
_COUNTS = {"DIMENSION": (2, MAX_CITIES), "NUMBER OF ITEMS": (0, MAX_ITEMS)}
_NUMBERS = (*_COUNTS, "CAPACITY OF KNAPSACK", "MIN SPEED", "MAX SPEED", "RENTING RATIO")


def read_instance(path: PathLike) -> Instance:
    """Read a `.ttp` file. Cities go by their numbers; items stay in file order."""
    text = Lines(path)
    header, metric, rows = _sections(text)
    cities = _counted(text, rows, _CITIES, header, "DIMENSION", ("number", "x", "y"))
    items = _counted(
        text, rows, _ITEMS, header, "NUMBER OF ITEMS", ("number", "profit", "weight", "city")
    )

    def refuse(section: str, bad: Bools, values: Floats, cause: str) -> None:
        if bad.any():
            row = int(bad.argmax())
            raise text.error(rows[section][row], cause.format(plain(values[row])))

    n, labels = len(cities), cities[:, 0]
    first = 0 if labels.min() == 0 and labels.max() < n else 1
    for section, values, cause in (
        (_CITIES, labels, "city number {} is out of range"),
        (_ITEMS, items[:, 3], "the item lies in city {}, which does not exist"),
    ):
        bad = (values != np.floor(values)) | (values < first) | (values >= first + n)
        refuse(section, bad, values, f"{cause}: cities are {first} to {first + n - 1}")
    repeated = np.ones(n, np.bool_)
    repeated[np.unique(labels, return_index=True)[1]] = False
    refuse(_CITIES, repeated, labels, "city {} is listed twice")
    reach = np.abs(cities[:, 1:]).max(axis=1)
    refuse(_CITIES, reach > MAX_COORDINATE, reach, f"a coordinate is beyond {MAX_COORDINATE:g}")
    for values, what in ((items[:, 1], "profit"), (items[:, 2], "weight")):
        bad = (values < 0) | (values > MAX_VALUE)
        refuse(_ITEMS, bad, values, f"the {what} {{}} is not from 0 to {MAX_VALUE:g}")
    _refuse_cut_number(text, rows[_ITEMS], items[:, 3], n)

    return Instance(
        coordinates=cities[np.argsort(labels), 1:],
        profits=items[:, 1],
        weights=items[:, 2],
        item_cities=items[:, 3].astype(np.int32) - first,
        capacity=header["CAPACITY OF KNAPSACK"],
        renting_ratio=header["RENTING RATIO"],
        min_speed=header["MIN SPEED"],
        max_speed=header["MAX SPEED"],
        edge_weight_type=metric,
        name=stem(path),
    )


def _sections(text: Lines) -> tuple[dict[str, float], str, dict[str, list[int]]]:
    """Return the header's numbers, the edge weight type, and the lines of each section."""
    header: dict[str, float] = {}
    metric = "CEIL_2D"
    rows: dict[str, list[int]] = {}
    current: list[int] = []
    for index, line in enumerate(text.lines):
        if text.is_numeric(index):
            current.append(index)
            continue
        key, value = key_and_value(line)
        with text.blame(index):
            if section := next((s for s in (_CITIES, _ITEMS) if key.startswith(s)), None):
                current = rows.setdefault(section, [])
            elif key == "EDGE WEIGHT TYPE":
                require_metric(metric := value.upper())
            elif key in _NUMBERS:
                found = _header_number(key, value)
                if header.setdefault(key, found) != found:
                    raise InputError(f"{key} is given twice, with different values")
                if header.get("MIN SPEED", 0) > header.get("MAX SPEED", np.inf):
                    raise InputError("MIN SPEED exceeds MAX SPEED")
            elif key.endswith("SECTION"):
                current = []
    if missing := [key for key in _NUMBERS if key not in header]:
        where = min((lines[0] - 1 for lines in rows.values() if lines), default=len(text.lines))
        raise text.error(where, f"the header lacks {', '.join(missing)}")
    return header, metric, rows


def _header_number(key: str, value: str) -> float:
    found = number(value.split("#")[0])
    if key in _COUNTS:
        return require_count(key, int(found) if found == int(found) else found, *_COUNTS[key])
    if key == "RENTING RATIO":
        return require_number(key, found, 0, MAX_VALUE)
    return require_positive(key, found, MAX_VALUE)


def _counted(
    text: Lines,
    rows: dict[str, list[int]],
    section: str,
    header: dict[str, float],
    key: str,
    columns: tuple[str, ...],
) -> Floats:
    lines, count = rows.setdefault(section, []), int(header[key])
    table = text.table(lines, columns)
    if len(lines) != count:
        where = lines[min(count, len(lines) - 1)] if lines else len(text.lines)
        hint = ": is the file cut short?" if len(lines) < count else ""
        raise text.error(where, f"{key} is {count}, but {len(lines)} are listed{hint}")
    return table


def _refuse_cut_number(text: Lines, rows: list[int], cities: Floats, n: int) -> None:
    """Catch a file cut inside its very last number, which leaves every count right.

    It shows when the items go round the cities in turn, as in the benchmark, and the last one,
    with no line end after it, has only the first digits of the next city.
    """
    if not text.unterminated or len(rows) < 3 or rows[-1] != len(text.lines) - 1:
        return
    turn = np.arange(len(cities)) % (n - 1) + 2
    found, due = plain(cities[-1]), str(turn[-1])
    if (cities[:-1] == turn[:-1]).all() and found != due and due.startswith(found):
        cause = f"the file ends in city {found}, where {due} is due: is it cut short?"
        raise text.error(rows[-1], f"{cause} If not, end the line")


def ttp_bytes(header: Mapping[str, str], coordinates: Iterable[str], instance: Instance) -> bytes:
    """Lay out a file exactly as the benchmark does; `coordinates` are "x<tab>y" per city."""
    columns = (instance.profits, instance.weights, instance.item_cities + 1)
    profits, weights, cities = (
        column.astype(np.int64).tolist() if (column % 1 == 0).all() else map(plain, column)
        for column in columns
    )
    lines = [
        f"PROBLEM NAME: \t{header['name']}",
        f"KNAPSACK DATA TYPE: {header['kind']}",
        f"DIMENSION:\t{instance.n_cities}",
        f"NUMBER OF ITEMS: \t{instance.n_items}",
        f"CAPACITY OF KNAPSACK: \t{plain(instance.capacity)}",
        f"MIN SPEED: \t{plain(instance.min_speed)}",
        f"MAX SPEED: \t{plain(instance.max_speed)}",
        f"RENTING RATIO: \t{header['ratio']}",
        f"EDGE_WEIGHT_TYPE:\t{instance.edge_weight_type}",
        "NODE_COORD_SECTION\t(INDEX, X, Y): ",
        *(f"{i}\t{xy}" for i, xy in enumerate(coordinates, 1)),
        "ITEMS SECTION\t(INDEX, PROFIT, WEIGHT, ASSIGNED NODE NUMBER): ",
        *(
            f"{i}\t{profit}\t{weight}\t{city}"
            for i, (profit, weight, city) in enumerate(
                zip(profits, weights, cities, strict=True), 1
            )
        ),
        "",
    ]
    return "\r\n".join(lines).encode()


def instance_bytes(instance: Instance) -> bytes:
    """Lay out any instance as a `.ttp` file that reads back exactly."""
    name = " ".join(instance.name.split())
    header = {"name": name, "kind": "unknown", "ratio": plain(instance.renting_ratio)}
    coordinates = (f"{plain(x)}\t{plain(y)}" for x, y in instance.coordinates.tolist())
    return ttp_bytes(header, coordinates, instance)
