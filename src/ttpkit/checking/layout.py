"""Finds a table's headers, and its columns of instances."""

import re
from collections.abc import Iterator
from itertools import accumulate, groupby, zip_longest
from typing import NamedTuple

from ttpkit.catalogue.spellings import base_of, name_of, starts_a_name
from ttpkit.errors import InputError
from ttpkit.formats.grid import BLANK, Rows, has_numbers

_INSTANCE = re.compile(
    r"(?i)(ttp |test )?(instance|problem)s?(.?name)?|data ?set|benchmark|name|file"
)


class Section(NamedTuple):
    """The `rows` under one header, its `titles`, and the `columns` that name instances."""

    titles: list[str]
    columns: list[int]
    rows: Rows


def named(cells: list[str]) -> list[int]:
    """Return where a row names instances. A base beside one of its instances only describes it."""
    described = {None, *(name.base for name in map(name_of, cells) if name)}
    return [k for k, cell in enumerate(cells) if name_of(cell) or base_of(cell) not in described]


def _is_header(cells: list[str], first: bool) -> bool:
    """A row with numbers must title the instances, or else come `first` and number the columns."""
    filled = {cell for cell in cells if not BLANK.fullmatch(cell)}
    if places := named(cells):
        across = places[1:] or (first and places == [len(cells) - 1] != [0])
        return bool(across) and filled >= set(cells) - {""} and not has_numbers(cells)
    numbered = first and cells[:1] == [""] and all(map(str.isdecimal, filled))
    worded = len(filled) > 1 and not has_numbers([cell.strip("()[]± ") for cell in cells])
    return worded or numbered or any(map(_INSTANCE.fullmatch, cells))


def sections(rows: Rows) -> Iterator[Section]:
    """Cut a table at each header."""
    header, body = list[list[str]](), rows[:0]
    for line, cells in rows:
        if heads := _is_header(cells, first=not body):
            yield from _section(header, body) if body else ()
            header, body = [] if body else header, []
        if heads or not (body or named(cells) or has_numbers(cells)):
            header.append(cells)
        else:
            body.append((line, cells))
    yield from _section(header, body)


def _section(header: list[list[str]], body: Rows) -> Iterator[Section]:
    """The titles are in the rows since the last empty one. In all but the last of those, a title
    goes on over blank cells."""
    blocks = [[c for c in group if len(set(c) - {""}) > 1] for _, group in groupby(header, any)]
    heads = next(filter(None, reversed(blocks)), [c for c in header if any(c[1:])][-1:])
    heads = [cells for cells in heads[-3:] if len(cells) == len(heads[-1])]
    columns = {k for _, cells in body for k in named(cells)}
    if not columns and any(map(named, heads)) and any(has_numbers(cells) for _, cells in body):
        yield from _turned(heads, body)
        return
    spread: list[Iterator[str]] = [accumulate(c, lambda last, own: own or last) for c in heads[:-1]]
    width = max((len(cells) for _, cells in body), default=0)
    above = zip_longest(*spread, *heads[-1:], [""] * width, fillvalue="")
    titles = [" ".join(dict.fromkeys(filter(None, words))) for words in above]
    words = {(k, cell) for _, cells in body for k, cell in enumerate(cells) if cell[:1].isalpha()}
    alike = {k for k, _ in words if titles[k] and titles[k] in (titles[c] for c in columns)}
    titled = [k for k, title in enumerate(titles) if _INSTANCE.fullmatch(title)]
    begun = sorted(k for k, cell in words if not columns and starts_a_name(cell))
    yield Section(titles, sorted(columns | alike) or begun[:1] or titled[-1:], body)


def _turned(heads: list[list[str]], body: Rows) -> Iterator[Section]:
    """Turn a table whose columns are instances. Its header may lack the cell in the corner."""
    full = [cells for _, cells in body if has_numbers(cells)]
    if named(heads[-1][:1]) and not all(has_numbers(cells[:1]) for cells in full):
        heads = [["", *cells] for cells in heads]
    width = max(k for cells in heads for k, cell in enumerate(cells, 1) if cell)
    if any(len(cells) < width or any(cells[width:]) for cells in full):
        raise InputError(f"a row from line {body[0][0]} on has not one cell under each instance")
    columns = [list(column) for column in zip(*heads, *full, strict=False)][:width]
    if not named(columns[0]):
        columns[0][: len(heads)] = ["instance" * bool(named(cells)) for cells in heads]
    yield from sections([(body[0][0], cells) for cells in columns])
