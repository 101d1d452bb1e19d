"""Scenario tables: a CSV row per scenario, with its probability and then each item's weight."""

import csv
import re

import numpy as np

from ttpkit.arrays import Floats
from ttpkit.errors import InputError, require_number
from ttpkit.files import PathLike, write_file
from ttpkit.formats.text import Lines, number, plain
from ttpkit.model.capacity import Scenarios
from ttpkit.model.instance import MAX_VALUE

MAX_SCENARIOS = 10_000
_NUMERIC = re.compile(r"[+-]?([\d.,]+(e[+-]?\d+)?%?|nan|inf|infinity)", re.IGNORECASE)
_PROBABILITY = re.compile(r"p|prob.*", re.IGNORECASE)
_LABEL = re.compile(r"scenario|name|id|no\.?", re.IGNORECASE)


def read_scenarios(path: PathLike, n_items: int) -> tuple[Floats, Floats]:
    """Return the weights, a row per scenario, and the probabilities.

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
    header = next((row for row in reversed(rows[:first]) if any(row)), [])
    columns = _columns(header, [rows[index] for index in indices])
    table = np.array(
        [
            _numbers(text, i, [rows[i][k] for k in columns if k < len(rows[i])], n_items)
            for i in indices
        ]
    )
    if abs(table[:, 0].sum() - 1) > 1e-5:
        raise text.error(indices[-1], f"the probabilities sum to {table[:, 0].sum():.6g}, not to 1")
    return table[:, 1:], table[:, 0]


def _separator(line: str, text: Lines) -> str:
    if stated := re.fullmatch(r'"?sep=(.)"?', text.lines[0]):
        return stated[1]
    for mark in ";\t|":
        if mark in line:
            return mark
    return "," if "," in line and not re.search(r"\d +\d", line) else " "


def _cells(line: str, separator: str) -> list[str]:
    return [
        cell.strip()
        for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    ]


def _is_scenario(row: list[str]) -> bool:
    """A header may number its items, but then it names the probability's column."""
    numbers = sum(bool(_NUMERIC.fullmatch(cell)) for cell in row)
    return numbers >= 2 and not any(_PROBABILITY.fullmatch(cell) for cell in row)


def _columns(header: list[str], rows: list[list[str]]) -> list[int]:
    """Return the columns to read: the probability's, then the items' in order."""
    titles = dict(enumerate(header))
    columns = [
        k
        for k in range(max(map(len, rows)))
        if any(k < len(row) and _NUMERIC.fullmatch(row[k]) for row in rows)
        and not _LABEL.fullmatch(titles.get(k, ""))
    ]
    named = [k for k in columns if _PROBABILITY.fullmatch(titles.get(k, ""))]
    chance = named[:1] or columns[:1]
    items = [k for k in columns if k not in chance]
    numbers = {
        k: int(found[0]) for k in items if (found := re.search(r"\d{1,9}$", titles.get(k, "")))
    }
    if sorted(numbers.values()) == list(range(1, len(items) + 1)):
        items.sort(key=numbers.__getitem__)
    return chance + items


def _numbers(text: Lines, index: int, cells: list[str], n_items: int) -> list[float]:
    with text.blame(index):
        if len(cells) != n_items + 1:
            raise InputError(
                f"expected a probability and {n_items} weights, found {len(cells)} values"
            )
        chance = number(cells[0].removesuffix("%")) / (100 if cells[0].endswith("%") else 1)
        weights = [number(cell) for cell in cells[1:]]
        for weight in (min(weights), max(weights)):
            require_number("a weight", weight, 0, MAX_VALUE)
        return [require_number("a probability", chance, 0, 1), *weights]


def write_scenarios(path: PathLike, scenarios: Scenarios) -> None:
    """Write the weights and probabilities as a CSV table."""
    header = ["probability", *(f"item {j + 1}" for j in range(scenarios.weights.shape[1]))]
    table = np.column_stack((scenarios.probabilities, scenarios.weights)).tolist()
    rows = [header, *([plain(value) for value in row] for row in table)]
    write_file(path, "".join(",".join(row) + "\n" for row in rows))
