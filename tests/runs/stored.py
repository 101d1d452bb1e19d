"""Gets one run as `compare` does, but in this process."""

from collections import Counter
from pathlib import Path

from ttpkit.runs.making import Run, make_run, stored_record

STORE = Path("runs")


def obtain(request, number=0, tally=None):
    run, tally = Run.of(request, number), Counter() if tally is None else tally
    record = stored_record(run, STORE)
    tally["reused" if record else "computed"] += 1
    return record or make_run(run, STORE)
