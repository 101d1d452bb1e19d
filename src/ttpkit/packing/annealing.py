"""Simulated annealing of the packing of a fixed tour, as in CS2SA* (El Yafrani and Ahiod 2018)."""

import numpy as np

from ttpkit.arrays import Bools, Ints
from ttpkit.budget import Budget
from ttpkit.jit import int64, kernel
from ttpkit.model.problem import Problem
from ttpkit.model.trip import VALUE, Trip, reload, try_flip, value

_TEMPERATURES = np.cumprod([98.0, *[0.9578] * 106])
"""The last is the lowest above 1."""
_ITEMS = (1, 130, 496, 991, 3038, 18512, 75556, 169046, 338090)
_TRIALS_PER_ITEM = (57872, 13896, 700, 350, 16, 1, 0.16, 0.0493, 0.03)
_SHARE_OF_TIME = 0.5
_SECONDS_PER_TRIAL, _SECONDS_PER_LEG = 3.4e-8, 5.4e-9
"""Nominal. A flip that is made retimes the legs after it."""
_SECONDS_PER_CALL = 0.005


def anneal(problem: Problem, trip: Trip, rng: np.random.Generator, budget: Budget) -> None:
    """Anneal single flips, and leave the trip with the best packing met.

    The temperatures share half of what is left of the plan. One that uses up its part makes
    fewer trials, since a schedule that a deadline cuts off while it is hot finds nothing.
    """
    m = len(trip.picked)
    trials = round(m * float(np.interp(m, _ITEMS, _TRIALS_PER_ITEM)))
    best, since, state = trip.picked.copy(), np.empty(m, np.uint32), (value(trip), 0)
    allowed, used = budget.plan.share(_SHARE_OF_TIME), 0.0
    for level, temperature in enumerate(_TEMPERATURES, 1):
        left, due = trials, allowed * level / len(_TEMPERATURES)
        while left > 0 and used < due and not budget.spent:
            limits = (left, min(due - used, _SECONDS_PER_CALL))
            done, took, state = _try_flips(
                problem, trip, temperature, limits, best, since, state, rng
            )
            left, used = left - done, used + took
    budget.plan.spend(used)
    trip.picked[:] = best
    reload(problem, trip)


@kernel
def _try_flips(
    problem: Problem,
    trip: Trip,
    temperature: float,
    limits: tuple[int, float],
    best: Bools,
    since: Ints,
    state: tuple[float, int],
    rng: np.random.Generator,
) -> tuple[int, float, tuple[float, int]]:
    """Go on for so many trials or nominal seconds; return how many of each, and the new state.

    That is the record, which is the value of `best`, and the number of flips since it was set.
    `since` lists them, so that a new record need not copy every flag.
    """
    m, (record, flips), (trials, seconds) = len(trip.picked), state, limits
    done, took = 0, 0.0
    while done < trials and took < seconds:
        done, took = done + 1, took + _SECONDS_PER_TRIAL
        item = int(rng.random() * m)
        if not try_flip(problem, trip, item, -temperature * rng.standard_exponential()):
            continue
        took += _SECONDS_PER_LEG * (len(trip.tour) - trip.position[problem.city[item]])
        since[min(flips, m - 1)] = item
        flips += 1
        if trip.sums[VALUE] > record:
            for k in range(min(flips, m)):
                changed = int64(since[k]) if flips < m else k
                best[changed] = trip.picked[changed]
            record, flips = trip.sums[VALUE], 0
    return done, took, (record, flips)
