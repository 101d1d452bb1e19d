"""Whether our versions of the algorithms, and not a claim, could explain what our runs show."""

from collections.abc import Sequence

import pandas as pd

from ttpkit.analysis.calibration import by_algorithm, enough
from ttpkit.analysis.wording import listed, spoken


def _standing(cells: pd.DataFrame) -> pd.DataFrame:
    table = by_algorithm(cells).set_index("algorithm").rename(columns={"mean gap": "gap"})
    return table.assign(enough=enough(table))


def _too_few(standing: pd.DataFrame) -> str:
    counts = listed(
        f"{one.calibrated} of {one.cells} for {spoken(str(one.Index))} (mean gap {one.gap:+z.1f}%)"
        for one in standing.itertuples()
    )
    return counts and f"too few of our means match the published ones: {counts}"


def uncalibrated(cells: pd.DataFrame, names: Sequence[str], size: float) -> str:
    """Say which of our algorithms could be at fault for a miss of a claim about `size` percent."""
    table, doubts, missing = _standing(cells), [], []
    for name in names:
        if name not in table.index:
            doubts.append(f"nothing published calibrates {spoken(name)}")
        elif not table.enough[name]:
            missing.append(name)
        elif table.gap[name] and abs(table.gap[name]) >= size:
            doubts.append(
                f"our {spoken(name)} is {table.gap[name]:+.2f}% off its published means, while the "
                f"claim turns on {size:.2f}%"
            )
    return "; and ".join(filter(None, (_too_few(table.loc[missing]), *doubts)))


def favoured(
    cells: pd.DataFrame, winners: Sequence[str], losers: Sequence[str], size: float
) -> str:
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
