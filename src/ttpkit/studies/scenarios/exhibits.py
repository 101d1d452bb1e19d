"""The scenario study's runs beside the published results, as evidence, tables and figures."""

from dataclasses import replace

import pandas as pd
from matplotlib.figure import Figure

from ttpkit.analysis import plots
from ttpkit.analysis.evidence import Evidence
from ttpkit.analysis.statistics import dunn_marks
from ttpkit.analysis.wording import USERS
from ttpkit.catalogue.rules import PROBABILITIES, SHIFTS
from ttpkit.studies.base import EXTRA
from ttpkit.studies.results import Results, abbreviated, published, side_by_side, summarise
from ttpkit.studies.scenarios.protocol import ALGORITHMS

RUNS = 30
"""The paper's protocol."""
ANY_SET = "any"
_RENT_FREE = "dsj1000_"
_GROUP = ["instance", "set", "alpha"]
_MEASURES = ("mean", "std", "marks")


def _pooled(table: pd.DataFrame) -> pd.DataFrame:
    alike = table.instance.str.startswith(_RENT_FREE) & table.set.isin(PROBABILITIES)
    return table.assign(set=table.set.mask(alike, ANY_SET))


def evidence(results: Results) -> Evidence:
    """Return the runs in which every scenario must fit, as the published ones did, and Table 2.

    dsj1000 charges no rent, so its three sets are then one problem. They make one case, with all
    their runs, and with the medians of the published figures, of which one is an outlier.
    """
    keys = ("instance", "set")
    ours = results.runs.query("overflow == 'forbid'").rename(columns={"objective": "value"})
    cells = _pooled(published("scenarios_published").query("alpha == 0.8"))
    theirs = cells.groupby([*keys, "algorithm"], sort=False)[["mean", "std"]].median()
    return Evidence(_pooled(ours), theirs.reset_index().assign(runs=RUNS), keys)


def table1(results: Results) -> pd.DataFrame:
    """List the sets from their definitions."""
    lighter, heavier = "a - {:g} δ, or a if that is negative", "a + {:g} δ"
    weights = [(lighter if s < 0 else heavier).format(abs(s)) if s else "a" for s in SHIFTS]
    chances = {f"set {name}": values for name, values in PROBABILITIES.items()}
    return pd.DataFrame({"scenario": range(1, len(SHIFTS) + 1), **chances, "weight": weights})


def marked(results: Results, overflow: str) -> pd.DataFrame:
    """Summarise the runs under one treatment, with the marks of the three algorithms."""
    runs = results.successful[results.successful.overflow == overflow]
    cell, marks = [*_GROUP, "algorithm"], []
    for key, group in runs.groupby(_GROUP):
        samples = [group.objective[group.algorithm == name] for name in ALGORITHMS]
        marks += [(*key, *pair) for pair in zip(ALGORITHMS, dunn_marks(samples), strict=True)]
    return summarise(runs, cell).merge(pd.DataFrame(marks, columns=[*cell, "marks"]), how="left")


def forbid(results: Results, alpha: float) -> pd.DataFrame:
    """Set the runs in which every scenario must fit beside the paper's table for one alpha."""
    ours, columns = marked(results, "forbid"), (*ALGORITHMS, EXTRA)
    theirs = published("scenarios_published").query(f"alpha == {alpha}")
    return side_by_side(ours, theirs, ["instance", "set"], columns, _MEASURES)


def shortfalls(results: Results) -> Figure:
    """Sum up Table 2, and each of a user's sets apart from it."""
    runs = evidence(results)
    sets = runs.ours.set
    titles = ("set " + sets).where(sets.str.endswith(USERS), "every scenario must fit")
    parts = {str(title): replace(runs, ours=own) for title, own in runs.ours.groupby(titles)}
    return plots.shortfalls(parts, height=2.8, width=6)


def conditional(results: Results) -> pd.DataFrame:
    """Show the runs in which unlikely scenarios may overflow."""
    ours = marked(results, "conditional")
    return side_by_side(ours, ours[:0], _GROUP, ALGORITHMS, _MEASURES).drop(columns="source")


def treatments(results: Results) -> pd.DataFrame:
    """Show the means in sets A and C, a column per treatment and published table. An instance on
    which the treatments had different budgets is left out."""
    chosen, keys = "algorithm in ['s5', 'c5'] and set != 'B'", ["instance", "set", "algorithm"]
    runs, theirs = results.runs.query(chosen), published("scenarios_published").query(chosen)
    budgets = runs.groupby("instance")[["seconds", "iterations"]].transform("nunique")
    runs = runs[budgets.max(axis=1) <= 1]
    labels = runs.overflow + (" " + runs.alpha.astype(str)).mask(runs.overflow == "forbid", "")
    ours = runs.assign(treatment=labels).pivot_table("objective", keys, "treatment", sort=False)
    theirs = theirs.pivot_table("mean", keys, "alpha").add_prefix("published ")
    return abbreviated(ours.join(theirs).reset_index())
