"""tandem against CoCo, the reference values and the scenario paper:

tandem.py coco PROGRAM FOLDER     CoCo for 60 s on the 60 instances; FOLDER keeps its output
tandem.py categorised SECONDS [FEWEST_CITIES MOST_CITIES]
tandem.py unseen PROGRAM | scenarios | largest | threads | report
"""

import gzip
import resource
import sys
from pathlib import Path

import pandas as pd
import peers
from ledger import Ledger, Row

import ttpkit
from ttpkit.catalogue.names import parse_name
from ttpkit.formats.solution import solution_text
from ttpkit.sources import program_hash
from ttpkit.studies.results import published

REFERENCE = published("best_known").set_index("instance").objective
RECORDS = Path(__file__).parents[1] / "results" / "records"
UNSEEN = (
    "berlin52_n153_uncorr-similar-weights_02",
    "lin318_n951_bounded-strongly-corr_07",
    "p654_n653_uncorr_04",
    "pr1002_n10010_bounded-strongly-corr_09",
    "pr2392_n7173_uncorr_03",
    "rl5934_n5933_uncorr-similar-weights_06",
)
"""Bases, kinds and capacities outside the 60, on which nothing was tuned."""


def coco(program: str, folder: str) -> None:
    """Run CoCo, or read what it printed before, and evaluate its solutions with our evaluator."""

    def measure(instance: str) -> Row:
        printed = Path(folder, f"{instance}-{program_hash(program)}.out")
        if not printed.exists():
            printed.write_text(peers.coco_output(program, instance, 60))
        found = ttpkit.evaluate(instance, peers.coco_solution(printed.read_text()))
        assert found.feasible
        return {"objective": found.objective}

    for name in REFERENCE.index:
        Ledger("coco", program, ours=False).row(measure, instance=name)


def _keep_if_record(instance: str, found: ttpkit.Result) -> None:
    """Most reference values are rounded, so a record must beat one by more than a half."""
    path = RECORDS / f"{instance}.sol.gz"
    kept = ttpkit.evaluate(instance, path).objective if path.exists() else REFERENCE[instance] + 0.5
    if found.objective > kept:
        RECORDS.mkdir(parents=True, exist_ok=True)
        path.write_bytes(gzip.compress(solution_text(found.solution).encode(), mtime=0))


def categorised(limit: str, fewest: str = "0", most: str = "99999") -> None:
    """Run tandem once on each of the 60 in a range of sizes."""

    def measure(instance: str, seconds: int) -> Row:
        found = ttpkit.solve(instance, seconds=seconds)
        _keep_if_record(instance, found)
        return {"objective": found.objective, "took": round(found.seconds, 2)}

    for name in REFERENCE.index:
        if int(fewest) <= parse_name(name).n_cities <= int(most):
            Ledger("tandem").row(measure, instance=name, seconds=int(limit))


def unseen(program: str) -> None:
    """Give both 20 seconds, one after the other."""

    def measure(instance: str) -> Row:
        theirs = ttpkit.evaluate(instance, peers.coco(program, instance, 20)).objective
        ours = ttpkit.solve(instance, seconds=20).objective
        return {
            "coco": theirs,
            "tandem": ours,
            "percent": round(100 * (ours - theirs) / abs(theirs), 2),
        }

    for name in UNSEEN:
        Ledger("tandem_unseen", program).row(measure, instance=name)


def scenarios() -> None:
    """Try 2 seconds on each cell of the scenario paper's Table 2, and 60 if that falls short."""
    best = (
        published("scenarios_published")
        .query("alpha == 0.8")
        .groupby(["instance", "set"])["mean"]
        .max()
    )

    def measure(instance: str, name: str, seconds: int) -> Row:
        rule = ttpkit.load_scenarios(instance, name, overflow="forbid")
        found = ttpkit.solve(instance, seconds=seconds, rule=rule).objective
        return {"objective": found, "percent": round(100 * (found / best[instance, name] - 1), 2)}

    for instance, name in best.index:
        for seconds in (2, 60):
            if (
                Ledger("tandem_scenarios").row(
                    measure, instance=instance, name=name, seconds=seconds
                )["percent"]
                >= 0
            ):
                break


def _sized(instance: str, seconds: int, threads: int, seed: int) -> Row:
    found = ttpkit.solve(instance, seconds=seconds, threads=threads, seed=seed)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    return {"objective": found.objective, "took": round(found.seconds, 2), "megabytes": megabytes}


def largest() -> None:
    """Solve the largest benchmark instance."""
    Ledger("tandem_scale").row(
        _sized, instance="pla85900_n858990_uncorr_10", seconds=60, threads=1, seed=0
    )


def threads() -> None:
    """Compare one thread with two. Nothing else may run meanwhile."""
    for seed in range(3):
        for count in (1, 2):
            key = {
                "instance": "rl11849_n35544_uncorr_05",
                "seconds": 8,
                "threads": count,
                "seed": seed,
            }
            Ledger("tandem_scale").row(_sized, **key)


def report() -> None:
    """Sum up each budget that today's tandem has been run with."""
    theirs, runs = (
        Ledger("coco").table(any_code=True).set_index("instance").objective,
        Ledger("tandem").table(),
    )
    for seconds, rows in runs.groupby("seconds"):
        ours = rows.set_index("instance").objective
        table = 100 * (
            pd.DataFrame({"CoCo": ours / theirs, "reference": ours / REFERENCE}).dropna() - 1
        )
        level = (table.CoCo > -1e-6).sum()
        print(f"{seconds} s: level with or above CoCo on {level} of {len(ours)} instances")
        print(table.agg(["min", "median", "mean", "max"]).round(2))
    print(f"{len(list(RECORDS.glob('*.gz')))} solutions are better than the reference value")


if __name__ == "__main__":
    parts = (coco, categorised, unseen, scenarios, largest, threads, report)
    next(part for part in parts if part.__name__ == sys.argv[1])(*sys.argv[2:])
