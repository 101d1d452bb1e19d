"""Which of the archive's runs to replay."""

import functools
import random
from collections import Counter, defaultdict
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


@functools.cache
def _downloaded_bases() -> set[str]:
    return {row["base"] for row in rows("coordinate_sha256") if row["in_wheel"] != "yes"}


def _at_hand(runs: list[Row]) -> list[Row]:
    """Leave out the runs that need a stored tour, or a base that the package index lacks."""
    return [r for r in runs if not r.record.start and r.record.base not in _downloaded_bases()]


def sample(runs: list[Row], seconds: float, rng: random.Random) -> list[Row]:
    """Draw short runs that need no web, of each algorithm in turn, until they take so long."""
    local = [one for one in _at_hand(runs) if cost(one) <= _SHORT]
    rng.shuffle(local)
    longest = max(seconds, min(map(cost, local), default=0))
    short = [one for one in local if cost(one) <= longest]
    drawn: Counter[str] = Counter()
    turns = []
    for one in short:
        drawn[one.record.algorithm] += 1
        turns.append(drawn[one.record.algorithm])
    chosen: list[Row] = []
    for k in sorted(range(len(short)), key=turns.__getitem__):
        seconds -= cost(short[k])
        if chosen and seconds < -cost(short[k]) / 2:
            break
        chosen.append(short[k])
    return chosen


def one_of_each(runs: list[Row], rng: random.Random) -> list[Row]:
    """Draw a run of every algorithm, from among its quickest that need no web."""
    groups = defaultdict(list)
    for one in _at_hand(runs):
        groups[one.record.command, one.record.algorithm].append(one)
    limits = {name: 1.25 * min(map(cost, own)) for name, own in groups.items()}
    return [rng.choice([r for r in own if cost(r) <= limits[name]]) for name, own in groups.items()]
