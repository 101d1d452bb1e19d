"""tandem against the highest values that we know of. It keeps each solution that is above one.

records.py                          take the best committed run of each of the 60 instances
records.py INSTANCE SECONDS SEED    a further run, which can only add a record
"""

import csv
import gzip
import sys
from pathlib import Path

import pandas as pd
from instances import HIGHEST
from ledger import Ledger, Row, locked, percent

import ttpkit
from ttpkit.catalogue.best_known import Printed, look_up
from ttpkit.files import write_file
from ttpkit.formats.solution import solution_text
from ttpkit.runs.provenance import commit
from ttpkit.runs.store import stored_file

RESULTS = Path(__file__).parents[1] / "results"
INDEX = RESULTS / "records" / "records.csv"


def _kept() -> dict[str, Row]:
    return {row["instance"]: row for row in csv.DictReader(INDEX.read_text().splitlines())}


def is_record(instance: str, objective: float) -> bool:
    """Say whether a value is above the highest of others, and above our own record."""
    ours = _kept().get(instance)
    better = not ours or Printed(objective).against(Printed(float(ours["objective"]))) > 0
    return better and look_up(instance).against_published(objective) > 0


def keep(instance: str, solution: ttpkit.Solution, **replay: float) -> None:
    """Keep a solution if it is a record, with the options and the commit that replay it."""
    objective = ttpkit.evaluate(instance, solution).objective
    with locked("records"):
        if not is_record(instance, objective):
            return
        text = solution_text(solution)
        write_file(INDEX.with_name(f"{instance}.sol.gz"), gzip.compress(text.encode(), mtime=0))
        new = {"instance": instance, "objective": f"{objective:.12g}", **replay}
        kept = _kept() | {instance: new | {"commit": (commit() or "unknown")[:7]}}
        rows = pd.DataFrame([kept[name] for name in HIGHEST.index if name in kept], dtype=object)
        write_file(INDEX, rows.to_csv(index=False, lineterminator="\n"))


def best_committed(instance: str) -> Row:
    """A run that is a record is read from the workflow's store, or else replayed."""
    runs = pd.read_csv(RESULTS / "standard" / "comparison" / "runs.csv")
    runs = runs[(runs.instance == instance) & (runs.algorithm == "tandem")]
    best = runs.sort_values("objective").iloc[-1]
    replay: Row = {"seconds": float(best.seconds), "seed": int(best.seed), "steps": int(best.steps)}
    if is_record(instance, best.objective):
        stored = stored_file(best.key)
        found = (
            ttpkit.read_run(stored).found
            if stored.exists()
            else ttpkit.solve(instance, **replay).solution
        )
        assert isinstance(found, ttpkit.Solution)
        keep(instance, found, **replay)
    spread = {"mean": runs.objective.mean(), "worst": runs.objective.min()}
    return {"runs": len(runs), "seconds": best.seconds, "best": best.objective, **spread}


def further(instance: str, seconds: str, seed: str) -> None:
    """Make one run, and print its lead over the highest value."""
    found = ttpkit.solve(instance, seconds=float(seconds), seed=int(seed))
    keep(instance, found.solution, seconds=float(seconds), seed=int(seed), steps=found.steps or 0)
    print(instance, found.objective, percent(found.objective, HIGHEST[instance]))


def committed() -> None:
    """Sum up the 60, and list those on which no committed run reaches the highest value."""
    ledger = Ledger("tandem_highest")
    rows = [ledger.row(best_committed, instance=name) for name in HIGHEST.index]
    table = pd.DataFrame(rows).set_index("instance")
    sides = pd.Series({n: look_up(n).against_published(best) for n, best in table.best.items()})
    lead = percent(table.best, HIGHEST)
    print(sides.value_counts(), lead.describe().round(2), lead[sides < 0].round(3), sep="\n")


if __name__ == "__main__":
    further(*sys.argv[1:]) if sys.argv[1:] else committed()
