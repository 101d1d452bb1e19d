"""Decides what each given path is: a table, a solution, or a folder of solutions."""

import re
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path

from ttpkit.catalogue.spellings import name_within
from ttpkit.checking.claimed import check_table
from ttpkit.checking.solutions import check_solution, files_in, instance_of
from ttpkit.checking.verdict import Checked
from ttpkit.errors import InputError, InputWarning

_TABLE = re.compile(r"\.(csv|tsv|md|tex)(\.gz)?$", re.IGNORECASE)
_SOLUTION = re.compile(r"\.(sol|x|f)(\.gz)?$", re.IGNORECASE)
_UNNAMED = "name each file or its folder after its instance, or give --instance"
_MOST_LISTED = 3


def _check_folder(folder: Path, instance: str | None) -> Iterator[Checked]:
    files = (
        path for path in files_in(folder) if name_within(path.name) or not _TABLE.search(path.name)
    )
    names = {path: instance or instance_of(path) for path in files}
    if not any(names.values()):
        raise InputError(f"{folder}: found no solution of a benchmark instance; {_UNNAMED}")
    if unnamed := [str(path.relative_to(folder)) for path, name in names.items() if not name]:
        listed = ", ".join(unnamed[:_MOST_LISTED]) + ", …" * (len(unnamed) > _MOST_LISTED)
        words = f"{folder}: {len(unnamed)} of its files name no instance, and are not checked"
        warnings.warn(f"{words}: {listed}", InputWarning, stacklevel=2)
    yield from (check_solution(path, str(name)) for path, name in names.items() if name)


def check_path(
    path: Path,
    far: float,
    columns: Sequence[str] = (),
    category: str | None = None,
    instance: str | None = None,
) -> list[Checked]:
    """Check what a path holds. All solutions are of the `instance`, if one is given."""
    if path.is_dir():
        return list(_check_folder(path, instance))
    named = instance or _SOLUTION.search(path.name) or name_within(path.name)
    if not named or _TABLE.search(path.name):
        return check_table(path, far, columns, category)
    if not (name := instance or instance_of(path)):
        raise InputError(f"{path}: its instance is not known; {_UNNAMED}")
    return [check_solution(path, str(name))]
