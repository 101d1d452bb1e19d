"""Hands one run to the public interface."""

import time
from typing import Any

import numpy as np

from ttpkit.api.front import front
from ttpkit.api.pack import pack
from ttpkit.api.programs import run_program
from ttpkit.api.solve import evaluate, solve
from ttpkit.api.supervision import grace
from ttpkit.control.budget import Deadline
from ttpkit.control.status import OK, OVERRAN
from ttpkit.runs.identity import Identity
from ttpkit.runs.inputs import Inputs
from ttpkit.runs.provenance import circumstances
from ttpkit.runs.store import StoredRun


def execute(run: Identity, inputs: Inputs, steps: int | None = None) -> StoredRun:
    """Make a run, or with the `steps` of a finished one, replay it.

    Our own algorithms are charged their CPU time, so that a busy machine matters little. A
    user's may wait or use several cores, so it stays on the wall clock.
    """
    (instance, rule, start), cpu = inputs, run.entry is not None
    details = run.details | circumstances(cpu)
    if run.algorithm == "external":
        began, limits = time.perf_counter(), (run.seconds, run.iterations, run.seed)
        solution = run_program(run.parameters["words"], run.source, instance, *limits)
        took, objective = time.perf_counter() - began, evaluate(instance, solution).objective
        late = run.seconds and took > run.seconds + grace(run.seconds)
        status = OVERRAN if late else OK
        details |= {"objective": objective, "took": took, "steps": None, "status": status}
        return StoredRun(details, solution, np.array([[took, objective]]))
    limited = run.seconds or run.iterations or run.command == "pack"  # Else the default holds.
    options: dict[str, Any] = {
        "seconds": Deadline(run.seconds, cpu) if limited else None,
        "iterations": run.iterations,
        "steps": steps,
        "seed": run.seed,
        "parameters": run.parameters,
    }
    if run.command == "front":
        found = front(
            instance, run.algorithm, max_solutions=run.keep, linkern=run.linkern, **options
        )
        alphas = {} if np.isnan(found.alphas).any() else {"alphas": found.alphas.round(4).tolist()}
        return StoredRun(details | _ending(found) | alphas, found, found.trace)
    if run.command == "pack":
        result = pack(instance, np.arange(instance.n_cities), run.algorithm, rule=rule, **options)
    else:
        result = solve(
            instance, run.algorithm, rule=rule, start=start, linkern=run.linkern, **options
        )
    details |= {"objective": result.objective, **_ending(result)}
    if result.upper_bound is not None:
        details |= {"optimal": result.optimal, "upper_bound": result.upper_bound}
    return StoredRun(details, result.solution, result.trace)


def _ending(found: Any) -> dict[str, Any]:
    return {"took": found.seconds, "steps": found.steps, "status": found.status}
