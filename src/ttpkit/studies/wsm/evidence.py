"""The WSM study's hypervolumes on its grid, in the published box, beside the published ones."""

import pandas as pd

from ttpkit.analysis.evidence import Evidence
from ttpkit.catalogue.names import parse_name
from ttpkit.studies.results import Results, published
from ttpkit.studies.wsm.protocol import SAMPLES

RUNS, SECONDS, COMPETITION_SECONDS, TUNING_RUNS = 30, 600, 18_000, 1000
"""The paper's protocol."""
METHODS = ("wsm", "ndsbrkga")


def _sized(table: pd.DataFrame) -> pd.DataFrame:
    cities = {name: parse_name(name).n_cities for name in table.instance.unique()}
    return table.assign(cities=table.instance.map(cities))


def evidence(results: Results, part: str | None = None) -> Evidence:
    """Return the runs of one part or, by default, the longer ones: those of the samples and of the
    thorough instances. Where there are none, the grid's stand in."""
    grid = results.runs.rename(columns={"comparable": "value"})
    sampled = grid.part.isin(SAMPLES)
    longer = sampled | (grid.thorough & ~grid.instance.isin(grid.instance[sampled]))
    grid = grid[grid.part == part if part else longer if longer.any() else grid.part == "grid"]
    table = published("wsm_published")
    theirs = pd.concat(
        table[["instance"]].assign(
            algorithm=name, mean=table[f"{name}_hv_mean"], std=table[f"{name}_hv_std"], runs=RUNS
        )
        for name in METHODS
    )
    return Evidence(_sized(grid.dropna(subset="value")), _sized(theirs))
