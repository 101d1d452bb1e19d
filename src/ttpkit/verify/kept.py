"""Lists the committed rows and the stored runs, and says which of them are outdated."""

import contextlib
import csv
import functools
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ttpkit.errors import InputError
from ttpkit.runs.adopted import Adopted, read_table
from ttpkit.runs.committed import read_records, row_files
from ttpkit.runs.provenance import solver_hash
from ttpkit.runs.record import Record
from ttpkit.runs.store import STORE, read_details

RESULTS, CHANGED = Path("results"), "changed.csv"
Code = tuple[str, str, str]
"""A command, an algorithm, and a hash of its code."""


class Kept(NamedTuple):
    """A run's record, the `file` that has it, and the `folder` whose adoptions apply to it.

    `today` is the hash of its algorithm's code now, or None if that is gone. A `current` run was
    made by that code, or by code that was adopted. A run is `used` if a runs.csv has it.
    """

    record: Record
    file: Path
    folder: Path
    today: str | None
    current: bool
    used: bool

    @property
    def code(self) -> Code:
        """The code that made it."""
        return self.record.command, self.record.algorithm, self.record.code_hash

    def __str__(self) -> str:
        return f"{self.record}, key {self.record.key} in {self.file}"


def label(code: Code) -> str:
    """Name an algorithm, with its command unless that is the usual one."""
    return code[1] if code[0] == "solve" else f"{code[1]} ({code[0]})"


def committed(preset: Path) -> list[Kept]:
    """Return the rows in the folder of a preset's results."""
    records = ((record, path) for path in row_files(preset) for record in read_records(path))
    return _judged(records, preset, preset.glob("*/runs.csv"))


def stored() -> list[Kept]:
    """Return the stored runs, with no figures. A file that is corrupt or of a later release is left
    for the job that needs it to report, and one from before there were steps is left out."""

    def records() -> Iterator[tuple[Record, Path]]:
        for path in sorted(STORE.glob("*/*.npz")):
            with contextlib.suppress(ValueError, LookupError, TypeError):
                yield Record.from_details(read_details(path)), path

    return _judged(records(), STORE, RESULTS.glob("*/*/runs.csv"))


def _judged(
    records: Iterable[tuple[Record, Path]], folder: Path, tables: Iterable[Path]
) -> list[Kept]:
    @functools.cache
    def hash_today(command: str, algorithm: str, given: str, linkern: str | None) -> str | None:
        try:
            return solver_hash(command, algorithm, json.loads(given), linkern)
        except (InputError, OSError):
            return None

    adopted, used, kept = Adopted(folder), {key for path in tables for key in _keys(path)}, []
    for run, path in records:
        today = hash_today(run.command, run.algorithm, json.dumps(run.parameters), run.linkern)
        current = today is not None and adopted.accepts(run, today)
        kept.append(Kept(run, path, folder, today, current, run.key in used))
    return kept


def _keys(path: Path) -> list[str]:
    with open(path, newline="", encoding="utf-8-sig", errors="replace") as lines:
        return [line.get("key", "") for line in csv.DictReader(lines)]


def in_force(kept: list[Kept]) -> list[Kept]:
    """Leave out the runs of one folder that others have replaced: the same was asked for again, and
    the other run is current or used where this one is not, and no less of either."""
    states: dict[str, set[tuple[bool, bool]]] = defaultdict(set)
    for one in kept:
        states[one.record.name].add((one.current, one.used))

    def replaced(one: Kept) -> bool:
        others = states[one.record.name] - {(one.current, one.used)}
        return any(current >= one.current and used >= one.used for current, used in others)

    return [one for one in kept if not replaced(one)]


def changed_on_purpose(folder: Path) -> dict[Code, str]:
    """Return the old code that a folder of runs lists as changed on purpose, with each reason."""
    columns = ("command", "algorithm", "old_hash", "reason")
    return dict(read_table(folder / CHANGED, columns, lambda *line: (line[:3], line[3])))


def advice(one: Kept) -> str:
    """Return what to add to a message that a run differs, if it is outdated."""
    if one.current:
        return ""
    line = f"{','.join(one.code)},REASON"
    return f". If its code was changed on purpose, add the line {line} to {one.folder / CHANGED}"
