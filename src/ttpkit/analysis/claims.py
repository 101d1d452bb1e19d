"""A paper's claims, each judged twice: on its authors' data, and on our runs."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from ttpkit.analysis import remedies
from ttpkit.analysis.checks import NO_CASES, Outcome
from ttpkit.analysis.doubts import favoured, uncalibrated
from ttpkit.analysis.evidence import NEAR, NEARLY_ALL, ROUNDS, Draws, Evidence
from ttpkit.analysis.samples import Count
from ttpkit.analysis.wording import listed, sentence

REPRODUCED, DIFFERENT, UNTESTABLE = "reproduced", "different", "not testable at this budget"
INCONCLUSIVE = "inconclusive"
VERDICTS = (REPRODUCED, DIFFERENT, INCONCLUSIVE, UNTESTABLE)
HOLDS, FAILS, UNKNOWN = THEIR_VERDICTS = ("holds", "does not hold", "cannot be checked")
REMEDY, SAMPLE = "what would decide it", "sampled from"
ONLY_A_FIGURE = "the paper gives only a figure"
FEWEST_RUNS = 5
"""Fewer runs fall on one side of their median too often, by chance, for resampling to be trusted:
four do so once in eight times."""
FEWEST_INSTANCES = 6
"""Of a sample. With fewer, a coin falls the same way on all of them in over 2.5% of samples."""


class Claim(NamedTuple):
    """What a paper says, and how to `check` that on some `evidence`.

    Attributes:
        winners: the algorithms that it has ahead of the `losers`.
        others: those that it only compares.
        lacks: what our runs miss of the paper's protocol, beyond cases and the `fewest_runs`.
        seconds: the paper's limit on a run. Less matters only if an algorithm is not calibrated.
        sample: where our instances were drawn from, at random, if they stand for many.
        doubt: something of ours, other than the algorithms, that could explain a miss.
        remedy: what would make good the `lacks` or the `doubt`, if more of the same runs would not.
        their_outcome: what the authors' data show, if `evidence` cannot tell, or why they show
            nothing.
        calibration: the cells that calibrate its algorithms, if they are not those of `evidence`.
    """

    statement: str
    evidence: Evidence
    check: Callable[[Draws], Outcome]
    winners: tuple[str, ...] = ()
    losers: tuple[str, ...] = ()
    others: tuple[str, ...] = ()
    lacks: str | None = None
    seconds: float | None = None
    sample: str | None = None
    doubt: str | None = None
    remedy: str | None = None
    fewest_runs: int = FEWEST_RUNS
    their_outcome: Outcome | str | None = None
    calibration: pd.DataFrame | None = None


class Judgement(NamedTuple):
    """What each side's data show, the verdict on them, and what would decide an undecided claim.
    If our instances are a `sample`, the verdict covers only the bases that it names."""

    theirs: str
    their_verdict: str
    ours: str
    verdict: str
    remedy: str = ""
    sample: str = ""


def joined(*reasons: str | None) -> str:
    """List the reasons that there are.

    >>> joined("more runs", None, "more time")
    'more runs and more time'
    """
    return listed(filter(None, reasons))


def lacking(**needs: tuple[float, float]) -> str | None:
    """Name the shortfalls among `what=(had, needed)`.

    >>> lacking(runs=(2, 5), instances=(10, 10))
    '5 runs (we have 2)'
    """
    counts = {what: (0 if pd.isna(had) else had, needed) for what, (had, needed) in needs.items()}
    short = [
        f"{needed:,g} {what.replace('_', ' ')} (we have {had:,g})"
        for what, (had, needed) in counts.items()
        if had < needed
    ]
    return listed(short) or None


def _told(words: str) -> str:
    return sentence(f"it is true {words}" if words.startswith("in ") else words)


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
    return Judgement(_told(words), verdict, *_on_our_runs(claim, outcome))


class _Trial(NamedTuple):
    """A claim, the part of its evidence that both sides have, the cases in that and in all, and the
    `size` of the difference that it is about."""

    claim: Claim
    evidence: Evidence
    had: int
    needed: int
    size: float

    @property
    def is_sample(self) -> bool:
        return bool(self.claim.sample) and self.had < self.needed

    @property
    def runs(self) -> int:
        return int(self.evidence.ours.groupby([*self.evidence.keys, "algorithm"]).size().min())

    @property
    def is_short(self) -> bool:
        return bool(self.claim.seconds and self.evidence.ours.seconds.min() < self.claim.seconds)

    def shares(self, rounds: int = 1, runs: int | None = None) -> tuple[float, float]:
        """Return the shares of resamples in which the claim holds, and fails."""
        draws = (self.evidence.measured(True, k, runs) for k in range(rounds))
        found = [self.claim.check(d.of_other_instances() if self.is_sample else d) for d in draws]
        holds = np.mean([one.holds.mean() for one in found])
        return float(holds), float(np.mean([one.fails.mean() for one in found]))

    def lacks(self, theirs: Outcome | None) -> str:
        """Name what keeps these runs from testing the claim."""
        claim, instances = self.claim, self.evidence.ours.instance.nunique()
        if not self.is_sample:
            cases = lacking(cases=(self.had, self.needed))
        elif theirs and claim.check(self.evidence.published()).fails.all() != theirs.fails.all():
            cases = "more instances, since on these the published figures say otherwise"
        else:
            cases = lacking(instances=(instances, FEWEST_INSTANCES))
        return joined(claim.lacks, lacking(runs=(self.runs, claim.fewest_runs)), cases)

    def cost(self, runs: int, in_full: bool, cases: int | None = None) -> str:
        """Say what so many runs a cell would take, if `in_full` at the paper's limit."""
        more = cases / self.had if cases and self.had else 1
        return remedies.cost(self.evidence, runs, self.claim.seconds if in_full else None, more)

    def obstacle(self, holds: bool) -> "_Obstacle | None":
        """Say what of ours, if anything, could explain that the claim `holds`, or that it fails."""
        claim = self.claim
        cells = self.evidence.calibration() if claim.calibration is None else claim.calibration
        if holds:
            ours, other = favoured(cells, claim.winners, claim.losers, self.size), None
        else:
            ours = uncalibrated(cells, (*claim.winners, *claim.losers, *claim.others), self.size)
            other = claim.doubt
        words = "; and ".join(filter(None, (ours.words, other)))
        longer = ours.too_low and self.is_short
        cost = self.cost(claim.fewest_runs, True) if longer else ""
        if longer and not ours.unexplained:
            return _Obstacle(words, UNTESTABLE, f"It needs longer runs. {cost}")
        steps = (
            ours.words and "We must first find out why our means differ.",
            f"Those that are too low need longer runs. {cost}".strip() if longer else None,
            other and claim.remedy,
        )
        return _Obstacle(words, INCONCLUSIVE, " ".join(filter(None, steps))) if words else None


