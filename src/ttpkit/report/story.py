"""What a study's results say, in sentences, for the notebooks and the article."""

from collections.abc import Sequence

import pandas as pd

from ttpkit.analysis.calibration import enough
from ttpkit.analysis.claims import (
    DIFFERENT,
    FAILS,
    HOLDS,
    INCONCLUSIVE,
    REPRODUCED,
    UNKNOWN,
    UNTESTABLE,
)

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


def listed(words: Sequence[str]) -> str:
    """Join words as a sentence does.

    >>> listed(["a"]), listed(["a", "b", "c"])
    ('a', 'a, b and c')
    """
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def _counted(verdicts: pd.Series) -> str:
    counts = verdicts.value_counts()
    return listed(
        [f"{counts[v]} {words[int(counts[v] > 1)]}" for v, words in _PHRASES.items() if v in counts]
    )


def their_claims_in_words(claims: pd.DataFrame) -> str:
    """Count the verdicts on the authors' data in a table of claims."""
    return f"Of {len(claims)} claims, {_counted(claims['on their data'])} on the authors' own data."


def claims_in_words(claims: pd.DataFrame) -> str:
    """Count the verdicts on both sides."""
    return f"{their_claims_in_words(claims)} On our runs, {_counted(claims.verdict)}."


def calibration_in_words(table: pd.DataFrame) -> str:
    """Sum up a table of each algorithm's calibration."""
    if table.empty:
        return "None of these runs has a published mean to compare with."
    words = (
        f"Our mean agrees with the published one in {table.calibrated.sum()} of "
        f"{table.cells.sum()} cells."
    )
    off = table[~enough(table)]
    if off.empty:
        return f"{words} That is enough for every algorithm."
    worst = off.loc[off["mean gap"].abs().sort_values(ascending=False, kind="stable").index]
    names = [f"{name} ({gap:+z.1f}%)" for name, gap in worst[["algorithm", "mean gap"]].to_numpy()]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED:] = [f"{len(names) - _MOST_NAMED} more"]
    return f"{words} Too few agree for {listed(names)}; in brackets is our mean gap."


def overview_in_words(table: pd.DataFrame) -> str:
    """Name the first two of the comparison's overview."""
    places = [
        f"{name} ({rank:.2f})"
        for name, rank in table[["algorithm", "mean rank"]].head(2).to_numpy()
    ]
    return f"By mean rank, the first of {len(table)} is {', and the second '.join(places)}."


IN_WORDS = {
    "claims": claims_in_words,
    "calibration": calibration_in_words,
    "overview": overview_in_words,
}
"""What sums up a table, by the table's name."""
