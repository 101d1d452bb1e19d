"""Committed rows: what the studies need of each run, small enough for git.

A study's folder `rows` has a file of JSON lines for each algorithm and version of its code. So an
edited solver writes to a new file, and no row is ever dropped. docs/formats.md has the fields.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ttpkit.errors import InputError
from ttpkit.files import write_file
from ttpkit.formats.text import read_text
from ttpkit.runs.lock import locked
from ttpkit.runs.measure import checksum, front_data, progress
from ttpkit.runs.plan import Cell
from ttpkit.runs.store import STORE, StoredRun
from ttpkit.sources import code_hash

FORMAT, FOLDER = 1, "rows"
Record = dict[str, Any]
_FIELDS = {"details": dict, "measured": dict, "checksum": str, "asked": dict, "progress": list}
_DETAILS: dict[str, Any] = {
    **dict.fromkeys(("key", "command", "algorithm", "instance", "instance_hash"), str),
    **dict.fromkeys(("code_hash", "status", "cpu"), str),
    **dict.fromkeys(("rule", "parameters", "versions"), dict),
    **dict.fromkeys(("run", "seed", "steps"), int),
    **dict.fromkeys(("iterations", "keep"), int | None),
    "rule_hash": str | None,
    "seconds": float | int | None,
    "took": float | int,
}


def tour_code() -> str:
    """Hash the code that makes the tours of fixed-tour instances."""
    files = ("ttpkit.catalogue", "ttpkit.formats", "ttpkit.runs")
    return code_hash("ttpkit.studies.greedy.fixed_tours", without=files)


def _asked(cell: Cell, index: int) -> dict[str, Any]:
    """What a cell wants of a front, beyond the usual."""
    wishes = {"box": cell.box, "history": cell.history and index == 0}
    return {name: wish for name, wish in wishes.items() if wish}


def record_of(cell: Cell, run: StoredRun, measured: dict[str, Any]) -> Record:
    """Sum up a run. A front keeps its points, unless its hypervolume is all that is asked for."""
    asked = _asked(cell, run.details["run"])
    record = {
        "format": FORMAT,
        "details": {name: value for name, value in run.details.items() if name != "alphas"},
        "measured": measured,
        "checksum": checksum(run.found),
        "asked": asked,
        "progress": progress(run),
    }
    if cell.command == "pack":
        record["tour_code"] = tour_code()
    if cell.command == "front" and "hypervolume" not in measured:
        record["front"] = front_data(run, "history" in asked)
    return record


def read_records(path: Path) -> list[Record]:
    """Read a file of rows."""
    records = []
    for number, line in enumerate(read_text(path).split("\n"), 1):
        if not line.strip():
            continue
        try:
            record = json.loads(line)
            newer = record["format"] > FORMAT
            sound = newer or (
                all(isinstance(record[name], kind) for name, kind in _FIELDS.items())
                and all(isinstance(record["details"][n], kind) for n, kind in _DETAILS.items())
            )
        except (ValueError, LookupError, TypeError):
            sound = False
        if not sound:
            raise InputError(
                f"{path}, line {number}: this is not a whole row. Restore the file from git, or "
                "delete the line to have its run made again"
            )
        if newer:
            raise InputError(f"{path}: format {record['format']} needs a newer ttpkit")
        records.append(record)
    return records


def _by_name(records: list[Record]) -> dict[str, Record]:
    return {_name(record["details"]["key"], record["asked"]): record for record in records}


def _name(key: str, asked: dict[str, Any]) -> str:
    return key + json.dumps(asked, sort_keys=True)


def _file_name(details: dict[str, Any]) -> str:
    return f"{details['algorithm']}-{details['code_hash']}.jsonl"


class Committed:
    """The rows of a preset. New ones go to the `study` folder, and those of any study serve."""

    def __init__(self, study: Path) -> None:
        self._study = study
        self._read: dict[str, dict[str, Record]] = {}
        self._new: dict[str, list[Record]] = {}

    def find(self, cell: Cell, details: dict[str, Any]) -> Record | None:
        """Return the row of a run that is described, if it has what the cell asks for."""
        if not cell.entry:
            return None
        if (file := _file_name(details)) not in self._read:
            paths = sorted(self._study.parent.glob(f"*/{FOLDER}/{file}"))
            paths.sort(key=lambda path: path.parents[1] == self._study)  # Its own prevail.
            self._read[file] = _by_name([one for path in paths for one in read_records(path)])
        return self._read[file].get(_name(details["key"], _asked(cell, details["run"])))

    def add(self, record: Record) -> None:
        """Keep a row, in place of any other of the same run."""
        self._new.setdefault(_file_name(record["details"]), []).append(record)

    def save(self) -> None:
        """Add the new rows to their files, to which other jobs may be adding too."""
        for file, new in self._new.items():
            path = self._study / FOLDER / file
            with locked(STORE, new[0]["details"]["code_hash"], wait=True):
                records = _by_name([*(read_records(path) if path.exists() else ()), *new])
                lines = (json.dumps(records[k], separators=(",", ":")) for k in sorted(records))
                write_file(path, "\n".join(lines) + "\n")
        self._new.clear()


@contextmanager
def committed_rows(study: str | None) -> Iterator[Committed | None]:
    """Open the rows in a study's folder, if there is one to use, and save them however it ends."""
    rows = Committed(Path(study)) if study else None
    try:
        yield rows
    finally:
        if rows:
            rows.save()
