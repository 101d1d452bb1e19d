"""What the IBEA paper does not say."""

import math

from ttpkit.analysis.statistics import LEVEL
from ttpkit.studies.ibea.tables import even_runs, evidence, fps_ahead, longest_runs, summaries
from ttpkit.studies.results import Results, means


def _against_ma2b(results: Results) -> str:
    ours, theirs = (
        means(side, value="mean") for side in summaries(longest_runs(results), "reward").values()
    )
    ours, theirs = ours.align(theirs, join="inner", axis=0)
    over_ours, over_theirs = fps_ahead(ours, ours.ma2b), fps_ahead(ours, theirs.ma2b)
    return (
        "With FPS, our IBEA's mean reward is above the published one of MA2B in "
        f"{over_theirs.sum()} of {over_theirs.size} cases, and above that of our MA2B in "
        f"{over_ours.sum()}. Our MA2B is above the published one on "
        f"{(ours.ma2b > theirs.ma2b).sum()} of {len(ours)} instances."
    )


def findings(results: Results) -> dict[str, str]:
    """Return each finding with its evidence."""
    ours, theirs = summaries(even_runs(results), "hypervolume").values()
    both = ours.merge(theirs, on=["instance", "algorithm"], suffixes=("", "_published"))
    share = (100 * both["mean"] / both.mean_published).dropna()
    tours = results.data("generators")
    tours = tours[tours.instance == tours.instance.iloc[0]].groupby("generator", sort=False).length
    variety = "; ".join(
        f"{name} {len(lengths) // 2}, of mean length {lengths.mean():.1f}"
        for name, lengths in tours
    )
    worse = evidence(theirs).strength < math.log10(LEVEL)
    return {
        "The printed hypervolume sum is misindexed. The published values are the area under the "
        "staircase of positive rewards, up to the capacity.": (
            f"Measured so, our means of all settings are a median of {share.median():.1f}% of the "
            "published ones at this budget."
        ),
        "The measure described for Figure 3 has no sign, so a selection that is clearly worse "
        "than uniform selection would look better.": (
            "By the published hypervolumes, a selection is significantly worse in "
            f"{worse.sum()} of {len(worse)} comparisons."
        ),
        "The generators of Figure 1 differ in how many distinct tours they give, and the best of "
        "many has an advantage over the best of few.": f"Distinct tours: {variety}.",
        "The lead over MA2B in Table 1 is over one implementation of it, and need not carry over "
        "to another.": _against_ma2b(results),
    }
