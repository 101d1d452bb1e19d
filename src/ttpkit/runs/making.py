"""Makes one run, checks it and stores it. The workflow's jobs and `compare` both do so here."""

import sys
import traceback
from pathlib import Path
from typing import NamedTuple

from ttpkit.control.status import FAILED, NOTHING_FOUND, OUT_OF_MEMORY
from ttpkit.errors import InputError
from ttpkit.runs.execute import execute
from ttpkit.runs.identity import Identity, identify
from ttpkit.runs.inputs import Inputs, read_inputs
from ttpkit.runs.measure import measure
from ttpkit.runs.plan import PROGRAM, Box, Request
from ttpkit.runs.provenance import circumstances
from ttpkit.runs.record import Record
from ttpkit.runs.store import NewerFormatError, StoredRun, read_run, stored_file, write_run

_CIRCUMSTANTIAL = (NOTHING_FOUND, OUT_OF_MEMORY)
"""A run that ended so and cannot be replayed may owe that to its machine, so is tried again."""


class Run(NamedTuple):
    """One run of a request: its `identity`, its `inputs`, and what is to be measured of a front."""

    identity: Identity
    inputs: Inputs
    box: Box
    history: bool

    @classmethod
    def of(cls, request: Request, number: int) -> "Run":
        """Read what a run is to solve, and identify it."""
        inputs = read_inputs(request.source(number), request.rule, request.start)
        identity = identify(request, number, inputs)
        return cls(identity, inputs, request.box, request.has_history(number))

    def measured(self, stored: StoredRun) -> Record:
        """Check what was found, and return its record."""
        return measure(stored, self.inputs, self.box, self.history)


def make_run(wanted: Run, store: Path) -> Record:
    """Make a run and store it. If a user's algorithm fails, that costs only its own run."""
    run = wanted.identity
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
    write_run(stored_file(run.key, store), stored, wanted.inputs.instance.n_items)
    return record


def stored_record(wanted: Run, store: Path) -> Record | None:
    """Return the checked record of a run, if the store has one that need not be made again."""
    run = wanted.identity
    if not (path := stored_file(run.key, store)).exists():
        return None
    try:
        stored = read_run(path)
        if stored.details.get("key") != run.key:
            raise InputError("it holds another run")
        record = wanted.measured(stored)
    except NewerFormatError:
        raise
    except InputError as error:
        aside = path.replace(path.with_suffix(".corrupt"))
        cause = str(error).removeprefix(f"{path}: ")
        print(f"Corrupt run, not counted: {cause}; kept as {aside}", file=sys.stderr)
        return None
    if record.steps is None and record.status in _CIRCUMSTANTIAL:
        return None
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
