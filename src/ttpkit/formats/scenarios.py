"""Scenario tables: a CSV row per scenario, with its probability and then each item's weight."""

import csv
import itertools
import re

import numpy as np

from ttpkit.arrays import Floats
from ttpkit.errors import InputError, require_kind, require_number
from ttpkit.files import PathLike, protect, write_file
from ttpkit.formats.text import Lines, number, plain
from ttpkit.model.capacity import Scenarios
from ttpkit.model.instance import MAX_VALUE

MAX_SCENARIOS = 10_000
_NUMERIC = re.compile(r"[+-]?([\d.,]+(e[+-]?\d+)?%?|nan|inf|infinity)", re.IGNORECASE)
_GROUPED = re.compile(r"\d{1,3}(['’ ]\d{3})+([.,]\d+)?")
_PROBABILITY = re.compile(r"p|pr|prob.*|chance|likelihood|.*\bprobabilit.*", re.IGNORECASE)
_LABEL = re.compile(r"(scenario|name|id|no|index|unnamed)\b.*|#", re.IGNORECASE)
_UNIT = re.compile(r"\s*(\([^()]*\)|\[[^][]*\])")


def read_scenarios(path: PathLike, usual: Floats) -> tuple[Floats, Floats]:
    """Return the weights, a row per scenario, and the probabilities. The items' `usual` weights
    tell how many there are, and whether a point groups thousands.

    Title rows and columns of text are skipped. A header may put the probability in any column,
    and its numbers may give the items in any order. The separator is a comma, a semicolon, a tab
    or spaces; with any but the first, a comma is a decimal mark.
    """
    text = Lines(path)
    last = next((line for line in reversed(text.lines) if re.search(r"\d", line)), "")
    separator = _separator(last, text)
    rows = [_cells(line, separator) for line in text.lines]
    first = next((i for i, row in enumerate(rows) if _is_scenario(row)), len(rows))
    indices = [index for index in range(first, len(rows)) if any(rows[index])]
    if not indices:
        raise text.error(0, "no row has a probability and weights")
    if len(indices) > MAX_SCENARIOS:
        raise text.error(indices[MAX_SCENARIOS], f"the limit is {MAX_SCENARIOS:,} scenarios")
    headers = [*rows[:first], _cells(text.above(first), separator)]
    width = max(len(rows[index]) for index in indices)
    headers = [row for row in reversed(headers) if sum(map(bool, row)) > 1]
    if headers and headers[0].count(headers[0][-1]) > 1:  # A row of units.
        headers = [row for row in headers if len(row) == width and row != headers[0]] or headers
    header = headers[0] if headers else []
    if separator == " " and len(header) != width:  # Then "item 2" is one title.
        header = re.findall(r"[^\s\d]\S*(?: \d+\b)?|\d+", _UNIT.sub("", " ".join(header)))
    if separator in " \t" and len(header) == width - 1:  # A blank first title was stripped.
        header = ["", *header]
    titles = {k: _without_unit(title) for k, title in enumerate(header)}
    columns = _columns(text, first, titles, [rows[index] for index in indices], len(usual))
    if len(columns) != len(usual) + 1 and len(indices) in (len(usual), len(usual) + 1):
        cause = f"expected a probability and {len(usual)} weights, found {len(columns)} values"
        raise text.error(first, f"{cause}; each scenario must be a row, not a column")
    cells = {i: [rows[i][k] for k in columns if k < len(rows[i])] for i in indices}
    titled_percent = columns[0] < len(header) and "%" in header[columns[0]]
    percent = titled_percent and any(re.match(r"[2-9]|1\d", row[0]) for row in cells.values())
    table = np.array([_numbers(text, i, row, len(usual), percent) for i, row in cells.items()])
    _check_points(text, cells, table[:, 1:], usual)
    if abs(table[:, 0].sum() - 1) > 1e-5:
        raise text.error(indices[-1], f"the probabilities sum to {table[:, 0].sum():.6g}, not to 1")
    protect(path, "scenarios")
    return table[:, 1:], table[:, 0]


def _without_unit(title: str) -> str:
    """Brackets hold a unit, unless they hold the item's number, as in "w[4]"."""
    bare = _UNIT.sub("", title)
    named = re.search(r"\d", bare) or _PROBABILITY.fullmatch(bare)
    return title if not named and re.search(r"\b\d", title) else bare


def _check_points(text: Lines, cells: dict[int, list[str]], weights: Floats, usual: Floats) -> None:
    """A point that groups thousands also shows by a weight far below the item's usual one."""
    commas = any("," in cell for row in cells.values() for cell in row)
    spelt = ((index, cell) for index, row in cells.items() for cell in row[1:])
    odd = (100 * weights < usual) | commas
    text.check_points(itertools.compress(spelt, odd.flat), commas)


