"""Hands one run to the public interface."""

import time
from typing import Any

import numpy as np

from ttpkit.api.front import front
from ttpkit.api.measures import evaluate, make_front
from ttpkit.api.pack import pack
from ttpkit.api.solve import solve
from ttpkit.control.budget import Budget, Deadline
from ttpkit.control.status import OK
from ttpkit.model.front import Front
from ttpkit.runs.identity import Identity
from ttpkit.runs.inputs import Inputs
from ttpkit.runs.plan import PROGRAM
from ttpkit.runs.programs import run_program
from ttpkit.runs.provenance import circumstances
from ttpkit.runs.reads import UNSEEN, state
from ttpkit.runs.referee import referee
from ttpkit.runs.store import StoredRun


def execute(
    run: Identity, inputs: Inputs, steps: int | None = None, reads: dict[str, str] | None = None
) -> StoredRun:
    """Make a run, or with the `steps` of a finished one, replay it. What a user's algorithm reads
    is added to `reads`, even if it fails."""
    details, began = run.details | circumstances(run.on_cpu_time), time.perf_counter()
    reads = {} if reads is None else reads
    if run.algorithm == PROGRAM:
        reads[UNSEEN] = state(UNSEEN)
        made = _of_program(run, inputs)
    else:
        found = _search(run, inputs, steps) if run.entry else referee(run, inputs, reads)
        made = _of_result(run, found)
    wall = {"wall": time.perf_counter() - began} if run.chosen_clock else {}
    return StoredRun(details | made.details | wall, made.found, made.trace)


def _of_program(run: Identity, inputs: Inputs) -> StoredRun:
    budget = Budget(Deadline(run.seconds, run.on_cpu_time), run.iterations)
    given = (run.parameters["words"], run.source, inputs.instance, budget, run.seed)
    found, took = run_program(*given, run.command == "front", run.parameters.get("startup", 0))
    ending = {"took": took, "steps": None, "status": OK}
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
        return pack(instance, np.arange(instance.n_cities), rule=rule, **options)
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