class _Obstacle(NamedTuple):
    """Why the resamples do not decide a claim, the verdict that it gets instead, and the remedy."""

    words: str
    verdict: str
    remedy: str


def _on_our_runs(claim: Claim, theirs: Outcome | None) -> tuple[str, str, str, str]:
    whole = claim.evidence
    evidence = whole.shared() if len(whole.theirs) else whole
    ours = claim.check(evidence.measured()) if len(evidence.ours) else NO_CASES
    if ours.holds.empty:
        remedy = claim.remedy or f"It needs {claim.lacks or 'runs on its instances'}."
        return _told(ours.words), UNTESTABLE, remedy, ""
    had, needed = (one.cases()[1].nunique() for one in (evidence, whole))
    trial = _Trial(claim, evidence, had, needed, (theirs or ours).size)
    words, sample = _told(ours.words), ""
    if claim.sample and trial.is_sample:
        sample = claim.sample
        some, many = (one.theirs.instance.nunique() for one in (evidence, whole))
        words += (
            f" These are {some} of the {many}, drawn at random from {sample}, so the verdict "
            "covers those bases only."
        )
    if lacks := trial.lacks(theirs):
        remedy = claim.remedy or trial.cost(claim.fewest_runs, True, needed)
        return words, UNTESTABLE, f"It needs {lacks}. {remedy}".strip(), sample
    reasons, verdict, remedy = _by_resampling(trial, ours.tally)
    return f"{words} {reasons}", verdict, remedy, sample


def _by_resampling(trial: _Trial, tally: Count | None) -> tuple[str, str, str]:
    """Return the reasons for the verdict, the verdict, and its remedy."""
    holds, fails = trial.shares()
    if abs(max(holds, fails) - NEARLY_ALL) < NEAR:
        holds, fails = trial.shares(ROUNDS)
    words = f"The claim holds in {holds:.1%} of the resamples."
    if max(holds, fails) < NEARLY_ALL:
        return words, INCONCLUSIVE, _against_chance(trial)
    if obstacle := _small_sample(trial, tally) or trial.obstacle(holds > fails):
        return f"{words} But {obstacle.words}.", obstacle.verdict, obstacle.remedy
    return words, REPRODUCED if holds > fails else DIFFERENT, ""


def _small_sample(trial: _Trial, tally: Count | None) -> _Obstacle | None:
    if not trial.is_sample or tally is None or tally.decides:
        return None
    cases = tally.cases_needed(trial.needed)
    return _Obstacle(
        f"if the claim were true in just {tally.least:.0%} of all cases, so small a sample would "
        f"give such a count by luck {tally.by_luck:.1%} of the time",
        INCONCLUSIVE,
        f"A sample of {cases} would decide it, if the claim is true in the same share of them. "
        f"{trial.cost(trial.runs, False, cases)}".strip(),
    )


def _against_chance(trial: _Trial) -> str:
    """Say how many runs would settle a claim if our means are the true ones, and which way."""
    if trial.is_sample:
        return (
            f"It needs more instances, at most all. {trial.cost(trial.runs, False, trial.needed)}"
        )
    if trial.claim.fewest_runs > FEWEST_RUNS:
        return "More runs would not: it states a count, which a repeat meets only by chance."
    counts = remedies.more_runs(trial.evidence, trial.runs)
    for runs in counts:
        holds, fails = trial.shares(runs=runs)
        if max(holds, fails) >= NEARLY_ALL:
            side = "for" if holds > fails else "against"
            words = f"If our means are right, {runs} runs would speak {side} it"
            if obstacle := trial.obstacle(holds > fails):
                alone = f"{words}, but they alone would give no verdict, because {obstacle.words}."
                return f"{obstacle.remedy} {alone}".strip()
            return f"{words}. {trial.cost(runs, False)}".strip()
    words = f"If our means are right, even {counts[-1]} runs would leave it open."
    if trial.is_short:
        return f"{words} Longer runs might decide it. {trial.cost(trial.claim.fewest_runs, True)}"
    return f"{words} The difference is too small for any practical number of runs."


def claims_table(claims: Iterable[Claim]) -> pd.DataFrame:
    """Return a row per claim. The last column is left out unless a verdict rests on a sample."""
    columns = ["claim", "their data", "on their data", "ours", "verdict", REMEDY, SAMPLE]
    table = pd.DataFrame([(claim.statement, *judge(claim)) for claim in claims], columns=columns)
    return table if table[SAMPLE].ne("").any() else table.drop(columns=SAMPLE)
