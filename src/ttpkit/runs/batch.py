"""Executes planned runs: reuses each that is stored and sound, and stores each that is new."""

import contextlib
import functools
import hashlib
import importlib.metadata
import json
import math
import platform
import sys
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from ttpkit import __version__
from ttpkit.catalogue.rules import make_rule
from ttpkit.errors import InputError
from ttpkit.files import write_file
from ttpkit.formats.ttp import read_instance
from ttpkit.model.capacity import Rule, terms
from ttpkit.model.front import Front, front_faults
from ttpkit.model.instance import Instance, fingerprint
from ttpkit.model.objective import evaluate
from ttpkit.runs.execute import execute
from ttpkit.runs.lock import BusyError, locked
from ttpkit.runs.plan import Cell, solver_hash
from ttpkit.runs.store import NewerFormatError, StoredRun, read_run, write_run

STORE = Path("runs")

_instance = functools.lru_cache(maxsize=1)(read_instance)


def _digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def _rule_identity(instance: Instance, rule: Rule) -> str | None:
    if rule is None:
        return None
    parts = (np.asarray(part).tobytes() for part in terms(instance, rule))
    return hashlib.sha256(b"".join(parts)).hexdigest()[:16]


def _details(cell: Cell, index: int, instance: Instance, rule: Rule) -> dict[str, Any]:
    """Describe a run fully. The seed follows from what is run, not from how long or with which
    code, so that a longer run or an edited solver meets the same random numbers."""
    tuned = json.loads(Path(cell.tuned).read_text()) if cell.tuned else {}
    identity = {
        "command": cell.command,
        "algorithm": cell.algorithm,
        "instance_hash": fingerprint(instance),
        "rule_hash": _rule_identity(instance, rule),
        "parameters": {**tuned, **cell.parameters},
        "run": index,
    }
    return {
        **identity,
        "seed": int(_digest(identity)[:7], 16),
        "seconds": cell.seconds and float(cell.seconds),
        "iterations": cell.iterations,
        "keep": cell.keep,
        "linkern": cell.linkern,
        "code_hash": solver_hash(cell),
    }


def _checked(stored: StoredRun, key: str, instance: Instance, rule: Rule) -> dict[str, Any]:
    """Evaluate a run's solutions afresh, and return its row of results."""
    if stored.details.get("key") != key:
        raise InputError("it holds another run")
    found = stored.found
    if isinstance(found, Front):
        if faults := front_faults(instance, found):
            raise InputError(faults[0])
        first, second = found.points.T
        rent = instance.renting_ratio * first if found.objectives[0] == "time" else 0
        return {"objective": float((second - rent).max()), "solutions": len(found)}
    evaluation = evaluate(instance, found, rule)
    if evaluation.reason:
        raise InputError(evaluation.reason)
    stated = stored.details["objective"]
    if not math.isclose(evaluation.objective, stated, abs_tol=1e-9 * (1 + evaluation.profit)):
        raise InputError(f"its objective is {evaluation.objective}, not {stated}")
    return {"objective": evaluation.objective, "length": instance.tour_length(found.tour)}


def _reused(path: Path, instance: Instance, rule: Rule) -> dict[str, Any] | None:
    if not path.exists():
        return None
    try:
        return _checked(read_run(path), path.stem, instance, rule)
    except NewerFormatError:
        raise
    except InputError as error:
        aside = path.replace(path.with_suffix(".corrupt"))
        cause = str(error).removeprefix(f"{path}: ")
        print(f"Corrupt run, not counted: {cause}; kept as {aside}", file=sys.stderr)
        return None


def _computed(
    path: Path, cell: Cell, instance: Instance, rule: Rule, details: dict[str, Any]
) -> dict[str, Any]:
    found, trace, outcome = execute(cell, instance, rule, details)
    about = {
        "key": path.stem,
        "instance": cell.instance,
        "rule": cell.rule,
        "versions": _versions(),
    }
    stored = StoredRun({**details, **about, **outcome}, found, trace)
    try:
        row = _checked(stored, path.stem, instance, rule)
    except InputError as error:
        who = cell.tags.get("algorithm", cell.algorithm)
        raise InputError(f"{who} gave a bad result on {cell.instance}: {error}") from None
    write_run(path, stored, instance.n_items)
    return row


def obtain(cell: Cell, index: int, tally: Counter[str], wait: bool = True) -> dict[str, Any]:
    """Return the checked row of one run, from the store if it is there. If another process is
    at work on it, `wait` for that one or raise `BusyError`."""
    instance = _instance(cell.instance.replace("{run}", f"{index:02}"))
    rule = make_rule(instance, **cell.rule)
    details = _details(cell, index, instance, rule)
    key = _digest(details)[:24]
    path = STORE / key[:2] / f"{key}.npz"
    with locked(STORE, key, wait):
        reused = _reused(path, instance, rule)
        row = reused or _computed(path, cell, instance, rule, details)
    tally["reused" if reused else "computed"] += 1
    budget = {name: details[name] for name in ("run", "seed", "seconds", "iterations")}
    return {**cell.tags, **budget, **row, "file": str(path)}


@functools.cache
def _versions() -> dict[str, str]:
    libraries = {name: importlib.metadata.version(name) for name in ("numba", "numpy", "scipy")}
    return {"ttpkit": __version__, "python": platform.python_version(), **libraries}


def run_batch(output: str, cells: list[dict[str, Any]]) -> None:
    """Obtain every run of some cells, and write their rows as JSON. Those that another job is
    computing are left for last, so that both jobs stay busy."""
    tally: Counter[str] = Counter()
    wanted = [
        (cell, index)
        for cell in (Cell(**fields) for fields in cells)
        for index in range(cell.first, cell.first + cell.runs)
    ]
    done = {}
    for k, run in enumerate(wanted):
        with contextlib.suppress(BusyError):
            done[k] = obtain(*run, tally, wait=False)
    rows = [done.get(k) or obtain(*run, tally) for k, run in enumerate(wanted)]
    write_file(output, json.dumps(rows))
    print(f"{output}: computed {tally['computed']} runs, reused {tally['reused']}")
