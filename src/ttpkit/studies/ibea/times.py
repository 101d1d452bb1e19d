"""The time that the IBEA took, which the paper gives to MA2B too."""

import json
from pathlib import Path

import pandas as pd

from ttpkit.files import write_file
from ttpkit.runs.plan import instance_file


def write_times(*batches: str, output: str) -> None:
    """Write, for each instance file, the mean CPU time of the runs of Table 1."""
    runs = pd.DataFrame([row for path in batches for row in json.loads(Path(path).read_text())])
    most = runs.groupby("instance").iterations.transform("max")
    longest = runs[runs.algorithm.str.startswith("fps") & (runs.iterations == most)]
    means = longest.groupby(longest.instance.map(instance_file)).spent.mean()
    write_file(output, json.dumps({name: float(f"{took:.3g}") for name, took in means.items()}))
