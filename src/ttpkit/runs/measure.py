"""Checks a run's solutions afresh, and takes from it what the studies need."""

import hashlib
import math
from typing import Any

import numpy as np

from ttpkit.errors import InputError
from ttpkit.model.capacity import Rule
from ttpkit.model.front import TIME_PROFIT, Front, front_faults
from ttpkit.model.instance import Instance
from ttpkit.model.objective import evaluate
from ttpkit.model.solution import Solution
from ttpkit.pareto.hypervolume import hypervolume
from ttpkit.runs.store import StoredRun, read_run

SHARES = np.geomspace(0.01, 1, 13)[:-1]
"""The shares of a time limit at which the best objective so far is sampled."""
Box = list[list[float]] | None


def measured(run: StoredRun, instance: Instance, rule: Rule, box: Box = None) -> dict[str, Any]:
    """Evaluate a run's solutions, and return its figures. A front gets a hypervolume if it has a
    `box`. One of weight against reward has: that of the positive rewards, up to the capacity."""
    found = run.found
    if isinstance(found, Front):
        if faults := front_faults(instance, found):
            raise InputError(faults[0])
        first, second = found.points.T
        rent = instance.renting_ratio * first if found.objectives == TIME_PROFIT else 0
        figures = {"objective": float((second - rent).max()), "solutions": len(found)}
        if found.objectives != TIME_PROFIT:
            box = box or [[instance.capacity, 0]]
        return figures | ({"hypervolume": hypervolume(found.points, *box)} if box else {})
    evaluation = evaluate(instance, found, rule)
    if evaluation.reason:
        raise InputError(evaluation.reason)
    stated = run.details["objective"]
    if not math.isclose(evaluation.objective, stated, abs_tol=1e-9 * (1 + evaluation.profit)):
        raise InputError(f"its objective is {evaluation.objective}, not {stated}")
    return {"objective": evaluation.objective, "length": instance.tour_length(found.tour)}


def checksum(found: Solution | Front) -> str:
    """Hash every tour and packing that a run returned."""
    total = hashlib.sha256()
    for solution in (found[k] for k in range(len(found))) if isinstance(found, Front) else [found]:
        total.update(solution.tour.astype("<i4").tobytes() + np.packbits(solution.picked).tobytes())
    return total.hexdigest()[:16]


def progress(run: StoredRun) -> list[float | None]:
    """Return the best objective at each of the `SHARES`, or None before the first solution. A run
    that is limited by iterations has no samples, so that its files do not depend on the clock."""
    if isinstance(run.found, Front) or not run.details["seconds"]:
        return []
    before = (run.trace[run.trace[:, 0] <= share * run.details["seconds"], 1] for share in SHARES)
    return [float(values[-1]) if values.size else None for values in before]


def front_data(run: StoredRun, history: bool) -> dict[str, Any]:
    """Return a front's `points`. Its `history` is the `alphas` that found them, if any did, and
    `earlier` fronts as pairs of seconds and points, which are only drawn and so are rounded."""
    assert isinstance(run.found, Front)
    data = {"points": run.found.points.tolist()}
    if history:
        data["alphas"], data["earlier"] = run.details.get("alphas"), []
        for moment in np.unique(run.trace[:, 0]).tolist():
            points = run.trace[run.trace[:, 0] == moment, 1:]
            data["earlier"].append([moment, [[float(f"{x:.8g}") for x in p] for p in points]])
    return data


def front_of(row: Any, history: bool = False) -> dict[str, Any]:
    """Return `front_data` for a batch's row, which has that if it is committed, and else a file."""
    return (
        row["front"]
        if isinstance(row.get("front"), dict)
        else front_data(read_run(row["file"]), history)
    )
