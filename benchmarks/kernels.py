"""Loading, packing and start-up times:  kernels.py"""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial

import numpy as np
from ledger import Ledger, Row, timed

import ttpkit
from ttpkit.model.problem import make_problem
from ttpkit.packing.front_dp import front_of

QUOTED_JAVA_SECONDS = {
    "eil51_n50_uncorr_01": 0.00061,
    "eil51_n50_bounded-strongly-corr_01": 0.0021,
    "eil76_n75_uncorr_01": 0.0022,
    "eil101_n100_bounded-strongly-corr_01": 0.012,
}
"""The DP of Wu et al. (2018) in Java. These were typed in from an earlier measurement on the
same kind of machine, so the ratio to them is a guide, and not one measured side by side."""
LOAD = """import resource, sys, time, ttpkit
began = time.perf_counter()
ttpkit.load_instance(sys.argv[1])
print(time.perf_counter() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024)"""


def fastest(call: Callable[[], object], repeats: int) -> float:
    """Return the least of several times."""
    return min(timed(call)[1] for _ in range(repeats))


def python(*arguments: str) -> str:
    """Run a new interpreter, and return what it prints."""
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=True)
    return done.stdout


def load(what: str, instance: str) -> Row:
    """Load an instance in a new process, from its file or by its name."""
    with tempfile.TemporaryDirectory() as folder:
        source = f"{folder}/big.ttp" if what == "load file" else instance
        if what == "load file":
            python("-m", "ttpkit", "instance", instance, "--output", source)
        seconds, megabytes = python("-c", LOAD, source).split()
    return {"seconds": float(seconds), "note": f"{megabytes} MB"}


def whole_front(what: str, instance: str) -> Row:
    """Time the DP, with packings traced, on a short tour in its slower direction."""
    problem, tour = make_problem(ttpkit.load_instance(instance)), ttpkit.tour(instance)
    tours = (tour, np.roll(tour[::-1], 1))
    seconds = max(fastest(partial(front_of, problem, cities), 1000) for cities in tours)
    ratio = QUOTED_JAVA_SECONDS[instance] / seconds
    return {
        "seconds": seconds,
        "note": f"{ratio:.0f} times a quoted time of the Java; not side by side",
    }


def threshold(what: str, instance: str) -> Row:
    """Time the whole public call, preparation and evaluation included."""
    loaded = ttpkit.load_instance(instance)
    call = partial(ttpkit.pack, loaded, ttpkit.tour(loaded, seconds=3), "threshold")
    result = call()
    return {
        "seconds": fastest(call, 5),
        "note": f"{(result.bound or 0) - result.objective:.3f} from its bound",
    }


def start_up(what: str, instance: str) -> Row:
    """Time a command that does next to no work."""
    words = ["--help"] if what == "help" else ["solve", instance, "--seconds", "0.01"]
    return {"seconds": fastest(partial(python, "-m", "ttpkit", *words), 5), "note": "whole process"}


def subset(what: str, instance: str) -> Row:
    """Choose 100 of 20,000 points for hypervolume."""
    from ttpkit.pareto.archive import best_subset

    points = np.sort(np.random.default_rng(0).random((20_000, 2)), axis=0) ** (2, 0.5)
    return {
        "seconds": fastest(partial(best_subset, points, 100, (1, 0)), 3),
        "note": "100 of 20000",
    }


if __name__ == "__main__":
    ledger = Ledger("kernels")
    for how in ("load file", "load name"):
        ledger.row(load, what=how, instance="pla85900_n858990_uncorr_10")
    for name in QUOTED_JAVA_SECONDS:
        ledger.row(whole_front, what="packing front", instance=name)
    ledger.row(threshold, what="threshold", instance="pla33810_n338090_uncorr_10")
    ledger.row(subset, what="subset", instance="random")
    for how in ("help", "solve"):
        ledger.row(start_up, what=how, instance="eil51_n50_uncorr_01")
    print(ledger.table().to_string(index=False))
