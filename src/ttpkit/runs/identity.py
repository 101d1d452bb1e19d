"""What makes a run the run that it is, and the key that follows from that."""

import hashlib
import json
from pathlib import Path
from typing import Any

import numpy as np

from ttpkit.model.capacity import Rule, terms
from ttpkit.model.instance import Instance, fingerprint
from ttpkit.runs.plan import Cell
from ttpkit.runs.provenance import solver_hash

_KEYED = (
    *("command", "algorithm", "instance_hash", "rule_hash", "parameters", "run", "seed"),
    *("seconds", "iterations", "keep", "linkern", "code_hash"),
)


def _digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def input_hashes(instance: Instance, rule: Rule) -> dict[str, str | None]:
    """Hash what a run is to solve."""
    hashes: dict[str, str | None] = {"instance_hash": fingerprint(instance), "rule_hash": None}
    if rule is not None:
        parts = (np.asarray(part).tobytes() for part in terms(instance, rule))
        hashes["rule_hash"] = hashlib.sha256(b"".join(parts)).hexdigest()[:16]
    return hashes


def key_of(details: dict[str, Any]) -> str:
    """Return the key that a run's details call for."""
    return _digest({name: details.get(name) for name in _KEYED})[:24]


def describe(cell: Cell, index: int, instance: Instance, rule: Rule) -> dict[str, Any]:
    """Describe a run fully, with its `key`. The seed follows from what is run, not from how long
    or with which code, so that a longer run or an edited solver meets the same random numbers."""
    tuned = json.loads(Path(cell.tuned).read_text()) if cell.tuned else {}
    identity = {
        "command": cell.command,
        "algorithm": cell.algorithm,
        **input_hashes(instance, rule),
        "parameters": {**tuned, **cell.parameters},
        "run": index,
    }
    details = {
        **identity,
        "seed": int(_digest(identity)[:7], 16),
        "seconds": cell.seconds and float(cell.seconds),
        "iterations": cell.iterations,
        "keep": cell.keep,
        "linkern": cell.tour_program,
        "code_hash": solver_hash(cell),
    }
    return {**details, "key": key_of(details)}
