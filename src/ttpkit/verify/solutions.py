"""Evaluates the stored solutions, and holds the table of best known values to them."""

import os
from collections.abc import Iterator

from ttpkit.catalogue.best_known import Printed, look_up
from ttpkit.catalogue.downloads import coordinates
from ttpkit.catalogue.names import bases, instances, names_of
from ttpkit.catalogue.solutions import load
from ttpkit.errors import InputError
from ttpkit.model.objective import evaluate
from ttpkit.pipeline.adding import instance_named


def solution_faults(base: str) -> Iterator[str]:
    """Say which of a base's instances have no feasible solution with the value that is stated."""
    stored = load(base)
    for name in names_of(base):
        if not (one := stored.get(str(name))):
            yield f"{name}: no solution is stored"
            continue
        found, ours = evaluate(instance_named(name), one.solution), look_up(str(name)).ours
        for place, value in (("its file", one.value), ("the table", ours)):
            if found.reason or value is None or Printed(value).against(Printed(found.objective)):
                yield f"{name}: {place} has {value}, but it gives {found.reason or found.objective}"


def verify_solutions() -> list[str]:
    """Evaluate those whose coordinates are at hand, count the rest, and return what is wrong."""
    os.environ.setdefault("TTPKIT_MIRRORS", "")
    faults, lacking = list[str](), 0
    for base in bases():
        try:
            coordinates(base)
        except InputError:
            lacking += len(names_of(base))
        else:
            faults += solution_faults(base)
    print(f"solutions: checked {len(instances()) - lacking}, and {lacking} lack their coordinates")
    return faults
