"""Samples each run's best objective over time."""

import numpy as np
import pandas as pd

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
    return {"runs": runs, "traces": pd.DataFrame(samples, columns=columns)}
