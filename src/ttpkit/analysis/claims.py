"""A paper's claims, each judged twice: on its authors' data, and on our runs."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import pandas as pd

from ttpkit.analysis.calibration import by_algorithm, enough
from ttpkit.analysis.checks import NO_CASES, Outcome
from ttpkit.analysis.evidence import NEARLY_ALL, Draws, Evidence

REPRODUCED, DIFFERENT, UNTESTABLE = "reproduced", "different", "not testable at this budget"
INCONCLUSIVE = "inconclusive"
VERDICTS = (REPRODUCED, DIFFERENT, INCONCLUSIVE, UNTESTABLE)
HOLDS, FAILS, UNKNOWN = THEIR_VERDICTS = ("holds", "does not hold", "cannot be checked")
FEWEST_RUNS = 5
"""Fewer runs fall on one side of their median too often, by chance, for resampling to be trusted:
four do so once in eight times."""


class Claim(NamedTuple):
    """What a paper says, and how to `check` that on some `evidence`.

    It has `winners` ahead of `losers`. Those that it only compares are `others`. `lacks` names what
    our runs are missing of the paper's protocol, beyond cases and the `fewest_runs`. `lacks_time`
    says that they had less time, which matters only if an algorithm is not calibrated. A claim
    about many instances may be tested on a `sample` of them. A `doubt` is something of ours, other
    than the algorithms, that could explain a miss.

    If `evidence` cannot tell, `their_outcome` is what the authors' data show (or words on why they
    show nothing), and `calibration` has the cells that calibrate its algorithms.
    """

    statement: str
    evidence: Evidence
    check: Callable[[Draws], Outcome]
    winners: tuple[str, ...] = ()
    losers: tuple[str, ...] = ()
    others: tuple[str, ...] = ()
    lacks: str | None = None
    lacks_time: str | None = None
    sample: bool = False
    doubt: str | None = None
    fewest_runs: int = FEWEST_RUNS
    their_outcome: Outcome | str | None = None
    calibration: pd.DataFrame | None = None


class Judgement(NamedTuple):
    """What each side's data show, and the verdict on them."""

    theirs: str
    their_verdict: str
    ours: str
    verdict: str


def joined(*reasons: str | None) -> str:
    """Join the reasons that there are.

    >>> joined("more runs", None, "more time")
    'more runs; more time'
    """
    return "; ".join(filter(None, reasons))


def lacking(**needs: tuple[float, float]) -> str | None:
    """Name the shortfalls among `what=(had, needed)`.

    >>> lacking(runs=(2, 5), instances=(10, 10))
    '5 runs, has 2'
    """
    counts = {what: (0 if pd.isna(had) else had, needed) for what, (had, needed) in needs.items()}
    short = [
        f"{needed:,g} {what.replace('_', ' ')}, has {had:,g}"
        for what, (had, needed) in counts.items()
        if had < needed
    ]
    return "; ".join(short) or None


def judge(claim: Claim) -> Judgement:
    """Judge a claim by the rule in docs/verdicts.md."""
    theirs = claim.their_outcome
    if theirs is None:
        theirs = claim.check(claim.evidence.published())
    if isinstance(theirs, str):
        words, verdict, outcome = theirs, UNKNOWN, None
    else:
        words, outcome = theirs.words, theirs
        verdict = HOLDS if theirs.holds.all() else FAILS if theirs.fails.all() else UNKNOWN
    return Judgement(words, verdict, *_on_our_runs(claim, outcome))


def _on_our_runs(claim: Claim, theirs: Outcome | None) -> tuple[str, str]:
    whole = claim.evidence
    evidence = whole.shared() if len(whole.theirs) else whole
    ours = claim.check(evidence.measured()) if len(evidence.ours) else NO_CASES
    if ours.holds.empty:
        return f"no cases (needs {claim.lacks or 'runs on its instances'})", UNTESTABLE
    had, needed = (one.cases()[1].nunique() for one in (evidence, whole))
    runs = evidence.ours.groupby([*evidence.keys, "algorithm"]).size().min()
    lacks = [claim.lacks, lacking(runs=(runs, claim.fewest_runs))]
    words = ours.words
    if had < needed and claim.sample and theirs:
        instances = (one.theirs.instance.nunique() for one in (evidence, whole))
        words += ", on {} of the {} instances".format(*instances)
        if claim.check(evidence.published()).fails.all() != theirs.fails.all():
            lacks.append("more instances, as on these the published figures say otherwise")
    else:
        lacks.append(lacking(cases=(had, needed)))
    if any(lacks):
        return f"{words} (needs {joined(*lacks)})", UNTESTABLE
    draws = evidence.measured(resampled=True)
    resampled = claim.check(draws.of_other_instances() if had < needed else draws)
    words += f"; holds in {resampled.holds.mean():.1%} of resamples"
    holds = resampled.holds.mean() >= NEARLY_ALL
    if not holds and resampled.fails.mean() < NEARLY_ALL:
        return words, INCONCLUSIVE
    cells = evidence.calibration() if claim.calibration is None else claim.calibration
    doubt = (_favoured if holds else _uncalibrated)(claim, cells, (theirs or ours).size)
    if not doubt:
        return words, REPRODUCED if holds else DIFFERENT
    if claim.lacks_time:
        return f"{words}, but {doubt} (needs {claim.lacks_time})", UNTESTABLE
    return f"{words}, but {doubt}", INCONCLUSIVE


def _standing(cells: pd.DataFrame) -> pd.DataFrame:
    table = by_algorithm(cells).set_index("algorithm").rename(columns={"mean gap": "gap"})
    return table.assign(enough=enough(table))


def _too_few(standing: pd.DataFrame) -> str:
    """Give the calibrated cells of these algorithms, with the mean gap in brackets."""
    counts = ", ".join(
        f"{one.Index} {one.calibrated} of {one.cells} ({one.gap:+z.1f}%)"
        for one in standing.itertuples()
    )
    return counts and f"too few cells are calibrated: {counts}"


def _uncalibrated(claim: Claim, cells: pd.DataFrame, size: float) -> str:
    """Say which of our algorithms, rather than the claim, could be at fault for a miss."""
    table, doubts, uncalibrated = _standing(cells), [], []
    for name in (*claim.winners, *claim.losers, *claim.others):
        if name not in table.index:
            doubts.append(f"nothing published calibrates {name}")
        elif not table.enough[name]:
            uncalibrated.append(name)
        elif table.gap[name] and abs(table.gap[name]) >= size:
            doubts.append(
                f"our {name} is {table.gap[name]:+.2f}% off its published means, and the claim "
                f"turns on {size:.2f}%"
            )
    return joined(_too_few(table.loc[uncalibrated]), *doubts, claim.doubt)


def _favoured(claim: Claim, cells: pd.DataFrame, size: float) -> str:
    """Say which of our algorithms are so far off that the claim could not have failed."""
    table = _standing(cells)
    names = [
        name
        for winner in table.index.intersection(claim.winners)
        for loser in table.index.intersection(claim.losers)
        if table.gap[winner] - table.gap[loser] > size
        for name in (winner, loser)
        if not table.enough[name]
    ]
    return _too_few(table.loc[list(dict.fromkeys(names))])


def claims_table(claims: Iterable[Claim]) -> pd.DataFrame:
    """Return a row per claim."""
    rows = [(claim.statement, *judge(claim)) for claim in claims]
    return pd.DataFrame(rows, columns=["claim", "their data", "on their data", "ours", "verdict"])
