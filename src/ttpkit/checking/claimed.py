"""Checks a table of claimed objective values."""

import re
import warnings
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from ttpkit.catalogue.best_known import Printed
from ttpkit.catalogue.names import nearest_name
from ttpkit.catalogue.spellings import base_of, in_category, name_within
from ttpkit.checking.verdict import Checked, judge
from ttpkit.errors import InputError, InputWarning, suggestion
from ttpkit.files import PathLike
from ttpkit.formats.grid import Row, decimal_mark, is_blank, is_number, read_grid, spelt_plainly

_OTHER_QUANTITY = re.compile(
    r"\b(std\w*|sd|dev\w*|var\w*|se|sem|error|gap|rank|rdi|rpd|ratio|diff\w*|improvement|lead|"
    r"(run|cpu)?times?|took|sec\w*|ms|minutes|cpu|runs?|seed|iter\w*|steps|eval\w*|gen\w*s|"
    r"cities|items|size|capacity|rent\w*|weight|profit|length|distance|bound|ub|category|year|"
    r"index|id|no|p value|hv|hypervolume|threads|commit|checksum)\b|[%σ#]|\(s\)|(^| )[nmtp]$"
)
"""The title of a column that does not hold objective values."""
_OBJECTIVE = re.compile(
    r"\b(objective|obj|net profit|(best|mean) of \d+ runs)\b(?!.*(std|sd|dev|gap))"
)
_SUMMARY = re.compile(r"(?i)(av(era)?ge?|mean|median|total|sum|overall|wins?|best|rank|#|no\.)")
_CATEGORY = re.compile(r"(?i:\bcat(?:egory|\.)?) ?([ABC])\b")
_LIKE_A_NAME = re.compile(r"(?i)[a-z]+\d+[a-z]?([-_ ]n?\d|$)")


class Cell(NamedTuple):
    """A claimed value as it is spelt, the title of its column, and what else its row says."""

    line: int
    instance: str
    title: str
    words: list[str]
    text: str


def _names_one(cell: str) -> bool:
    return bool(name_within(cell) or base_of(cell))


def _upright(rows: list[Row]) -> list[Row]:
    """Turn a table whose instances are the titles of its columns."""
    named = [k for k, row in enumerate(rows) if any(map(_names_one, row.cells))]
    if (
        len(named) != 1
        or sum(map(_names_one, rows[named[0]].cells)) < 2
        or rows[-1] is rows[named[0]]
    ):
        return rows
    columns = zip_longest(*(row.cells for row in rows[named[0] :]), fillvalue="")
    return [Row(rows[named[0]].line, list(column)) for column in columns]


def _titles(header: list[Row], width: int) -> list[str]:
    """Join the rows of a header. In all but the last, a title goes on over blank cells."""
    full = [row.cells for row in header if len(set(row.cells) - {""}) > 1][-3:]
    titles: list[list[str]] = [[] for _ in range(width)]
    for k, cells in enumerate(full, 1):
        last = ""
        for title, cell in zip(titles, [*cells, *[""] * width], strict=False):
            last = cell or (last if k < len(full) else "")
            title += [last] * bool(last and last not in title)
    return [" ".join(title) for title in titles]


