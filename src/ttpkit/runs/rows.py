"""Rows: the records of runs as lines of JSON. docs/formats.md has the fields.

A job of the workflow writes one file of them. A preset's archive has a folder `rows` for each
study, with a file for each algorithm and version of its code.
"""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ttpkit.analysis.tables import read_csv
from ttpkit.errors import InputError
from ttpkit.runs.plan import RunName
from ttpkit.runs.record import FORMAT, Record
from ttpkit.runs.store import NewerFormatError

ARCHIVE, JOB_ROWS = "rows", "rows.jsonl"
"""The name of a study's folder in the archive, and of the file in a job's folder."""
CHANGED = "changed.csv"
_COLUMNS = ["command", "algorithm", "old_hash", "reason"]
Code = tuple[str, str, str]
"""A command, an algorithm, and a hash of its code."""


class Row(NamedTuple):
    """A record, and the file that has it."""

    record: Record
    file: Path

    def __str__(self) -> str:
        return f"{self.record}, key {self.record.key} in {self.file}"


def row_files(preset: Path) -> list[Path]:
    """Return the files of the archive, given the folder of a preset's results."""
    return sorted(preset.glob(f"*/{ARCHIVE}/*.jsonl"))


def archive_file(record: Record) -> str:
    """Return the name of the file in which a record is archived."""
    return f"{record.algorithm}-{record.code_hash}.jsonl"


def algorithm_of(file: Path) -> str:
    """Return the algorithm whose rows a file of the archive has."""
    return file.name.rpartition("-")[0]


def code_of(run: Record) -> Code:
    """Return the code that made a run."""
    return run.command, run.algorithm, run.code_hash


def changed_on_purpose(preset: Path) -> dict[Code, str]:
    """Return the code whose rows replay only at their own commit, with the reason for each."""
    if not (path := preset / CHANGED).exists():
        return {}
    table = read_csv(str(path))
    if list(table) != _COLUMNS or table.isna().any(axis=None):
        raise InputError(f"{path}: expected the columns {','.join(_COLUMNS)} on every line")
    return {(a, b, str(code)): reason for a, b, code, reason in table.to_numpy()}


def rows_text(records: Iterable[Record]) -> str:
    """Spell some records as a file has them."""
    return "".join(json.dumps(one.row, separators=(",", ":")) + "\n" for one in records)


def read_records(path: Path) -> list[Record]:
    """Read a file of rows. Each one in the archive must be of a run that can be replayed."""
    records, is_archived = [], path.name != JOB_ROWS
    if not (is_archived or path.exists()):
        raise InputError(f"{path.parent}: this job did not finish. Delete the folder")
    for number, line in enumerate(path.read_bytes().splitlines(), 1):
        if not line.strip():
            continue
        try:
            row = json.loads(line)
            if row["format"] > FORMAT:
                raise NewerFormatError(f"{path}: format {row['format']} needs a newer ttpkit")
            records.append(record := Record.from_row(row))
            if is_archived and None in (record.steps, record.took, record.objective):
                raise LookupError
        except NewerFormatError:
            raise
        except (ValueError, LookupError, TypeError, AttributeError) as error:
            cause = str(error) if type(error) is InputError else "this is not a whole row"
            remedy = "Restore the file from git" if is_archived else f"Delete {path.parent}"
            raise InputError(f"{path}, line {number}: {cause}. {remedy}") from None
    return records


def read_rows(files: Iterable[str | Path]) -> dict[RunName, Row]:
    """Return the rows of some files, by the name of each run. Two of one run must agree."""
    rows: dict[RunName, Row] = {}
    for path in map(Path, files):
        for record in read_records(path):
            other = rows.setdefault(record.name, Row(record, path))
            if other.record is not record and other.record.row != record.row:
                raise InputError(
                    f"{record} has two different rows, in {other.file} and in {path}. Delete the "
                    "one that should not count"
                )
    return rows
