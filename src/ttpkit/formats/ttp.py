"""The `.ttp` format of Polyakovskiy et al. (2014)."""

import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Floats
from ttpkit.errors import InputError, require_count, require_number, require_positive
from ttpkit.files import PathLike, protect
from ttpkit.formats.columns import titled_table
from ttpkit.formats.text import Lines, key_and_value, number, plain, stem
from ttpkit.model.instance import (
    MAX_CITIES,
    MAX_COORDINATE,
    MAX_ITEMS,
    MAX_VALUE,
    METRICS,
    Instance,
    require_metric,
)

_CITIES, _ITEMS = "NODE COORD SECTION", "ITEMS SECTION"
_COUNTS = {"DIMENSION": (2, MAX_CITIES), "NUMBER OF ITEMS": (0, MAX_ITEMS)}
_NUMBERS = (*_COUNTS, "CAPACITY OF KNAPSACK", "MIN SPEED", "MAX SPEED", "RENTING RATIO")
_COLUMNS = {_CITIES: ("number", "x", "y"), _ITEMS: ("number", "profit", "weight", "city")}
_DESCRIPTIVE = re.compile(
    r"(?!.*\b(DUE|RELEASE|DEADLINE|START|END|NODES?|CITY|MAX|MIN|LIMIT|BEFORE)\b)"
    r".*\b(NAME|TITLE|COMMENTS?|NOTES?|DESCRIPTION|AUTHORS?|SOURCE|DATE|YEAR|VERSION|SEED|LICEN[CS]E"
    r"|CREATED|GENERATED|EXPORTED|BEST|OPTIMUM|OPTIMAL|DATA TYPE|DISPLAY DATA|HTTPS?"
    r"|PROJECT|REPORT|CONTACT|E-?MAIL|URL|REFERENCE|REMARKS?|COPYRIGHT|UNITS?)\b.*"
)
_HARMLESS = {"TYPE": r"T[ST]P( .*)?", "NODE COORD TYPE": "TWOD.*", "EDGE WEIGHT FORMAT": "FUNCTION"}
"""Lines of a header that cannot change the answer: by their key, or by their key and value."""


class _Layout(NamedTuple):
    """The header's numbers and their lines, the edge weight type, and each section's lines."""

    header: dict[str, float]
    stated_on: dict[str, int]
    metric: str
    headings: dict[str, int]
    rows: dict[str, list[int]]


def read_instance(path: PathLike) -> Instance:
    """Read a `.ttp` file. Cities go by their numbers; items stay in file order."""
    text = Lines(path)
    header, _, metric, _, rows = layout = _layout(text)
    cities = _counted(text, layout, _CITIES, "DIMENSION")
    items = _counted(text, layout, _ITEMS, "NUMBER OF ITEMS")
    _check_points(text, layout, items[:, 2])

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
    numbers = items[:, 0] - items[:, 0].min(initial=1)
    if (falls := np.diff(numbers) < 0).any() and (np.sort(numbers) == range(len(items))).all():
        cause = "the items are not in the order of their numbers, so a solution could mean either"
        raise text.error(rows[_ITEMS][falls.argmax() + 1], f"{cause}; sort or renumber them")
    protect(path, "instance")
    with text.blame(layout.headings[_CITIES]):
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


def _layout(text: Lines) -> _Layout:
    """Sort the lines, and refuse any that could change the answer but is not understood."""
    header: dict[str, float] = {}
    stated_on, headings, metrics = dict[str, int](), dict[str, int](), set[str]()
    rows: dict[str, list[int]] = {_CITIES: [], _ITEMS: []}
    stray: list[int] = []
    current, ignored = stray, dict[int, str]()
    for index, line in enumerate(text.lines):
        if text.is_numeric(index):
            current.append(index)
            continue
        key, value = key_and_value(line)
        with text.blame(index):
            if section := next((s for s in rows if key.startswith(s)), None):
                current, headings[section] = rows[section], index
            elif key.startswith("EDGE WEIGHT TYPE"):
                metric = (value or line.split()[-1]).split("#")[0].strip().upper()
                if metric not in METRICS and (other := _foreign_format(text, ["NUMBER OF ITEMS"])):
                    raise InputError(other)
                metrics.add(require_metric(metric))
                if len(metrics) > 1:
                    raise InputError("EDGE_WEIGHT_TYPE is given twice, with different values")
            elif key in _NUMBERS:
                found, stated_on[key] = _header_number(key, value), index
                if header.setdefault(key, found) != found:
                    raise InputError(f"{key} is given twice, with different values")
                if header.get("MIN SPEED", 0) > header.get("MAX SPEED", np.inf):
                    raise InputError("MIN SPEED exceeds MAX SPEED")
            elif section_name := re.match(r"(.* SECTION)\b *(\(|$)", key):
                current = []
                ignored |= {} if _DESCRIPTIVE.match(key) else {index: section_name[1]}
            elif key and value and not _DESCRIPTIVE.match(key):
                harmless = key in _HARMLESS and re.fullmatch(_HARMLESS[key], value.upper())
                ignored |= {} if harmless else {index: f"{key} ({value[:30]})"}
    if missing := [key for key in _NUMBERS if key not in header]:
        if other := _foreign_format(text, missing):
            raise InputError(f"{text.name}: {other}")
        where = min((lines[0] - 1 for lines in rows.values() if lines), default=len(text.lines))
        hint = f"; {ignored[min(ignored)]} is not one of its keys" if ignored else ""
        cut = "" if any(rows.values()) else ": is the file cut short?"
        raise text.error(where, f"the header lacks {', '.join(missing)}{hint or cut}")
    if stray and not rows[_CITIES]:
        raise text.error(stray[0], "these numbers have no NODE_COORD_SECTION line above them")
    for index, what in ignored.items():
        cause = f"{what} is no part of the TTP, and may define another problem"
        raise text.error(index, f"{cause}; if it does not, remove it or put # before it")
    if loose := [k for k in stray if not re.search("[A-Za-z]{2}|\\d[-/:]\\d", text.lines[k])]:
        raise text.error(loose[0], "these numbers are in no section")
    return _Layout(header, stated_on, metrics.pop() if metrics else "", headings, rows)


