"""Cities to make instances of, or for other tour programs: TSPLIB (Reinelt 1991), and tables."""

import re

import numpy as np

from ttpkit.arrays import Floats
from ttpkit.errors import InputError, blaming
from ttpkit.files import PathLike, write_file
from ttpkit.formats import grid
from ttpkit.formats.columns import is_title, titled_table
from ttpkit.formats.text import Lines, key_and_value, number, plain, read_text
from ttpkit.model.instance import METRICS, Instance, require_metric

_SPAN_FOR_INTEGERS = 2**20
_TSPLIB = re.compile(r"(?im)^\s*(NODE.COORD.SECTION|EDGE.WEIGHT.TYPE|DIMENSION[ \t:=]+\d+)\b")
_DEGREES = re.compile(
    r"(?=.*(Lat|(?<![a-z])(?i:lat))(?i:itud\w*)?(?![a-z])).*(?i:lo?ng?)|(?i:.*\bbreite.*länge)"
    r"|(?i:.*(°|\bdeg(rees)?\b))"
)
_UNIT = re.compile(r"[(\[]?([kcm]?m|ft|mi|px|met(er|re)s|units?)[)\]]?|[(\[]-[)\]]")
_PANDAS = (1, ["", "0", "1"])  # Its titles for columns without names.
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


def _rows(path: PathLike) -> grid.Rows:
    """Return the rows of the one table of numbers, without empty ones or the totals at its end."""
    tables = [[r for r in t.rows if any(r[1]) and r != _PANDAS] for t in grid.read_tables(path)]
    tables = [rows for rows in tables if any(grid.has_numbers(row) for _, row in rows)]
    titled = [t for t in tables if any(is_title(cell, "x") for _, row in t[:100] for cell in row)]
    if not tables:
        raise InputError(f"{path}: it has no cities, and an instance needs coordinates")
    rows, *others = titled or tables
    if others:
        raise InputError(f"{path}: several of its tables could be the cities; keep only one")
    while _SUMMARY.fullmatch(rows[-1][1][0]) and any(grid.has_numbers(r) for _, r in rows[:-1]):
        rows.pop()
    return rows


def _of_table(path: PathLike) -> Floats:
    """Take the columns titled x and y, or else the only columns of numbers. The cities' own
    numbers come first, if the table has nothing else."""
    rows = _rows(path)
    body = [k for k, (_, row) in enumerate(rows) if grid.has_numbers(row)]
    top = (k for k, (_, row) in enumerate(rows[:100]) if any(is_title(one, "x") for one in row))
    start, last = next(top, body[0] - 1) + 1, rows[body[-1]][1]
    titles = rows[start - 1][1] if start else []
    columns = [k for axis in "xy" for k, cell in enumerate(titles) if is_title(cell, axis)]
    said = [titles[k] for k in columns] if columns[1:] else [" ".join(r) for _, r in rows[:start]]
    if _DEGREES.match(" ".join(said)):
        raise InputError(f"{path}: {_PROJECT}")
    if len(columns) != 2:
        columns = [k for k, cell in enumerate(last) if grid.NUMBER.fullmatch(cell)]
    elif len(last := titles) == 3 and all(map(grid.NUMBER.fullmatch, rows[body[-1]][1])):
        columns = [k for k, cell in enumerate(titles) if is_title(cell, "number")] + columns
    axes = [cell for k, cell in enumerate(titles) if k in columns[-2:]]
    other = any(is_title(cell, name) for cell in axes for name in ("number", "weight", "profit"))
    if len(columns) not in (2, 3) or other or "z" in map(str.lower, titles):
        raise InputError(f"{path}: cities lie in a plane, so give columns x and y, and no z")
    start += start < body[0] and sum(bool(_UNIT.fullmatch(cell)) for cell in rows[start][1]) > 1
    spelt = [row[k] for _, row in rows[start:] for k in columns[-2:] if row[k:]]
    mark, dotted = grid.decimal_mark(spelt), [cell for cell in spelt if "." in cell]
    doubtful = dotted and not mark and not grid.SPREADSHEET.search(str(path))
    if doubtful and any(re.fullmatch(r"\d{3}", cell) for cell in spelt):
        raise InputError(f"{path}: {dotted[0]!r} is ambiguous: does its point group thousands?")
    table, width = [], max(k for k, cell in enumerate(last, 1) if cell)
    for line, row in (one for one in rows[start:] if one[1][1:] or grid.has_numbers(one[1])):
        with blaming(f"{path}, line {line}"):
            if len(row) < width or grid.has_numbers(row[width:]):
                raise InputError(f"expected {width} columns: is a comma inside a number?")
            cells = (grid.spelt_plainly(row[k], ",") if mark == "," else row[k] for k in columns)
            table.append([number(cell) for cell in cells])
    cities = np.array(table).reshape(-1, len(columns))
    is_numbered = titles[:1] == [""] or any(is_title(cell, "number") for cell in titles)
    if columns[2:] and not is_numbered and np.ptp(cities[:, 0]) > 2 * len(cities):
        raise InputError(f"{path}: which of its three columns are x and y? Give them those titles")
    return cities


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
