"""PackIterative (Faulkner, Polyakovskiy, Schultz and Wagner 2015), and WSM's version of Pack."""

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints, ranking
from ttpkit.compiling.jit import halted, inlined, int64, kernel
from ttpkit.control.budget import NEVER, Meter
from ttpkit.model.problem import Problem
from ttpkit.model.trip import COUNT, VALUE, Trip, reload, retime, room, toggle, value
from ttpkit.portable import log

_CHECKS, _TINY = 100, 1e-30
_QUICK_TO_PACK = 200_000
"""Up to so many cities times scenarios, one packing takes at most about a tenth of a second."""
_FIRST_EXPONENT, _FIRST_SPREAD, _ROUNDS, _CLOSE_ENOUGH = 5.0, 2.5, 19, 0.1


def logarithm(values: Floats) -> Floats:
    """Take the logarithms that a score is a sum of, so that it needs no powers. A zero counts as a
    tiny number."""
    return log(np.maximum(values, _TINY))


def nearness(problem: Problem, trip: Trip, legs: Floats) -> Floats:
    """Return minus the logarithm of each item's distance to the last city, given the `legs` up to
    there. The programs of S5 and WSM leave out the way home, so that city's items come first."""
    to_go = np.append(np.cumsum(legs[::-1])[::-1], 0.0)[trip.position[problem.city]]
    return np.where(to_go > 0, -logarithm(to_go), np.inf)


@inlined
def fits(problem: Problem, trip: Trip, item: int) -> bool:
    """Tell whether an item can join the packing. Of the loads, only the last need be up to date."""
    limit, fitting = room(problem, trip.sums[COUNT] + 1), 0.0
    for s in range(len(trip.share)):
        if trip.load[s, -1] + problem.rule.weights[s, item] <= limit:
            fitting += problem.rule.chance[s]
    return fitting >= problem.rule.confidence


@inlined
def toggle_counting(problem: Problem, trip: Trip, item: int) -> None:
    """Toggle an item, and keep the last load, which is the total weight, up to date."""
    toggle(problem, trip, item)
    for s in range(len(trip.share)):
        trip.load[s, -1] += problem.rule.weights[s, item] * (1.0 if trip.picked[item] else -1.0)


@inlined
def _put_back(problem: Problem, trip: Trip, order: Ints, i: int, j: int) -> None:
    for item in order[i:j]:
        if trip.picked[item]:
            toggle_counting(problem, trip, int64(item))


@kernel
def pack(problem: Problem, trip: Trip, order: Ints, step: int, meter: Meter) -> None:
    """Pack from empty, in this order, skipping what does not fit, as WSM's program does.

    The objective is checked wherever the `step` divides an item's place. If it has not risen, the
    items since the last check are put back and the step is halved; a step of zero ends the packing.
    What follows the last check is put back too.
    """
    m, n = len(order), len(trip.tour)
    trip.picked[:] = False
    reload(problem, trip)
    best, kept, k = trip.sums[VALUE], 0, 0
    due, stale, fresh = step, n - 1, False
    while k < m and step > 0:
        item = int64(order[k])
        k += 1
        if fits(problem, trip, item):
            toggle_counting(problem, trip, item)
            stale, fresh = min(stale, trip.position[problem.city[item]]), True
        if k < due:
            continue
        if fresh:
            retime(problem, trip, stale)
            if trip.sums[VALUE] > best:
                best, kept, stale = trip.sums[VALUE], k, n - 1
            else:
                _put_back(problem, trip, order, kept, k)
                k, step = kept, step // 2
            if halted(meter):
                break
        due, fresh = k + step - k % max(step, 1), False
    _put_back(problem, trip, order, kept, k)
    retime(problem, trip, stale)


@kernel
def _pack_as_coded(problem: Problem, trip: Trip, order: Ints, meter: Meter) -> None:
    """Pack as in Faulkner et al.'s program, which looks at m items in all, repeats included.

    It checks the objective after an item that fits, if the step divides that item's place. The
    first check always passes, and what follows the last is kept. After a fall it goes back and
    halves the step, until that is 1. With under 200 items, it only leaves out each item that loses.
    """
    m, n = len(order), len(trip.tour)
    step = first_step = max(1, m // _CHECKS)
    best, kept, k, stale = -np.inf, 0, 0, n - 1
    for _ in range(m):
        item = int64(order[k])
        k += 1
        if not fits(problem, trip, item):
            continue
        toggle_counting(problem, trip, item)
        stale = min(stale, trip.position[problem.city[item]])
        if (k - 1) % step:
            continue
        retime(problem, trip, stale)
        if trip.sums[VALUE] >= best:
            best, kept, stale = trip.sums[VALUE], k, n - 1
        else:
            _put_back(problem, trip, order, kept, k)
            if first_step > 1:
                k, step = kept, (step + 1) // 2
        if halted(meter) or step == 1 < first_step:
            break
    retime(problem, trip, stale)


def pack_iteratively(problem: Problem, trip: Trip, meter: Meter) -> None:
    """Pack by the score (profit / weight)^exponent / distance to go. Search for the best exponent
    by halving an interval, and leave its packing on the trip. As in Faulkner et al.'s program,
    that distance is not rounded."""
    ratio = logarithm(problem.profit) - logarithm(problem.rule.weights.mean(axis=0))
    legs = np.sqrt((np.diff(problem.plane.xy[trip.tour], axis=0) ** 2).sum(axis=1))
    near = nearness(problem, trip, legs)

    def attempt(exponent: float, meter: Meter = meter) -> tuple[float, float, Bools]:
        order = ranking(exponent * ratio + near)
        trip.picked[:] = False
        reload(problem, trip)
        _pack_as_coded(problem, trip, order, meter)
        return value(trip), exponent, trip.picked.copy()

    # The first packing is finished even after a stop, or the tour's search would be wasted.
    first = attempt(_FIRST_EXPONENT, NEVER if trip.load.size <= _QUICK_TO_PACK else meter)
    best, spread = first, _FIRST_SPREAD
    for done in range(_ROUNDS):
        if halted(meter):
            break
        sides = (attempt(best[1] + spread), attempt(best[1] - spread))
        if done and all(abs(side[0] - best[0]) <= _CLOSE_ENOUGH for side in sides):
            break
        best, spread = max(best, *sides, key=lambda tried: tried[0]), spread / 2
    trip.picked[:] = best[2]
    reload(problem, trip)