class _Walk:
    """Goes down a table. A value belongs to the nearest instance on its left; one that is left
    blank is that of the row above. Further headers may follow, as in a file of several tables."""

    def __init__(self, name: str, category: str | None) -> None:
        self.name, self.category, self.chosen = name, category, category is not None
        self.header: list[Row] = []
        self.titles: list[str] = []
        self.above: dict[int, str] = {}
        self.faults: list[Checked] = []

    def cells(self, rows: list[Row]) -> Iterator[Cell]:
        for row in rows:
            stated = _CATEGORY.search(" ".join(row.cells))
            if stated and not self.chosen:
                self.category = stated[1]
            places = [k for k, cell in enumerate(row.cells) if _names_one(cell)]
            if places or (self.above and any(map(is_number, row.cells))):
                if self.header or not self.titles:
                    self.titles = (
                        _titles(self.header, max(len(one.cells) for one in rows)) or self.titles
                    )
                self.header = []
                yield from self._of_row(row, places)
            elif any(_LIKE_A_NAME.match(cell) for cell in row.cells[:1]) and any(
                map(is_number, row.cells)
            ):
                self._unknown(row, row.cells[0])
            elif len(set(row.cells) - {""}) > 1:
                if self.header and row.cells[0] and all(map(is_number, row.cells[1:])):
                    words = f"{row.cells[0][:60]!r} is no instance, so this is taken for a header"
                    warnings.warn(f"{self.name}, line {row.line}: {words}", InputWarning, 2)
                self.header.append(row)

    def _of_row(self, row: Row, places: list[int]) -> Iterator[Cell]:
        if places:
            self.above = {k: self._instance(row, row.cells[k]) for k in places}
        elif first := "".join(row.cells[k] for k in self.above if k < len(row.cells)):
            if not _SUMMARY.match(first):
                self._unknown(row, first)
            self.above = dict.fromkeys(self.above, "")
        if any(self.titles) and any(row.cells[_width(self.titles) :]):
            cause = "the row has more cells than there are titles: is a comma inside a number?"
            self.faults.append(Checked(f"{self.name}, line {row.line}", error=cause))
            return
        starts = sorted(self.above)
        for start, end in zip(starts, [*starts[1:], len(row.cells)], strict=True):
            span = range(start * (start > starts[0]), min(end, len(row.cells)))
            words = [row.cells[k] for k in span if k != start and self.titles[k].lower() in _LABELS]
            for k in span if self.above[start] else ():
                if k != start and not is_blank(row.cells[k]) and (self.titles[k] or k > start):
                    title = self.titles[k] or f"column {k + 1}"
                    yield Cell(row.line, self.above[start], title, words, row.cells[k])

    def _instance(self, row: Row, cell: str) -> str:
        if name := name_within(cell):
            return str(name)
        own = (
            c for t, c in zip(self.titles, row.cells, strict=False) if t.lower().startswith("cat")
        )
        category = next(
            (one.upper() for one in own if one.upper() in ("A", "B", "C")), self.category
        )
        if category is None:
            raise InputError(
                f"{self.name}, line {row.line}: {cell!r} has 120 instances. Give whole names, or "
                "say with --category whether the table is of category A, B or C"
            )
        return str(in_category(base_of(cell) or "", category))

    def _unknown(self, row: Row, cell: str) -> None:
        cause = f"{cell[:60]!r} is not a benchmark instance{nearest_name(cell)}"
        self.faults.append(Checked(f"{self.name}, line {row.line}", error=cause))


_LABELS = ("algorithm", "algo", "alg", "alg.", "method", "solver", "heuristic", "approach")
"""The titles of a column that says whose value a row has."""


def _width(titles: list[str]) -> int:
    return max(k for k, title in enumerate(titles, 1) if title)


def _of_objectives(cells: list[Cell], name: str, wanted: Sequence[str]) -> list[Cell]:
    """Keep the `wanted` columns or, by default, those of numbers whose title does not name another
    quantity. Say which were left out."""
    titles = list(dict.fromkeys(cell.title for cell in cells))
    if wanted:
        for one in wanted:
            if one.lower() not in map(str.lower, titles):
                raise InputError(f"{name}: there is no column {one!r}{suggestion(one, titles)}")
        return [cell for cell in cells if cell.title.lower() in map(str.lower, wanted)]
    numeric = list(
        dict.fromkeys(
            c.title for c in cells if is_number(c.text) and c.title.lower() not in _LABELS
        )
    )
    plain = {title: re.sub(r"[-_.]", " ", title.lower()) for title in numeric}
    other = [
        t for t in numeric if _OTHER_QUANTITY.search(plain[t]) and not _OBJECTIVE.search(plain[t])
    ]
    if other:
        words = f"{name}: these columns are not taken for objective values: {', '.join(other)}"
        warnings.warn(f"{words}. --column chooses the columns", InputWarning, stacklevel=2)
    return [cell for cell in cells if cell.title in numeric and cell.title not in other]


def check_table(
    path: PathLike, far: float, columns: Sequence[str] = (), category: str | None = None
) -> list[Checked]:
    """Judge each value to the precision that it was printed with. One that cannot be read is
    returned with its `error`, after the others."""
    walk = _Walk(name := str(path), category)
    cells = list(walk.cells(_upright(read_grid(path))))
    if not (values := _of_objectives(cells, name, columns) if cells else []):
        if walk.faults:
            return walk.faults
        lacking = "objective values" if cells else "benchmark instances, each with a value"
        raise InputError(f"{name}: found no {lacking}; docs/check.md describes the tables")
    if (mark := decimal_mark([cell.text for cell in values])) is None:
        first = next(cell for cell in values if "," in cell.text)
        words = (
            f"{name}, line {first.line}: the comma in {first.text!r} is taken to group thousands"
        )
        warnings.warn(words, InputWarning, stacklevel=2)
    checked = []
    for cell in values:
        where = f"{name}, line {cell.line}"
        label = " ".join(filter(None, [*cell.words, cell.title]))
        try:
            claimed = Printed.of(spelt_plainly(cell.text, mark or "."))
        except InputError as error:
            walk.faults.append(Checked(where, cell.instance, label, error=str(error)))
        else:
            checked.append(judge(where, cell.instance, label, claimed, far))
    return checked + walk.faults
