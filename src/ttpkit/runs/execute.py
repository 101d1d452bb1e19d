"""Hands one planned run to the public interface."""

import time
from typing import Any

import numpy as np

from ttpkit.api import functions as api
from ttpkit.api.front import front
from ttpkit.api.programs import run_program
from ttpkit.arrays import Floats
from ttpkit.model.capacity import Rule
from ttpkit.model.front import Front
from ttpkit.model.instance import Instance
from ttpkit.model.solution import Solution
from ttpkit.runs.plan import Cell


def execute(
    cell: Cell, instance: Instance, rule: Rule, details: dict[str, Any]
) -> tuple[Solution | Front, Floats, dict[str, Any]]:
    """Return what a run found, its trace, and further details to store with it."""
    options = {name: details[name] for name in ("seconds", "iterations", "seed", "parameters")}
    if cell.algorithm == "external":
        began, limits = time.perf_counter(), (cell.seconds, cell.iterations, details["seed"])
        solution = run_program(cell.parameters["words"], cell.instance, instance, *limits)
        took, objective = time.perf_counter() - began, api.evaluate(instance, solution).objective
        return solution, np.array([[took, objective]]), {"objective": objective, "took": took}
    if cell.command == "front":
        found = front(
            instance, cell.algorithm, max_solutions=cell.keep, linkern=cell.linkern, **options
        )
        alphas = {} if np.isnan(found.alphas).any() else {"alphas": found.alphas.round(4).tolist()}
        return found, found.trace, {"took": found.seconds, **alphas}
    if cell.command == "pack":
        in_file_order = np.arange(instance.n_cities)
        result = api.pack(instance, in_file_order, cell.algorithm, rule=rule, **options)
    else:
        result = api.solve(instance, cell.algorithm, rule=rule, linkern=cell.linkern, **options)
    return result.solution, result.trace, {"objective": result.objective, "took": result.seconds}
