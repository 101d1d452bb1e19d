"""Cities to make instances of, or for other tour programs: TSPLIB (Reinelt 1991), and tables."""

import re

import numpy as np

from ttpkit.arrays import Floats
from ttpkit.errors import InputError
from ttpkit.files import PathLike, write_file
from ttpkit.formats.columns import is_title, titled_table
from ttpkit.formats.grid import (
    NUMBER,
    SPREADSHEET,
    decimal_mark,
    has_numbers,
    read_tables,
    spelt_plainly,
)
from ttpkit.formats.text import Lines, key_and_value, number, plain, read_text
from ttpkit.model.instance import METRICS, Instance

_SPAN_FOR_INTEGERS = 2**20
_MOST_TITLES = 100
_TSPLIB = re.compile(r"(?im)^\s*(\w+[_ ]\w+[_ ]SECTION|DIMENSION|EDGE.WEIGHT.TYPE)\b")
_DEGREES = re.compile(r"(?=.*(\b|_)(?i:lat(itude)?)(?![a-z])).*(?i:lo?ng?(itude)?)(?![a-z])")
_PROJECT = "are not distances in a plane; project the cities to x and y first, as to UTM"


def read_cities(path: PathLike) -> tuple[Floats, str]:
    """Return the coordinates in a TSPLIB or `.ttp` file, or in a table, in the order of their
    numbers if they have any, and the edge weight type."""
    if SPREADSHEET.search(str(path)) or not _TSPLIB.search(source := read_text(path)):
        table, metric = _of_table(path), METRICS[0]
    else:
        table, metric = _of_tsplib(Lines(path, source))
    if table.shape[1] == 2:
        return table, metric
    if (table[:, 0] % 1).any() or len(np.unique(table[:, 0])) < len(table):
        raise InputError(f"{path}: expected a city's own number, then x and y, on each line")
    return table[np.argsort(table[:, 0]), 1:], metric


def _of_tsplib(text: Lines) -> tuple[Floats, str]:
    stated: dict[str, tuple[int, str]] = {}
    sections: dict[str, list[int]] = {"": []}
    current = sections[""]
    for index, line in enumerate(text.lines):
        if text.is_numeric(index):
            current.append(index)
            continue
        key, value = key_and_value(line)
        name = key.partition("(")[0].strip()
        stated[name] = (index, value.upper())
        current = sections.setdefault(name, []) if name.endswith("SECTION") else current
    at, metric = stated.get("EDGE WEIGHT TYPE", (0, METRICS[0]))
    if metric not in METRICS:
        raise text.error(at, f"{metric} distances {_PROJECT}; the types are {', '.join(METRICS)}")
    section = "NODE COORD SECTION" if len(sections) > 1 else ""
    if not (rows := sections.get(section)):
        raise InputError(f"{text.name}: it has no cities, and an instance needs coordinates")
    if _DEGREES.match(text.above(rows[0])):
        raise text.error(rows[0], f"latitudes and longitudes {_PROJECT}")
    if "FIXED EDGES SECTION" in sections:
        text.warn(stated["FIXED EDGES SECTION"][0], "the fixed edges are ignored")
    at, count = stated.get("DIMENSION", (0, ""))
    if count.isdecimal() and int(count) != len(rows):
        raise text.error(at, f"DIMENSION is {count}, but {len(rows)} cities are listed")
    columns = ("number", "x", "y")[not section and len(text.values(rows[0])) == 2 :]
    return titled_table(text, rows, columns, stated[section][0] if section else None), metric


def _of_table(path: PathLike) -> Floats:
    """Take the columns titled x and y, or else the only columns of numbers. The cities' own
    numbers come first, if the table has nothing else."""
    tables = [table for table in read_tables(path) if any(any(row) for _, row in table.rows)]
    if len(tables) != 1:
        raise InputError(f"{path}: expected one table of cities, found {len(tables)}")
    rows = [(k, row) for k, row in tables[0].rows if any(row)]
    body = [(k, row) for k, row in rows if has_numbers(row) and row != ["", "0", "1"]]
    if not body:
        raise InputError(f"{path}: it has no cities, and an instance needs coordinates")
    top = [(k, row) for k, row in rows[:_MOST_TITLES] if any(is_title(cell, "x") for cell in row)]
    start, titles = top[0] if top else (body[0][0] - 1, [])
    columns = [k for axis in "xy" for k, cell in enumerate(titles) if is_title(cell, axis)]
    if len(columns) != 2:
        if any(_DEGREES.match(" ".join(row)) for k, row in rows if k <= start):
            raise InputError(f"{path}: latitudes and longitudes {_PROJECT}")
        columns = [k for k, cell in enumerate(body[-1][1]) if NUMBER.fullmatch(cell)]
    elif len(titles) == 3 and all(NUMBER.fullmatch(cell) for cell in body[-1][1]):
        other = 3 - sum(columns)
        columns = [other] * is_title(titles[other], "number") + columns
    if len(columns) not in (2, 3) or "z" in map(str.lower, titles):
        raise InputError(f"{path}: cities lie in a plane, so give columns x and y, and no z")
    rows = [(k, row) for k, row in rows if k > start and (row[1:] or has_numbers(row))]
    commas = decimal_mark([cell for _, row in rows for cell in row if "," in cell]) == ","
    table, width = [], len(titles or body[-1][1])
    for line, row in rows:
        try:
            if len(row) != width or (
                titles and any(row[k] for k in range(columns[-1] + 1, width) if not titles[k])
            ):
                raise InputError(f"expected {width} columns: is a comma inside a number?")
            table.append(
                [number(spelt_plainly(row[k], ",") if commas else row[k]) for k in columns]
            )
        except InputError as error:
            raise InputError(f"{path}, line {line}: {error}") from None
    return np.array(table).reshape(-1, len(columns))


def write_tsplib(path: PathLike, instance: Instance) -> None:
    """Write the cities and the edge weight type. Tour programs count in integers, so for unrounded
    distances the cities are scaled until rounding hardly matters."""
    xy, metric = instance.coordinates, instance.edge_weight_type
    if metric == "EXACT_2D":
        xy = (xy - xy.min(axis=0)) * (_SPAN_FOR_INTEGERS / (np.ptp(xy, axis=0).max() or 1))
        metric = "EUC_2D"
    lines = [
        "NAME : cities",
        "TYPE : TSP",
        f"DIMENSION : {instance.n_cities}",
        f"EDGE_WEIGHT_TYPE : {metric}",
        "NODE_COORD_SECTION",
        *(f"{i} {plain(x)} {plain(y)}" for i, (x, y) in enumerate(xy.tolist(), 1)),
        "EOF\n",
    ]
    write_file(path, "\n".join(lines))
