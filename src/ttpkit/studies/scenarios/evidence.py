"""The scenario study's runs beside its Tables 2 and 3."""

import pandas as pd

from ttpkit.analysis.evidence import Evidence
from ttpkit.studies.results import Results, published

RUNS, SECONDS = 30, 600
"""The paper's protocol."""
ANY_SET = "any"
_RENT_FREE = "dsj1000_"


def _pooled(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(set=table.set.mask(table.instance.str.startswith(_RENT_FREE), ANY_SET))


def evidence(results: Results) -> Evidence:
    """Return the runs in which every scenario must fit, as the published ones did, and Table 2.

    dsj1000 charges no rent, so its three sets are then one problem. They make one case, with all
    their runs, and with the medians of the published figures, of which one is an outlier.
    """
    keys = ("instance", "set")
    ours = _pooled(results.runs.query("overflow == 'forbid'")).rename(
        columns={"objective": "value"}
    )
    cells = _pooled(published("scenarios_published").query("alpha == 0.8"))
    theirs = cells.groupby([*keys, "algorithm"], sort=False)[["mean", "std"]].median()
    return Evidence(ours, theirs.reset_index().assign(runs=RUNS), keys)
