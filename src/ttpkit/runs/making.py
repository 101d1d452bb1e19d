"""Makes one run, checks it and stores it. The workflow's jobs and `compare` both do so here."""

import itertools
import math
import sys
import time
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ttpkit.api.front import front
from ttpkit.api.measures import make_front
from ttpkit.api.pack import pack
from ttpkit.api.solve import solve
from ttpkit.control.budget import Budget, Deadline
from ttpkit.control.status import FAILED, NOTHING_FOUND, OK, OUT_OF_MEMORY
from ttpkit.errors import AlgorithmError, InputError
from ttpkit.model.front import TIME_PROFIT, Front, front_faults
from ttpkit.model.instance import Instance
from ttpkit.model.objective import evaluate
from ttpkit.model.solution import Solution, checksum
from ttpkit.pareto.hypervolume import hypervolume
from ttpkit.runs.identity import Identity, Inputs, read_inputs
from ttpkit.runs.plan import PROGRAM, Box, Request
from ttpkit.runs.programs import run_program
from ttpkit.runs.provenance import circumstances
from ttpkit.runs.reads import UNSEEN, state
from ttpkit.runs.record import KeptFront, Record
from ttpkit.runs.referee import referee
from ttpkit.runs.store import CorruptRunError, StoredRun, read_run, stored_file, write_run

_CIRCUMSTANTIAL = (NOTHING_FOUND, OUT_OF_MEMORY)
"""A run that ended so and cannot be replayed may owe that to its machine, so is tried again."""
SHARES = np.geomspace(0.01, 1, 13)[:-1]
"""The shares of a time limit at which the best objective so far is sampled."""


def execute(
    run: Identity, inputs: Inputs, steps: int | None = None, reads: dict[str, str] | None = None
) -> StoredRun:
    """Make a run, or with the `steps` of a finished one, replay it. What a user's function reads
    is added to `reads`, even if it fails."""
    details, began = run.details | circumstances(run.on_cpu_time), time.perf_counter()
    if run.algorithm == PROGRAM:
        made = _of_program(run, inputs)
    elif run.entry:
        made = _of_result(run, _search(run, inputs, steps))
    else:
        made = _of_result(run, referee(run, inputs, {} if reads is None else reads))
    wall = {"wall": time.perf_counter() - began} if run.chosen_clock else {}
    return StoredRun(details | made.details | wall, made.found, made.trace)


def _of_program(run: Identity, inputs: Inputs) -> StoredRun:
    budget = Budget(Deadline(run.seconds, run.on_cpu_time), run.iterations)
    given = (run.parameters["words"], run.source, inputs.instance, budget, run.seed)
    found = run_program(*given, run.command == "front", run.parameters.get("startup", 0))
    ending = {"took": (took := budget.elapsed), "steps": None, "status": OK}
    if isinstance(found, Front):
        found = make_front(inputs.instance, (found[k] for k in range(len(found))))
        return StoredRun(ending, found, np.column_stack((np.full(len(found), took), found.points)))
    objective = evaluate(inputs.instance, found, inputs.rule).objective
    return StoredRun(ending | {"objective": objective}, found, np.array([[took, objective]]))


def _search(run: Identity, inputs: Inputs, steps: int | None) -> Any:
    instance, rule, cpu = inputs.instance, inputs.rule, run.on_cpu_time
    limited = run.seconds or run.iterations or run.evaluations or run.command == "pack"
    options: dict[str, Any] = {
        "algorithm": run.algorithm,
        "seconds": Deadline(run.seconds, cpu) if limited else None,  # Else the default holds.
        "iterations": run.iterations,
        "steps": steps,
        "seed": run.seed,
        "parameters": run.parameters,
    }
    if run.command == "pack":
        return pack(instance, inputs.tour, rule=rule, **options)
    options |= {"linkern": run.linkern, "evaluations": run.evaluations}
    if run.command == "front":
        return front(instance, max_solutions=run.keep, **options)
    return solve(instance, rule=rule, start=inputs.start, **options)


def _of_result(run: Identity, found: Any) -> StoredRun:
    details = {"took": found.seconds, "steps": found.steps, "status": found.status}
    if run.entry is None:
        details |= {"offers": found.evaluations, "found_at": found.found_at, "logged": found.logged}
    if run.command == "front":
        alphas = {} if np.isnan(found.alphas).any() else {"alphas": found.alphas.round(4).tolist()}
        return StoredRun(details | alphas, found, found.trace)
    if found.upper_bound is not None:
        details |= {"optimal": found.optimal, "upper_bound": found.upper_bound}
    return StoredRun({"objective": found.objective, **details}, found.solution, found.trace)


