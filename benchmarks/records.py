"""tandem against the highest published values.

records.py                          sum up its committed runs on the 60 categorised instances
records.py INSTANCE SECONDS SEED    a further run, whose solution is kept if it is a new best
"""

import csv
import gzip
import sys
from pathlib import Path

import pandas as pd
from ledger import Ledger, Row, locked, percent

import ttpkit
from ttpkit.catalogue.best_known import Printed, look_up
from ttpkit.catalogue.tables import rows
from ttpkit.files import write_file
from ttpkit.formats.solution import solution_text
from ttpkit.model.instance import fingerprint
from ttpkit.runs.provenance import commit
from ttpkit.runs.rows import read_records

RESULTS = Path(__file__).parents[1] / "results"
INDEX = RESULTS / "records" / "records.csv"


def further(source: str, seconds: str, seed: str) -> None:
    """Make one run. Keep a new best, with the options and the commit that replay it."""
    instance = ttpkit.load_instance(source)
    if (known := ttpkit.best_known(instance)) is None:
        sys.exit(f"{source}: this is not a copy of a benchmark instance")
    found = ttpkit.solve(instance, seconds=float(seconds), seed=int(seed))
    print(f"{known.instance}: {found.objective}, a gap of {known.gap(found.objective):.3f}%")
    with locked("records"):
        kept = {row["instance"]: row for row in csv.DictReader(INDEX.read_text().splitlines())}
        record = float(kept.get(known.instance, {}).get("objective", known.value))
        above_record = Printed(found.objective).against(Printed(record)) > 0
        if not (above_record and known.is_beaten_by(found.objective)):
            return
        text = solution_text(found.solution).encode()
        write_file(INDEX.with_name(f"{known.instance}.sol.gz"), gzip.compress(text, mtime=0))
        kept[known.instance] = {
            "instance": known.instance,
            "objective": f"{found.objective:.12g}",
            "seconds": seconds,
            "seed": seed,
            "steps": found.steps,
            "commit": (commit() or "unknown")[:7],
            "instance_hash": fingerprint(instance),
        }
        write_file(INDEX, pd.DataFrame(kept.values()).to_csv(index=False, lineterminator="\n"))


def committed() -> None:
    """Sum up the 60, and list those on which no run reaches the highest published value."""
    hashes = {row["instance"]: row["instance_hash"] for row in rows("instance_hashes")}
    files = (RESULTS / "standard" / "rws" / "rows").glob("tandem-*.jsonl")
    runs = pd.DataFrame(vars(run) for path in files for run in read_records(path))

    def measure(instance: str) -> Row:
        own = runs[runs.instance_hash == hashes[instance]]
        values = own.objective
        spread = {"best": values.max(), "mean": values.mean(), "worst": values.min()}
        return {"runs": len(own), "seconds": own.seconds.max(), **spread}

    ledger = Ledger("tandem_highest")
    summaries = [ledger.row(measure, instance=row["instance"]) for row in rows("categorised")]
    best = pd.DataFrame(summaries).set_index("instance").best
    sides = pd.Series({name: look_up(name).against_published(v) for name, v in best.items()})
    lead = percent(best, pd.Series({name: look_up(name).published for name in best.index}))
    print(sides.value_counts(), lead.describe().round(2), lead[sides < 0].round(3), sep="\n")


if __name__ == "__main__":
    further(*sys.argv[1:]) if sys.argv[1:] else committed()
