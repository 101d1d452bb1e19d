"""Lists each run's best objective over time, and names each instance's benchmark."""

import os

import pandas as pd

from ttpkit.catalogue.rebuild import identify
from ttpkit.formats.ttp import read_instance
from ttpkit.runs.measure import SHARES
from ttpkit.studies.base import Settings


def collect(runs: pd.DataFrame, settings: Settings) -> dict[str, pd.DataFrame]:
    """Return the runs, and their `traces`. Those limited by iterations have only their end."""
    samples = []
    for run in runs.itertuples():
        for share, so_far in zip(SHARES, run.record.progress, strict=False):
            if so_far is not None:
                samples.append((run.instance, run.algorithm, run.run, round(share, 4), so_far))
        samples.append((run.instance, run.algorithm, run.run, 1.0, run.objective))
    columns = ["instance", "algorithm", "run", "share", "objective"]
    # A user's file may be a copy of a benchmark instance, or have the name of one and not be.
    files = filter(os.path.isfile, runs.instance.unique())
    copied = {path: str(identify(read_instance(path)) or "") for path in files}
    runs = runs.assign(benchmark=runs.instance.map(lambda name: copied.get(name, name)))
    return {"runs": runs, "traces": pd.DataFrame(samples, columns=columns)}
