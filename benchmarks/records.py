"""tandem against the highest values that we know of. It keeps each solution that is above one.

records.py [FEWEST_CITIES MOST_CITIES]    one run each: 10 s up to 5,000 cities, and 60 s above
records.py INSTANCE SECONDS SEED          a further run, which can only add a record
"""

import csv
import gzip
import sys
from pathlib import Path

import pandas as pd
from instances import HIGHEST
from ledger import Ledger, Row, locked, percent

import ttpkit
from ttpkit.catalogue.names import parse_name
from ttpkit.files import write_file
from ttpkit.formats.solution import solution_text
from ttpkit.report.headlines import ROUNDING

FOLDER = Path(__file__).parents[1] / "results" / "records"
INDEX = FOLDER / "records.csv"


def measure(instance: str, seconds: int, seed: int) -> Row:
    """Make a run. Keep its solution if it is above the highest value, and no worse than ours."""
    found = ttpkit.solve(instance, seconds=seconds, seed=seed)
    with locked("records"):
        kept = {row["instance"]: row for row in csv.DictReader(INDEX.read_text().splitlines())}
        least = kept[instance]["objective"] if instance in kept else HIGHEST[instance] + ROUNDING
        if (objective := round(found.objective, 3)) >= float(least):
            text = solution_text(found.solution)
            write_file(FOLDER / f"{instance}.sol.gz", gzip.compress(text.encode(), mtime=0))
            replay = {"seconds": seconds, "seed": seed, "steps": found.steps}
            kept[instance] = {"instance": instance, "objective": objective, **replay}
            rows = pd.DataFrame([kept[name] for name in HIGHEST.index if name in kept])
            write_file(INDEX, rows.to_csv(index=False, lineterminator="\n"))
    return {"objective": found.objective, "steps": found.steps}


def categorised(fewest: str = "0", most: str = "99999") -> None:
    """Run tandem on those of the 60 that are in a range of sizes, and sum up all that were run."""
    ledger = Ledger("tandem_highest")
    for name in HIGHEST.index:
        if int(fewest) <= (n := parse_name(name).n_cities) <= int(most):
            ledger.row(measure, instance=name, seconds=10 if n <= 5000 else 60, seed=0)
    for seconds, rows in ledger.table().set_index("instance").groupby("seconds"):
        highest = HIGHEST[rows.index]
        lead, gap = percent(rows.objective, highest), rows.objective - highest
        print(f"{seconds} s: above on {(gap > ROUNDING).sum()} of {len(gap)}, and below on these")
        print(lead[gap < -ROUNDING].round(2), lead.agg(["min", "mean", "max"]).round(2), sep="\n")


if __name__ == "__main__":
    if len(sys.argv) == 4:
        print(
            sys.argv[1],
            percent(
                measure(sys.argv[1], *map(int, sys.argv[2:]))["objective"], HIGHEST[sys.argv[1]]
            ),
        )
    else:
        categorised(*sys.argv[1:])
