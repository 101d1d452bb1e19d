"""Whether our versions of the algorithms, and not a claim, could explain what our runs show."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from ttpkit.analysis.calibration import by_algorithm, enough
from ttpkit.analysis.wording import listed, spoken


class Doubt(NamedTuple):
    """What is wrong with our algorithms, in `words`, which are empty if nothing is. Longer runs
    can help those that are `too_low`. The others are `unexplained`."""

    words: str
    too_low: bool
    unexplained: bool


def _standing(cells: pd.DataFrame) -> pd.DataFrame:
    table = by_algorithm(cells).set_index("algorithm").rename(columns={"mean gap": "gap"})
    return table.assign(enough=enough(table))


def _too_few(standing: pd.DataFrame) -> Doubt:
    counts = listed(
        f"{one.calibrated} of {one.cells} for {spoken(str(one.Index))} (mean gap {one.gap:+z.1f}%)"
        for one in standing.itertuples()
    )
    words = counts and f"too few of our means match the published ones: {counts}"
    low = standing["too low"] > standing["too high"]
    return Doubt(words, bool(low.any()), not low.all())


def _too_far(gaps: pd.Series, size: float) -> Doubt:
    far = listed(f"{gap:+.2f}% for {spoken(str(name))}" for name, gap in gaps.items())
    turns = "less than 0.01%" if size < 0.01 else f"{size:.2f}%"
    words = far and f"the claim turns on {turns}, while our gap to the published means is {far}"
    return Doubt(words, bool((gaps < 0).any()), bool((gaps > 0).any()))


def uncalibrated(cells: pd.DataFrame, names: Sequence[str], size: float) -> Doubt:
    """Say which of our algorithms could be at fault for a miss of a claim about `size` percent."""
    table = _standing(cells)
    known = table.loc[[name for name in names if name in table.index]]
    unknown = listed(spoken(name) for name in names if name not in table.index)
    gaps = known.gap[known.enough]
    doubts = (
        _too_few(known[~known.enough]),
        _too_far(gaps[(gaps != 0) & (gaps.abs() >= size)], size),
        Doubt(unknown and f"nothing published calibrates {unknown}", False, bool(unknown)),
    )
    return Doubt(
        "; and ".join(one.words for one in doubts if one.words),
        any(one.too_low for one in doubts),
        any(one.unexplained for one in doubts),
    )


def favoured(
    cells: pd.DataFrame, winners: Sequence[str], losers: Sequence[str], size: float
) -> Doubt:
    """Say which of our algorithms are so far off that a claim could not have failed."""
    table = _standing(cells)
    names = [
        name
        for winner in table.index.intersection(list(winners))
        for loser in table.index.intersection(list(losers))
        if table.gap[winner] - table.gap[loser] > size
        for name in (winner, loser)
        if not table.enough[name]
    ]
    return _too_few(table.loc[list(dict.fromkeys(names))])
