"""The time of `compare` for each run of a function that does next to nothing:  workbench.py"""

import tempfile
import time

import numpy as np
from ledger import Ledger, Row

import ttpkit


def _idle(search: ttpkit.Search) -> None:
    search.offer(np.arange(search.instance.n_cities), np.zeros(search.instance.n_items, bool))


def _runs(runs: int) -> Row:
    """On the wall, with one core, from a start of its process to the DataFrame."""
    milliseconds = []
    with tempfile.TemporaryDirectory() as folder:
        for _ in ("computed", "reused"):
            began = time.perf_counter()
            name = "eil51_n50_uncorr_01"
            ttpkit.compare(_idle, name, runs=runs, iterations=1, folder=folder, cores=1)
            milliseconds.append(1000 * (time.perf_counter() - began) / runs)
    return {"ms_computed": milliseconds[0], "ms_reused": milliseconds[1]}


if __name__ == "__main__":
    ledger = Ledger("workbench_runs")
    for count in (2_500, 10_000):
        ledger.row(_runs, runs=count)
    print(ledger.table().to_string())
