"""A benchmark's measurements: a CSV file in results/ that grows a row at a time.

A row that is there is not measured again, so a benchmark can be stopped and resumed. Delete the
file to start afresh.
"""

import csv
import fcntl
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

T = TypeVar("T")
Row = dict[str, Any]


class Ledger:
    """The rows of one benchmark. Two processes may add to it at once."""

    def __init__(self, name: str) -> None:
        self._path = Path(__file__).with_name("results") / f"{name}.csv"

    def table(self) -> pd.DataFrame:
        """Return all rows."""
        return pd.read_csv(self._path) if self._path.exists() else pd.DataFrame()

    def row(self, measure: Callable[..., Row], **key: Any) -> Row:
        """Return the row with this key, calling `measure(**key)` for the rest if it is new."""
        for old in self.table().to_dict("records"):
            if all(old[name] == value for name, value in key.items()):
                return old
        measured = {
            k: float(f"{v:.10g}") if isinstance(v, float) else v for k, v in measure(**key).items()
        }
        row = {**key, **measured}
        with open(self._path, "a", newline="") as stream:
            fcntl.flock(stream, fcntl.LOCK_EX)
            writer = csv.DictWriter(stream, row, lineterminator="\n")
            if stream.seek(0, 2) == 0:
                writer.writeheader()
            writer.writerow(row)
        print(*row.values(), flush=True)
        return row


def timed(call: Callable[..., T], *args: Any, **options: Any) -> tuple[T, float]:
    """Return a call's result and the seconds that it took."""
    began = time.perf_counter()
    return call(*args, **options), time.perf_counter() - began
