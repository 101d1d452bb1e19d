"""TSPLIB problems (Reinelt 1991): cities to make instances of, or for other tour programs."""

import csv
import itertools
import re

import numpy as np

from ttpkit.arrays import Floats
from ttpkit.errors import InputError
from ttpkit.files import PathLike, write_file
from ttpkit.formats.columns import is_numbering, titled_table
from ttpkit.formats.text import Lines, key_and_value, number, plain
from ttpkit.model.instance import METRICS, Instance

_SPAN_FOR_INTEGERS = 2**20
_DEGREES = ("lat(?:itude)?", "(?:lon|lng|long|longitude)")
_ROW = re.compile(r"\d\"?[,;\s]+\"?[-+]?\d")


def read_cities(path: PathLike) -> tuple[Floats, str]:
    """Return the coordinates in a TSPLIB or `.ttp` file, or in a plain table, in the order of
    their numbers if they have any, and its edge weight type. Whatever that is, they are points
    in the plane."""
    text = Lines(path)
    _warn_of_degrees(text)
    if (xy := _among_other_columns(text)) is not None:
        return xy, METRICS[0]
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
    wanted = ("NODE COORD SECTION", "DISPLAY DATA SECTION") if len(sections) > 1 else ("",)
    section = next((name for name in wanted if sections.get(name)), None)
    if section is None:
        what = "only a matrix of distances" if "EDGE WEIGHT SECTION" in sections else "no cities"
        raise InputError(f"{path}: it has {what}, and an instance needs coordinates")
    rows, (at, metric) = sections[section], stated.get("EDGE WEIGHT TYPE", (0, METRICS[0]))
    if metric.endswith("3D"):
        raise text.error(at, f"{metric} has three dimensions, and an instance two")
    if metric not in METRICS:
        text.warn(at, f"its {metric} distances are replaced by those between its points in a plane")
    if "FIXED EDGES SECTION" in sections:
        text.warn(stated["FIXED EDGES SECTION"][0], "the fixed edges are ignored")
    at, count = stated.get("DIMENSION", (0, ""))
    if count.isdecimal() and int(count) != len(rows):
        raise text.error(at, f"DIMENSION is {count}, but {len(rows)} cities are listed")
    if not section and len(text.values(rows[0])) == 2:
        return titled_table(text, rows, ("x", "y")), metric
    table = titled_table(text, rows, ("number", "x", "y"), stated[section][0] if section else None)
    if (table[:, 0] % 1).any() or len(np.unique(table[:, 0])) < len(table):
        raise text.error(rows[0], "expected a city's own number, then x and y, on each line")
    return table[np.argsort(table[:, 0]), 1:], metric


def _warn_of_degrees(text: Lines) -> None:
    """Titles stand above the first line with two numbers."""
    for line, words in itertools.takewhile(lambda one: not _ROW.search(one[1]), text.everything()):
        parted = re.sub("(?<=[a-z])(?=[A-Z])", " ", words).lower()
        if all(re.search(rf"(?<![a-z]){axis}(?![a-z])", parted) for axis in _DEGREES):
            cause = "latitudes and longitudes are taken as points in a plane, which distorts"
            text.warn_at(line, f"{cause} their distances; project them first, as to UTM")


def _among_other_columns(text: Lines) -> Floats | None:
    """Read a table that has other columns than a city's number, x and y: by its titles, or else by
    its only two columns of numbers beside the cities' names."""
    mark = next((mark for mark in ";\t," if mark in text.lines[0]), " ")
    rows = csv.reader(text.lines, delimiter=mark, skipinitialspace=True)
    first = [cell.strip().lower() for cell in next(rows)]
    columns = [k for axis in "xy" for k, title in enumerate(first) if title == axis]
    columns = columns or [
        k for k, t in enumerate(first) if re.match(f"({'|'.join(_DEGREES)})\\b", t)
    ]
    if titled := len(columns) == 2:
        if all(is_numbering(title) for k, title in enumerate(first) if k not in columns):
            if all(map(text.is_numeric, range(1, len(text.lines)))):
                return None
        elif "z" in first:
            text.warn(0, "the column z is ignored: cities lie in a plane")
    elif not (text.is_numeric(len(text.lines) - 1) or text.is_numeric(0)) and _ROW.search(
        text.lines[0]
    ):
        columns = [k for k, cell in enumerate(first) if re.fullmatch(r"[-+.,\de]*\d", cell)]
    if len(columns) != 2:
        return None
    xy = []
    for index, cells in enumerate(rows if titled else itertools.chain([first], rows), titled):
        with text.blame(index):
            if len(cells) != len(first):
                raise InputError(f"expected {len(first)} columns, found {len(cells)}")
            xy.append([number(cells[k]) for k in columns])
    return np.array(xy).reshape(-1, 2)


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
