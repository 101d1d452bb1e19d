"""The WSM study's hypervolumes on its grid, in the published box, beside the published ones."""

import pandas as pd

from ttpkit.analysis.evidence import Evidence
from ttpkit.catalogue.names import parse_name
from ttpkit.studies.results import Results, published

RUNS, SECONDS, COMPETITION_SECONDS, TUNING_RUNS = 30, 600, 18_000, 1000
"""The paper's protocol."""
METHODS = ("wsm", "ndsbrkga")


def _sized(table: pd.DataFrame) -> pd.DataFrame:
    cities = {name: parse_name(name).n_cities for name in table.instance.unique()}
    return table.assign(cities=table.instance.map(cities))


def evidence(results: Results) -> Evidence:
    """If some instances had the thorough budget, only those count."""
    grid = results.runs.query("part == 'grid'").rename(columns={"comparable": "value"})
    if grid.thorough.any():
        grid = grid[grid.thorough]
    table = published("wsm_published")
    theirs = pd.concat(
        table[["instance"]].assign(
            algorithm=name, mean=table[f"{name}_hv_mean"], std=table[f"{name}_hv_std"], runs=RUNS
        )
        for name in METHODS
    )
    return Evidence(_sized(grid.dropna(subset="value")), _sized(theirs))
