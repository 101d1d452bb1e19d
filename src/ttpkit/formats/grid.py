"""The cells of the tables in a file: CSV, Excel, Markdown, LaTeX or aligned text."""

import csv
import math
import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from markdown_it import MarkdownIt
from markdown_it.rules_block.table import escapedSplit
from python_calamine import CalamineError, CalamineWorkbook

from ttpkit.errors import InputError, blaming
from ttpkit.files import PathLike
from ttpkit.formats.latex import tabulars
from ttpkit.formats.text import Lines, read_text

SPREADSHEET = re.compile(r"(?i)\.(xls[xmb]?|ods)$")
_MARKDOWN = MarkdownIt().enable("table").disable("html_block")
_WORD = re.compile(r"Category [ABC]\b|\S+(?:(?:\s+(?=[±(])|(?<=±)\s+)\S+)*")
_WORDS = re.compile(r"\S+(?:(?<!_\d\d)\s\S+)*")  # pandas puts one space after the longest name.
_PARTED = re.compile(r"\S(  |[\t;|]|,\S)|\d [-\d. ]+$")
_RULE = re.compile(r"(?m)^(?=.*[-=]{2})[-:=+| ]+$")
BLANK = re.compile(r"(?i)[-–—/?*.]*|n/?a|n\.a\.|nan|none|null|oom|oot|t\.?o\.?|timeout|failed")
NUMBER = re.compile(
    r"[*_]*(?P<sign>[-+–]?) ?(?P<digits>\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|\d[\d.,]*(?<!,)|\.\d+)"
    r"(?P<power>[eE][+-]?\d{1,3})?[-+–*_†‡≈=~↑↓•°¹²³⁴⁵⁶⁷⁸⁹ ]*(?:(?:±|\+/?-|\(|\[).*)?"
)
"""Emphasis, a mark for a footnote or a test, and a deviation after it are no part of a number."""
_COMMAS_GROUP = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_POINTS_GROUP = re.compile(r"[1-9]\d{0,2}(\.\d{3})+(,\d*)?")
Rows = list[tuple[int, list[str]]]
"""The line and the cells of each row. Rows differ in length only where spaces part the cells."""


class Table(NamedTuple):
    """The `name` of a table's file or sheet, the `headings` and captions over it, and its rows."""

    name: str
    headings: list[str]
    rows: Rows


def read_tables(path: PathLike) -> list[Table]:
    """Return a file's tables, without their markup."""
    if SPREADSHEET.search(name := str(path)):
        return list(_sheets(name))
    source = read_text(path)
    tables = list(_markdown_tables(name, source)) if "|" in source else []
    if re.search(r"\\begin\{(tabular|longtable)" + r"|&.*\\\\" * (not tables), source):
        tables += [Table(name, captions, _padded(rows)) for captions, rows in tabulars(source)]
    return tables or [Table(name, [], _text_rows(name, source))]


def _padded(rows: Rows) -> Rows:
    width = max((len(cells) for _, cells in rows), default=0)
    return [(line, cells + [""] * (width - len(cells))) for line, cells in rows]


def _sheets(name: str) -> Iterator[Table]:
    with blaming(f"{name}: cannot be read as a spreadsheet", CalamineError, OSError):
        book = CalamineWorkbook.from_path(name)
        for sheet in book.sheet_names:
            values = book.get_sheet_by_name(sheet).to_python(skip_empty_area=False)
            rows = [[" ".join(str(one).split()).removesuffix(".0") for one in r] for r in values]
            yield Table(f"{name}, sheet {sheet}", [sheet], list(enumerate(rows, 1)))


def _markdown_cell(cell: str) -> str:
    parts = _MARKDOWN.parseInline(re.sub(r"<(su[bp])>.*?</\1>|<br */?>", " ", cell))[0].children
    return "".join(one.content for one in parts or () if one.type != "html_inline").strip()


def _markdown_tables(name: str, source: str) -> Iterator[Table]:
    """Markdown drops the cells beyond a table's titles, so the rows are split anew. The other
    blocks may be tables in plain text."""
    source = re.sub(r"(?m)^[ \t>]*(?=\|)", "", source)  # A table in a list or a quotation.
    tokens, lines = _MARKDOWN.parse(source), source.split("\n")
    is_markdown = any(token.type == "table_open" for token in tokens)
    for token in (one for one in tokens if is_markdown and one.level == 0):
        start, end = token.map or (0, 0)
        block, prose = lines[start:end], [line for line in lines[:start] if "|" not in line]
        if token.type == "table_open":
            split = (map(_markdown_cell, escapedSplit(s.strip().removeprefix("|"))) for s in block)
            rows = [(k, [*cells]) for k, cells in enumerate(split, start + 1) if k != start + 2]
            yield Table(name, prose, _padded(rows))
        elif block[1:] and all(map(_PARTED.search, block[not re.search(r"_n\d", block[0]) :])):
            yield Table(name, prose, _text_rows(name, "\n" * start + "\n".join(block)))


