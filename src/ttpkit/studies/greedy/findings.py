"""What the greedy paper does not say."""

from collections.abc import Iterator

import pandas as pd

from ttpkit.analysis.calibration import SHARE
from ttpkit.analysis.wording import spoken
from ttpkit.studies.greedy.evidence import ITERATIONS, STATED_RATE, TOURS, at_other_rate, evidence
from ttpkit.studies.greedy.protocol import CONTROL, FIXED, FROM_R1
from ttpkit.studies.greedy.tables import gaps
from ttpkit.studies.results import Results, short, summarise


def _other_rate(results: Results, stated: pd.DataFrame) -> Iterator[tuple[str, str]]:
    """Compare the cells at the `stated` rate with those at the other."""
    runs = at_other_rate(results)
    if runs.ours.empty:
        return
    rate, other = runs.ours.mutation_rate.iloc[0], runs.calibration()
    (before, control_before), (after, control_after) = (
        [cells[cells.algorithm.isin(names)] for names in (FROM_R1, [CONTROL])]
        for cells in (stated, other)
    )
    if before.empty or after.empty:
        return
    fits = after.calibrated.mean() >= SHARE > before.calibrated.mean()
    yield (
        f"The published means of HH1, HH3 and HH5 {'fit' if fits else 'are not explained by'} a "
        f"mutation rate of {rate:g}, in place of the stated {STATED_RATE:g}."
        + " This is an inference, as we know of no public code."
        * int(fits),
        f"At that rate, {after.calibrated.sum()} of our {len(after)} means agree with them, and "
        f"the mean gap is {after.gap.mean():+z.1f}%. At the stated rate, {before.calibrated.sum()} "
        f"agree. HH2 starts from the best reward: {control_after.calibrated.sum()} of its "
        f"{len(control_after)} means agree at that rate, and {control_before.calibrated.sum()} at "
        "the stated one. The verdicts use the stated rate.",
    )


def findings(results: Results) -> Iterator[tuple[str, str]]:
    """Yield each finding with its evidence. One that the runs have no evidence on is left out."""
    runs, cells = results.runs, evidence(results).calibration()
    cells = cells[cells.runs >= TOURS]  # Tours are few and far apart, so a handful misleads.
    if len(rewards := cells[cells.algorithm.str.startswith("r")]):
        recur = rewards.calibrated.mean() >= SHARE
        yield (
            f"We {'get' if recur else 'do not get'} the published means of its scores by taking "
            "the highest first, although the text sorts the other way.",
            f"{rewards.calibrated.sum()} of their {len(rewards)} cells are calibrated.",
        )
    mixes = cells[cells.algorithm.isin(FROM_R1)]
    if len(mixes) and runs.iterations.max() == ITERATIONS:
        side = "more" if mixes.gap.mean() > 0 else "less"
        outcome = "what is" if mixes.calibrated.mean() >= SHARE else f"{side} than is"
        yield (
            f"As the paper describes them, HH1, HH3 and HH5 find {outcome} published.",
            f"{mixes.calibrated.sum()} of their {len(mixes)} cells are calibrated, and our means "
            f"differ by {mixes.gap.mean():+.1f}% on average.",
        )
        yield from _other_rate(results, cells)
    fixed = summarise(runs[runs.alpha == FIXED], ["instance", "algorithm"])
    optima = fixed[fixed.algorithm == "exact"]
    lengths = runs.groupby("instance").length.nunique()
    varied = optima.instance.map(lengths) > 1
    if len(constant := optima.instance[varied & (optima["std"] == 0)]):
        names = ", ".join(map(short, constant))
        yield (
            "Some of its instances are plain knapsack problems, in which time costs nothing.",
            f"Tours of different lengths have the same optimum on {names}.",
        )
    gap = gaps(results).query("alpha == 'fixed'")[["r1", "r5", "hh4"]].mean()
    yield (
        f"The best of its heuristics here, {spoken(gap.idxmin())}, is {gap.min():.1f}% short "
        "of the best packing of the same tour, which the paper does not compute.",
        f"The mean gap is {gap.r1:.2f}% for r1, {gap.r5:.2f}% for r5 and {gap.hh4:.2f}% for HH4.",
    )
    spread = (100 * fixed["std"] / fixed["mean"].abs()).groupby(fixed.algorithm).mean()
    if spread.hh4 > 0:
        source = "tours" if spread.exact**2 > spread.hh4**2 / 2 else "heuristic"
        yield (
            f"Most of HH4's standard deviation comes from the {source}.",
            f"It is {spread.hh4:.1f}% on average, and that of the optimum {spread.exact:.1f}%.",
        )
