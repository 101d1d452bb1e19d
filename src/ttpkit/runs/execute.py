"""Hands one planned run to the public interface."""

import time
from typing import Any

import numpy as np

from ttpkit.api.front import front
from ttpkit.api.pack import pack
from ttpkit.api.programs import run_program
from ttpkit.api.solve import evaluate, solve
from ttpkit.api.supervision import grace
from ttpkit.arrays import Floats
from ttpkit.control.budget import Deadline
from ttpkit.control.status import OK, OVERRAN
from ttpkit.model.capacity import Rule
from ttpkit.model.front import Front
from ttpkit.model.instance import Instance
from ttpkit.model.solution import Solution
from ttpkit.runs.plan import Cell


def execute(
    cell: Cell, instance: Instance, rule: Rule, details: dict[str, Any]
) -> tuple[Solution | Front, Floats, dict[str, Any]]:
    """Return what a run found, its trace, and further details to store with it. The `details` of
    a finished run have its steps, and so replay it.

    Our own algorithms are charged their CPU time, so that a busy machine matters little. A
    user's may wait or use several cores, so it stays on the wall clock.
    """
    if cell.algorithm == "external":
        began, limits = time.perf_counter(), (cell.seconds, cell.iterations, details["seed"])
        solution = run_program(cell.parameters["words"], cell.instance, instance, *limits)
        took, objective = time.perf_counter() - began, evaluate(instance, solution).objective
        late = cell.seconds and took > cell.seconds + grace(cell.seconds)
        status = OVERRAN if late else OK
        outcome = {"objective": objective, "took": took, "steps": None, "status": status}
        return solution, np.array([[took, objective]]), outcome
    options = {name: details[name] for name in ("iterations", "seed", "parameters")}
    options["steps"] = details.get("steps")
    limited = cell.seconds or cell.iterations or cell.command == "pack"  # Else the default holds.
    options["seconds"] = Deadline(cell.seconds, cpu=bool(cell.entry)) if limited else None
    if cell.command == "front":
        found = front(
            instance, cell.algorithm, max_solutions=cell.keep, linkern=cell.tour_program, **options
        )
        alphas = {} if np.isnan(found.alphas).any() else {"alphas": found.alphas.round(4).tolist()}
        return found, found.trace, {**_ending(found), **alphas}
    if cell.command == "pack":
        result = pack(instance, np.arange(instance.n_cities), cell.algorithm, rule=rule, **options)
    else:
        result = solve(instance, cell.algorithm, rule=rule, linkern=cell.tour_program, **options)
    outcome = {"objective": result.objective, **_ending(result)}
    if result.upper_bound is not None:
        outcome |= {"optimal": result.optimal, "upper_bound": result.upper_bound}
    return result.solution, result.trace, outcome


def _ending(found: Any) -> dict[str, Any]:
    return {"took": found.seconds, "steps": found.steps, "status": found.status}
