"""Hands one run to the public interface."""

import copy
import time
from typing import Any

import numpy as np

from ttpkit.api.front import front
from ttpkit.api.measures import evaluate, make_front
from ttpkit.api.pack import pack
from ttpkit.api.solve import solve
from ttpkit.control.budget import Budget, Deadline
from ttpkit.control.status import OK, OVERRAN
from ttpkit.control.supervision import grace
from ttpkit.model.front import Front
from ttpkit.runs.identity import Identity
from ttpkit.runs.inputs import Inputs
from ttpkit.runs.plan import PROGRAM
from ttpkit.runs.programs import run_program
from ttpkit.runs.provenance import circumstances
from ttpkit.runs.store import StoredRun


def execute(run: Identity, inputs: Inputs, steps: int | None = None) -> StoredRun:
    """Make a run, or with the `steps` of a finished one, replay it."""
    details, began = run.details | circumstances(run.on_cpu_time), time.perf_counter()
    made = _of_program(run, inputs) if run.algorithm == PROGRAM else _of_search(run, inputs, steps)
    wall = {"wall": time.perf_counter() - began} if run.chosen_clock else {}
    return StoredRun(details | made.details | wall, made.found, made.trace)


def _of_program(run: Identity, inputs: Inputs) -> StoredRun:
    budget = Budget(Deadline(run.seconds, run.on_cpu_time), run.iterations)
    words, is_front = run.parameters["words"], run.command == "front"
    found, took = run_program(words, run.source, inputs.instance, budget, run.seed, is_front)
    late = run.seconds and took > run.seconds + grace(run.seconds)
    ending = {"took": took, "steps": None, "status": OVERRAN if late else OK}
    if isinstance(found, Front):
        found = make_front(inputs.instance, (found[k] for k in range(len(found))))
        return StoredRun(ending, found, np.column_stack((np.full(len(found), took), found.points)))
    objective = evaluate(inputs.instance, found, inputs.rule).objective
    return StoredRun(ending | {"objective": objective}, found, np.array([[took, objective]]))


def _of_search(run: Identity, inputs: Inputs, steps: int | None) -> StoredRun:
    (instance, rule, start, function), cpu = inputs, run.on_cpu_time
    limited = run.seconds or run.iterations or run.evaluations or run.command == "pack"
    options: dict[str, Any] = {
        "algorithm": function or run.algorithm,
        "seconds": Deadline(run.seconds, cpu) if limited else None,  # Else the default holds.
        "iterations": run.iterations,
        "steps": steps,
        "seed": run.seed,
        "parameters": copy.deepcopy(run.parameters),  # A function may change them.
    }
    if run.command != "pack":
        options |= {"linkern": run.linkern, "evaluations": run.evaluations}
    if run.command == "front":
        found = front(instance, max_solutions=run.keep, **options)
        alphas = {} if np.isnan(found.alphas).any() else {"alphas": found.alphas.round(4).tolist()}
        return StoredRun(_ending(run, found) | alphas, found, found.trace)
    if run.command == "pack":
        result = pack(instance, np.arange(instance.n_cities), rule=rule, **options)
    else:
        result = solve(instance, rule=rule, start=start, **options)
    details = {"objective": result.objective, **_ending(run, result)}
    if result.upper_bound is not None:
        details |= {"optimal": result.optimal, "upper_bound": result.upper_bound}
    return StoredRun(details, result.solution, result.trace)


def _ending(run: Identity, found: Any) -> dict[str, Any]:
    details = {"took": found.seconds, "steps": found.steps, "status": found.status}
    if run.entry is None:
        details |= {"offers": found.evaluations, "found_at": found.found_at, "logged": found.logged}
    return details
