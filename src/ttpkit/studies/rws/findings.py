"""What the RWS paper does not say."""

from collections.abc import Iterator

from ttpkit.analysis.checks import lead
from ttpkit.analysis.statistics import LEVEL, sign_test
from ttpkit.studies.results import Results, published
from ttpkit.studies.rws.protocol import PLAIN_RWS
from ttpkit.studies.rws.tables import exponent_means, misprints


def findings(results: Results) -> Iterator[tuple[str, str]]:
    """Yield each finding with its evidence. One that the data have no evidence on is left out."""
    ours = exponent_means(results)
    gains, p = lead(ours.rws, ours[PLAIN_RWS]), sign_test(ours)
    medians = ", ".join(f"{m:+.2f}% in {c}" for c, m in gains.groupby("category").median().items())
    better = "1.5" if (gains > 0).sum() > (gains < 0).sum() else "1"
    outcome = f"exponent {better} wins more often" if p < LEVEL else "we cannot tell which wins"
    yield (
        f"With the score of the authors' code in place of the printed one, {outcome}.",
        f"The median gain from exponent 1.5 is {medians} (sign test, p = {p:.2g}).",
    )
    cells = published("rws_published")
    first = cells.pivot_table("mean", "instance", "algorithm").idxmax(axis=1).value_counts()
    yield (
        f"In its own tables, {first.index[0]} has the highest mean most often.",
        f"Of {first.sum()} instances: {', '.join(f'{k} on {n}' for k, n in first.items())}.",
    )
    rival = cells[(cells.algorithm == "cs2sa") & ~cells.instance.str.contains("bounded")]
    if (rival.rsd == 0).mean() > 0.5:
        yield (
            "Most published means of CS2SA* in categories B and C are a single result, as from "
            "one stored tour.",
            f"Their deviation is zero in {(rival.rsd == 0).sum()} of {len(rival)} cells.",
        )
    if len(differing := misprints(results)):
        yield (
            "It gives the means of RWS twice, and they do not all agree.",
            f"Table 4 differs from Tables 1 to 3 on {len(differing)} instances.",
        )
