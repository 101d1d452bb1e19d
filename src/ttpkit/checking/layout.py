"""Finds in a table the instance and the title that each value belongs to."""

import re
import warnings
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from ttpkit.catalogue.names import nearest_name
from ttpkit.catalogue.spellings import base_of, in_category, name_within
from ttpkit.checking.verdict import Checked
from ttpkit.errors import InputError, InputWarning
from ttpkit.formats.grid import Grid, Row, is_blank, is_number

LABELS = ("algorithm", "algo", "alg", "alg.", "method", "solver", "heuristic", "approach")
"""The titles of a column that says whose value a row has."""
_STATISTICS = ("", "statistic", "stat", "stat.", "measure", "metric")
"""The titles of a column that says whether a row has means, deviations, and so on."""
CATEGORY = re.compile(r"(?i:\bcat(?:egory|\.)?)[ _-]?([ABC])\b")
_SUMMARY = re.compile(r"(?i)(av(era)?ge?|mean|median|total|sum|overall|wins?|best|rank|#|no\.)")
_LIKE_A_NAME = re.compile(r"(?i)[a-z]+\d+[a-z]?([-_ ]n?\d|$)")
_OF_WU = re.compile(r"_n\d+_m\d+_")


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


def _width(titles: list[str]) -> int:
    return max(k for k, title in enumerate(titles, 1) if title)


class Walk:
    """Goes down a table. A value belongs to the nearest instance on its left; one that is left
    blank is that of the row above. Further headers may follow, as in a file of several tables.
    The rows that cannot be read are gathered in `faults`."""

    def __init__(self, name: str, grid: Grid, category: str | None) -> None:
        self._name, self._rows, self._chosen = name, _upright(grid.rows), category
        texts = [*grid.headings.items(), *((row.line, " ".join(row.cells)) for row in grid.rows)]
        self._stated = sorted(
            (line, found[0])
            for line, text in texts
            if len({*(found := CATEGORY.findall(text))}) == 1
        )
        self._header: list[Row] = []
        self._titles: list[str] = []
        self._above: dict[int, str] = {}
        self.faults: list[Checked] = []

    def cells(self) -> Iterator[Cell]:
        """Yield each cell that could hold a value."""
        width = max((len(row.cells) for row in self._rows), default=0)
        for row in self._rows:
            places = [k for k, cell in enumerate(row.cells) if _names_one(cell)]
            has_numbers = any(map(is_number, row.cells))
            if places or (self._above and has_numbers):
                if self._header or not self._titles:
                    self._titles = _titles(self._header, width) or self._titles
                    self._header, self._above = [], {} if places else self._above
                self._note_instances(row, places)
                yield from self._of_row(row)
            elif has_numbers and _LIKE_A_NAME.match(row.cells[0]):
                self._unknown(row, row.cells[0])
            elif len(set(row.cells) - {""}) > 1:
                if self._header and row.cells[0] and all(map(is_number, row.cells[1:])):
                    words = f"{row.cells[0][:60]!r} is no instance, so this is taken for a header"
                    warnings.warn(f"{self._where(row)}: {words}", InputWarning, stacklevel=2)
                self._header.append(row)

    def _where(self, row: Row) -> str:
        return f"{self._name}, line {row.line}"

    def _note_instances(self, row: Row, places: list[int]) -> None:
        """A column is of instances if it had one before, or has the title of such a column."""
        titles = {self._titles[k] for k in places} - {""}
        columns = {*places, *self._above, *(k for k, t in enumerate(self._titles) if t in titles)}
        for k in sorted(columns):
            cell = row.cells[k] if k < len(row.cells) else ""
            if k not in places and not is_blank(cell) and not _SUMMARY.match(cell):
                self._unknown(row, cell)
            if cell or k not in self._above:
                self._above[k] = str(name_within(cell) or cell) if k in places else ""

    def _of_row(self, row: Row) -> Iterator[Cell]:
        if any(self._titles) and any(row.cells[_width(self._titles) :]):
            cause = "the row has more cells than there are titles: is a comma inside a number?"
            self.faults.append(Checked(self._where(row), error=cause))
            return
        starts = sorted(self._above)
        for start, end in zip(starts, [*starts[1:], len(row.cells)], strict=True):
            span = range(start * (start > starts[0]), min(end, len(row.cells)))
            own = {k: row.cells[k] for k in span if k != start and not is_blank(row.cells[k])}
            words = [own[k] for k in own if self._titles[k].lower() in LABELS]
            statistics = {
                k: cell
                for k, cell in own.items()
                if self._titles[k].lower() in _STATISTICS and cell[0].isalpha()
            }
            for k, cell in own.items() if self._above[start] else ():
                if k not in statistics and (self._titles[k] or k > start):
                    title = " ".join([self._titles[k] or f"column {k + 1}", *statistics.values()])
                    if instance := self._instance(row, self._above[start], title, is_number(cell)):
                        yield Cell(row.line, instance, title, words, cell)

    def _instance(self, row: Row, cell: str, title: str, needed: bool) -> str | None:
        """The cell is a full name or a base. A base's category is that of the column or of the
        row, or else the one that was chosen, or else the last that the file has stated."""
        if not (base := base_of(cell)):
            return cell
        pairs = zip(self._titles, row.cells, strict=False)
        categories = (
            *CATEGORY.findall(title),
            *(one.upper() for t, one in pairs if t.lower().startswith("cat")),
            self._chosen,
            *(stated for line, stated in reversed(self._stated) if line <= row.line),
        )
        if category := next((one for one in categories if one in ("A", "B", "C")), None):
            return str(in_category(base, category))
        if needed and not any(map(CATEGORY.search, self._titles)):
            raise InputError(
                f"{self._where(row)}: {cell!r} has 120 instances. Give whole names, or say with "
                "--category whether the table is of category A, B or C"
            )
        return None

    def _unknown(self, row: Row, cell: str) -> None:
        hint = ", but one of Wu et al. (2017)" if _OF_WU.search(cell) else nearest_name(cell)
        cause = f"{cell[:60]!r} is not a benchmark instance{hint}"
        self.faults.append(Checked(self._where(row), error=cause))
