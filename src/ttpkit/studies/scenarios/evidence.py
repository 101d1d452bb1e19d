"""The scenario study's runs beside its Tables 2 and 3."""

import pandas as pd

from ttpkit.analysis.calibration import PERCENT
from ttpkit.analysis.checks import ALMOST_ALL, Outcome, ahead, leads
from ttpkit.analysis.evidence import DRAW, Draws, Evidence
from ttpkit.studies.results import Results, published
from ttpkit.studies.scenarios.protocol import ALPHAS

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


def by_alpha(results: Results) -> Evidence:
    """Return our runs in which scenarios may overflow, as the paper's model says, and both of its
    tables."""
    ours = results.runs.query("overflow == 'conditional'").rename(columns={"objective": "value"})
    theirs = published("scenarios_published").assign(runs=RUNS)
    return Evidence(ours, theirs, ("instance", "set", "alpha"))


def looser_leads(draws: Draws) -> pd.Series:
    """Return by how many percent each mean is higher at the lower α."""
    means = draws.mean.stack().unstack("alpha").rename(columns=str)
    return leads(means, [str(ALPHAS[0])], [str(ALPHAS[1])])


def lowered(draws: Draws) -> Outcome:
    """Check that the higher α lowers almost all means. A tie is no exception, which is the kinder
    reading. Give it no cells of set B, whose heaviest scenario neither α lets overflow."""
    gains = looser_leads(draws)
    outcome = ahead(gains, ALMOST_ALL, ties=True)
    if gains.empty:
        return outcome
    first = gains.xs(0, level=DRAW)
    return outcome._replace(
        words=f"of the {len(first)} means that α could change, {(first > 0).sum()} fall, "
        f"{(first == 0).sum()} stay and {(first < 0).sum()} rise, {(first < -PERCENT).sum()} of "
        f"them by over {PERCENT:g}%"
    )