def _separator(lines: list[str]) -> str | None:
    """Return the first that is in most lines with digits. Commas may all be inside numbers."""
    body = [line for line in lines if re.search(r"\d", line)] or lines
    found = next((s for s in "\t;|," if 2 * sum(s in line for line in body) >= len(body)), None)
    alike = (line.split() for line in lines if line.count(",") == body[-1].count(","))
    parted = (w for words in alike for w in words if not (words[1:] and NUMBER.fullmatch(w)))
    return found if found != "," or any("," in word for word in parted) else None


def _text_rows(name: str, source: str) -> Rows:
    """A comment is a row of one cell, unless it has the titles, as NumPy writes them."""
    source = re.sub(r"(?m)^#(?= *[,;\t])", "no.", _RULE.sub("#", source))
    text = Lines(name, source := re.sub(r"(?m)^( *\d.*?)[ \t]+#[ \w]*$", r"\1", source))
    lines, kept = source.split("\n"), set(text.numbers[: len(text.lines)].tolist())
    data = {k: line for k, line in enumerate(lines, 1) if k in kept or not line.strip()}
    separator = _separator(text.lines)
    rows = _separated(name, data, separator) if separator else _spaced(data)
    first = next(cells for line, cells in rows if line in kept)
    titles = [cell.strip() for cell in text.above(0).split(separator)]
    comments = {k: [line] for k, line in enumerate(lines, 1) if k not in data and line != "#"}
    short = len(first) - len(titles)
    if titles[1:] and has_numbers(first) and (short in (0, 1) or titles[0] == "instance"):
        comments[min(kept) - 1] = ["#"] * short + titles
    return sorted((dict(rows) | comments).items())


def _separated(name: str, lines: dict[int, str], separator: str) -> Rows:
    numbers, ended = [0, *lines], (f"{line}\n" for line in lines.values())
    reader = csv.reader(ended, delimiter=separator, skipinitialspace=True, strict=True)
    plain = _markdown_cell if separator == "|" else lambda cell: " ".join(cell.split())
    try:
        return _padded([(numbers[reader.line_num], [*map(plain, cells)]) for cells in reader])
    except csv.Error as error:
        raise InputError(f"{name}, line {numbers[reader.line_num]}: bad quotes: {error}") from None


def _spaced(lines: dict[int, str]) -> Rows:
    """In aligned text, two spaces part the cells. A row with blank cells takes its columns from the
    fullest row, if each of its cells, or else each of its words, is under one of them."""
    last = [line for line in lines.values() if line.strip()][-2:]
    if not all(re.search(r"\S\s{2,}\S", line) and re.search("[A-Za-z]", line) for line in last):
        return [(k, _WORD.findall(line.replace('"', ""))) for k, line in lines.items()]
    rows = []
    for _, group in groupby(([*_WORDS.finditer(line)] for line in lines.values()), bool):
        paragraph = list(group)
        spans = [one.span() for one in max(reversed(paragraph), key=len)]
        for own in paragraph:
            cells = [one[0] for one in own]
            for parts in (own, [*_WORD.finditer(own[0].string)]) if len(own) < len(spans) else ():
                under = ([p[0] for p in parts if p.end() > a and p.start() < b] for a, b in spans)
                placed = [" ".join(words) for words in under]
                cells = placed if " ".join(placed).split() == " ".join(cells).split() else cells
            rows.append(cells)
    return list(zip(lines, rows, strict=True))


def has_numbers(cells: list[str]) -> bool:
    """Tell whether any cell holds a number, in any of the usual spellings."""
    return any(map(NUMBER.fullmatch, cells))


def decimal_mark(cells: list[str]) -> str | None:
    """Return the decimal mark of a table's numbers; None if they fit both, as 18,565 does."""
    digits = [found["digits"] for cell in cells if (found := NUMBER.fullmatch(cell))]
    commas = [one for one in digits if "," in one and not _COMMAS_GROUP.fullmatch(one)]
    if commas or any(one.count(".") > 1 for one in digits):
        return ","
    return "." if any("." in one and not _POINTS_GROUP.fullmatch(one) for one in digits) else None


def spelt_plainly(cell: str, mark: str) -> str:
    """Return a cell's number as Python spells it, with the digits that were printed.

    >>> spelt_plainly("**18,565.30** ± 12", "."), spelt_plainly("–1.234,5", ",")
    ('18565.30', '-1234.5')
    """
    if not (found := NUMBER.fullmatch(cell)):
        raise InputError(f"{cell[:40]!r} is not a number")
    digits = re.sub("[ '’]", "", found["digits"])
    group, grouped = (",", _COMMAS_GROUP) if mark == "." else (".", _POINTS_GROUP)
    if (group in digits and not grouped.fullmatch(digits)) or digits.count(mark) > 1:
        raise InputError(f"{cell[:40]!r} is not a number with the table's decimal mark, {mark!r}")
    digits = digits.replace(group, "").replace(mark, ".")
    spelt = "-" * (found["sign"] in ("-", "–")) + digits + (found["power"] or "")
    if math.isinf(float(spelt)):
        raise InputError(f"{cell[:40]!r} is not a finite number")
    return spelt
