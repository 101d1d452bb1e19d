"""TSPLIB problems (Reinelt 1991): cities to make instances of, or for other tour programs."""

import re

import numpy as np

from ttpkit.arrays import Floats
from ttpkit.errors import InputError
from ttpkit.files import PathLike, write_file
from ttpkit.formats.columns import is_numbering, titled_table
from ttpkit.formats.text import Lines, key_and_value, number, plain
from ttpkit.model.instance import METRICS, Instance

_SPAN_FOR_INTEGERS = 2**20


def read_cities(path: PathLike) -> tuple[Floats, str]:
    """Return the coordinates in a TSPLIB or `.ttp` file, or in a plain table, in the order of
    their numbers if they have any, and its edge weight type. Whatever that is, they are points
    in the plane."""
    text = Lines(path)
    if (xy := _columns_x_and_y(text)) is not None:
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


def _columns_x_and_y(text: Lines) -> Floats | None:
    """Read a table that has other columns than a city's number, x and y."""
    split = re.compile(next((mark for mark in ";\t," if mark in text.lines[0]), " +")).split
    titles = [title.strip('" ').lower() for title in split(text.lines[0])]
    others = [title for title in titles if title not in ("x", "y")]
    if not {"x", "y"} <= {*titles} or all(map(is_numbering, others)):
        return None
    if "z" in others:
        text.warn(0, "the column z is ignored: cities lie in a plane")
    xy = []
    for index, line in enumerate(text.lines[1:], 1):
        with text.blame(index):
            if len(cells := split(line)) != len(titles):
                raise InputError(f"expected {len(titles)} columns, found {len(cells)}")
            xy.append([number(cells[titles.index(axis)].strip('"')) for axis in "xy"])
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
