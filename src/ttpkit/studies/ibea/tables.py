"""The IBEA study's tables."""

import pandas as pd

from ttpkit.solvers.ibea_settings import INDICATORS
from ttpkit.studies.base import EXTRA
from ttpkit.studies.ibea.evidence import (
    GENERATIONS,
    MEASURES,
    even_runs,
    longest_runs,
    published_cells,
)
from ttpkit.studies.ibea.protocol import FPS
from ttpkit.studies.results import Results, abbreviated, means, side_by_side, summarise


def summaries(runs: pd.DataFrame, measure: str) -> dict[str, pd.DataFrame]:
    """Return "ours" and "published", each with the mean, std and max of every setting."""
    ours = summarise(runs, ["instance", "algorithm"], MEASURES[measure][0])
    return {"ours": ours, "published": published_cells(measure)}


def table1(results: Results) -> pd.DataFrame:
    """Compare the IBEA under fitness-proportionate selection with MA2B."""
    ours, theirs = summaries(longest_runs(results), "reward").values()
    columns = ("ma2b", *FPS, EXTRA)
    return side_by_side(ours, theirs, ["instance"], columns, ("mean", "std", "max"))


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
    table = side_by_side(sides[0], sides[1], ["instance", "selection"], columns)
    ours = abbreviated(runs[runs.solutions > 0]).groupby("instance").iterations.max()
    generations = table.instance.map(ours).where(table.source == "ours", GENERATIONS)
    table.insert(3, "generations", generations.astype(int))
    return table


def contest(results: Results) -> tuple[pd.DataFrame, pd.Series]:
    """Return our mean rewards, and the best published mean of each instance."""
    runs = longest_runs(results)
    theirs = summaries(runs, "reward")["published"]
    return means(runs), theirs.groupby("instance")["mean"].max()
