"""What a study's results say, in sentences, for the notebooks and the article."""

import pandas as pd

from ttpkit.analysis.calibration import SHARE, enough
from ttpkit.analysis.claims import (
    DIFFERENT,
    FAILS,
    HOLDS,
    INCONCLUSIVE,
    REPRODUCED,
    UNKNOWN,
    UNTESTABLE,
)
from ttpkit.analysis.wording import listed, spoken

_PHRASES = {
    HOLDS: ("holds", "hold"),
    FAILS: ("does not hold", "do not hold"),
    UNKNOWN: ("cannot be checked", "cannot be checked"),
    REPRODUCED: ("is reproduced", "are reproduced"),
    DIFFERENT: ("comes out different", "come out different"),
    INCONCLUSIVE: ("is inconclusive", "are inconclusive"),
    UNTESTABLE: ("is not testable at this budget", "are not testable at this budget"),
}
_MOST_NAMED = 6


def _counted(verdicts: pd.Series) -> str:
    counts = verdicts.value_counts()
    return listed(
        [f"{counts[v]} {words[int(counts[v] > 1)]}" for v, words in _PHRASES.items() if v in counts]
    )


def their_claims_in_words(claims: pd.DataFrame) -> str:
    """Count the verdicts on the authors' data in a table of claims."""
    return (
        f"We judge {len(claims)} claims. On the authors' own data, "
        f"{_counted(claims['on their data'])}."
    )


def claims_in_words(claims: pd.DataFrame) -> str:
    """Count the verdicts on both sides."""
    return f"{their_claims_in_words(claims)} On our runs, {_counted(claims.verdict)}."


def calibration_in_words(table: pd.DataFrame) -> str:
    """Sum up a table of each algorithm's calibration."""
    if table.empty:
        return "None of these runs has a published mean to compare with."
    words = (
        f"{table.calibrated.sum()} of our {table.cells.sum()} means agree with the published ones."
    )
    off = table[~enough(table)]
    if off.empty:
        return f"{words} For every algorithm, at least {SHARE:.0%} agree."
    worst = off.loc[off["mean gap"].abs().sort_values(ascending=False, kind="stable").index]
    names = [
        f"{spoken(name)} ({gap:+z.1f}%)"
        for name, gap in worst[["algorithm", "mean gap"]].to_numpy()
    ]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED:] = [f"{len(names) - _MOST_NAMED} more"]
    return (
        f"{words} For the following, fewer than {SHARE:.0%} agree, and the mean gap is in "
        f"brackets: {listed(names)}."
    )


def overview_in_words(table: pd.DataFrame) -> str:
    """Name the first two of the comparison's overview."""
    (best, rank), *others = table[["algorithm", "mean rank"]].head(2).to_numpy()
    second = "".join(f" The next is {name}, with {value:.2f}." for name, value in others)
    return f"Of the {len(table)} algorithms, {best} has the best mean rank, {rank:.2f}.{second}"


IN_WORDS = {
    "claims": claims_in_words,
    "calibration": calibration_in_words,
    "overview": overview_in_words,
}
"""What sums up a table, by the table's name."""
