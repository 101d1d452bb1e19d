"""The cells of a table from a paper or a spreadsheet: CSV, Markdown, LaTeX or aligned text."""

import csv
import math
import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ttpkit.errors import InputError
from ttpkit.files import PathLike
from ttpkit.formats.text import Lines, read_text

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_LATEX_ONLY = re.compile(
    rf"\\begin\{{\w+\*?\}}(\[\w+\])?({_GROUP})*|\\end\{{\w+\*?\}}|\\\w*rule(\(\w*\))?(\{{[\d-]*\}})?"
    rf"|\\(hline|endhead|endfirsthead|centering|addlinespace)\b"
    rf"|\\footnotemark(\[[^]]*\])?|(?<=[\d}}$])_{_GROUP}"
    rf"|\\(caption|label|cline|cite\w*|cellcolor|rowcolor|color|textcolor|setlength|tnote|footnote"
    rf"|text(super|sub)script|[hv]?phantom|[hv]space\*?)"
    rf"(\[[^]]*\])?{_GROUP}|\\multirow\{{[^}}]*\}}\{{[^}}]*\}}"
)
_CAPTION = re.compile(rf"\\caption\*?(?:\[[^]]*\])?({_GROUP})")
_SPANNING = re.compile(rf"\\multicolumn\{{(\d{{1,2}})\}}{_GROUP}")
_POWER = re.compile(r"\s*(?:\\times|\\cdot|[×·x])\s*10\^\{?([+-]?\d+)\}?")
_LATEX_WORDS = {r"\pm": "±", r"\sigma": "σ", r"\,": "", r"\!": "", "~": " ", "--": "-"}
_SEPARATORS = ("\t", ";", "|", ",")

_BLANK = re.compile(r"[-–—/?*.]*|n/?a|n\.a\.|nan|none|null|oom|oot|timeout|t\.?o\.?", re.IGNORECASE)
_NUMBER = re.compile(
    r"[*_]*(?P<sign>[-+–]?) ?(?P<digits>\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|\d[\d.,]*|\.\d+)"
    r"(?P<power>[eE][+-]?\d{1,3})?[-+–*_†‡≈=~↑↓•°¹²³⁴⁵⁶⁷⁸⁹ ]*(?:(?:±|\+/?-|\(|\[).*)?"
)
"""Emphasis, a mark for a footnote or a test, and a deviation after it are no part of a number."""
_COMMAS_GROUP = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_POINTS_GROUP = re.compile(r"[1-9]\d{0,2}(\.\d{3})+(,\d*)?")


class Row(NamedTuple):
    """A row's cells, and the number of the line on which it ends."""

    line: int
    cells: list[str]


class Grid(NamedTuple):
    """A file's `rows`, and its captions and `headings`, each by the line from which it applies."""

    rows: list[Row]
    headings: dict[int, str]


def _latex_cell(cell: str) -> str:
    cell = _POWER.sub(r"e\1", cell)
    for markup, letters in _LATEX_WORDS.items():
        cell = cell.replace(markup, letters)
    cell = re.sub(rf"\^({_GROUP}|\\?\w+|\*)|\\[A-Za-z]+|[{{}}$\\]", "", cell)
    return " ".join(cell.split())


def _latex_rows(text: Lines) -> Iterator[Row]:
    """A cell that spans columns is repeated in each."""
    pending = ""
    for number, line in zip(text.numbers.tolist(), text.lines, strict=True):
        line = re.sub(r"(?<!\\)%.*", "", line)
        *whole, pending = re.split(r"\\\\(?:\[[^]]*\])?|\\tabularnewline", f"{pending} {line}")
        for row in (re.split(r"(?=\\begin\{(?:tabular|longtable))", one)[-1] for one in whole):
            yield Row(number, list(_latex_cells(row)))
    if "&" in pending:
        yield Row(int(text.numbers[-1]), list(_latex_cells(pending.partition(r"\end{")[0])))


def _latex_cells(row: str) -> Iterator[str]:
    for cell in re.split(r"(?<!\\)&", _LATEX_ONLY.sub("", row)):
        span = _SPANNING.search(cell)
        yield from [_latex_cell(_SPANNING.sub("", cell))] * (int(span[1]) if span else 1)


def _separator(lines: list[str]) -> str | None:
    """Return the first that splits most lines. Commas inside numbers do not count if the lines
    have no other."""
    for separator in _SEPARATORS:
        pattern = r"(?<!\d),|,(?!\d)" if separator == "," else re.escape(separator)
        if 2 * sum(bool(re.search(pattern, line)) for line in lines) >= len(lines):
            return separator
    spaced = sum(bool(re.search(r"\s", line)) for line in lines)
    return None if 2 * spaced > len(lines) else ","


def _placed_under(full: list[re.Match[str]], own: list[re.Match[str]]) -> list[str] | None:
    """Spread a row's cells over the columns of a full row, if each is under a column of its own."""
    under = [
        [k for k, c in enumerate(full) if c.start() < one.end() and one.start() < c.end()]
        for one in own
    ]
    places = {at[0]: one[0] for at, one in zip(under, own, strict=True) if len(at) == 1}
    return [places.get(k, "") for k in range(len(full))] if len(places) == len(own) else None


