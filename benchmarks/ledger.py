"""A benchmark's measurements: a CSV file in results/ that grows a row at a time.

Each row has the hash of the `code` that made it. A row that today's code made is not measured
again, so a benchmark can be stopped and resumed. Any other is, and is then replaced.
"""

import contextlib
import csv
import fcntl
import hashlib
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

import ttpkit
from ttpkit.errors import SearchWarning
from ttpkit.files import write_file

T = TypeVar("T")
Row = dict[str, Any]
FOLDER = Path(__file__).with_name("results")
LIBRARY = Path(ttpkit.__file__).parent


def _code(peer: str | None) -> str:
    """Hash the running script, and what it measures: the library, and any peer's files."""
    files = [Path(sys.argv[0]), *map(Path(__file__).with_name, ("peers.py", "checkout.py"))]
    files += sorted(LIBRARY.rglob("*.py"))
    if peer:
        files += [Path(peer), *sorted(Path(peer).rglob("*"))]
    contents = (path.read_bytes() for path in files if path.is_file() and path.suffix != ".pyc")
    return hashlib.sha256(b"\0".join(contents)).hexdigest()[:16]


@contextlib.contextmanager
def locked(name: str) -> Iterator[None]:
    """Keep out other processes that ask for the same name."""
    with open(FOLDER / f"{name}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


class Ledger:
    """The rows of one benchmark. Two processes may add to it at once.

    `peer` is another program, or a folder of one, that is measured.
    """

    def __init__(self, name: str, peer: str | None = None) -> None:
        self._path, self._code = FOLDER / f"{name}.csv", _code(peer)

    def table(self, any_code: bool = False) -> pd.DataFrame:
        """Return the rows that today's code made, or all."""
        if not self._path.exists():
            return pd.DataFrame()
        rows = pd.read_csv(self._path, dtype={"code": str})
        return (rows if any_code else rows[rows.code == self._code]).drop(columns="code")

    def row(self, measure: Callable[..., Row], **key: Any) -> Row:
        """Return the row with this key, calling `measure(**key)` for the rest if it is new."""
        for old in self.table().to_dict("records"):
            if all(old[name] == value for name, value in key.items()):
                return old
        with warnings.catch_warnings():  # A placeholder must not pass for a measurement.
            warnings.simplefilter("error", SearchWarning)
            raw = measure(**key)
        measured = {k: float(f"{v:.10g}") if isinstance(v, float) else v for k, v in raw.items()}
        row = {**key, **measured}
        with locked(self._path.stem):
            lines = self._path.read_text().splitlines() if self._path.exists() else []
            others = [
                old
                for old in csv.DictReader(lines)
                if any(old.get(name) != str(value) for name, value in key.items())
            ]
            table = pd.DataFrame([*others, {**row, "code": self._code}], dtype=object)
            write_file(self._path, table.to_csv(index=False, lineterminator="\n"))
        print(*row.values(), flush=True)
        return row


def percent(value: Any, reference: Any) -> Any:
    """Return how much higher numbers are than their references, in percent."""
    return 100 * (value - reference) / abs(reference)


def mean_and_error(table: pd.DataFrame) -> pd.DataFrame:
    """Return each column's mean and its standard error."""
    return table.agg(["mean", "sem"]).T.round(2)


def timed(call: Callable[..., T], *args: Any, **options: Any) -> tuple[T, float]:
    """Return a call's result and the seconds that it took."""
    began = time.perf_counter()
    return call(*args, **options), time.perf_counter() - began
