"""The comparison's tables."""

import pandas as pd

from ttpkit.analysis.statistics import ranks
from ttpkit.status import NOTHING_FOUND
from ttpkit.studies.results import Results, abbreviated, means, published, summarise


def all_means(results: Results) -> pd.DataFrame:
    """Return each algorithm's mean on each instance; NaN where none of its runs found anything."""
    planned = results.attempts
    return means(results.runs).reindex(
        index=planned.instance.unique(), columns=planned.algorithm.unique()
    )


def references(results: Results) -> pd.Series:
    """Return the published reference value of each instance; NaN where there is none."""
    return (
        published("best_known")
        .set_index("instance")
        .objective.reindex(results.attempts.instance.unique())
    )


def yardsticks(results: Results) -> pd.Series:
    """Return the reference value, or for an instance without one, the best of all our runs."""
    return references(results).fillna(results.runs.groupby("instance").objective.max())


def gaps(values: pd.DataFrame, yardstick: pd.Series) -> pd.DataFrame:
    """Return the percentage by which each value, in a row per instance, is below the yardstick."""
    yardstick = yardstick.reindex(values.index)
    return 100 * values.rsub(yardstick, axis=0).div(yardstick.abs().clip(lower=1e-9), axis=0)


def _mean_gaps(values: pd.DataFrame, yardstick: pd.Series) -> pd.Series:
    """An algorithm that found nothing on an instance gets none: one over the rest flatters it."""
    return gaps(values, yardstick)[yardstick.notna()].mean(skipna=False)


def overview(results: Results) -> pd.DataFrame:
    """Sum up each algorithm."""
    table = all_means(results)
    ranked = ranks(table)
    columns = {
        "mean rank": ranked.mean(),
        "best or tied on": (ranked.eq(ranked.min(axis=1), axis=0) & table.notna()).sum(),
        "gap to the best here": _mean_gaps(table, table.max(axis=1)),
        "gap to the reference": _mean_gaps(table, references(results)),
        "above the reference on": table.gt(references(results) + 0.5, axis=0).sum(),
    }
    lost = results.attempts.algorithm[results.attempts.status == NOTHING_FOUND].value_counts()
    if len(lost):
        columns["runs that found nothing"] = lost.reindex(table.columns, fill_value=0)
    summary = pd.DataFrame(columns).sort_values("mean rank", kind="stable").rename_axis("algorithm")
    summary.attrs["digits"] = {"rank": 2, "here": 2, "the reference": 2}
    return summary.reset_index()


def objectives(results: Results) -> pd.DataFrame:
    """Show every instance."""
    table = references(results).rename("published reference").to_frame()
    for name, own in summarise(results.runs, ["instance", "algorithm"]).groupby(
        "algorithm", sort=False
    ):
        table[[f"{name} mean", f"{name} std"]] = own.set_index("instance")[["mean", "std"]]
    return abbreviated(table.rename_axis("instance").reset_index())
