"""Samples each run's best objective over time, and names each instance's benchmark."""

import os

import numpy as np
import pandas as pd

from ttpkit.catalogue.rebuild import identify
from ttpkit.formats.ttp import read_instance
from ttpkit.runs.store import read_run
from ttpkit.studies.study import Settings

_SHARES = np.geomspace(0.01, 1, 13)


def collect(runs: pd.DataFrame, section: Settings, preset: str) -> dict[str, pd.DataFrame]:
    """Sample at fixed shares of the time limit. Runs limited by iterations keep only their end,
    so that their files do not depend on the clock."""
    samples = []
    for run in runs.itertuples():
        trace = read_run(run.file).trace
        for share in _SHARES[:-1] if pd.notna(run.seconds) else ():
            if (so_far := trace[trace[:, 0] <= share * run.seconds, 1]).size:
                samples.append((run.instance, run.algorithm, run.run, round(share, 4), so_far[-1]))
        samples.append((run.instance, run.algorithm, run.run, 1.0, run.objective))
    columns = ["instance", "algorithm", "run", "share", "objective"]
    # A user's file may be a copy of a benchmark instance, or have the name of one and not be.
    files = filter(os.path.isfile, runs.instance.unique())
    copied = {path: str(identify(read_instance(path)) or "") for path in files}
    runs = runs.assign(benchmark=runs.instance.map(lambda name: copied.get(name, name)))
    return {"runs": runs, "traces": pd.DataFrame(samples, columns=columns)}
