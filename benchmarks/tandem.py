"""tandem on instances that it was not tuned on. SRC is the src folder of release cf832c0.

tandem.py speed SRC     10 s with five seeds, against the release's 10 s and 100 s, in turn
tandem.py anytime       what a run of 10 s has on offer at a moment, against a run of that length
tandem.py uses SRC      fronts, tail bounds and scenarios, against the release, in turn
tandem.py threads       the same work on one thread and on two; nothing else may run meanwhile
tandem.py largest SRC   the largest benchmark instance, against the release, and our memory
"""

import resource
import sys

import numpy as np
import pandas as pd
from checkout import HERE, checkout
from instances import UNSEEN
from ledger import Ledger, Row, mean_and_error, percent

import ttpkit

MOMENTS = (1, 2, 5)
USES = [
    *((name, "front", 5) for name in UNSEEN[::2]),
    *(
        (name, rule, 2)
        for name in ("eil51_n50_uncorr_01", "a280_n279_bounded-strongly-corr_01", *UNSEEN[1::4])
        for rule in ("tail bound", "A")
    ),
]


def speed(source: str) -> None:
    """The release's runs come between ours, so that both meet the same machine."""
    ledger = Ledger("tandem_speed")
    runs = [("here", 10, 0), ("here", 10, 1), ("release", 100, 0), ("release", 10, 0)]
    with checkout(HERE) as here, checkout(source) as release:

        def measure(instance: str, side: str, **options: int) -> Row:
            ask = here if side == "here" else release
            return {"objective": ask("solve", "tandem", instance, **options)["value"]}

        for name in UNSEEN:
            for side, seconds, seed in (*runs, *(("here", 10, k) for k in (2, 3, 4))):
                ledger.row(measure, instance=name, side=side, seconds=seconds, seed=seed)
    table = ledger.table().pivot(index="instance", columns=["side", "seconds", "seed"]).objective
    table = table.sort_index(axis=1)
    ours = table["here", 10]
    summary = {
        f"against its {seconds} s": percent(ours.mean(axis=1), table["release", seconds, 0])
        for seconds in (10, 100)
    }
    summary["best seed over worst"] = percent(ours.max(axis=1), ours.min(axis=1))
    print(pd.DataFrame(summary).round(2), mean_and_error(pd.DataFrame(summary)), sep="\n")


def anytime() -> None:
    """Each pair of runs has the same seed."""

    def measure(instance: str) -> Row:
        long, row = ttpkit.solve(instance, seconds=10).trace, {}
        for moment in MOMENTS:
            on_offer = long[long[:, 0] <= moment, 1].max()
            row[f"at_{moment}"] = percent(
                on_offer, ttpkit.solve(instance, seconds=moment).objective
            )
        return row

    ledger = Ledger("tandem_anytime")
    for name in UNSEEN:
        ledger.row(measure, instance=name)
    table = ledger.table().set_index("instance")
    print(mean_and_error(table), table.min().round(2), (table > -1).sum(), sep="\n")


def uses(source: str) -> None:
    """Two fronts of 100 points are measured in the box that holds both."""
    ledger = Ledger("tandem_uses")
    with checkout(HERE) as here, checkout(source) as release:

        def measure(instance: str, use: str, **options: int) -> Row:
            if use != "front":
                both = [
                    ask("solve", "tandem", instance, rule=use, **options) for ask in (here, release)
                ]
                return {"percent": percent(*(found["value"] for found in both))}
            both = [
                ask("front", "tandem", instance, max_solutions=100, **options)
                for ask in (here, release)
            ]
            time, profit = np.concatenate([found["points"] for found in both]).T
            box = (time.max(), 0), (time.min(), profit.max())
            return {
                "percent": percent(*(ttpkit.hypervolume(found["points"], *box) for found in both))
            }

        for seed in range(2):
            for name, use, seconds in USES:
                ledger.row(measure, instance=name, use=use, seconds=seconds, seed=seed)
    print(ledger.table().groupby("use").percent.agg(["mean", "sem", "min"]).round(2))


def threads() -> None:
    """An iteration is the same work on any number of threads."""

    def measure(instance: str, seed: int) -> Row:
        loaded = ttpkit.load_instance(instance)
        one, two = (
            ttpkit.solve(loaded, iterations=100, seed=seed, threads=count) for count in (1, 2)
        )
        return {
            "ratio": one.seconds / two.seconds,
            "percent": percent(two.objective, one.objective),
        }

    ledger = Ledger("tandem_threads")
    for seed in range(3):
        for name in (*UNSEEN[1::2], "rl11849_n35544_uncorr_05"):
            ledger.row(measure, instance=name, seed=seed)
    print(mean_and_error(ledger.table()[["ratio", "percent"]]))


def largest(source: str) -> None:
    """The memory is that of the whole process."""

    def measure(instance: str, seconds: int) -> Row:
        found = ttpkit.solve(instance, seconds=seconds)
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        with checkout(source) as release:
            theirs = release("solve", "tandem", instance, seconds=seconds)["value"]
        return {"objective": found.objective, "release": theirs, "megabytes": megabytes}

    Ledger("tandem_largest").row(measure, instance="pla85900_n858990_uncorr_10", seconds=60)


if __name__ == "__main__":
    parts = (speed, anytime, uses, threads, largest)
    next(part for part in parts if part.__name__ == sys.argv[1])(*sys.argv[2:])
