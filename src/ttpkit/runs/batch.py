"""Executes planned runs: reuses those that are committed or stored, and stores the rest."""

import contextlib
import functools
import json
import sys
import traceback
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

from ttpkit.api.supervision import wait_for_overruns
from ttpkit.catalogue.rules import make_rule
from ttpkit.control.status import FAILED, NOTHING_FOUND, OK, OUT_OF_MEMORY
from ttpkit.errors import InputError
from ttpkit.files import write_file
from ttpkit.formats.ttp import read_instance
from ttpkit.model.capacity import Rule
from ttpkit.model.instance import Instance
from ttpkit.runs.committed import Committed, committed_rows, record_of
from ttpkit.runs.execute import execute
from ttpkit.runs.identity import describe
from ttpkit.runs.lock import BusyError, locked
from ttpkit.runs.measure import measured, progress
from ttpkit.runs.plan import Cell
from ttpkit.runs.provenance import cpu_model, other_libraries, versions
from ttpkit.runs.row import row_of
from ttpkit.runs.store import STORE, NewerFormatError, StoredRun, read_run, write_run

_CIRCUMSTANTIAL = (NOTHING_FOUND, OUT_OF_MEMORY)
"""A run that ended so and cannot be replayed may owe that to its machine, so is tried again."""
_PATIENCE = 5.0
"""Seconds that a run waits for a user's function that outlived the run before it."""
_Checked = tuple[StoredRun, dict[str, Any]]
"""A run, and what evaluating it afresh gave."""

_instance = functools.lru_cache(maxsize=1)(read_instance)


class _UsersError(Exception):
    """A user's algorithm has failed, which costs only its own run."""


def _checked(run: StoredRun, key: str, cell: Cell, instance: Instance, rule: Rule) -> _Checked:
    if run.details.get("key") != key:
        raise InputError("it holds another run")
    return run, measured(run, instance, rule, cell.box)


def _reused(path: Path, cell: Cell, instance: Instance, rule: Rule) -> _Checked | None:
    if not path.exists():
        return None
    try:
        return _checked(read_run(path), path.stem, cell, instance, rule)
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
        raise _UsersError(_cause(error, cell)) from None
    about = {
        "instance": cell.instance,
        "rule": cell.rule,
        "versions": versions(),
        "cpu": cpu_model(),
        "clock": "cpu" if cell.entry else "wall",
    }
    stored = StoredRun({**details, **about, **outcome}, found, trace)
    try:
        checked = _checked(stored, path.stem, cell, instance, rule)
    except InputError as error:
        if cell.entry:
            fault = f"{cell.algorithm} gave a bad result on {cell.instance}: {error}"
            raise InputError(fault) from None
        raise _UsersError(f"it gave a bad result: {error}") from None
    write_run(path, stored, instance.n_items)
    return checked


def _failed(cell: Cell, details: dict[str, Any], cause: str) -> dict[str, Any]:
    ending = {"steps": None, "status": FAILED, "took": None, "cpu": cpu_model(), "error": cause}
    return row_of(cell, details | ending, {"objective": None, "length": None})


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


def _serves(details: dict[str, Any], same_libraries: bool, tally: Counter[str]) -> bool:
    """Say whether an earlier run will do, and tally it if it does although its libraries differ."""
    if details["steps"] is None and details["status"] in _CIRCUMSTANTIAL:
        return False
    others = other_libraries(details["versions"])
    if others and not same_libraries:
        tally[others] += 1
    return not (others and same_libraries)


def obtain(
    cell: Cell,
    index: int,
    tally: Counter[str],
    wait: bool = True,
    same_libraries: bool = False,
    committed: Committed | None = None,
) -> dict[str, Any]:
    """Return the row of one run: a `committed` one as it stands, or else a checked one, from the
    store if it is there. If another process is at work on it, `wait` for that one or raise
    `BusyError`. A run that was made with other libraries is tallied as such, or if
    `same_libraries` are wanted, made again."""
    if cell.timed_by:
        cell = replace(cell, seconds=json.loads(Path(cell.timed_by).read_text())[cell.instance])
    instance = _instance(cell.source(index))
    rule = make_rule(instance, **cell.rule)
    details = describe(cell, index, instance, rule)
    record = committed.find(cell, details) if committed else None
    if record and _serves(record["details"], same_libraries, tally):
        tally["committed"] += 1
        further = {"progress": record["progress"], "front": record.get("front")}
        return row_of(cell, record["details"], record["measured"]) | further
    key = details["key"]
    path = STORE / key[:2] / f"{key}.npz"
    with locked(STORE, key, wait):
        checked = _reused(path, cell, instance, rule)
        if checked and _serves(checked[0].details, same_libraries, tally):
            tally["reused"] += 1
        else:
            tally["computed"] += 1
            try:
                checked = _computed(path, cell, instance, rule, details)
            except _UsersError as error:
                return _failed(cell, details, str(error))
    run, figures = checked
    if committed and run.details["steps"] is not None:
        committed.add(record_of(cell, run, figures))
    return row_of(cell, run.details, figures) | {"progress": progress(run), "file": str(path)}


def report(tally: Counter[str], output: str) -> None:
    """Say how the runs behind a file were obtained."""
    rows = f", and took {tally['committed']} committed rows" if tally["committed"] else ""
    print(f"{output}: computed {tally['computed']} runs, reused {tally['reused']}{rows}")
    for others in tally.keys() - {"computed", "reused", "committed"}:
        print(
            f"{output}: {tally[others]} of them were made with {others}; "
            "set rerun_other_versions to make them again"
        )


def run_batch(
    output: str,
    cells: list[dict[str, Any]],
    same_libraries: bool = False,
    committed: str | None = None,
) -> None:
    """Obtain every run of some cells, and write their rows as JSON. Those that another job is
    computing are left for last, so that both jobs stay busy. `committed` is the study's folder, if
    it keeps its rows."""
    tally: Counter[str] = Counter()
    wanted = [
        (cell, index)
        for cell in (Cell(**fields) for fields in cells)
        for index in range(cell.first, cell.first + cell.runs)
    ]
    rows = {}
    with committed_rows(committed) as kept:
        for wait in (False, True):
            for k, (cell, index) in enumerate(wanted):
                if k not in rows:
                    with contextlib.suppress(BusyError):
                        rows[k] = obtain(cell, index, tally, wait, same_libraries, kept)
                        _warn_of_ending(cell, rows[k])
    write_file(output, json.dumps([rows[k] for k in range(len(wanted))]))
    report(tally, output)


def _warn_of_ending(cell: Cell, row: dict[str, Any]) -> None:
    if row["status"] != OK:
        who = cell.tags.get("algorithm", cell.algorithm)
        ending = ": ".join(filter(None, (row["status"], row.get("error"))))
        print(f"Run {row['run']} of {who} on {cell.source(row['run'])}: {ending}", file=sys.stderr)
