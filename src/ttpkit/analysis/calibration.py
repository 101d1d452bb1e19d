"""Whether our version of an algorithm gives its published means, or could explain a verdict."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ttpkit.analysis.tables import with_digits
from ttpkit.analysis.wording import listed, spoken

ERRORS, PERCENT, SHARE = 3, 1.0, 0.9
"""A cell agrees within so many standard errors or percent, and an algorithm if this share of its
cells do."""
BAND = 0.01
"""Values that differ by at most so many percent are tied, in our runs and in published ones."""
STRICT = f"within {ERRORS} standard errors"


def calibrate(runs: pd.DataFrame, published: pd.DataFrame, keys: Sequence[str]) -> pd.DataFrame:
    """Set the mean `value` of our runs against the published `mean`, `std` and number of `runs`,
    in each cell that both have. A cell is an `algorithm` in one case, which the `keys` name.

    Where one side has no deviation, as from a single run, the other's stands for both.
    """
    names = [*keys, "algorithm"]
    ours = runs.groupby(names, sort=False).value.agg(mean="mean", std="std", runs="count")
    theirs = published.set_index(names)[["mean", "std", "runs"]].add_prefix("published ")
    cells = ours.join(theirs, how="inner")
    own, other = cells["std"], cells["published std"]
    variance = own.fillna(other) ** 2 / cells.runs
    variance += other.fillna(own) ** 2 / cells["published runs"]
    difference, size = cells["mean"] - cells["published mean"], cells["published mean"].abs()
    cells["gap"] = 100 * difference / size
    cells["standard errors"] = difference / np.sqrt(variance.where(variance > (1e-9 * size) ** 2))
    cells[STRICT] = (cells.gap.abs() <= BAND) | (cells["standard errors"].abs() <= ERRORS)
    cells["agrees"] = (cells.gap.abs() <= PERCENT) | cells[STRICT]
    return cells.reset_index()


def enough(counts: pd.DataFrame) -> pd.Series:
    """Say for each row of `by_algorithm` whether enough of its cells agree."""
    return counts.agree >= SHARE * counts.cells - 1e-9


def by_algorithm(cells: pd.DataFrame, keys: Sequence[str] = ()) -> pd.DataFrame:
    """Count each algorithm's cells that agree and those on either side, and average its gaps."""
    counts = {
        "cells": True,
        "agree": cells.agrees,
        STRICT: cells[STRICT],
        "too high": ~cells.agrees & (cells.gap > 0),
        "too low": ~cells.agrees & (cells.gap < 0),
    }
    groups = cells.assign(**counts).groupby([*keys, "algorithm"], sort=False)
    table = groups[list(counts)].sum()
    table["mean gap"], table["its standard error"] = groups.gap.mean(), groups.gap.sem()
    return with_digits(table.reset_index(), {"gap": 2, "error": 2})


def _counts(cells: pd.DataFrame) -> pd.DataFrame:
    table = by_algorithm(cells).set_index("algorithm").rename(columns={"mean gap": "gap"})
    return table.assign(enough=enough(table))


def _too_few(counts: pd.DataFrame) -> str:
    named = listed(
        f"{one.agree} of {one.cells} for {spoken(str(one.Index))} (mean gap {one.gap:+z.1f}%)"
        for one in counts.itertuples()
    )
    return named and f"too few of our means agree with the published ones: {named}"


def disagreeing(cells: pd.DataFrame, names: Sequence[str], size: float) -> str:
    """Say which of our algorithms could be at fault for a miss of a claim about `size` percent."""
    table = _counts(cells)
    known = table.loc[[name for name in names if name in table.index]]
    unknown = listed(spoken(name) for name in names if name not in table.index)
    gaps = known.gap[known.enough & (known.gap != 0) & (known.gap.abs() >= size)]
    far = listed(f"{gap:+.2f}% for {spoken(str(name))}" for name, gap in gaps.items())
    turns = f"{size:.2f}%" if size else "a tie"
    doubts = (
        _too_few(known[~known.enough]),
        far and f"the claim turns on {turns}, while our gap to the published means is {far}",
        unknown and f"no published mean checks {unknown}",
    )
    return "; and ".join(filter(None, doubts))


def favoured(
    cells: pd.DataFrame, winners: Sequence[str], losers: Sequence[str], size: float
) -> str:
    """Say which of our algorithms are so far off that a claim could not have failed."""
    table = _counts(cells)
    names = [
        name
        for winner in table.index.intersection(list(winners))
        for loser in table.index.intersection(list(losers))
        if table.gap[winner] - table.gap[loser] > size
        for name in (winner, loser)
        if not table.enough[name]
    ]
    return _too_few(table.loc[list(dict.fromkeys(names))])
