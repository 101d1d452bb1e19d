"""What each part of tandem is worth:  ablation.py [SEEDS [VARIANT...]]

A variant is a change to tandem's constants. Kernels are compiled with theirs, so each variant has
a process of its own. Budgets are iterations, so the machine's load does not enter.
"""

import multiprocessing
import sys

from instances import TUNED
from ledger import Ledger, Row, percent

import ttpkit
from ttpkit.catalogue.names import parse_name
from ttpkit.tandem import constants

VARIANTS: dict[str, Row] = {
    "tandem": {},
    "no re-packing": {"PENALTY": 1e9, "QUANTILES": 0},
    "no Or-opt": {"ELSEWHERE": float("inf")},
    "no coarse levels": {"COARSE_SHARE": 0},
    "no discount": {"DISCOUNT": 1.0},
    "no population": {"COARSE_SHARE": 0, "ANNEALING_SHARES": (1, 1)},
    "no new routes": {"REROUTED": 0},
    "no edge assembly": {"LONGEST_CYCLE": 0},
    "no annealing": {"TEMPERATURE": 0.0},
}
ITERATIONS = 60


def measure(instance: str, seed: int, variant: str) -> Row:
    """Make one run, in the variant's process."""
    return {"objective": ttpkit.solve(instance, iterations=ITERATIONS, seed=seed).objective}


def run(variant: str, seeds: int) -> None:
    """Make a variant's runs. No kernel has been imported yet."""
    vars(constants).update(VARIANTS[variant])
    for seed in range(seeds):
        for name in TUNED:
            Ledger("ablation").row(measure, instance=name, seed=seed, variant=variant)


if __name__ == "__main__":
    for label in sys.argv[2:] or VARIANTS:
        process = multiprocessing.Process(target=run, args=(label, int([*sys.argv, "3"][1])))
        process.start()
        process.join()
        if process.exitcode:
            sys.exit(f"the variant {label!r} failed")
    table = (
        Ledger("ablation").table().pivot(index=["instance", "seed"], columns="variant").objective
    )
    change = table.apply(percent, reference=table.tandem)
    large = change.index.map(lambda key: parse_name(key[0]).n_cities > 5000).rename("over 5,000")
    print(change.groupby(large).agg(["mean", "sem"]).T.round(2))
