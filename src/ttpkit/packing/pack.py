"""Pack and PackIterative (Faulkner, Polyakovskiy, Schultz and Wagner 2015)."""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints, ranking
from ttpkit.compiling.jit import halted, inlined, int64, kernel
from ttpkit.control.budget import NEVER, Meter
from ttpkit.model.problem import Problem
from ttpkit.model.trip import (
    COUNT,
    VALUE,
    Trip,
    distance_to_go,
    reload,
    retime,
    room,
    toggle,
    value,
)
from ttpkit.portable import log

_CHECKS = 100
_QUICK_TO_PACK = 200_000
"""Up to so many cities times scenarios, one packing takes at most about a tenth of a second."""
_FIRST_EXPONENT, _FIRST_SPREAD, _ROUNDS, _CLOSE_ENOUGH = 5.0, 2.5, 20, 0.1


class Logs(NamedTuple):
    """The logarithms that scores are made of, by item. Sums of them need no powers."""

    profit: Floats
    weight: Floats
    to_go: Floats


def logarithms(problem: Problem, trip: Trip) -> Logs:
    """Take the logarithms for a trip's tour; a zero counts as a tiny number."""
    profit, weight, to_go = (
        log(np.maximum(values, 1e-30))
        for values in (problem.profit, problem.rule.weights.mean(axis=0), distance_to_go(trip))
    )
    return Logs(profit, weight, to_go[problem.city])


def pack(problem: Problem, trip: Trip, order: Ints, step: int, meter: Meter) -> None:
    """Pack from empty, in this order, skipping what does not fit.

    The objective is checked every `step` items. If it has not risen, the items since the last
    check are put back and the step is halved; a step of zero ends the packing.
    """
    _pack(problem, trip, order, step, np.zeros(len(trip.share)), meter)


@inlined
def fits(problem: Problem, trip: Trip, totals: Floats, item: int) -> bool:
    """Tell whether an item can join a packing with these total weights, one per scenario."""
    limit, fitting = room(problem, trip.sums[COUNT] + 1), 0.0
    for s in range(len(totals)):
        if totals[s] + problem.rule.weights[s, item] <= limit:
            fitting += problem.rule.chance[s]
    return fitting >= problem.rule.confidence


@inlined
def toggle_counting(problem: Problem, trip: Trip, totals: Floats, item: int) -> None:
    """Toggle an item, and keep the total weights up to date."""
    toggle(problem, trip, item)
    for s in range(len(totals)):
        totals[s] += problem.rule.weights[s, item] * (1.0 if trip.picked[item] else -1.0)


@kernel
def _pack(
    problem: Problem, trip: Trip, order: Ints, step: int, totals: Floats, meter: Meter
) -> None:
    m, n = len(order), len(trip.tour)
    for item in range(m):
        trip.picked[item] = False
    reload(problem, trip)
    best, kept, k, due = trip.sums[VALUE], 0, 0, step
    stale, fresh = n - 1, False
    while k < m and step > 0:
        item = int64(order[k])
        k += 1
        if fits(problem, trip, totals, item):
            toggle_counting(problem, trip, totals, item)
            stale, fresh = min(stale, trip.position[problem.city[item]]), True
        if k < due and k < m:
            continue
        if fresh:
            retime(problem, trip, stale)
            if trip.sums[VALUE] > best:
                best, kept, stale = trip.sums[VALUE], k, n - 1
            else:
                for undone in order[kept:k]:
                    if trip.picked[undone]:
                        toggle_counting(problem, trip, totals, int64(undone))
                k, step = kept, step // 2
            if halted(meter):
                break
        due, fresh = k + step, False
    retime(problem, trip, stale)


def pack_iteratively(problem: Problem, trip: Trip, meter: Meter) -> None:
    """Pack by the score (profit / weight)^exponent / distance to go. Search for the best exponent
    by halving an interval, and leave its packing on the trip."""
    logs = logarithms(problem, trip)

    def attempt(exponent: float, meter: Meter = meter) -> tuple[float, float, Bools]:
        scores = exponent * (logs.profit - logs.weight) - logs.to_go
        pack(problem, trip, ranking(scores), max(1, len(scores) // _CHECKS), meter)
        return value(trip), exponent, trip.picked.copy()

    # The first packing is finished even after a stop, or the tour's search would be wasted.
    first = attempt(_FIRST_EXPONENT, NEVER if trip.load.size <= _QUICK_TO_PACK else meter)
    best, spread = first, _FIRST_SPREAD
    for _ in range(_ROUNDS):
        if halted(meter):
            break
        three = (best, attempt(best[1] - spread), attempt(best[1] + spread))
        best, spread = max(three, key=lambda tried: tried[0]), spread / 2
        if best[0] - min(tried[0] for tried in three) <= _CLOSE_ENOUGH:
            break
    trip.picked[:] = best[2]
    reload(problem, trip)
