"""Checks the tables of claimed objective values in a file, and accounts for every row."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ttpkit.catalogue.best_known import Printed, look_up
from ttpkit.catalogue.spellings import CATEGORY, instance_in_row
from ttpkit.checking.layout import Section, named, sections
from ttpkit.checking.verdict import Checked, judge
from ttpkit.errors import InputError, suggestion
from ttpkit.files import PathLike
from ttpkit.formats.grid import BLANK, Table, decimal_mark, has_numbers, read_tables, spelt_plainly

_LABEL = re.compile(r"(?i)(.* )?(algorithm|algo?\.?|method|solver|heuristic|approach)")
_STATISTIC = re.compile(r"(?i)statistic|stat\.?|measure|metric|variable|")
_SUMMARY = re.compile(r"(?i)(av(era)?ge?|mean|median|total|sum|overall|win|best|rank|no)s?\b|#")
_BETWEEN_WORDS = re.compile(r"[-_.]|(?<=[a-z])(?=[A-Z])")
_OTHER_QUANTITY = re.compile(
    r"\b(std\w*|r?sd|dev\w*|var\w*|se|sem|error|gap|rank|rdi|rpd|ratio|diff\w*|improvement|lead|"
    r"\w*time|took|sec\w*|ms|minute|cpu|run|seed|iter\w*|step|eval\w*|gen\w*s|count|num\w*|alpha|"
    r"cities|nodes|item|size|capacity|rent\w*|\w*weight|\w*profit|length|distance|bound|ub|"
    r"category|year|index|id|no|p value|hv|hypervolume|thread|commit|checksum|budget|limit|"
    r"pop(ulation|size)|memory|temperature|restart|feasible|delta|epoch|trial)s?\b"
    r"|[%σ#]|\(s\)|(^| )[nmtp]$"
)
_SURELY = re.compile(
    r"(\b(obj(ective)?|net profit|(best|mean)\W+(of )?\d+ runs)|^(run|seed|trial) \d+$)\b"
    r"(?!.*(st?d|dev|gap))"
)
_SCALED = re.compile(r"[x×] ?1(0[\^²³⁴⁵⁶]|,?000|e\d)|\(e\d\)|thousands")
_BESIDE_IT = re.compile(r"\b(obj|best|mean|median|worst|m(in|ax)\b|opt|published|baseline|bks)")
"""A table with a column called "objective" has no other objective values than these."""
UNNAMED = "name each solution's file or folder after its instance, or give --instance"
Reading = dict[str, Any]
"""How the rows under one header were read. docs/check.md describes the keys."""


class _Cell(NamedTuple):
    """A value as it is spelt. `beside` has the titles and cells of its row, nearest first."""

    row: int
    instance: str
    title: str
    text: str
    beside: list[tuple[str, str]]


def _cells(section: Section) -> Iterator[_Cell]:
    """A value belongs to the nearest instance on its left. A blank cell repeats the one above, if
    the first row has one: otherwise, names may stand in the middle of their rows. No name
    goes on past an empty row."""
    titles, starts, rows = section
    first = next((row for _, row in rows if has_numbers(row) or named(row)), [])
    above, blank = {k: "" for k, cell in enumerate(first) if cell}, dict.fromkeys(starts, "")
    for index, (_, row) in enumerate(rows if starts else ()):
        filled = {k: cell for k, cell in enumerate(row) if cell}
        above |= {k: filled[k] for k in above if k in filled} if filled else blank
        pairs = [(title, filled.get(k) or above.get(k, "")) for k, title in enumerate(titles)]
        own = {k: c for k, c in filled.items() if k not in starts and not BLANK.fullmatch(c)}
        words = [c for k, c in own.items() if _STATISTIC.fullmatch(titles[k]) and c[0].isalpha()]
        for k, cell in own.items() if has_numbers(row) or named(row) else ():
            _, name = pairs[max((one for one in starts if one < k), default=starts[0])]
            if cell not in words and (titles[k] or k > starts[0]) and not _SUMMARY.match(name):
                title = " ".join([titles[k] or f"column {k + 1}", *words])
                yield _Cell(index, name, title, cell, pairs[k::-1] + pairs[k:])


def _objectives(cells: list[_Cell], wanted: set[str]) -> list[str]:
    """Return the `wanted` titles, or else those over numbers that name no other quantity."""
    if wanted:
        return list({cell.title: cell for cell in cells if cell.title.lower() in wanted})
    titles = {c.title: c for c in cells if has_numbers([c.text]) and not _LABEL.fullmatch(c.title)}
    plain = {t: _BETWEEN_WORDS.sub(" ", CATEGORY.sub("", t)).lower() for t in titles}
    if "objective" in plain.values():
        plain = {title: words for title, words in plain.items() if _BESIDE_IT.search(words)}
    return [t for t in plain if _SURELY.search(plain[t]) or not _OTHER_QUANTITY.search(plain[t])]


def _value(text: str, row: list[str], titles: list[str], name: str, mark: str | None) -> Printed:
    width = max((k for k, title in enumerate(titles, 1) if title), default=len(row))
    if len(row) < width:
        raise InputError("the row has fewer cells than there are titles: write - for a blank one")
    if any(row[width:]):
        raise InputError("the header is a cell short of the row, or is a comma inside a number?")
    claimed = Printed.of(spelt_plainly(text, mark or "."))
    if not mark and "." in text and 200 * abs(claimed.value) < look_up(name).value:
        raise InputError(f"the point in {text!r} may group thousands; remove it")
    return claimed


def _reading(table: Table, section: Section, cells: list[_Cell], taken: list[str]) -> Reading:
    used = {cell.row for cell in cells if cell.title in taken}
    others = (c.title for c in cells if c.title not in taken and re.match(r"\W*\d", c.text))
    idle = (one for k, one in enumerate(section.rows) if k not in used and has_numbers(one[1]))
    return {
        "where": f"{table.name}, line {section.rows[0][0]}",
        "instances": [section.titles[k] or f"column {k + 1}" for k in section.columns],
        "objectives": taken,
        "other_columns": list(dict.fromkeys(others)),
        "skipped_rows": [f"{next(filter(None, row))} (line {line})" for line, row in idle],
    }


def check_table(
    path: PathLike, far: float, columns: Sequence[str], category: str | None
) -> Iterator[Checked | Reading]:
    """Judge each value to the precision that it was printed with, or give its `error`. The columns
    and rows whose numbers gave neither are listed in a `Reading`."""
    parts = [(t, s, list(_cells(s))) for t in read_tables(path) for s in sections(t.rows) if s.rows]
    known = list({cell.title: cell for *_, cells in parts for cell in cells})
    wanted = {one.lower() for one in columns}
    titles = [_objectives(cells, wanted) for *_, cells in parts]
    if not known:
        raise InputError(f"{path}: found no instance with a value; if it is no table, {UNNAMED}")
    if missing := [one for one in columns if one.lower() not in map(str.lower, known)]:
        raise InputError(f"{path}: no column is {missing[0]!r}{suggestion(missing[0], known)}")
    if not any(titles):
        raise InputError(f"{path}: found no objective values in {', '.join(known)}; use --column")
    taken = {title for some in titles for title in some}
    mark = decimal_mark([cell.text for *_, cells in parts for cell in cells if cell.title in taken])
    for (table, section, cells), own in zip(parts, titles, strict=True):
        yield _reading(table, section, cells, own) | {"decimal_mark": mark or "."}
        texts = ((k, " ".join(row), has_numbers(row)) for k, row in table.rows)
        notes = [(k, text) for k, text, numeric in texts if not numeric or CATEGORY.search(text)]
        faults = []
        for row, spelt, title, text, beside in (cell for cell in cells if cell.title in own):
            line, whole = section.rows[row]
            where = f"{table.name}, line {line}"
            labels = [s for key, s in beside if s not in ("", spelt) and _LABEL.fullmatch(key)]
            headings = table.headings + [note for k, note in notes if k <= line]
            try:
                name = str(instance_in_row(spelt, title, beside, headings, category))
                if _SCALED.search(title):
                    raise InputError(f"the values of {title!r} are scaled; give them in full")
                value = _value(text, whole, section.titles, name, mark)
                yield judge(where, name, " ".join([*labels[:1], title]), value, far)
            except InputError as error:
                faults.append(Checked(where, error=str(error)))
        yield from dict.fromkeys(faults)
