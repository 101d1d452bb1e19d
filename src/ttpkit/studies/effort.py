"""The parts of a study's runs, the budget of each, and how much of its paper's protocol that is."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ttpkit.analysis.wording import plural
from ttpkit.studies.base import EXTRA


class Protocol(NamedTuple):
    """A paper's `runs` of each setting, their `limit` in some `unit`, and its number of
    `instances`, or of another kind of `case`."""

    runs: int
    limit: int | None
    unit: str
    instances: int
    case: str = "instance"

    def __str__(self) -> str:
        limit = f" of {self.limit:,} {self.unit}" if self.limit else ""
        return plural(self.runs, "run") + limit


class Part(NamedTuple):
    """Runs that have a budget of their own: a query on runs.csv, and words to name them by. They
    follow the study's protocol, unless they have another or are not `in_paper`.

    Work that has no rows in runs.csv, such as tuning, names another `table` and needs no query.
    That table gives the number of `experiments` on each case, and their limit if they have one.
    """

    query: str
    words: str = ""
    protocol: Protocol | None = None
    in_paper: bool = True
    table: str | None = None


PAPERS_RUNS = Part(f"algorithm != '{EXTRA}'")
EXTRA_RUNS = Part(f"algorithm == '{EXTRA}'", "for our own solver (†)", in_paper=False)


class Effort(NamedTuple):
    """A part's `words`, its `budget` for one setting, its number of `instances`, and its `share`
    of the paper's `protocol`, if it has one."""

    words: str
    budget: str
    instances: int
    protocol: Protocol | None
    share: float
    case: str

    @property
    def percent(self) -> str:
        """The share, to two significant digits."""
        return f"{np.format_float_positional(100 * self.share, 2, fractional=False, trim='-')}%"

    def __str__(self) -> str:
        ours = f"{self.budget} {self.words}".strip()
        if not self.protocol:
            return ours
        if self.share == 1:
            return f"{ours}, as in the paper"
        theirs = self.protocol.instances
        others = f" on {plural(theirs, self.case)}" if theirs != self.instances else ""
        return f"{ours}, or {self.percent} of the paper's {self.protocol}{others}"


def _span(values: pd.Series, unit: str) -> str:
    """Spell the least and the most of something, such as "1 run" or "11 to 22.8 s"."""
    ends = dict.fromkeys(f"{value:,.10g}" for value in (values.min(), values.max()))
    return f"{' to '.join(ends)} {unit[:-1] if values.max() == 1 and unit != 's' else unit}"


def _limits(runs: pd.DataFrame, iterations: str) -> str:
    """Say what limits some runs had. Their `iterations` may have another name."""
    units = {"seconds": "s", "iterations": iterations, "evaluations": "evaluations"}
    given = runs.filter(list(units))
    limits = [_span(given[name], units[name]) for name in given if given[name].notna().any()]
    if not given.empty and given.isna().all(axis=1).any():
        limits.append("one pass")
    return f" of {' or '.join(limits)}" if limits else ""


def effort_of(
    runs: pd.DataFrame, tags: Sequence[str], words: str, protocol: Protocol | None
) -> Effort:
    """The share multiplies those of the runs, their limit and the instances. It is not known, and
    the protocol is left out, if our limit is of another kind than the paper's."""
    case = protocol.case if protocol else "instance"
    counts, instances = runs.groupby(list(tags), dropna=False).size(), runs[case].nunique()
    unit = protocol.unit if protocol and protocol.unit != "s" else "iterations"
    share = 0.0
    if protocol:
        limits = runs.get("seconds" if protocol.unit == "s" else "iterations", pd.Series())
        length = limits.mean() / protocol.limit if protocol.limit else 1
        share = round(counts.mean() / protocol.runs * instances / protocol.instances * length, 12)
    budget = _span(counts, "runs") + _limits(runs, unit)
    return Effort(words, budget, instances, protocol if pd.notna(share) else None, share, case)
