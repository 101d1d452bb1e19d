"""Runs the exact solver from the stored solutions, and keeps what it finds and proves.

bounds.py SECONDS PATTERN...    so many seconds on each open instance that matches a pattern

Better solutions are stored, and tighter bounds go to proved_bounds.csv. Then run `make table`.
"""

import csv
import sys

import ttpkit
from ttpkit.catalogue.best_known import Printed, look_up
from ttpkit.catalogue.names import Name, parse_name
from ttpkit.catalogue.rebuild import renting_ratio
from ttpkit.catalogue.solutions import load
from ttpkit.catalogue.tables import DATA
from ttpkit.model.instance import fingerprint
from ttpkit.pipeline.adding import add_solutions
from ttpkit.proof.layers import MOST_CITIES
from ttpkit.runs.provenance import commit


def likeliest_proofs(names: list[Name]) -> list[Name]:
    """Return those that the exact solver can search. Without rent only the knapsack is left, so
    these come first. Then come those with more items per city, and those with a larger knapsack,
    since the bounds are the tighter the less a single item matters."""
    plain = [name for name in names if float(renting_ratio(name)) == 0]
    small = [name for name in names if name.n_cities <= MOST_CITIES and name not in plain]
    return plain + sorted(small, key=lambda name: -name.per_city * name.category)


def prove(name: str, seconds: float) -> None:
    """Make one run, unless the stored solution is already proved optimal."""
    stored, known = load(parse_name(name).base, [name])[name], look_up(name).upper_bound
    if known is not None and Printed(stored.value).against(Printed(known)) == 0:
        return
    instance = ttpkit.load_instance(name)
    found = ttpkit.solve(instance, "exact", seconds=seconds, start=stored.solution)
    print(f"{name}: {found.objective}, with the bound {found.upper_bound}", flush=True)
    add_solutions([(name, found.solution)], "exact")
    if found.upper_bound is not None and (known is None or found.upper_bound < known):
        line = (name, found.upper_bound, seconds, commit(), fingerprint(instance))
        with open(DATA / "proved_bounds.csv", "a", newline="") as stream:
            csv.writer(stream, lineterminator="\n").writerow(line)


if __name__ == "__main__":
    names = dict.fromkeys(name for pattern in sys.argv[2:] for name in ttpkit.instances(pattern))
    for one in likeliest_proofs(list(map(parse_name, names))) or sys.exit(__doc__):
        prove(str(one), float(sys.argv[1]))
