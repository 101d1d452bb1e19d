"""A paper's claims, each judged twice: on its authors' data, and on our runs."""

import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ttpkit.analysis.calibration import disagreeing, favoured
from ttpkit.analysis.criteria import MOST, NO_CASES, Outcome, ahead, leads
from ttpkit.analysis.evidence import NEAR, NEARLY_ALL, ROUNDS, Draws, Evidence
from ttpkit.analysis.wording import listed

REPRODUCED, DIFFERENT, UNTESTABLE = "reproduced", "different", "not testable at this budget"
INCONCLUSIVE, TIE, NO_EVIDENCE = "inconclusive", "tie", "no evidence either way"
HOLDS, FAILS, UNKNOWN = "holds", "does not hold", "cannot be checked"
SAMPLE = "sampled from"
ONLY_A_FIGURE = "the paper gives only a figure"
FEWEST_RUNS = 5
"""Fewer runs fall on one side of their median too often, by chance, for resampling to be trusted:
four do so once in eight times."""
FEWEST_INSTANCES = 6
"""Of a sample. With fewer, a coin falls the same way on all of them in over 2.5% of samples."""


class Claim(NamedTuple):
    """What a paper says, and how to `check` that on some `evidence`.

    Attributes:
        winners: the algorithms that it has ahead of the `losers`. Any that are level are both.
        others: those that it only compares.
        lacks: what our runs miss of the paper's protocol, beyond cases and the `fewest_runs`.
        sample: where our instances were drawn from, at random, if they stand for many.
        their_outcome: what the authors' data show, if `evidence` cannot tell, or why they show
            nothing.
        calibration: the cells that check its algorithms, if they are not those of `evidence`.
        out_of_reach: a sentence on why no practical budget decides it, if that is so.
    """

    statement: str
    evidence: Evidence
    check: Callable[[Draws], Outcome]
    winners: tuple[str, ...] = ()
    losers: tuple[str, ...] = ()
    others: tuple[str, ...] = ()
    lacks: str = ""
    sample: str | None = None
    fewest_runs: int = FEWEST_RUNS
    their_outcome: Outcome | str | None = None
    calibration: pd.DataFrame | None = None
    out_of_reach: str = ""

    def in_section(self, section: str, **changes: Any) -> "Claim":
        """Say where the paper makes it, and set what the claims of that section have in common."""
        return self._replace(statement=f"{self.statement} (Section {section})", **changes)


def leading(
    statement: str,
    runs: Evidence,
    winners: tuple[str, ...],
    losers: tuple[str, ...],
    least: float = MOST,
    ties: bool = False,
) -> Claim:
    """Return the claim that every winner's mean is above every loser's, in a share of the cases."""

    def check(draws: Draws) -> Outcome:
        return ahead(leads(draws.mean, winners, losers), least, ties)

    return Claim(statement, runs.of(*winners, *losers), check, winners, losers)


class Judgement(NamedTuple):
    """What each side's data show, and the verdict on them. If our instances are a `sample`, the
    verdict covers only the bases that it names."""

    theirs: str
    their_verdict: str
    ours: str
    verdict: str
    sample: str = ""


def lacking(**needs: tuple[float, float]) -> str:
    """Name the shortfalls among `what=(had, needed)`.

    >>> lacking(runs=(2, 5), instances=(10, 10))
    '5 runs (we have 2)'
    """
    counts = {what: (0 if pd.isna(had) else had, needed) for what, (had, needed) in needs.items()}
    return listed(
        f"{needed:,g} {what.replace('_', ' ')} (we have {had:,g})"
        for what, (had, needed) in counts.items()
        if had < needed
    )


def _told(words: str) -> str:
    """Make a sentence of an outcome's words. A name such as r1 keeps its case."""
    words = f"it is true {words}" if words.startswith("in ") else words
    return f"{words}." if re.match(r"r\d|α", words) else f"{words[0].upper()}{words[1:]}."


def judge(claim: Claim) -> Judgement:
    """Judge a claim by the rule in docs/verdicts.md."""
    theirs = claim.their_outcome
    if theirs is None:
        theirs = claim.check(claim.evidence.published())
    if isinstance(theirs, str):
        return Judgement(_told(theirs), UNKNOWN, *_on_our_runs(claim, None))
    holds, fails, ties = theirs.shares
    verdict = HOLDS if holds else FAILS if fails else UNKNOWN
    verdict = TIE if ties else NO_EVIDENCE if theirs.bare else verdict
    return Judgement(_told(theirs.words), verdict, *_on_our_runs(claim, theirs))


