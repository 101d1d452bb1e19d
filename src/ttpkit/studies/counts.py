"""Budgets in the authors' units: the restarts, tours or generations of their own programs.

Equal time would be no fair test, since our versions are faster than those programs by very
different factors. Each table `counts_ALGORITHM` has, for some instances, the `count` of a program
in the paper's 600 s, and `our_seconds` for one unit of that count.
"""

import functools
from typing import Any

import numpy as np

from ttpkit.arrays import Floats
from ttpkit.catalogue.names import parse_name
from ttpkit.catalogue.tables import rows
from ttpkit.packing.annealing import trials_per_temperature


def _features(algorithm: str, instance: str) -> list[float]:
    name = parse_name(instance)
    size = np.log(name.n_cities)
    # RWS's time goes into annealing, whose trials jump about with the number of items.
    trials = [np.log(trials_per_temperature(name.n_items))] * (algorithm == "rws")
    return [1.0, size, size**2, np.log(name.per_city), *trials]


@functools.cache
def _rule(algorithm: str, column: str) -> Floats:
    table = rows(f"counts_{algorithm}")
    known = np.array([_features(algorithm, row["instance"]) for row in table])
    return np.linalg.lstsq(known, np.log([float(row[column]) for row in table]))[0]


def fitted(algorithm: str, instance: str, column: str = "count") -> float:
    """Return what a column of an algorithm's counts would be on any instance, to two digits. The
    rule is a least-squares fit of logarithms, to the cities, their square, and the items a city."""
    return float(f"{np.exp(_rule(algorithm, column) @ _features(algorithm, instance)):.2g}")


def counted(algorithm: str, instance: str, share: float, units: float = 1) -> dict[str, Any]:
    """Return the limit of a `Request` that does a `share` of the work that its authors' program
    does in 600 s. One of its iterations does so many `units` of that work."""
    iterations = max(1, round(share * fitted(algorithm, instance) / units))
    seconds = iterations * units * fitted(algorithm, instance, "our_seconds")
    return {"iterations": iterations, "estimate": seconds}