def _separator(line: str, text: Lines) -> str:
    if stated := re.fullmatch(r'"?sep=(.)"?', text.lines[0]):
        return stated[1]
    marks = ";\t|" if re.search(r"\d +\d", line) else ";\t|,"
    return next((mark for mark in marks if mark in line), " ")


def _cells(line: str, separator: str) -> list[str]:
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _is_scenario(row: list[str]) -> bool:
    """A header may number its items, but then it names the probability's column, or numbers all
    columns from 0, as pandas does."""
    numbers = [cell for cell in row if _NUMERIC.fullmatch(cell)]
    named = any(_PROBABILITY.fullmatch(_UNIT.sub("", cell)) for cell in row)
    return len(numbers) >= 2 and not named and numbers != list(map(str, range(len(numbers))))


def _columns(
    text: Lines, first: int, titles: dict[int, str], rows: list[list[str]], n_items: int
) -> list[int]:
    """Return the columns to read: the probability's, then the items' in order."""
    wanted = [k for k in range(max(map(len, rows))) if not _LABEL.fullmatch(titles.get(k, ""))]
    columns = [k for k in wanted if any(k < len(r) and _NUMERIC.fullmatch(r[k]) for r in rows)]
    spare = len(columns) == n_items + 2 or _PROBABILITY.fullmatch(titles.get(1, ""))
    if spare and columns[:1] == [0] and titles.get(0) == "":
        del columns[0]  # The index that pandas writes.
    if len(columns) <= n_items:
        for k in wanted:
            inside = k > min(columns, default=k) and (titles.get(k) or k < columns[-1])
            if inside and k not in columns:
                name = f"the column {titles[k]!r}" if titles.get(k) else f"column {k + 1}"
                cell = next((row[k] for row in rows if k < len(row) and row[k]), "")
                if _GROUPED.fullmatch(cell):
                    raise text.error(first, f"{name} groups its thousands, as in {cell!r}")
                raise text.error(first, f"{name} {'has no numbers' if cell else 'is empty'}")
    named = [k for k in columns if _PROBABILITY.fullmatch(titles.get(k, ""))]
    chance = named[:1] or columns[:1]
    items = [k for k in columns if k not in chance]
    found = {k: re.findall(r"\d{1,9}", titles.get(k, "")) for k in items}
    # Titles may have several numbers, as "item 2, 2025" has. Any that counts the items will do.
    readings = [[int(found[k][at]) for k in items] for at in (-1, 0)] if all(found.values()) else []
    for numbers in readings:
        if sorted(numbers) in (list(range(len(items))), list(range(1, len(items) + 1))):
            return chance + [k for _, k in sorted(zip(numbers, items, strict=True))]
    if readings and len(items) == n_items and sorted(set(readings[0])) != readings[0]:
        raise text.error(first, f"the titles do not number the items 1 to {n_items}")
    unnumbered = [titles[k] for k in items if not found[k] and titles.get(k)]
    if unnumbered and any(found.values()) and len(items) == n_items:
        raise text.error(first, f"the column {unnumbered[0]!r} names no item, as the others do")
    return chance + items


def _numbers(text: Lines, index: int, cells: list[str], n_items: int, percent: bool) -> list[float]:
    with text.blame(index):
        if len(cells) != n_items + 1:
            expected = f"a probability and {n_items} weights"
            raise InputError(f"expected {expected}, found {len(cells)} values")
        if "" in cells:
            at = cells.index("")
            raise InputError(f"{f'the weight of item {at}' if at else 'the probability'} is empty")
        chance = number(cells[0].removesuffix("%")) / (100 if percent or "%" in cells[0] else 1)
        weights = [number(cell) for cell in cells[1:]]
        for weight in (min(weights), max(weights)):
            require_number("a weight", weight, 0, MAX_VALUE)
        return [require_number("a probability", chance, 0, 1), *weights]


def write_scenarios(path: PathLike, scenarios: Scenarios) -> None:
    """Write scenarios' weights and probabilities as a CSV table.

    Args:
        path: the file.
        scenarios: the `Scenarios`.

    >>> import ttpkit
    >>> ttpkit.write_scenarios("two.csv", ttpkit.Scenarios([[3, 4], [5, 6]], [0.5, 0.5]))
    """
    scenarios = require_kind(scenarios, Scenarios)
    header = ["probability", *(f"item {j + 1}" for j in range(scenarios.weights.shape[1]))]
    table = np.column_stack((scenarios.probabilities, scenarios.weights)).tolist()
    rows = [header, *([plain(value) for value in row] for row in table)]
    write_file(path, "".join(",".join(row) + "\n" for row in rows), "scenarios")
