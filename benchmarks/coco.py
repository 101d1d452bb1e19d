"""CoCo (Namazi et al. 2023) for 60 s, then tandem for 0.6 s, or 2 s above 20,000 cities.

coco.py [PROGRAM [PART PARTS]]

Two processes can share the instances, as parts 0 and 1 of 2. Without a program, only tandem runs,
and is set against the rows of CoCo that there are.
"""

import sys

import numpy as np
import peers
from instances import LARGE, LARGEST, SMALLER, UNSEEN
from ledger import Ledger, Row, percent, timed

import ttpkit

NAMES = (*SMALLER, *UNSEEN[:11], *LARGE[1:10:2], LARGE[6], *LARGEST)
SEEDS = 3


def measure(instance: str) -> Row:
    """CoCo's solution is evaluated by us. Its time includes writing the instance's file."""
    solution, took = timed(peers.coco, sys.argv[1], instance, 60)
    theirs = ttpkit.evaluate(instance, solution)
    assert theirs.feasible
    return {"coco": theirs.objective, "coco_took": round(took, 1)}


def ours(instance: str) -> Row:
    """The mean of a few short runs."""
    loaded, seconds = ttpkit.load_instance(instance), 2 if instance in LARGEST else 0.6
    found = [ttpkit.solve(loaded, seconds=seconds, seed=seed).objective for seed in range(SEEDS)]
    return {"seconds": seconds, "tandem": float(np.mean(found))}


if __name__ == "__main__":
    part, parts = map(int, sys.argv[2:] or (0, 1))
    for name in NAMES[part::parts]:
        if sys.argv[1:]:
            Ledger("coco", sys.argv[1]).row(measure, instance=name)
        Ledger("coco_tandem").row(ours, instance=name)
    both = Ledger("coco").table(any_code=True).merge(Ledger("coco_tandem").table())
    for seconds, rows in both.groupby("seconds"):
        rows = rows.set_index("instance")
        lead = percent(rows.tandem, rows.coco)
        print(f"{seconds} s: ahead on {(lead > 0).sum()} of {len(lead)}")
        print(lead.agg(["min", "median", "mean", "sem", "max"]).round(2), lead[lead <= 0], sep="\n")
