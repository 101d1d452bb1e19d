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


def read_scenarios(path: PathLike, n_items: int) -> tuple[Floats, Floats]:
    """Return the weights, a row per scenario, and the probabilities.

    Title rows, a header row and a first column of names are skipped. The separator is a comma,
    a semicolon, a tab or spaces; with any but the first, a comma is a decimal mark.
    """
    text = Lines(path)
    last = next((line for line in reversed(text.lines) if re.search(r"\d", line)), "")
    rows = [_cells(line, _separator(last, text)) for line in text.lines]
    first = next((i for i, row in enumerate(rows) if _is_scenario(row)), None)
    if first is None:
        raise text.error(0, "no row has a probability followed by weights")
    if first and len(rows[first - 1]) == len(rows[first]) and _is_damaged(rows[first - 1]):
        first -= 1
    indices = [index for index in range(first, len(rows)) if rows[index]]
    if len(indices) > MAX_SCENARIOS:
        raise text.error(indices[MAX_SCENARIOS], f"the limit is {MAX_SCENARIOS:,} scenarios")
    header = [cell.lower() for cell in rows[first - 1]] if first else []
    named = not _NUMERIC.fullmatch(rows[first][0]) or (
        len(header) > 1 and header[1].startswith("prob")
    )
    table = np.array([_numbers(text, i, rows[i][named:], n_items) for i in indices])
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
    split = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    cells = [cell.strip() for cell in split]
    filled = [i for i, cell in enumerate(cells) if cell]
    return cells[filled[0] : filled[-1] + 1] if filled else []


def _is_scenario(row: list[str]) -> bool:
    """A header may number its items, but then it names the probability's column."""
    named = any(cell.lower().startswith("prob") or cell.lower() == "p" for cell in row[:2])
    return len(row) > 1 and not named and all(_NUMERIC.fullmatch(cell) for cell in row[1:])


def _is_damaged(row: list[str]) -> bool:
    """Tell a first scenario with a bad cell, which must be reported, from a header."""
    return bool(_NUMERIC.fullmatch(row[0]))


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
