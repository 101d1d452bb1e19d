"""What each part of tandem is worth:  ablation.py [SEEDS [VARIANT...]]

A variant is a change to tandem's constants. Kernels are compiled with theirs, so each variant has
a process of its own. Budgets are iterations, so the machine's load does not enter.
"""

import multiprocessing
import sys

import pandas as pd
from instances import TUNED
from ledger import Ledger, Row, percent

import ttpkit
from ttpkit.tandem import constants

VARIANTS: dict[str, Row] = {
    "tandem": {},
    "no re-packing": {"PENALTY": 1e9, "QUANTILES": 0},
    "no Or-opt": {"ELSEWHERE": float("inf")},
    "no population": {"ANNEALING_SHARES": (1, 1)},
    "no edge assembly": {"LONGEST_CYCLE": 0},
    "no temperature": {"TEMPERATURE": 0.0},
    "no whole items": {"FEW_CITIES": 0, "HEAVY_ITEM": 1},
    "no paired kicks": {"PAIRED": 0.0},
    "no routes": {"ROUTED_KICKS": 0.0},
}
SMALL = (
    "eil51_n50_bounded-strongly-corr_01",
    "st70_n69_uncorr-similar-weights_02",
    "kroB100_n99_bounded-strongly-corr_04",
    "pr152_n453_uncorr_01",
)
CLASSES = {"small": (SMALL, 3), "medium": (TUNED[:9], 60), "large": (TUNED[9:], 100)}
"""Instances of up to 300 cities, up to 5,000 and above, and the iterations of their runs."""
ONLY = {"no whole items": ["small"], "no routes": ["medium", "large"]}
"""The classes in which a variant changes anything, if that is not all."""


def measure(size: str, instance: str, seed: int, variant: str) -> Row:
    """Make one run, in the variant's process."""
    return {"objective": ttpkit.solve(instance, iterations=CLASSES[size][1], seed=seed).objective}


def run(variant: str, seeds: int) -> None:
    """Make a variant's runs. No kernel has been imported yet."""
    vars(constants).update(VARIANTS[variant])
    ledger = Ledger("ablation")
    for seed in range(seeds):
        for size in ONLY.get(variant, CLASSES):
            for name in CLASSES[size][0]:
                ledger.row(measure, size=size, instance=name, seed=seed, variant=variant)


def summarise(rows: pd.DataFrame) -> None:
    """Print each variant's change from tandem, in the mean over a class, with its standard error.
    Runs of one seed soon part ways, so they are not paired."""
    means = rows[rows.variant == "tandem"].groupby("instance").objective.mean()
    rows = rows.assign(change=percent(rows.objective, rows.instance.map(means)))
    cells = rows.groupby(["variant", "size", "instance"]).change.agg(["mean", "sem", "size"])
    cells["variance"] = (cells["sem"] ** 2).add(cells.loc["tandem", "sem"] ** 2)
    classes = cells.drop("tandem").groupby(level=[0, 1])
    error = classes.variance.sum() ** 0.5 / classes.size()
    table = {"change": classes["mean"].mean(), "error": error, "seeds": classes["size"].min()}
    print(pd.DataFrame(table).round(2).unstack().swaplevel(axis=1).sort_index(axis=1).to_string())


if __name__ == "__main__":
    for label in sys.argv[2:] or VARIANTS:
        process = multiprocessing.Process(target=run, args=(label, int([*sys.argv, "3"][1])))
        process.start()
        process.join()
        if process.exitcode:
            sys.exit(f"the variant {label!r} failed")
    summarise(Ledger("ablation").table(any_code=True))
