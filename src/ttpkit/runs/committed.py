"""Committed rows: the records of a preset's runs, small enough for git.

A study's folder `rows` has a file of JSON lines for each algorithm and version of its code. So an
edited solver writes to a new file, and no row is ever dropped. docs/formats.md has the fields.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from ttpkit.errors import InputError
from ttpkit.files import write_file
from ttpkit.formats.text import read_text
from ttpkit.runs.adopted import Adopted
from ttpkit.runs.identity import Identity
from ttpkit.runs.lock import locked
from ttpkit.runs.plan import Box
from ttpkit.runs.record import FORMAT, Record
from ttpkit.runs.store import STORE, NewerFormatError

FOLDER = "rows"


def row_files(preset: Path) -> list[Path]:
    """Return the files of rows of every study, in the folder of a preset's results."""
    return sorted(preset.glob(f"*/{FOLDER}/*.jsonl"))


def _rows(path: Path) -> Iterator[tuple[Record, str]]:
    """Yield each record of a file, with its line."""
    for number, line in enumerate(read_text(path).split("\n"), 1):
        if not line.strip():
            continue
        try:
            row = json.loads(line)
            if row["format"] > FORMAT:
                raise NewerFormatError(f"{path}: format {row['format']} needs a newer ttpkit")
            record = Record.from_row(row)
            if record.steps is None or record.took is None or record.objective is None:
                raise LookupError
        except NewerFormatError:
            raise
        except (ValueError, LookupError, TypeError, AttributeError) as error:
            cause = str(error) if type(error) is ValueError else "this is not a whole row"
            raise InputError(
                f"{path}, line {number}: {cause}. Restore the file from git, or delete the line "
                "and run the workflow again"
            ) from None
        yield record, line


def read_records(path: Path) -> list[Record]:
    """Read a file of rows."""
    return [record for record, _ in _rows(path)]


def _file_name(run: Identity) -> str:
    return f"{run.algorithm}-{run.code_hash}.jsonl"


def _place(record: Record) -> tuple[str, ...]:
    """A run has a row for each thing that is asked of its front, and each name of its instance."""
    return record.key, repr((record.box, record.history)), record.name


class Committed:
    """The rows of a preset. New ones go to the `study` folder, and those of any study serve."""

    def __init__(self, study: Path) -> None:
        self._study, self._adopted = study, Adopted(study.parent)
        self._read: dict[str, dict[str, list[Record]]] = {}
        self._new: dict[str, list[Record]] = {}

    def _by_key(self, file: str) -> dict[str, list[Record]]:
        if file not in self._read:
            paths = [path for path in row_files(self._study.parent) if path.name == file]
            paths.sort(key=lambda path: path.parents[1] != self._study)  # Its own prevail.
            self._read[file] = {}
            for record in (record for path in paths for record in read_records(path)):
                self._read[file].setdefault(record.key, []).append(record)
        return self._read[file]

    def find(self, run: Identity, box: Box, history: bool) -> Record | None:
        """Return the row of a run, made by today's code or by code that was adopted."""
        for one in self._adopted.equivalents(run):
            rows = self._by_key(_file_name(one)).get(one.key, ())
            rows = [row for row in rows if (row.box, row.history) == (box, history)]
            if named := [row for row in rows if row.name == run.name]:
                return named[0]
            if rows:  # The instance goes by another name here, as a copy of its file does.
                renamed = replace(rows[0], instance=run.instance, rule=run.rule, start=run.start)
                self.add(renamed)
                return renamed
        return None

    def add(self, record: Record) -> None:
        """Keep a row, in place of any other of the same run."""
        self._new.setdefault(_file_name(record), []).append(record)

    def save(self) -> None:
        """Add the new rows to their files, to which other jobs may be adding too. The rows that
        are there keep their bytes."""
        for file, new in self._new.items():
            path = self._study / FOLDER / file
            with locked(STORE, new[0].code_hash, wait=True):
                lines = {_place(one): json.dumps(one.row, separators=(",", ":")) for one in new}
                old = ((_place(one), line) for one, line in (_rows(path) if path.exists() else ()))
                rows = [*lines.items(), *(row for row in old if row[0] not in lines)]
                write_file(path, "".join(f"{line}\n" for _, line in sorted(rows)))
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
