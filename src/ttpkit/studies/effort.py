"""The budget that some runs had, and how much of their paper's protocol that is."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from ttpkit.studies.base import Protocol


def roughly(amount: float) -> str:
    """Spell an amount to two significant digits.

    >>> roughly(9612), roughly(0.0312), roughly(100)
    ('9,600', '0.031', '100')
    """
    return f"{float(f'{amount:.2g}'):,.10f}".rstrip("0").removesuffix(".")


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
        """The share, spelt."""
        return f"{roughly(100 * self.share)}%"

    def cases(self, count: int) -> str:
        """Spell a number of its instances, or of its other kind of case."""
        return f"{count} {self.case}{'s' * (count != 1)}"

    def __str__(self) -> str:
        ours = f"{self.budget} {self.words}".strip()
        if not self.protocol:
            return ours
        if self.share == 1:
            return f"{ours}, as in the paper"
        fewer = f" on {self.cases(self.protocol.instances)}" * (
            self.instances != self.protocol.instances
        )
        return f"{ours}, or {self.percent} of the paper's {self.protocol}{fewer}"


def describe_budget(runs: pd.DataFrame, tags: Sequence[str], iterations: str = "iterations") -> str:
    """Say how many runs each setting has, and of what limit."""
    limits = []
    for column, unit in (("seconds", "s"), ("iterations", iterations)):
        if column in runs and len(values := runs[column].dropna()):
            ends = dict.fromkeys(f"{value:,.10g}" for value in (values.min(), values.max()))
            one = bool(values.max() == 1) and column == "iterations"
            limits.append(f"{' to '.join(ends)} {unit.removesuffix('s' * one)}")
    if len((given := runs.filter(["seconds", "iterations"])).columns) and (
        given.isna().all(axis=1).any()
    ):
        limits.append("one pass")
    counts = runs.groupby(list(tags), dropna=False).size()
    count = " to ".join(dict.fromkeys(f"{n:,}" for n in (counts.min(), counts.max())))
    return f"{count} run{'s' * (count != '1')}" + f" of {' or '.join(limits)}" * bool(limits)


def effort_of(
    runs: pd.DataFrame, tags: Sequence[str], words: str, protocol: Protocol | None
) -> Effort:
    """The share multiplies those of the runs, their limit and the instances. It is not known, and
    the protocol is left out, if our limit is of another kind than the paper's."""
    case = protocol.case if protocol else "instance"
    instances, share = runs[case].nunique(), 0.0
    unit = protocol.unit if protocol and protocol.unit != "s" else "iterations"
    if protocol:
        limits = runs.get("seconds" if protocol.unit == "s" else "iterations", pd.Series())
        share = runs.groupby(list(tags), dropna=False).size().mean() / protocol.runs
        share *= (
            instances
            / protocol.instances
            * (limits.mean() / protocol.limit if protocol.limit else 1)
        )
    known = protocol if pd.notna(share) else None
    return Effort(
        words, describe_budget(runs, tags, unit), instances, known, round(share, 12), case
    )


def prepared_effort(table: pd.DataFrame, words: str, protocol: Protocol) -> Effort:
    """As `effort_of`, for a table that gives the number of `experiments` on each case."""
    cases = table.drop_duplicates(protocol.case)
    return effort_of(
        cases.loc[cases.index.repeat(cases.experiments)], [protocol.case], words, protocol
    )
