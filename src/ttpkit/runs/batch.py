"""Executes planned runs: reuses each that is stored and sound, and stores each that is new."""

import contextlib
import functools
import hashlib
import json
import math
import sys
import traceback
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ttpkit.api.control import wait_for_overruns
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
from ttpkit.runs.plan import Cell
from ttpkit.runs.provenance import cpu_model, other_libraries, solver_hash, versions
from ttpkit.runs.replay import replay_command
from ttpkit.runs.store import NewerFormatError, StoredRun, read_run, write_run
from ttpkit.status import FAILED, NOTHING_FOUND, OK, OUT_OF_MEMORY

STORE = Path("runs")
_CIRCUMSTANTIAL = (NOTHING_FOUND, OUT_OF_MEMORY)
"""A run that ended so and cannot be replayed may owe that to its machine, so is tried again."""
_PATIENCE = 5.0
"""Seconds that a run waits for a user's function that outlived the run before it."""
_Checked = tuple[dict[str, Any], dict[str, Any]]
"""A run's details, and what evaluating it afresh gave."""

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
        "linkern": cell.tour_program,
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


def _reused(path: Path, instance: Instance, rule: Rule) -> _Checked | None:
    if not path.exists():
        return None
    try:
        stored = read_run(path)
        return stored.details, _checked(stored, path.stem, instance, rule)
    except NewerFormatError:
        raise
    except InputError as error:
        aside = path.replace(path.with_suffix(".corrupt"))
        cause = str(error).removeprefix(f"{path}: ")
        print(f"Corrupt run, not counted: {cause}; kept as {aside}", file=sys.stderr)
        return None


def _computed(
    path: Path, cell: Cell, instance: Instance, rule: Rule, details: dict[str, Any]
) -> _Checked:
    if not wait_for_overruns(_PATIENCE):
        print("An earlier run's function is still running, and slows this one", file=sys.stderr)
    try:
        found, trace, outcome = execute(cell, instance, rule, details)
    except (Exception, SystemExit) as error:
        if cell.entry:
            raise
        return _failed(details, _cause(error, cell))
    about = {
        "key": path.stem,
        "instance": cell.instance,
        "rule": cell.rule,
        "versions": versions(),
        "cpu": cpu_model(),
        "clock": "cpu" if cell.entry else "wall",
    }
    stored = StoredRun({**details, **about, **outcome}, found, trace)
    try:
        row = _checked(stored, path.stem, instance, rule)
    except InputError as error:
        if cell.entry:
            fault = f"{cell.algorithm} gave a bad result on {cell.instance}: {error}"
            raise InputError(fault) from None
        return _failed(details, f"it gave a bad result: {error}")
    write_run(path, stored, instance.n_items)
    return stored.details, row


def _failed(details: dict[str, Any], cause: str) -> _Checked:
    """A user's algorithm that fails costs only its own run."""
    ending = {"steps": None, "status": FAILED, "took": None, "cpu": cpu_model(), "error": cause}
    return details | ending, {"objective": None, "length": None}


def _cause(error: BaseException, cell: Cell) -> str:
    if cell.algorithm == "external":
        return str(error)
    traceback.print_exception(error)
    place = traceback.extract_tb(error.__traceback__)
    own = [
        frame for frame in place if not frame.filename.startswith(str(Path(__file__).parents[1]))
    ]
    where = f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else ""
    return f"{type(error).__name__}: {' '.join(str(error).split())[:300]}{where}"


def obtain(
    cell: Cell, index: int, tally: Counter[str], wait: bool = True, same_libraries: bool = False
) -> dict[str, Any]:
    """Return the checked row of one run, from the store if it is there. If another process is
    at work on it, `wait` for that one or raise `BusyError`. A run that was made with other
    libraries is tallied as such, or if `same_libraries` are wanted, made again."""
    if cell.timed_by:
        cell = replace(cell, seconds=json.loads(Path(cell.timed_by).read_text())[cell.instance])
    source = cell.instance.replace("{run}", f"{index:02}")
    instance = _instance(source)
    rule = make_rule(instance, **cell.rule)
    details = _details(cell, index, instance, rule)
    key = _digest(details)[:24]
    path = STORE / key[:2] / f"{key}.npz"
    with locked(STORE, key, wait):
        reused = _reused(path, instance, rule)
        if reused and reused[0]["steps"] is None and reused[0]["status"] in _CIRCUMSTANTIAL:
            reused = None
        if reused and (others := other_libraries(reused[0]["versions"])):
            if same_libraries:
                reused = None
            else:
                tally[others] += 1
        details, measured = reused or _computed(path, cell, instance, rule, details)
    tally["reused" if reused else "computed"] += 1
    names = ("run", "seed", "seconds", "iterations", "steps", "status")
    replay = replay_command(cell, source, details, measured.get("solutions"))
    timed = cell.seconds or not cell.entry
    if details["status"] != OK:
        who = cell.tags.get("algorithm", cell.algorithm)
        ending = ": ".join(filter(None, (details["status"], details.get("error"))))
        print(f"Run {index} of {who} on {source}: {ending}", file=sys.stderr)
    return {
        **cell.tags,
        **{name: details[name] for name in names},
        **(dict.fromkeys(measured) if details["status"] == NOTHING_FOUND else measured),
        # Under a limit of iterations, the rows of our own algorithms do not depend on the clock.
        "took": round(details["took"], 3) if details["took"] and timed else None,
        **{name: details[name] for name in ("optimal", "upper_bound", "error") if name in details},
        "cpu": details["cpu"],
        "replay": replay,
        "file": str(path),
    }


def report(tally: Counter[str], output: str) -> None:
    """Say how the runs behind a file were obtained."""
    print(f"{output}: computed {tally['computed']} runs, reused {tally['reused']}")
    for others in tally.keys() - {"computed", "reused"}:
        print(
            f"{output}: {tally[others]} of them were made with {others}; "
            "set rerun_other_versions to make them again"
        )


def run_batch(output: str, cells: list[dict[str, Any]], same_libraries: bool = False) -> None:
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
            done[k] = obtain(*run, tally, False, same_libraries)
    rows = [
        done.get(k) or obtain(*run, tally, True, same_libraries) for k, run in enumerate(wanted)
    ]
    write_file(output, json.dumps(rows))
    report(tally, output)
