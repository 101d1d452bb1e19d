"""What the RWS paper does not say."""

from ttpkit.analysis.statistics import ranks
from ttpkit.studies.results import Results, published
from ttpkit.studies.rws.protocol import PLAIN_RWS
from ttpkit.studies.rws.tables import exponent_means, misprints


def findings(results: Results) -> dict[str, str]:
    """Return each finding with its evidence."""
    ours = exponent_means(results)
    change = 100 * (ours.rws - ours[PLAIN_RWS]) / ours[PLAIN_RWS].abs()
    medians = ", ".join(f"{m:+.2f}% in {c}" for c, m in change.groupby("category").median().items())
    first = ranks(published("rws_published").pivot_table("mean", "instance", "algorithm")) == 1
    wins = ", ".join(f"{name} on {count}" for name, count in first.sum().items())
    return {
        "Its printed score is always positive, so its test for positive scores does nothing. Its "
        "code scores an item by its gain when carried alone, and we follow that.": (
            f"The median gain from exponent 1.5 is {medians}."
        ),
        "Its own tables do not show RWS ahead on most instances.": (
            f"Of {len(first)} instances, the highest published mean is that of {wins}."
        ),
        "It gives the means of RWS twice, and they do not all agree.": (
            f"Table 4 differs from Tables 1 to 3 on {len(misprints(results))} instances."
        ),
    }
