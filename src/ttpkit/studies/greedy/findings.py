"""What the greedy paper does not say."""

from ttpkit.studies.greedy.protocol import FIXED
from ttpkit.studies.greedy.tables import compared, gaps
from ttpkit.studies.results import Results, short, summarise


def findings(results: Results) -> dict[str, str]:
    """Return each finding with its evidence."""
    close = compared(results).within
    optima = summarise(
        results.runs.query(f"alpha == {FIXED} and algorithm == 'exact'"), ["instance"]
    )
    constant = ", ".join(map(short, optima.instance[optima["std"] == 0])) or "none"
    spread = (100 * optima["std"] / optima["mean"].abs()).fillna(0)
    gap = gaps(results).query("alpha == 'fixed'")[["r1", "r5", "hh4"]].mean()
    return {
        "The published values need two readings that the text does not give: the highest score "
        "comes first, and distances leave out the way home.": (
            f"With them, {close.sum()} of {len(close)} means recur within two deviations."
        ),
        "The two dsj1000 instances charge no rent, so they are plain knapsack problems.": (
            f"The instances whose optimum is the same on every tour: {constant}."
        ),
        "The heuristics are never compared with the best packing of their tour.": (
            f"Their mean gap to it is {gap.r1:.2f}% for r1, {gap.r5:.2f}% for r5 and "
            f"{gap.hh4:.2f}% for HH4."
        ),
        "Most of a deviation in the tables comes from the tours, not from the heuristic.": (
            f"The optimum itself deviates by {spread.mean():.1f}% between tours, on average."
        ),
    }
