"""Checks a run's solutions afresh, and sums the run up in its record."""

import itertools
import math
from typing import Any

import numpy as np

from ttpkit.errors import InputError
from ttpkit.model.capacity import Rule
from ttpkit.model.front import TIME_PROFIT, Front, front_faults
from ttpkit.model.instance import Instance
from ttpkit.model.objective import evaluate
from ttpkit.model.solution import Solution, checksum
from ttpkit.pareto.hypervolume import hypervolume
from ttpkit.runs.inputs import Inputs
from ttpkit.runs.plan import Box
from ttpkit.runs.record import KeptFront, Record
from ttpkit.runs.store import StoredRun

SHARES = np.geomspace(0.01, 1, 13)[:-1]
"""The shares of a time limit at which the best objective so far is sampled."""


def measure(run: StoredRun, inputs: Inputs, box: Box = None, history: bool = False) -> Record:
    """Evaluate a run's solutions, and return its record. `box` and `history` are as in a `Request`.
    A front keeps its points, unless its hypervolume is all that is asked for."""
    instance, rule = inputs.instance, inputs.rule
    if isinstance(run.found, Front):
        measured = _of_front(run.found, instance, box)
        if "hypervolume" not in measured:
            past = (run.details.get("alphas"), _earlier_fronts(run)) if history else ()
            measured["front"] = KeptFront(run.found.points, *past)
    else:
        measured = _of_solution(run.found, run.details["objective"], instance, rule)
        measured["progress"] = _progress(run)
    total = run.found.checksum if isinstance(run.found, Front) else checksum([run.found])
    try:
        return Record.from_details(
            run.details, **measured, checksum=total, box=box, history=history
        )
    except KeyError as error:
        raise InputError(f"its details lack {error}") from None
    except ValueError as error:
        raise InputError(str(error)) from None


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


def _of_solution(found: Solution, stated: float, instance: Instance, rule: Rule) -> dict[str, Any]:
    evaluation = evaluate(instance, found, rule)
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
    earlier = []
    for moment in np.unique(run.trace[:, 0]).tolist():
        points = run.trace[run.trace[:, 0] == moment, 1:]
        earlier.append([moment, [[float(f"{x:.8g}") for x in point] for point in points]])
    return earlier
