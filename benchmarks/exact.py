"""The exact solver, with two minutes for each small instance and one for each larger.

exact.py small FOLDER   the 432 instances of Wu et al. (2017), against their optima and times
exact.py reach          larger instances: generated ones, and some of the benchmark's smallest
"""

import sys
import warnings
from pathlib import Path

import numpy as np
from ledger import Ledger, Row

import ttpkit
from ttpkit.studies.results import published

CLASSES = (("bounded-strongly-corr", 1, 1), ("uncorr-similar-weights", 5, 5), ("uncorr", 10, 10))
"""The kind, the items per city and the capacity of the usual three categories."""


def proved(instance: Path | str | ttpkit.Instance, seconds: float = 60) -> Row:
    """Make a run. Running out of memory is a result."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "exact stopped early")
        found = ttpkit.solve(instance, "exact", seconds=seconds)
    names = ("objective", "upper_bound", "optimal", "status", "steps")
    return {**{name: getattr(found, name) for name in names}, "took": round(found.seconds, 3)}


def small(folder: str) -> None:
    """The published figures are read only once all runs are made."""
    ledger = Ledger("exact_optima")
    for path in sorted(Path(folder).glob("*.ttp")):
        ledger.row(lambda instance: proved(Path(folder, instance), 120), instance=path.name)
    table = ledger.table().join(published("small_optima").set_index("file"), "instance")
    print(
        table.groupby(table.optimum.notna().rename("published")).agg(
            {"optimal": ["size", "sum"], "took": ["median", "max"]}
        )
    )
    print(
        "greatest difference from a published optimum:",
        (table.objective - table.optimum).abs().max(),
    )
    slow = table[table.dp_seconds > 10]
    ratio = slow.dp_seconds / slow.took
    mean = np.exp(np.log(ratio).mean())
    print(f"On {len(slow)}: {mean:.0f} times as fast in the mean, and at least {ratio.min():.0f}")


def reach() -> None:
    """Each size has an instance of each category."""

    def measure(base: str, kind: str, per_city: int, category: int) -> Row:
        if base.startswith("random"):
            n = int(base.removeprefix("random"))
            return proved(ttpkit.generate(n, kind=kind, items_per_city=per_city, category=category))
        return proved(f"{base}_n{50 * per_city}_{kind}_{category:02}")

    ledger = Ledger("exact_reach")
    for base in ("random30", "random40", "eil51"):
        for kind, per_city, category in CLASSES:
            ledger.row(measure, base=base, kind=kind, per_city=per_city, category=category)
    print(ledger.table())


if __name__ == "__main__":
    next(part for part in (small, reach) if part.__name__ == sys.argv[1])(*sys.argv[2:])
