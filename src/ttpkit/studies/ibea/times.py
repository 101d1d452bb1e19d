"""The time that the IBEA took, which the paper gives to MA2B too."""

import json
from typing import Any

import pandas as pd

from ttpkit.files import write_file
from ttpkit.runs.line import read_lines
from ttpkit.runs.plan import instance_file
from ttpkit.studies.base import Settings
from ttpkit.studies.ibea.protocol import times_file
from ttpkit.studies.results import runs_table


def _times(runs: pd.DataFrame) -> dict[str, float]:
    """Return, for each instance file, the mean CPU time of the runs of Table 1."""
    most = runs.groupby("instance").iterations.transform("max")
    longest = runs[runs.algorithm.str.startswith("fps") & (runs.iterations == most)]
    took = longest.record.map(lambda record: record.took)
    means = took.groupby(longest.instance.map(instance_file)).mean()
    return {name: float(f"{mean:.3g}") for name, mean in means.items()}


def write_times(*batches: str, output: str) -> None:
    """Write the times of the IBEA's batches."""
    write_file(output, json.dumps(_times(runs_table(read_lines(*batches)))))


def recall(settings: Settings, runs: pd.DataFrame) -> dict[str, Any]:
    """Return that file's content."""
    return {times_file(settings["preset"]): _times(runs)}
