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
_LEGS_PER_CALL = 2_000_000


def anneal(problem: Problem, trip: Trip, rng: np.random.Generator, budget: Budget) -> None:
    """Anneal single flips, and leave the trip with the best packing met.

    The temperatures share half of the time that is left. One that overruns its part makes fewer
    trials, since a schedule that a deadline cuts off while it is hot finds nothing.
    """
    m = len(trip.picked)
    trials = round(m * float(np.interp(m, _ITEMS, _TRIALS_PER_ITEM)))
    per_call = max(1, _LEGS_PER_CALL // len(trip.tour))
    best, since, state = trip.picked.copy(), np.empty(m, np.uint32), (value(trip), 0)
    start, allowed = budget.elapsed, _SHARE_OF_TIME * budget.remaining
    for level, temperature in enumerate(_TEMPERATURES, 1):
        for done in range(0, trials, per_call):
            if budget.spent or budget.elapsed > start + allowed * level / len(_TEMPERATURES):
                break
            count = min(per_call, trials - done)
            state = _try_flips(problem, trip, temperature, count, best, since, *state, rng)
    trip.picked[:] = best
    reload(problem, trip)


@kernel
def _try_flips(
    problem: Problem,
    trip: Trip,
    temperature: float,
    trials: int,
    best: Bools,
    since: Ints,
    record: float,
    flips: int,
    rng: np.random.Generator,
) -> tuple[float, int]:
    """Return the `record`, which is the value of `best`, and the number of `flips` since it was
    set. `since` lists them, so that a new record need not copy every flag."""
    m = len(trip.picked)
    for _ in range(trials):
        item = int(rng.random() * m)
        if not try_flip(problem, trip, item, -temperature * rng.standard_exponential()):
            continue
        since[min(flips, m - 1)] = item
        flips += 1
        if trip.sums[VALUE] > record:
            for k in range(min(flips, m)):
                changed = int64(since[k]) if flips < m else k
                best[changed] = trip.picked[changed]
            record, flips = trip.sums[VALUE], 0
    return record, flips
