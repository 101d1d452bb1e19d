"""The table of older code whose runs count as current, because `make adopt` replayed a sample.

Each folder of runs has its own: `runs` for the stored runs, and `results/PRESET` for a preset's
committed rows. docs/formats.md describes the columns.
"""

import csv
import io
import shlex
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, TypeVar

from ttpkit.errors import InputError
from ttpkit.files import write_file
from ttpkit.formats.text import read_text
from ttpkit.runs.identity import Identity

FILE = "adopted.csv"
T = TypeVar("T")


class Adoption(NamedTuple):
    """An algorithm's runs under `old_hash` are what `new_hash` would give, but for those on the
    bases that were `left_out`. The other fields describe the sample that showed it."""

    command: str
    algorithm: str
    old_hash: str
    new_hash: str
    seed: str
    replayed: str
    runs: str
    time_ratio: str
    left_out: str


def read_table(path: Path, columns: tuple[str, ...], make: Callable[..., T]) -> list[T]:
    """Read a small CSV file of these columns, whose titles may be left out, as may the file."""
    if not path.exists():
        return []
    lines = csv.reader(read_text(path).split("\n"), skipinitialspace=True)
    table: list[T] = []
    for values in ([value.strip() for value in line] for line in lines):
        if any(values) and tuple(values) != columns:
            if len(values) != len(columns):
                wanted = ",".join(columns)
                raise InputError(f"{path}, line {lines.line_num}: expected the columns {wanted}")
            table.append(make(*values))
    return table


class Adopted:
    """The adoptions of one folder."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / FILE
        self._lines = {one[:3]: one for one in read_table(self._path, Adoption._fields, Adoption)}

    def accepts(self, run: Identity, new_hash: str) -> bool:
        """Say whether a run counts as made by the code with this hash."""
        if run.code_hash == new_hash:
            return True
        line = self._lines.get((run.command, run.algorithm, run.code_hash))
        if line is None or line.new_hash != new_hash or not run.repeatable:
            return False
        return not (line.left_out and run.base in shlex.split(line.left_out))

    def equivalents(self, run: Identity) -> Iterator[Identity]:
        """Yield a run of today's code, and then those that may stand in for it, the later first."""
        yield run
        for command, algorithm, old_hash in reversed(self._lines):
            if (command, algorithm) == (run.command, run.algorithm):
                older = replace(run, code_hash=old_hash)
                if self.accepts(older, run.code_hash):
                    yield older

    def add(self, adoption: Adoption) -> None:
        """Write an adoption, in place of any earlier one of the same old code."""
        self._lines[adoption[:3]] = adoption
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows([Adoption._fields, *self._lines.values()])
        write_file(self._path, text.getvalue())
