"""A paper's claims, each checked against our runs."""

from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd

REPRODUCED, DIFFERENT, UNTESTABLE = "reproduced", "different", "not testable at this budget"
VERDICTS = (REPRODUCED, DIFFERENT, UNTESTABLE)
FEWEST_RUNS = 5
"""With fewer runs, no rank test can reach significance reliably."""
PUBLISHED_SECONDS = 600
"""The time limit of the papers' timed runs."""


class Claim(NamedTuple):
    """What a paper says, what we measured, and whether that bears it out.

    `lacks` names what this budget is missing for a fair test, if anything.
    """

    statement: str
    ours: str
    holds: bool
    lacks: str | None = None

    @property
    def verdict(self) -> str:
        """One of `VERDICTS`."""
        return UNTESTABLE if self.lacks else REPRODUCED if self.holds else DIFFERENT


def lacking(**needs: tuple[float, float]) -> str | None:
    """Name the shortfalls among `what=(had, needed)`.

    >>> lacking(runs=(2, 5), instances=(10, 10))
    '5 runs, has 2'
    """
    short = [
        f"{needed:,g} {what.replace('_', ' ')}, has {had:,g}"
        for what, (had, needed) in needs.items()
        if had < needed
    ]
    return "; ".join(short) or None


def counted(
    statement: str, outcomes: Iterable[bool], least: float, lacks: str | None, most: float = 1.0
) -> Claim:
    """Check a claim that a share of cases, from `least` to `most`, has some property."""
    cases = [bool(outcome) for outcome in outcomes]
    if not cases:
        return Claim(statement, "no cases", False, lacks or "instances of this kind")
    share = sum(cases) / len(cases)
    holds = least - 1e-9 <= share <= most + 1e-9
    return Claim(statement, f"{sum(cases)} of {len(cases)}", holds, lacks)


def reached(cells: pd.DataFrame, margin: float) -> pd.Series:
    """Say where our mean is below the published one by at most two of its deviations, or by at
    most a `margin`, as a share of it."""
    slack = (2 * cells.std_published).clip(margin * cells.mean_published)
    return cells["mean"] >= cells.mean_published - slack


def excused(claim: Claim, shortfall: str | None) -> Claim:
    """For a claim that more effort only makes easier: a shortfall excuses a miss, and takes
    nothing from a hit."""
    return claim if claim.holds or claim.lacks else claim._replace(lacks=shortfall)


def claims_table(claims: Iterable[Claim]) -> pd.DataFrame:
    """Return a row per claim."""
    rows = [
        (c.statement, c.ours + (f" (needs {c.lacks})" if c.lacks else ""), c.verdict)
        for c in claims
    ]
    return pd.DataFrame(rows, columns=["claim", "ours", "verdict"])
