"""Executes planned runs: reuses those that are committed or stored, and stores the rest."""

import contextlib
import sys
import traceback
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ttpkit.api.supervision import wait_for_overruns
from ttpkit.control.status import FAILED, NOTHING_FOUND, OK, OUT_OF_MEMORY
from ttpkit.errors import InputError
from ttpkit.runs.adopted import Adopted
from ttpkit.runs.committed import Committed, committed_rows
from ttpkit.runs.execute import execute
from ttpkit.runs.identity import Identity, identify
from ttpkit.runs.inputs import Inputs, read_inputs
from ttpkit.runs.line import Line, write_lines
from ttpkit.runs.lock import BusyError, locked
from ttpkit.runs.measure import measure
from ttpkit.runs.plan import PROGRAM, Box, Request
from ttpkit.runs.provenance import circumstances, other_libraries
from ttpkit.runs.record import Record
from ttpkit.runs.store import STORE, NewerFormatError, StoredRun, read_run, stored_file, write_run

_CIRCUMSTANTIAL = (NOTHING_FOUND, OUT_OF_MEMORY)
"""A run that ended so and cannot be replayed may owe that to its machine, so is tried again."""
_PATIENCE = 5.0
"""Seconds that a run waits for a user's function that outlived the run before it."""


class Run(NamedTuple):
    """One run of a request: its `identity`, its `inputs`, and the `store` that it belongs in. The
    `wishes` are the request's `box` and `history` for it."""

    identity: Identity
    inputs: Inputs
    store: Path
    wishes: tuple[Box, bool]

    @classmethod
    def of(cls, request: Request, number: int, store: Path = STORE) -> "Run":
        """Read what a run is to solve, and identify it."""
        inputs = read_inputs(request.source(number), request.rule, request.start)
        return cls(
            identify(request.settled(), number, inputs), inputs, store, request.wishes(number)
        )

    def measured(self, stored: StoredRun) -> Record:
        """Check what was found, and return its record."""
        return measure(stored, self.inputs, *self.wishes)


def reused(wanted: Run) -> Record | None:
    """Return the checked record of a stored run, of today's code or of code that was adopted."""
    run = wanted.identity
    for one in Adopted(wanted.store).equivalents(run):
        if not (path := stored_file(one.key, wanted.store)).exists():
            continue
        try:
            stored = read_run(path)
            if stored.details.get("key") != one.key:
                raise InputError("it holds another run")
            record = wanted.measured(stored)
            return replace(record, instance=run.instance, rule=run.rule, start=run.start)
        except NewerFormatError:
            raise
        except InputError as error:
            aside = path.replace(path.with_suffix(".corrupt"))
            cause = str(error).removeprefix(f"{path}: ")
            print(f"Corrupt run, not counted: {cause}; kept as {aside}", file=sys.stderr)
    return None


def _computed(wanted: Run) -> Record:
    """Make a run and store it. If a user's algorithm fails, that costs only its own run."""
    run = wanted.identity
    if not wait_for_overruns(_PATIENCE):
        print("An earlier run's function is still running, and slows this one", file=sys.stderr)
    try:
        stored = execute(run, wanted.inputs)
    except (Exception, SystemExit) as error:
        if run.entry:
            raise
        return failed(run, cause_of(error, run))
    try:
        record = wanted.measured(stored)
    except InputError as error:
        if run.entry:
            fault = f"{run.algorithm} gave a bad result on {run.instance}: {error}"
            raise InputError(fault) from None
        return failed(run, f"it gave a bad result: {error}")
    write_run(stored_file(run.key, wanted.store), stored, wanted.inputs.instance.n_items)
    return record


def failed(run: Identity, cause: str) -> Record:
    """Return the record of a run that gave no result."""
    ending = {"steps": None, "status": FAILED, "took": None, "error": cause}
    return Record.from_details(run.details | circumstances(run.on_cpu_time) | ending)


def cause_of(error: BaseException, run: Identity) -> str:
    """Say in a line why a run failed, and where in a user's code."""
    if run.algorithm == PROGRAM:
        return str(error)
    traceback.print_exception(error)
    place = traceback.extract_tb(error.__traceback__)
    own = [
        frame for frame in place if not frame.filename.startswith(str(Path(__file__).parents[1]))
    ]
    where = f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else ""
    return f"{type(error).__name__}: {' '.join(str(error).split())[:300]}{where}"


def serves(record: Record, same_libraries: bool, tally: Counter[str]) -> bool:
    """Say whether an earlier run will do, and tally it if it does although its libraries differ."""
    if record.steps is None and record.status in _CIRCUMSTANTIAL:
        return False
    others = other_libraries(record.versions)
    if others and not same_libraries:
        tally[others] += 1
    return not (others and same_libraries)


def obtain(
    request: Request,
    number: int,
    tally: Counter[str],
    wait: bool = True,
    same_libraries: bool = False,
    committed: Committed | None = None,
) -> Record:
    """Return the record of one run: a `committed` one as it stands, or else a checked one, from the
    store if it is there. If another process is at work on it, `wait` for that one or raise
    `BusyError`. A run that was made with other libraries is tallied as such, or if
    `same_libraries` are wanted, made again."""
    run = Run.of(request, number)
    record = committed.find(run.identity, *run.wishes) if committed and request.replayable else None
    if record and serves(record, same_libraries, tally):
        tally["committed"] += 1
        return record
    record = from_store(run, tally, wait, same_libraries)
    if committed and record.steps is not None:
        committed.add(record)
    return record


def from_store(
    run: Run, tally: Counter[str], wait: bool = True, same_libraries: bool = False
) -> Record:
    """Reuse a stored run, or compute and store it. The options are those of `obtain`."""
    with locked(run.store, run.identity.key, wait):
        if (record := reused(run)) and serves(record, same_libraries, tally):
            tally["reused"] += 1
            return record
        tally["computed"] += 1
        return _computed(run)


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
    requests: list[dict[str, Any]],
    same_libraries: bool = False,
    committed: str | None = None,
) -> None:
    """Obtain every run of some requests, and write their lines. Those that another job is
    computing are left for last, so that both jobs stay busy. `committed` is the study's folder, if
    it keeps its rows."""
    tally: Counter[str] = Counter()
    planned = [Request(**fields) for fields in requests]
    wanted = [(request, number) for request in planned for number in request.numbers]
    lines: dict[int, Line] = {}
    with committed_rows(committed) as kept:
        for wait in (False, True):
            for k, (request, number) in enumerate(wanted):
                if k not in lines:
                    with contextlib.suppress(BusyError):
                        record = obtain(request, number, tally, wait, same_libraries, kept)
                        lines[k] = Line(request.tags, record)
                        _warn_of_ending(*lines[k])
    write_lines(output, [lines[k] for k in range(len(wanted))])
    report(tally, output)


def _warn_of_ending(tags: dict[str, Any], record: Record) -> None:
    if record.status != OK:
        who = tags.get("algorithm", record.algorithm)
        ending = ": ".join(filter(None, (record.status, record.error)))
        print(f"Run {record.run} of {who} on {record.source}: {ending}", file=sys.stderr)
