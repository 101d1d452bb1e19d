"""The CSV tables that ship with the package; data/README.md gives their sources."""

import csv
import functools
from pathlib import Path

DATA = Path(__file__).with_name("data")


@functools.cache
def rows(table: str) -> list[dict[str, str]]:
    """Return the rows of one table."""
    with open(DATA / f"{table}.csv", newline="", encoding="utf-8") as stream:
        return list(csv.DictReader(stream))
