"""Makes a committed run again from its steps, and says how it differs from its row."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ttpkit.errors import InputError
from ttpkit.model.capacity import Rule
from ttpkit.model.instance import Instance
from ttpkit.runs.committed import Record, record_of
from ttpkit.runs.execute import execute
from ttpkit.runs.measure import measured
from ttpkit.runs.plan import Cell
from ttpkit.runs.provenance import solver_hash
from ttpkit.runs.store import StoredRun

_ROUNDING = 1e-10
"""Tours and packings must be the same to the bit. Figures have twelve digits in the CSV files."""


def cell_of(record: Record) -> Cell:
    """Return a cell that asks for the run of a row."""
    names = ("command", "algorithm", "instance", "seconds", "iterations", "parameters", "rule")
    details = record["details"]
    fields = {name: details[name] for name in (*names, "keep")} | record["asked"]
    return Cell(runs=1, tags={}, first=details["run"], **fields)


def is_outdated(record: Record) -> bool:
    """Say whether the row's solver has changed, or gone, since it was made."""
    try:
        return solver_hash(cell_of(record)) != record["details"]["code_hash"]
    except InputError:
        return True


def _same(one: Any, other: Any) -> bool:
    if isinstance(one, str) or isinstance(other, str):
        return one == other
    try:
        a, b = np.array(one, float), np.array(other, float)
    except (TypeError, ValueError):
        return False
    return a.shape == b.shape and np.allclose(a, b, _ROUNDING, 1e-12, equal_nan=True)


def differences(stated: Mapping[str, Any], found: Mapping[str, Any]) -> list[str]:
    """Describe each value that was `found`, and is not as `stated`."""
    return [
        f"{name}: not as stated"
        if isinstance(value, list)
        else f"{name}: {value}, but the row has {stated.get(name)}"
        for name, value in found.items()
        if not _same(stated.get(name), value)
    ]


def _outcome(record: Record) -> dict[str, Any]:
    """All of a row that does not depend on the clock."""
    names = ("steps", "status", "optimal", "upper_bound")
    front = record.get("front", {})
    return {
        "checksum of the solutions": record["checksum"],
        **{name: record["details"].get(name) for name in names},
        **record["measured"],
        **{name: front.get(name) for name in ("points", "alphas")},
    }


def replay(record: Record, instance: Instance, rule: Rule) -> list[str]:
    """Replay a run, and return its differences from its row."""
    cell, details = cell_of(record), record["details"]
    found, trace, outcome = execute(cell, instance, rule, details)
    run = StoredRun({**details, **outcome}, found, trace)
    again = record_of(cell, run, measured(run, instance, rule, cell.box))
    return differences(_outcome(record), _outcome(again))