def _foreign_format(text: Lines, missing: Collection[str]) -> str | None:
    """Say what a file is that lacks these keys of a `.ttp` header, if that can be told."""
    if "RENTING RATIO" in missing and text.has("MAX TIME"):
        return "MAX TIME and no rent mark a file of the Thief Orienteering Problem, not of the TTP"
    if "NUMBER OF ITEMS" not in missing or text.has(_ITEMS):
        return None
    if text.has("TOUR SECTION"):
        return "this is a tour, not an instance"
    if text.has("DEMAND SECTION"):
        return "this is a vehicle routing problem, not a TTP instance"
    if text.has(_CITIES) or text.has("EDGE WEIGHT SECTION"):
        return "this is a TSPLIB file, with cities but no items; `ttpkit generate` adds some"
    if (first := text.lines[0]).startswith("{"):
        return "this is JSON; an instance must be in the .ttp format, or be built as an Instance"
    if first.startswith("["):
        return "this looks like a solution; the instance comes first"
    widths = [len(line.split()) for line in text.lines[:12]]
    if first.isdecimal() and widths[:3] == [1, 1, 1] and int(first) in widths[3:] and first != "1":
        return "this is the distance-matrix format of Bonyadi et al. (2013), which is not supported"
    if all(map(text.is_numeric, range(len(text.lines)))):
        return "it has only numbers, and no .ttp header; `ttpkit generate` makes instances"
    return None


def _check_points(text: Lines, layout: _Layout, weights: Floats) -> None:
    """Coordinates are numbers of one kind, and the capacity, profits and weights of another. Points
    are decimal if all numbers of a kind have one, or if else most items would not fit."""
    lines, rows = text.lines, layout.rows
    stated = [lines[k].split("#")[0] for k in layout.stated_on.values()]
    groups = [rows[_CITIES], [layout.stated_on["CAPACITY OF KNAPSACK"], *rows[_ITEMS]]]
    spaced = (lines[k] for section in rows.values() for k in section if "," in lines[k])
    spaced = (line for line in spaced if re.search(r"\d[\s;]+[-+\d]", line))
    commas = any(re.search(r"\d,\d", line) for line in (*stated, *spaced))
    too_heavy = (weights % 1 > 0) & (1000 * weights > layout.header["CAPACITY OF KNAPSACK"])
    decimal = 2 * too_heavy.sum() > len(weights) and "." not in lines[groups[1][0]]
    for group in groups[:1] if decimal and not commas else groups:
        dotted = [(k, lines[k].split("#")[0]) for k in group if "." in lines[k]]
        if commas or len(dotted) < len(group) or any(line.count(".") < 2 for _, line in dotted):
            text.check_points(dotted, commas)


def _header_number(key: str, value: str) -> float:
    found = number(value.split("#")[0])
    if key in _COUNTS:
        return require_count(key, int(found) if found == int(found) else found, *_COUNTS[key])
    if key in ("RENTING RATIO", "CAPACITY OF KNAPSACK"):
        return require_number(key, found, 0, MAX_VALUE)
    return require_positive(key, found, MAX_VALUE)


def _counted(text: Lines, layout: _Layout, section: str, key: str) -> Floats:
    lines, count = layout.rows[section], int(layout.header[key])
    if section == _CITIES and _ITEMS not in layout.headings and len(lines) > count:
        raise text.error(lines[count], "after the last city there is no ITEMS SECTION line")
    table = titled_table(text, lines, _COLUMNS[section], layout.headings.get(section))
    if len(lines) != count:
        where = lines[min(count, len(lines) - 1)] if lines else len(text.lines)
        hint = ": is the file cut short?" if len(lines) < count else ""
        if lines and (words := sorted(set(range(lines[0], lines[-1])) - set(lines))):
            where, hint = words[0], ": this line does not start with a number"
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


def ttp_bytes(instance: Instance, coordinates: Iterable[str] = (), **header: str) -> bytes:
    """Lay out an instance as the benchmark does, so that it reads back exactly. The benchmark's own
    files also need their spelling of the `coordinates`, and of the name, kind and ratio."""
    name, ratio = " ".join(instance.name.split()), plain(instance.renting_ratio)
    header = {"name": name, "kind": "unknown", "ratio": ratio} | header
    exact = (f"{plain(x)}\t{plain(y)}" for x, y in instance.coordinates.tolist())
    columns = (instance.profits, instance.weights, instance.item_cities + 1)
    spelt = (
        column.astype(np.int64).tolist() if (column % 1 == 0).all() else map(plain, column)
        for column in columns
    )
    items = zip(*spelt, strict=True)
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
        *(f"{i}\t{xy}" for i, xy in enumerate(coordinates or exact, 1)),
        "ITEMS SECTION\t(INDEX, PROFIT, WEIGHT, ASSIGNED NODE NUMBER): ",
        *(f"{i}\t{profit}\t{weight}\t{city}" for i, (profit, weight, city) in enumerate(items, 1)),
        "",
    ]
    return "\r\n".join(lines).encode()
