"""Makes one run, checks it and stores it. The workflow's jobs and `compare` both do so here."""

import sys
from pathlib import Path
from typing import NamedTuple

from ttpkit.control.status import FAILED, NOTHING_FOUND, OUT_OF_MEMORY
from ttpkit.errors import AlgorithmError, InputError
from ttpkit.runs.execute import execute
from ttpkit.runs.identity import Identity, identify
from ttpkit.runs.inputs import Inputs, read_inputs
from ttpkit.runs.measure import measure
from ttpkit.runs.plan import Box, Request
from ttpkit.runs.provenance import circumstances
from ttpkit.runs.reads import UNSEEN, state
from ttpkit.runs.record import Record
from ttpkit.runs.store import CorruptRunError, StoredRun, read_run, stored_file, write_run

_CIRCUMSTANTIAL = (NOTHING_FOUND, OUT_OF_MEMORY)
"""A run that ended so and cannot be replayed may owe that to its machine, so is tried again."""


class Run(NamedTuple):
    """One run of a request: its `identity`, its `inputs`, what is to be measured of a front, and
    whether the user has `listed` its files."""

    identity: Identity
    inputs: Inputs
    box: Box
    history: bool
    listed: bool

    @classmethod
    def of(cls, request: Request, number: int) -> "Run":
        """Read what a run is to solve, and identify it."""
        inputs = read_inputs(request.source(number), request.rule, request.start)
        identity = identify(request, number, inputs)
        listed = request.files is not None
        return cls(identity, inputs, request.box, request.has_history(number), listed)

    def measured(self, stored: StoredRun) -> Record:
        """Check what was found, and return its record."""
        return measure(stored, self.inputs, self.box, self.history)


def make_run(wanted: Run, store: Path) -> Record:
    """Make a run and store it. If a user's algorithm fails, that costs only its own run."""
    run, reads = wanted.identity, dict[str, str]()
    try:
        try:
            stored = execute(run, wanted.inputs, None, reads)
        finally:
            if wanted.listed:
                reads.pop(UNSEEN, None)
    except AlgorithmError as error:
        return failed(run, str(error), reads)
    stored.details.update({} if run.entry else {"reads": reads})
    try:
        record = wanted.measured(stored)
    except InputError as error:
        if run.entry:
            fault = f"{run.algorithm} gave a bad result on {run.instance}: {error}"
            raise InputError(fault) from None
        return failed(run, f"it gave a bad result: {error}", reads)
    write_run(stored_file(run.key, store), stored, wanted.inputs.instance.n_items)
    return record


def stored_record(wanted: Run, store: Path) -> Record | None:
    """Return the checked record of a run, if the store has one that need not be made again."""
    run = wanted.identity
    if not (path := stored_file(run.key, store)).exists():
        return None
    stored = None
    try:
        stored = read_run(path)
        if stored.details.get("key") != run.key:
            raise InputError("it holds another run")
        record = wanted.measured(stored)
    except InputError as error:
        if stored is None and not isinstance(error, CorruptRunError):
            raise
        aside = path.replace(path.with_suffix(".corrupt"))
        cause = str(error).removeprefix(f"{path}: ")
        print(f"Corrupt run, not counted: {cause}; kept as {aside}", file=sys.stderr)
        return None
    if record.steps is None and record.status in _CIRCUMSTANTIAL:
        return None
    return record if all(state(name) == old for name, old in (record.reads or {}).items()) else None


def failed(run: Identity, cause: str, reads: dict[str, str] | None = None) -> Record:
    """Return the record of a run that gave no result."""
    ending = {"steps": None, "status": FAILED, "took": None, "error": cause, "reads": reads}
    return Record.from_details(run.details | circumstances(run.on_cpu_time) | ending)
