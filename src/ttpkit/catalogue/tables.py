"""The CSV tables that ship with the package; data/README.md gives their sources."""

import csv
import functools
from operator import itemgetter
from pathlib import Path
from typing import Any

DATA = Path(__file__).with_name("data")


@functools.cache
def rows(table: str) -> list[dict[str, str]]:
    """Return the rows of one table."""
    with open(DATA / f"{table}.csv", newline="", encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


@functools.cache
def rows_by(table: str, *columns: str) -> dict[Any, dict[str, str]]:
    """Return a table's rows by their value in a column, or by a tuple of those in several."""
    return {itemgetter(*columns)(row): row for row in rows(table)}
