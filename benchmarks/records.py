"""tandem's committed runs on the 60 categorised instances, against the highest published values."""

from pathlib import Path

import pandas as pd
from ledger import Ledger, Row, percent

from ttpkit.catalogue.best_known import look_up
from ttpkit.catalogue.tables import rows
from ttpkit.runs.rows import read_records

RESULTS = Path(__file__).parents[1] / "results"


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
    committed()
