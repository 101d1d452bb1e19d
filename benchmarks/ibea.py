"""The IBEA's speed beside that of commit b35b803, on the same generations.

ibea.py SRC   the paper's sixteen settings, two to each of its instances, here and there in turn

SRC is the src folder of that commit. Here the IBEA runs with that commit's mutation, ties and first
tours, so the fronts must be the same.
"""

import itertools
import os
import subprocess
import sys
from pathlib import Path

from ledger import Ledger, Row

import ttpkit
from ttpkit.catalogue.names import KINDS, Name
from ttpkit.solvers.ibea_settings import INDICATORS, SELECTIONS

GENERATIONS = 10_000
RUN = """
import hashlib, sys, time, ttpkit
from ttpkit.solvers import ibea
if hasattr(ibea, "READINGS"):
    ibea.READINGS["code"] = ibea.READINGS["text"]._replace(losses_as_printed=False)
name, indicator, selection, generations = sys.argv[1:]
instance, setting = ttpkit.load_instance(name), {"indicator": indicator, "selection": selection}
ttpkit.front(instance, "ibea", seconds=0.3, parameters=setting | {"population": 4})
began = time.process_time()
front = ttpkit.front(instance, "ibea", iterations=int(generations), parameters=setting)
took = time.process_time() - began
solutions = b"".join(one.tour.tobytes() + one.picked.tobytes() for one in front)
print(took, hashlib.sha256(front.points.tobytes() + solutions).hexdigest())
"""


def main(source: str, half: str | None = None) -> None:
    """Take the settings in turn, so that each instance gets both indicators. Two processes may
    share the work, as `half` 0 and 1."""

    def measure(instance: str, indicator: str, selection: str) -> Row:
        words = [sys.executable, "-c", RUN, instance, indicator, selection, str(GENERATIONS)]
        (ours, front), (theirs, their_front) = (
            subprocess.check_output(words, env=os.environ | {"PYTHONPATH": str(path)}).split()
            for path in (Path(ttpkit.__file__).parents[1], source)
        )
        return {"ours": float(ours), "theirs": float(theirs), "same": front == their_front}

    ledger = Ledger("ibea", source)
    names = [
        Name(base, 1, kind, 1) for base in ("eil51", "eil76", "eil101") for kind in KINDS.values()
    ]
    settings = itertools.cycle(itertools.product(SELECTIONS, INDICATORS))
    cases = list(zip(names * 2, settings, strict=False))
    for name, (selection, indicator) in cases if half is None else cases[9 * int(half) :][:9]:
        ledger.row(measure, instance=str(name), indicator=indicator, selection=selection)
    table = ledger.table()
    ratios = table.theirs / table.ours
    print(
        f"{table.same.sum()} of {len(table)} fronts are the same. In all, it is "
        f"{table.theirs.sum() / table.ours.sum():.1f} times as fast; single runs are "
        f"{ratios.min():.1f} to {ratios.max():.1f} times."
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
