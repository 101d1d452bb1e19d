"""The IBEA study's tables, and the tests that its Figure 3 shows."""

import math

import pandas as pd
import scipy

from ttpkit.catalogue.names import parse_name
from ttpkit.solvers.ibea_selection import INDICATORS, SELECTIONS
from ttpkit.studies.ibea.protocol import LONG
from ttpkit.studies.results import Results, means, published, side_by_side, summarise
from ttpkit.studies.study import EXTRA

MEASURES = {"hypervolume": ("hypervolume", "hv"), "reward": ("objective", "reward")}
"""Each measure's column in our runs, and its prefix in the published table."""
FPS = ["fps lhv", "fps lsc"]
"""The settings of Table 1."""
_KEYS = ["instance", "algorithm"]


def even_runs(results: Results) -> pd.DataFrame:
    """Return the runs in which all settings have equally many generations, and the rivals'."""
    runs = results.everything
    return runs[~runs.algorithm.str.endswith(LONG)]


def longest_runs(results: Results) -> pd.DataFrame:
    """Return the runs with a setting's long ones, if it has any, in place of its others."""
    runs = results.everything
    superseded = (runs.algorithm + LONG).isin(runs.algorithm)
    return runs.assign(algorithm=runs.algorithm.str.removesuffix(LONG))[~superseded]


def summaries(runs: pd.DataFrame, measure: str) -> dict[str, pd.DataFrame]:
    """Return "ours" and "published", each with the mean, std, max and runs of every setting."""
    column, prefix = MEASURES[measure]
    theirs = published("ibea_published")
    theirs["algorithm"] = (theirs.selection + " " + theirs.indicator).str.lower()
    theirs = pd.concat((theirs, published("ma2b_published").assign(algorithm="ma2b")))
    theirs = theirs.rename(columns={f"{prefix}_{name}": name for name in ("mean", "std", "max")})
    ours = summarise(runs, _KEYS, column)
    counts = runs.groupby(_KEYS).size().rename("runs").reset_index()
    return {"ours": ours.merge(counts), "published": theirs}


def table1(results: Results) -> pd.DataFrame:
    """Compare the IBEA under fitness-proportionate selection with MA2B."""
    ours, theirs = summaries(longest_runs(results), "reward").values()
    columns = ("ma2b", *FPS, EXTRA)
    return side_by_side(ours, theirs, ["instance"], columns, ("mean", "std", "max"))


def fps_ahead(rewards: pd.DataFrame, rival: pd.Series) -> pd.Series:
    """Tell, for each instance and setting of Table 1, whether its mean reward beats a rival's."""
    return rewards[FPS].gt(rival, axis=0).melt().value


def settings(results: Results) -> pd.DataFrame:
    """Show every setting, a row per selection."""
    runs, sides = even_runs(results), []
    for source in ("ours", "published"):
        cells = pd.concat(summaries(runs, m)[source].assign(measure=m) for m in MEASURES)
        cells = cells[cells.algorithm.str.contains(" ")]
        selection, indicator = (cells.algorithm.str.split().str[k] for k in (0, 1))
        sides.append(cells.assign(selection=selection, algorithm=indicator + " " + cells.measure))
    columns = [
        f"{indicator} {measure}" for measure in reversed(MEASURES) for indicator in INDICATORS
    ]
    return side_by_side(sides[0], sides[1], ["instance", "selection"], columns)


def evidence(summary: pd.DataFrame) -> pd.DataFrame:
    """Return, for each instance, indicator and selection, -log10 of Welch's p against uniform
    selection, with the sign of the difference. Without any variance there is no evidence."""
    cells, rows = summary.set_index(_KEYS)[["mean", "std", "runs"]], []
    for instance in summary.instance.unique():
        for indicator in INDICATORS:
            uniform = cells.loc[instance, f"uar {indicator}"]
            for selection in SELECTIONS[:-1]:
                own, strength = cells.loc[instance, f"{selection} {indicator}"], 0.0
                if own["std"] + uniform["std"] > 0:
                    p = scipy.stats.ttest_ind_from_stats(*own, *uniform, equal_var=False).pvalue
                    strength = math.copysign(
                        math.log10(max(p, 1e-300)), own["mean"] - uniform["mean"]
                    )
                rows.append((parse_name(instance).short_kind, indicator, selection, strength))
    return pd.DataFrame(rows, columns=["kind", "indicator", "selection", "strength"])


def contest(results: Results) -> tuple[pd.DataFrame, pd.Series]:
    """Return our mean rewards, and the best published mean of each instance."""
    runs = longest_runs(results)
    theirs = summaries(runs, "reward")["published"]
    return means(runs), theirs.groupby("instance")["mean"].max()
