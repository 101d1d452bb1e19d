"""Our S5 beside its authors' Java, for 60 seconds each:  s5.py S5_FOLDER"""

import sys

import peers
from ledger import Ledger, Row

import ttpkit

JAVA_INSTANCES = (
    "a280_n279_bounded-strongly-corr_01",
    "a280_n1395_uncorr-similar-weights_05",
    "a280_n2790_uncorr_10",
    "fnl4461_n4460_bounded-strongly-corr_01",
)


def measure(instance: str) -> Row:
    """Run both on one instance, in turn."""
    theirs = ttpkit.evaluate(instance, peers.java_s5(sys.argv[1], instance, 60)).objective
    ours = ttpkit.solve(instance, "s5", seconds=60).objective
    return {"java": theirs, "ours": ours, "percent": round(100 * (ours / theirs - 1), 3)}


if __name__ == "__main__":
    ledger = Ledger("s5_java", sys.argv[1])
    for name in JAVA_INSTANCES:
        ledger.row(measure, instance=name)
    print(f"Mean difference: {ledger.table().percent.mean():+.2f}%")