def _on_our_runs(claim: Claim, theirs: Outcome | None) -> tuple[str, str, str]:
    """Return what our runs show, the verdict, and the bases of their sample, if they are one."""
    whole = claim.evidence
    evidence = whole.shared() if len(whole.theirs) else whole
    ours = claim.check(evidence.measured()) if len(evidence.ours) else NO_CASES
    if ours.holds.empty:
        return f"{_told(ours.words)} {claim.out_of_reach}".strip(), UNTESTABLE, ""
    had, needed = (one.theirs.groupby(list(one.keys)).ngroups for one in (evidence, whole))
    sample = claim.sample if claim.sample and had < needed else ""
    cases = _sample_lacks(claim, evidence, theirs) if sample else lacking(cases=(had, needed))
    runs = evidence.ours.groupby([*evidence.keys, "algorithm"]).size().min()
    if lacks := listed([claim.lacks, lacking(runs=(runs, claim.fewest_runs)), cases]):
        # An outcome on such runs would be read as evidence, so it is not worded.
        return f"We judge it only with {lacks}. {claim.out_of_reach}".strip(), UNTESTABLE, sample
    words = _told(ours.words)
    if sample:
        some, many = (one.theirs.instance.nunique() for one in (evidence, whole))
        words += (
            f" These are {some} of the {many}, drawn at random from {sample}, so the verdict "
            "covers those bases only."
        )
    reason, verdict = _by_resampling(claim, evidence, ours, bool(sample), (theirs or ours).size)
    if claim.out_of_reach and verdict not in (REPRODUCED, DIFFERENT, TIE):
        reason = claim.out_of_reach
    return f"{words} {reason}", verdict, sample


def _by_resampling(
    claim: Claim, evidence: Evidence, ours: Outcome, is_sample: bool, size: float
) -> tuple[str, str]:
    """Return the reason and the verdict, for runs that suffice to test a claim."""

    def resampled(round_: int) -> Outcome:
        draws = evidence.measured(True, round_)
        return claim.check(draws.of_other_instances() if is_sample else draws)

    shares = (first := resampled(0)).shares
    if abs(shares.max() - NEARLY_ALL) < NEAR:
        shares = np.mean([shares, *(resampled(k).shares for k in range(1, ROUNDS))], axis=0)
    verdict = (REPRODUCED, DIFFERENT, TIE)[shares.argmax()]
    what, share = ("is a tie", shares[2]) if verdict == TIE else ("holds", shares[0])
    words = first.repeats or f"The claim {what} in {share:.1%} of the resamples."
    is_clear = shares.max() >= NEARLY_ALL
    if ours.bare and not (is_clear and verdict == TIE):
        return "A coin would often split the cases as unevenly.", NO_EVIDENCE
    if not is_clear:
        return words, INCONCLUSIVE
    if is_sample and first.tally and verdict != TIE and first.tally.by_luck > 1 - NEARLY_ALL:
        words += (
            f" But if the claim were true in just {first.tally.least:.0%} of all cases, so small a "
            f"sample would give such a count by luck {first.tally.by_luck:.1%} of the time."
        )
        return words, INCONCLUSIVE
    cells = evidence.calibration() if claim.calibration is None else claim.calibration
    if verdict == REPRODUCED:
        doubt = favoured(cells, claim.winners, claim.losers, size)
    else:
        names = (*claim.winners, *claim.losers, *claim.others)
        doubt = disagreeing(cells, names, np.inf if verdict == TIE else size)  # A tie has no size.
    return (f"{words} But {doubt}.", INCONCLUSIVE) if doubt else (words, verdict)


def _sample_lacks(claim: Claim, sample: Evidence, theirs: Outcome | None) -> str:
    """Name what keeps a sample from standing for all instances."""
    if theirs and claim.check(sample.published()).fails.all() != theirs.fails.all():
        return "more instances, since on these the published figures say otherwise"
    return lacking(instances=(sample.ours.instance.nunique(), FEWEST_INSTANCES))


def claims_table(claims: Iterable[Claim]) -> pd.DataFrame:
    """Return a row per claim. The last column is left out unless a verdict rests on a sample."""
    columns = ["claim", "their data", "on their data", "ours", "verdict", SAMPLE]
    table = pd.DataFrame([(claim.statement, *judge(claim)) for claim in claims], columns=columns)
    return table if table[SAMPLE].ne("").any() else table.drop(columns=SAMPLE)
