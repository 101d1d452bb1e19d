"""What the IBEA paper does not say."""

import math
from collections.abc import Iterator

from ttpkit.analysis.calibration import SHARE
from ttpkit.analysis.statistics import LEVEL
from ttpkit.studies.ibea.evidence import GENERATIONS, evidence, selections, strengths
from ttpkit.studies.ibea.protocol import FPS
from ttpkit.studies.results import Results


def _in_their_data(results: Results) -> Iterator[tuple[str, str]]:
    """Yield the findings that need none of our runs."""
    scores = strengths(selections(results).published())
    worse = scores.stack() < math.log10(LEVEL)
    signed, unsigned = (
        s.groupby("indicator").mean().idxmax(axis=1) for s in (scores, scores.abs())
    )
    if worse.any():
        yield (
            "Its score for ways of selecting parents has no sign, as described, so some that are "
            "worse than a uniform choice would look better. With a sign, the best ways are "
            f"{'the same' if signed.equals(unsigned) else 'others'}.",
            f"In the authors' results, a way is significantly worse in {worse.sum()} of "
            f"{len(worse)} comparisons. We have not seen their figure.",
        )


def findings(results: Results) -> Iterator[tuple[str, str]]:
    """Yield each finding with its evidence. One that the runs have no evidence on is left out."""
    runs = evidence(results)
    cells = runs.calibration()
    areas = cells[cells.measure == "hypervolume"]
    full = runs.where("algorithm != 'ma2b'").ours.iterations.max() == GENERATIONS
    if full and len(areas):
        fits = areas.calibrated.mean() >= SHARE
        yield (
            "Its formula for the hypervolume has a mistake in an index"
            f"{', which its result files do not share' * int(fits)}.",
            "As the area under the staircase of positive rewards, ours agree with those files in "
            f"{areas.calibrated.sum()} of {len(areas)} cells.",
        )
    yield from _in_their_data(results)
    rewards = cells[cells.measure == "reward"].set_index(["algorithm", "instance"])
    if full and len(rewards):
        own, rival = rewards["mean"].unstack("algorithm")[list(FPS)], rewards.loc["ma2b"]
        ours, theirs = (own.gt(rival[name], axis=0).stack() for name in ("mean", "published mean"))
        same = (ours.mean() > 0.5) == (theirs.mean() > 0.5)
        yield (
            f"Which of the IBEA and MA2B leads {'does not depend' if same else 'depends'} on "
            "whose MA2B it is.",
            f"With FPS, our IBEA's mean reward is above the published one of MA2B in "
            f"{theirs.sum()} of {len(theirs)} cases, and above that of our MA2B in {ours.sum()}.",
        )
