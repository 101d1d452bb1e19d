"""Whether our versions of the algorithms, and not a claim, could explain what our runs show."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from ttpkit.analysis.calibration import by_algorithm, enough
from ttpkit.analysis.wording import listed, spoken


class Doubt(NamedTuple):
    """What is wrong with our algorithms, in `words`, which are empty if nothing is. Longer runs
    can help only if one of those algorithms is `too_low`."""

    words: str
    too_low: bool


def _standing(cells: pd.DataFrame) -> pd.DataFrame:
    table = by_algorithm(cells).set_index("algorithm").rename(columns={"mean gap": "gap"})
    return table.assign(enough=enough(table))


def _too_few(standing: pd.DataFrame) -> Doubt:
    counts = listed(
        f"{one.calibrated} of {one.cells} for {spoken(str(one.Index))} (mean gap {one.gap:+z.1f}%)"
        for one in standing.itertuples()
    )
    words = counts and f"too few of our means match the published ones: {counts}"
    return Doubt(words, bool((standing["too low"] > standing["too high"]).any()))


def uncalibrated(cells: pd.DataFrame, names: Sequence[str], size: float) -> Doubt:
    """Say which of our algorithms could be at fault for a miss of a claim about `size` percent."""
    table, doubts, missing = _standing(cells), [], []
    for name in names:
        if name not in table.index:
            doubts.append(Doubt(f"nothing published calibrates {spoken(name)}", False))
        elif not table.enough[name]:
            missing.append(name)
        elif (gap := table.gap[name]) and abs(gap) >= size:
            words = (
                f"our {spoken(name)} is {gap:+.2f}% off its published means, while the claim turns "
                + ("on less than 0.01%" if size < 0.01 else f"on {size:.2f}%")
            )
            doubts.append(Doubt(words, gap < 0))
    doubts.insert(0, _too_few(table.loc[missing]))
    return Doubt(
        "; and ".join(one.words for one in doubts if one.words), any(one.too_low for one in doubts)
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