def _spaced_rows(text: Lines, source: list[str]) -> Iterator[Row]:
    """A row with blank cells takes its columns from the fullest row of its paragraph."""
    aligned = all(re.search(r"\S\s{2,}\S", line) for line in text.lines[-2:])
    cell = re.compile(r"\S+(?:\s\S+)*" if aligned else r"\S+(?:(?:\s+(?=[±(])|(?<=±)\s+)\S+)*")
    numbers = text.numbers.tolist()
    for _, paragraph in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        rows = {number: list(cell.finditer(source[number - 1])) for _, number in paragraph}
        full = max(reversed(rows.values()), key=len)
        for number, own in rows.items():
            if aligned and len(own) < len(full) and (cells := _placed_under(full, own)):
                yield Row(number, cells)
                continue
            if len(own) < len(full) and any(one[0][0].isdigit() for one in own[1:]):
                text.warn_at(number, "the row has fewer cells than others; is one blank or merged?")
            yield Row(number, [one[0] for one in own])


def _separated_rows(text: Lines, source: list[str], separator: str) -> Iterator[Row]:
    for number, line in zip(text.numbers.tolist(), text.lines, strict=True):
        if separator == "|":
            cells = re.sub(r"\\(?=\W|_)|`", "", line).removeprefix("|").removesuffix("|").split("|")
            cells = [cell.strip().strip("*") for cell in cells]
        else:
            try:  # The line as it was, since its first cell may be blank.
                cells = next(
                    csv.reader([source[number - 1]], delimiter=separator, skipinitialspace=True)
                )
            except csv.Error as error:
                raise InputError(f"{text.name}, line {number}: {error}") from None
        yield Row(number, [cell.strip() for cell in cells])


def _captions(source: str) -> Iterator[tuple[int, str]]:
    """A caption applies from the start of its environment, even if it stands below the table."""
    for found in _CAPTION.finditer(source := re.sub(r"(?<!\\)%.*", "", source)):
        starts = re.finditer(r"\\begin\{\w*table\*?\}", source[: found.start()])
        start = max((one.start() for one in starts), default=found.start())
        yield source.count("\n", 0, start) + 1, _latex_cell(found[1])


def read_grid(path: PathLike) -> Grid:
    """Return the rows that say something, without their markup."""
    text = Lines(path, source := read_text(path))
    lines = source.split("\n")
    headings = {k: line for k, line in enumerate(lines, 1) if line.startswith("#")}
    if any(re.search(r"&.*\\\\|\\begin\{(tabular|longtable)", line) for line in text.lines):
        rows, headings = _latex_rows(text), dict(_captions(source))
    elif separator := _separator(text.lines):
        rows = _separated_rows(text, lines, separator)
    else:
        rows = _spaced_rows(text, lines)
    return Grid([row for row in rows if any(cell.strip("-:=+ ") for cell in row.cells)], headings)


def is_blank(cell: str) -> bool:
    """Tell whether a cell says that there is no value."""
    return bool(_BLANK.fullmatch(cell))


def is_number(cell: str) -> bool:
    """Tell whether a cell holds a number, in any of the usual spellings."""
    return bool(_NUMBER.fullmatch(cell))


def decimal_mark(cells: list[str]) -> str | None:
    """Return the decimal mark of a table's numbers; None if they fit both, as 18,565 does."""
    digits = [found["digits"] for cell in cells if (found := _NUMBER.fullmatch(cell))]
    commas = [one for one in digits if "," in one]
    points = [one for one in digits if "." in one]
    if any(not _COMMAS_GROUP.fullmatch(one) for one in commas):
        return ","
    if any(one.count(".") > 1 for one in points):
        return ","
    sure = any(one.count(",") > 1 or "." in one for one in commas)
    return "." if sure or not commas or points else None


def spelt_plainly(cell: str, mark: str) -> str:
    """Return a cell's number as Python spells it, with the digits that were printed.

    >>> spelt_plainly("**18,565.30** ± 12", "."), spelt_plainly("–1.234,5", ",")
    ('18565.30', '-1234.5')
    """
    if not (found := _NUMBER.fullmatch(cell)):
        raise InputError(f"{cell[:40]!r} is not a number")
    digits = re.sub("[ '’]", "", found["digits"])
    group, grouped = (",", _COMMAS_GROUP) if mark == "." else (".", _POINTS_GROUP)
    if (group in digits and not grouped.fullmatch(digits)) or digits.count(mark) > 1:
        raise InputError(f"{cell[:40]!r} is not a number with the table's decimal mark, {mark!r}")
    digits = digits.replace(group, "").replace(mark, ".")
    spelt = "-" * (found["sign"] in ("-", "–")) + digits + (found["power"] or "")
    if not math.isfinite(float(spelt)):
        raise InputError(f"{cell[:40]!r} is not a finite number")
    return spelt