class Run(NamedTuple):
    """One run of a `request`, with its `identity` and its `inputs`."""

    request: Request
    identity: Identity
    inputs: Inputs

    @classmethod
    def of(cls, request: Request, number: int) -> "Run":
        """Read what a run is to solve, and identify it."""
        source, start = request.files_of(number)
        inputs = read_inputs(source, request.rule, start)._replace(function=request.function)
        return cls(request, Identity.of(request, number, inputs), inputs)

    def measured(self, stored: StoredRun) -> Record:
        """Check what was found, and return its record."""
        history = self.request.has_history(self.identity.run)
        return measure(stored, self.inputs, self.request.box, history)


def make_run(wanted: Run, store: Path, token: str = "") -> Record:
    """Make a run and store it. If a user's algorithm fails, that costs only its own run. The
    `token` is its experiment's, as for `state`."""
    run = wanted.identity
    reads = {UNSEEN: ""} if run.algorithm == PROGRAM else {}
    try:
        stored, cause = execute(run, wanted.inputs, None, reads), ""
    except AlgorithmError as error:
        stored, cause = None, str(error)
    if reads.pop(UNSEEN, None) is not None and wanted.request.files is None:
        reads[UNSEEN] = state(UNSEEN, token)
    if stored is None:
        return failed(run, cause, reads)
    stored.details.update({} if run.entry else {"reads": reads})
    try:
        record = wanted.measured(stored)
    except InputError as error:
        if not run.entry:
            return failed(run, f"it gave a bad result: {error}", reads)
        raise InputError(f"{run.algorithm} gave a bad result on {run.instance}: {error}") from None
    write_run(stored_file(run.key, store), stored, wanted.inputs.instance.n_items)
    return record


def stored_record(wanted: Run, store: Path, token: str = "") -> Record | None:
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
    reads = record.reads or {}
    return record if all(state(name, token) == reads[name] for name in reads) else None


def failed(run: Identity, cause: str, reads: dict[str, str] | None = None) -> Record:
    """Return the record of a run that gave no result."""
    ending = {"steps": None, "status": FAILED, "took": None, "error": cause, "reads": reads}
    return Record.from_details(run.details | circumstances(run.on_cpu_time) | ending)


def measure(run: StoredRun, inputs: Inputs, box: Box = None, history: bool = False) -> Record:
    """Evaluate a run's solutions, and return its record. `box` and `history` are as in a `Request`.
    A front keeps its points, unless its hypervolume is all that is asked for."""
    if isinstance(run.found, Front):
        measured = _of_front(run.found, inputs.instance, box) | {"checksum": run.found.checksum}
        if "hypervolume" not in measured:
            past = (run.details.get("alphas"), _earlier_fronts(run)) if history else ()
            measured["front"] = KeptFront(run.found.points, *past)
    elif run.details["command"] == "pack" and not np.array_equal(run.found.tour, inputs.tour):
        raise InputError("a packer must keep the tour that it is given, `search.start.tour`")
    else:
        measured = _of_solution(run.found, run.details["objective"], inputs)
        measured |= {"progress": _progress(run), "checksum": checksum([run.found])}
    try:
        return Record.from_details(run.details, **measured, box=box, history=history)
    except KeyError as error:
        raise InputError(f"its details lack {error}") from None


def _of_front(front: Front, instance: Instance, box: Box) -> dict[str, Any]:
    """A front of weight against reward always has a box: positive rewards, up to the capacity."""
    if faults := [*itertools.chain(*front_faults(instance, front))]:
        raise InputError(faults[0])
    first, second = front.points.T
    rent = instance.renting_ratio * first if front.objectives == TIME_PROFIT else 0
    figures = {"objective": float((second - rent).max()), "solutions": len(front)}
    if front.objectives != TIME_PROFIT:
        box = box or [[instance.capacity, 0]]
    return figures | ({"hypervolume": hypervolume(front.points, *box)} if box else {})


def _of_solution(found: Solution, stated: float, inputs: Inputs) -> dict[str, Any]:
    evaluation = evaluate(instance := inputs.instance, found, inputs.rule)
    if evaluation.reason:
        raise InputError(evaluation.reason)
    if not math.isclose(evaluation.objective, stated, abs_tol=1e-9 * (1 + evaluation.profit)):
        raise InputError(f"its objective is {evaluation.objective}, not {stated}")
    return {"objective": evaluation.objective, "length": instance.tour_length(found.tour)}


def _progress(run: StoredRun) -> list[float | None]:
    """Return the best objective at each of the `SHARES`, or None before the first solution. A run
    that is limited by iterations has no samples, so that its files do not depend on the clock."""
    if not run.details["seconds"]:
        return []
    before = (run.trace[run.trace[:, 0] <= share * run.details["seconds"], 1] for share in SHARES)
    return [float(values[-1]) if values.size else None for values in before]


def _earlier_fronts(run: StoredRun) -> list[list[Any]]:
    """Return pairs of seconds and points. They are only drawn, and so are rounded."""
    fronts = {t: run.trace[run.trace[:, 0] == t, 1:] for t in np.unique(run.trace[:, 0]).tolist()}
    return [[t, [[float(f"{x:.8g}") for x in point] for point in fronts[t]]] for t in fronts]
