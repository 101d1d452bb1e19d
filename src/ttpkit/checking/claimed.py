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
    r"category|year|index|id|no|p value|hv|hypervolume|thread|commit|checksum)s?\b"
    r"|[%σ#]|\(s\)|(^| )[nmtp]$"
)
_OBJECTIVE = re.compile(
    r"\b(obj(ective)?|net profit|(best|mean) of \d+ runs)\b(?!.*(std|sd|dev|gap))"
)
_BESIDE_IT = re.compile(
    r"\b(obj\w*|best|mean|median|worst|m(in|ax)|optim\w+|published|baseline|bks)\b"
)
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
    the first row has one: otherwise, names may stand in the middle of their rows."""
    titles, starts, rows = section
    kept = {
        k: row for k, (_, row) in enumerate(rows) if starts and (has_numbers(row) or named(row))
    }
    above = {k: "" for k, cell in enumerate(next(iter(kept.values()), ())) if cell}
    for index, row in kept.items():
        above |= {k: cell for k, cell in enumerate(row) if cell and k in above}
        said = above | {k: cell for k, cell in enumerate(row) if cell}
        pairs = [(title, said.get(k, "")) for k, title in enumerate(titles)]
        own = {
            k: cell for k, cell in enumerate(row) if k not in starts and not BLANK.fullmatch(cell)
        }
        words = [c for k, c in own.items() if _STATISTIC.fullmatch(titles[k]) and c[0].isalpha()]
        for k, cell in own.items():
            start = max((one for one in starts if one < k), default=starts[0])
            if (
                cell not in words
                and (titles[k] or k > start)
                and not _SUMMARY.match(pairs[start][1])
            ):
                title = " ".join([titles[k] or f"column {k + 1}", *words])
                yield _Cell(index, pairs[start][1], title, cell, pairs[k::-1] + pairs[k:])


def _objectives(cells: list[_Cell]) -> list[str]:
    """Return the titles over numbers that name no other quantity."""
    titles = {c.title: c for c in cells if has_numbers([c.text]) and not _LABEL.fullmatch(c.title)}
    plain = {t: _BETWEEN_WORDS.sub(" ", CATEGORY.sub("", t)).lower() for t in titles}
    if "objective" in plain.values():
        plain = {title: words for title, words in plain.items() if _BESIDE_IT.search(words)}
    return [t for t in plain if _OBJECTIVE.search(plain[t]) or not _OTHER_QUANTITY.search(plain[t])]


def _value(cell: _Cell, section: Section, name: str, mark: str | None) -> Printed:
    _, row = section.rows[cell.row]
    width = max((k for k, title in enumerate(section.titles, 1) if title), default=len(row))
    if len(row) < width:
        raise InputError("the row has fewer cells than there are titles: write - for a blank one")
    if any(row[width:]):
        raise InputError("the header is a cell short of the row, or is a comma inside a number?")
    claimed = Printed.of(spelt_plainly(cell.text, mark or "."))
    if not mark and "." in cell.text and 200 * abs(claimed.value) < look_up(name).value:
        raise InputError(f"the point in {cell.text!r} may group thousands; remove it")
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
    known = {cell.title.lower(): cell.title for *_, cells in parts for cell in cells}
    if not known:
        raise InputError(
            f"{path}: found no benchmark instance with a value; if this is no table, {UNNAMED}"
        )
    for one in (one for one in columns if one.lower() not in known):
        raise InputError(f"{path}: there is no column {one!r}{suggestion(one, [*known.values()])}")
    if not (columns or any(_objectives(cells) for *_, cells in parts)):
        raise InputError(
            f"{path}: found no objective values in {', '.join(known.values())}; use --column"
        )
    mark = decimal_mark([cell.text for *_, cells in parts for cell in cells])
    for table, section, cells in parts:
        wanted = {c.title: c for c in cells if c.title.lower() in map(str.lower, columns)}
        taken = list(wanted) if columns else _objectives(cells)
        yield _reading(table, section, cells, taken) | {"decimal_mark": mark or "."}
        notes = [
            (k, " ".join(row)) for k, row in table.rows if not (has_numbers(row) or named(row))
        ]
        faults = []
        for cell in (cell for cell in cells if cell.title in taken):
            where = f"{table.name}, line {(line := section.rows[cell.row][0])}"
            label = " ".join(
                [*[c for t, c in cell.beside if c and _LABEL.fullmatch(t)][:1], cell.title]
            )
            headings = table.headings + [words for k, words in notes if k <= line]
            try:
                name = str(
                    instance_in_row(cell.instance, cell.title, cell.beside, headings, category)
                )
                yield judge(where, name, label, _value(cell, section, name, mark), far)
            except InputError as error:
                faults.append(Checked(where, error=str(error)))
        yield from dict.fromkeys(faults)
