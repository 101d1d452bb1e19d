"""The comparison's tables."""

import pandas as pd

from ttpkit.analysis.statistics import ranks
from ttpkit.catalogue.best_known import TABLE
from ttpkit.control.status import FAILED, NOTHING_FOUND, OK, OVERRAN
from ttpkit.studies.results import Results, abbreviated, means, published, summarise

_COUNTED = {
    NOTHING_FOUND: "runs that found nothing",
    FAILED: "runs that failed",
    OVERRAN: "runs that overran",
}


def all_means(results: Results) -> pd.DataFrame:
    """Return each algorithm's mean on each instance; NaN where none of its runs found anything."""
    planned = results.attempts
    return means(results.runs).reindex(
        index=planned.instance.unique(), columns=planned.algorithm.unique()
    )


def _looked_up(results: Results, table: str, column: str) -> pd.Series:
    runs = results.attempts
    names = runs.get("benchmark", runs.instance).groupby(runs.instance, sort=False).first()
    return names.map(published(table).set_index("instance")[column])


def references(results: Results) -> pd.Series:
    """Return the published reference value of each instance; NaN where there is none."""
    return _looked_up(results, "categorised", "objective").astype(float)


def highest_known(results: Results) -> pd.Series:
    """Return the highest value that we know of from anyone else; NaN where we know none."""
    return _looked_up(results, TABLE, "published").astype(float)


def optima(results: Results) -> pd.Series:
    """Return each instance's optimum; NaN where no run has proved it."""
    runs = results.attempts
    proved = runs.objective.where(runs.reindex(columns=["optimal"]).optimal.isin([True]))
    return proved.groupby(runs.instance, sort=False).max()


def marked(results: Results) -> dict[str, str]:
    """Return each algorithm's name for a figure, which says if any of its runs was not ordinary."""
    words = {status: status.replace("_", " ") for status in results.attempts.status.unique()}
    endings = results.attempts.groupby("algorithm", sort=False).status.unique()
    odd = {name: [words[one] for one in own if one != OK] for name, own in endings.items()}
    return {name: f"{name} ({', '.join(own)})" if own else name for name, own in odd.items()}


def yardsticks(results: Results) -> pd.Series:
    """Return the proved optimum, or else the reference value, or else the best of all our runs."""
    best = results.runs.groupby("instance").objective.max()
    return optima(results).fillna(references(results)).fillna(best)


def _scale(values: pd.DataFrame, yardstick: pd.Series) -> pd.Series:
    """Return the yardstick's size; NaN where that is zero but for rounding, and has no shares."""
    size = yardstick.reindex(values.index).abs()
    return size.where(size > 1e-9 * values.abs().max(axis=1).clip(lower=1))


def gaps(values: pd.DataFrame, yardstick: pd.Series) -> pd.DataFrame:
    """Return the percentage by which each value, in a row per instance, is below the yardstick."""
    below = values.rsub(yardstick.reindex(values.index), axis=0)
    return 100 * below.div(_scale(values, yardstick), axis=0)


def _mean_gaps(values: pd.DataFrame, yardstick: pd.Series) -> pd.Series:
    """An algorithm that found nothing on an instance gets none: one over the rest flatters it."""
    return gaps(values, yardstick)[_scale(values, yardstick).notna()].mean(skipna=False)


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
    if (highest := highest_known(results)).notna().any():
        columns["gap to the highest known"] = _mean_gaps(table, highest)
        columns["above the highest known on"] = table.gt(highest + 0.5, axis=0).sum()
    if len(proved := optima(results).dropna()):
        reached = table.reindex(proved.index).ge(proved - 1e-9 * proved.abs().clip(lower=1), axis=0)
        columns["gap to the optimum"] = _mean_gaps(table, proved)
        columns[f"always optimal, of {len(proved)} proved"] = reached.sum()
    best = table.max(axis=1)
    if undefined := (best.notna() & _scale(table, best).isna()).sum():
        columns["left out of the gap, as their best is 0"] = pd.Series(undefined, table.columns)
    for status, title in _COUNTED.items():
        if len(odd := results.attempts.algorithm[results.attempts.status == status]):
            columns[title] = odd.value_counts().reindex(table.columns, fill_value=0)
    summary = pd.DataFrame(columns).sort_values("mean rank", kind="stable").rename_axis("algorithm")
    endings = ("rank", "here", "the reference", "highest known", "the optimum")
    summary.attrs["digits"] = dict.fromkeys(endings, 2)
    return summary.reset_index()


def objectives(results: Results) -> pd.DataFrame:
    """Show every instance."""
    table = references(results).rename("published reference").to_frame()
    if (highest := highest_known(results)).notna().any():
        table["highest published that we know of"] = highest
        table["its source"] = _looked_up(results, TABLE, "published_source")
    if (proved := optima(results)).notna().any():
        table["proved optimum"] = proved
    below = gaps(all_means(results), proved).round(4) + 0.0
    for name, own in summarise(results.runs, ["instance", "algorithm"]).groupby(
        "algorithm", sort=False
    ):
        table[[f"{name} mean", f"{name} std"]] = own.set_index("instance")[["mean", "std"]]
        if proved.notna().any():
            table[f"{name} gap, percent"] = below[name]
    odd = results.attempts[results.attempts.status != OK].drop_duplicates(
        ["instance", "algorithm", "status"]
    )
    if len(odd):
        notes = odd.algorithm + ": " + odd.status.str.replace("_", " ")
        table["not ordinary"] = notes.groupby(odd.instance).agg("; ".join)
    return abbreviated(table.rename_axis("instance").reset_index())
