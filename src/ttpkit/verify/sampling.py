"""Which of the archive's runs to replay."""

import itertools
import random
from collections import defaultdict

from ttpkit.catalogue.tables import rows
from ttpkit.runs.rows import Row

_SET_UP = 0.3
"""The seconds allowed for making a run's instance."""
_SHORT = 15.0
"""The longest run that a sample takes."""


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
