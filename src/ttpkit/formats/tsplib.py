"""Cities to make instances of, or for other tour programs: TSPLIB (Reinelt 1991), and tables."""

import re

import numpy as np

from ttpkit.arrays import Floats
from ttpkit.errors import InputError
from ttpkit.files import PathLike, write_file
from ttpkit.formats import grid
from ttpkit.formats.columns import is_title, titled_table
from ttpkit.formats.text import Lines, key_and_value, number, plain, read_text
from ttpkit.model.instance import METRICS, Instance, require_metric

_SPAN_FOR_INTEGERS = 2**20
_TSPLIB = re.compile(r"(?im)^\s*(NODE.COORD.SECTION|EDGE.WEIGHT.TYPE|DIMENSION)\b")
_DEGREES = re.compile(r"(?=.*(Lat|(?<![a-z])(?i:lat))(?i:itude)?(?![a-z])).*(?i:lo?ng?(itude)?)")
_SUMMARY = re.compile(r"(?i)(totals?|sum|mean|average):?")
_PROJECT = "latitudes and longitudes are no points in a plane; project them to x and y, as in UTM"


def read_cities(path: PathLike) -> tuple[Floats, str]:
    """Return the coordinates in a TSPLIB or `.ttp` file, or in a table, in the order of their
    numbers if they have any, and the edge weight type."""
    is_table = grid.SPREADSHEET.search(str(path)) or not _TSPLIB.search(read_text(path))
    table, metric = (_of_table(path), METRICS[0]) if is_table else _of_tsplib(Lines(path))
    if table.shape[1] == 2:
        return table, metric
    if (table[:, 0] % 1).any() or len(np.unique(table[:, 0])) < len(table):
        raise InputError(f"{path}: expected a city's own number, then x and y, on each line")
    return table[np.argsort(table[:, 0]), 1:], metric


def _of_tsplib(text: Lines) -> tuple[Floats, str]:
    keys = {k: key_and_value(line) for k, line in enumerate(text.lines) if not text.is_numeric(k)}
    stated = {key.partition("(")[0].strip(): (k, value) for k, (key, value) in keys.items()}
    at, metric = stated.get("EDGE WEIGHT TYPE", (0, METRICS[0]))
    with text.blame(at):
        require_metric(metric := metric.upper())
    start, _ = stated.get("NODE COORD SECTION", (at, ""))
    ends = [k for key, (k, _) in stated.items() if k > start and key.endswith("SECTION")]
    rows = [k for k in range(start, min(ends, default=len(text.lines))) if k not in keys]
    if rows and _DEGREES.match(text.above(rows[0])):
        raise text.error(start, _PROJECT)
    at, count = stated.get("DIMENSION", (0, ""))
    if count.isdecimal() and int(count) != len(rows):
        raise text.error(at, f"DIMENSION is {count}, but {len(rows)} cities are listed")
    numbered = not rows or "NODE COORD SECTION" in stated or len(text.values(rows[0])) > 2
    return titled_table(text, rows, ("number", "x", "y")[not numbered :], start), metric


def _of_table(path: PathLike) -> Floats:
    """Take the columns titled x and y, or else the only columns of numbers. The cities' own
    numbers come first, if the table has nothing else."""
    rows = [(k, row) for table in grid.read_tables(path) for k, row in table.rows if any(row)]
    rows = [(k, row) for k, row in rows if not _SUMMARY.fullmatch(row[0])]
    body = [k for k, (_, row) in enumerate(rows) if grid.has_numbers(row) and row != ["", "0", "1"]]
    if not body:
        raise InputError(f"{path}: it has no cities, and an instance needs coordinates")
    top = (k for k, (_, row) in enumerate(rows[:100]) if any(is_title(one, "x") for one in row))
    start, last = next(top, body[0] - 1) + 1, rows[body[-1]][1]
    titles = rows[start - 1][1] if start else []
    columns = [k for axis in "xy" for k, cell in enumerate(titles) if is_title(cell, axis)]
    if len(columns) != 2:
        if any(_DEGREES.match(" ".join(row)) for _, row in rows[:start]):
            raise InputError(f"{path}: {_PROJECT}")
        columns = [k for k, cell in enumerate(last) if grid.NUMBER.fullmatch(cell)]
    elif len(last := titles) == 3 and all(map(grid.NUMBER.fullmatch, rows[body[-1]][1])):
        columns = [k for k, cell in enumerate(titles) if is_title(cell, "number")] + columns
    if len(columns) not in (2, 3) or "z" in map(str.lower, titles):
        raise InputError(f"{path}: cities lie in a plane, so give columns x and y, and no z")
    spelt = [row[k] for _, row in rows[start:] for k in columns[-2:] if row[k:]]
    mark, dotted = grid.decimal_mark(spelt), [cell for cell in spelt if "." in cell]
    if dotted and not mark and any(re.fullmatch(r"\d{3}", cell) for cell in spelt):
        raise InputError(f"{path}: {dotted[0]!r} is ambiguous: does its point group thousands?")
    table, width = [], max(k for k, cell in enumerate(last, 1) if cell)
    for line, row in (one for one in rows[start:] if one[1][1:] or grid.has_numbers(one[1])):
        try:
            if len(row) < width or grid.has_numbers(row[width:]):
                raise InputError(f"expected {width} columns: is a comma inside a number?")
            cells = (grid.spelt_plainly(row[k], ",") if mark == "," else row[k] for k in columns)
            table.append([number(cell) for cell in cells])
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
