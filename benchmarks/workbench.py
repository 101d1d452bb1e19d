"""What the tools for a researcher's own algorithm cost.

workbench.py runs   the time of `compare` for each run of a function that does next to nothing
workbench.py many   the solutions that `evaluate_many` evaluates in a second
"""

import sys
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


def _many(instance: str, share: float) -> Row:
    """Random tours, with a `share` of the items picked. This is the median of nine calls."""
    loaded, rng, count = ttpkit.load_instance(instance), np.random.default_rng(0), 20_000
    tours = np.tile(np.arange(loaded.n_cities), (count, 1))
    tours[:, 1:] = rng.permuted(tours[:, 1:], axis=1)
    packings, rates = rng.random((count, loaded.n_items)) < share, []
    for _ in range(9):
        began = time.perf_counter()
        found = ttpkit.evaluate_many(loaded, tours, packings)
        rates.append(count / (time.perf_counter() - began))
    return {"a_second": round(np.median(rates)), "feasible": found.feasible.mean()}


def main(part: str) -> None:
    """Measure one part."""
    ledger = Ledger(f"workbench_{part}")
    if part == "runs":
        for runs in (2_500, 10_000):
            ledger.row(_runs, runs=runs)
    else:
        for share in (0.05, 0.5):
            ledger.row(_many, instance="a280_n279_bounded-strongly-corr_01", share=share)
    print(ledger.table().to_string())


if __name__ == "__main__":
    main(*sys.argv[1:])
