"""Which of the archive's runs to replay."""

import itertools
import random
from collections import defaultdict
from pathlib import Path

from ttpkit.analysis.tables import read_csv
from ttpkit.catalogue.tables import rows
from ttpkit.errors import InputError
from ttpkit.runs.record import Record
from ttpkit.runs.rows import Row

CHANGED = "changed.csv"
_COLUMNS = ["command", "algorithm", "old_hash", "reason"]
_SET_UP = 0.3
"""The seconds allowed for making a run's instance."""
_SHORT = 15.0
"""The longest run that a sample takes."""
Code = tuple[str, str, str]
"""A command, an algorithm, and a hash of its code."""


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


def cost(row: Row) -> float:
    """Return the seconds that a replay should take."""
    return (row.record.took or 0.0) + _SET_UP


def _by_algorithm(runs: list[Row]) -> list[list[Row]]:
    """Leave out the runs that need a stored tour, or a base that the package index lacks."""
    downloaded = {row["base"] for row in rows("coordinate_sha256") if row["in_wheel"] != "yes"}
    groups = defaultdict(list)
    for one in runs:
        if not one.record.start and one.record.base not in downloaded:
            groups[one.record.command, one.record.algorithm].append(one)
    return list(groups.values())


def sample(runs: list[Row], seconds: float, rng: random.Random) -> list[Row]:
    """Draw short runs that need no web, of each algorithm in turn, until they take so long."""
    short = [one for one in runs if cost(one) <= min(seconds, _SHORT)]
    turns = itertools.zip_longest(*_by_algorithm(rng.sample(short, len(short))))
    order = [one for turn in turns for one in turn if one]
    ends = itertools.accumulate(map(cost, order))
    return [one for one, end in zip(order, ends, strict=True) if end - cost(one) / 2 <= seconds]


def one_of_each(runs: list[Row], rng: random.Random) -> list[Row]:
    """Draw a run of every algorithm, from among its quickest that need no web."""
    groups = [(own, 1.25 * min(map(cost, own))) for own in _by_algorithm(runs)]
    return [rng.choice([one for one in own if cost(one) <= limit]) for own, limit in groups]
