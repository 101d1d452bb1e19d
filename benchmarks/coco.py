"""CoCo (Namazi et al. 2023) for 60 s, then tandem for 6 s, on each instance.

coco.py [PROGRAM [PART PARTS]]

The instances are the 60 and ten others, in a shuffled order, so that a part of them is a fair
sample. Two processes can share them, as parts 0 and 1 of 2. Without a program, it sums up the rows
that there are.
"""

import random
import sys

import peers
from instances import HIGHEST, UNSEEN
from ledger import Ledger, Row, percent, timed

import ttpkit


def measure(instance: str) -> Row:
    """CoCo's solution is evaluated by us. Its time includes writing the instance's file."""
    solution, took = timed(peers.coco, sys.argv[1], instance, 60)
    theirs, ours = ttpkit.evaluate(instance, solution), ttpkit.solve(instance, seconds=6)
    assert theirs.feasible
    return {"coco": theirs.objective, "coco_took": round(took, 1), "tandem": ours.objective}


if __name__ == "__main__":
    names = [*HIGHEST.index, *UNSEEN[:10]]
    part, parts = map(int, sys.argv[2:] or (0, 1))
    for name in random.Random(0).sample(names, len(names))[part::parts] if sys.argv[1:] else ():
        Ledger("coco", sys.argv[1]).row(measure, instance=name)
    table = Ledger("coco").table(any_code=True).set_index("instance")
    lead = percent(table.tandem, table.coco)
    print(f"Of {len(lead)}: ahead on {(lead > 1e-7).sum()}, behind on {(lead < -1e-7).sum()}")
    print(lead.agg(["min", "median", "mean", "max"]).round(2), lead[lead < -1e-7], sep="\n")
