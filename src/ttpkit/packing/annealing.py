"""Simulated annealing of the packing of a fixed tour, as in CS2SA* (El Yafrani and Ahiod 2018)."""

import math
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.budget import Budget
from ttpkit.jit import inlined, int64, kernel
from ttpkit.model.problem import Problem
from ttpkit.model.trip import Trip, reload

_TEMPERATURES = np.cumprod([98.0, *[0.9578] * 106])
"""The last is the lowest above 1."""
_ITEMS = (1, 130, 496, 991, 3038, 18512, 75556, 169046, 338090)
_TRIALS_PER_ITEM = (57872, 13896, 700, 350, 16, 1, 0.16, 0.0493, 0.03)
_SHARE_OF_TIME = 0.5
_SECONDS_PER_TRIAL, _SECONDS_PER_FLIP, _SECONDS_PER_LEG = 7.5e-9, 7e-8, 2.5e-9
"""Nominal. A flip that is evaluated retimes the legs after it."""
_SECONDS_PER_CALL = 0.005
_STRIDE = np.uint64(0x9E3779B97F4A7C15)


def anneal(problem: Problem, trip: Trip, rng: np.random.Generator, budget: Budget) -> None:
    """Anneal single flips under the fixed capacity, and leave the trip with the best packing met.

    The temperatures share half of what is left of the plan. One that uses up its part makes
    fewer trials, since a schedule that a deadline cuts off while it is hot finds nothing.
    """
    m, tour = len(trip.picked), _Tour.of(problem, trip)
    trials = round(m * float(np.interp(m, _ITEMS, _TRIALS_PER_ITEM)))
    best, since, state = trip.picked.copy(), np.empty(m, np.uint32), (0.0, 0)
    allowed, used = budget.plan.share(_SHARE_OF_TIME), 0.0
    for level, temperature in enumerate(_TEMPERATURES, 1):
        left, due = trials, allowed * level / len(_TEMPERATURES)
        while left > 0 and used < due and not budget.spent:
            limits = (left, min(due - used, _SECONDS_PER_CALL))
            done, took, state = _try_flips(
                problem, tour, temperature, limits, best, since, state, rng
            )
            left, used = left - done, used + took
    budget.plan.spend(used)
    trip.picked[:] = best
    reload(problem, trip)


class _Tour(NamedTuple):
    """Just what a flip needs, by position. A `Trip` would take several times as long.

    `rent` is that of each leg at unit speed. `price` sums, from the end of the tour back, what
    one more unit of weight would cost. `sign` is 1 for an item that is left, and -1 if picked.
    """

    rent: Floats
    load: Floats
    pace: Floats
    tried: Floats
    price: Floats
    at: Ints
    sign: Floats

    @classmethod
    def of(cls, problem: Problem, trip: Trip) -> "_Tour":
        rent, load = problem.rent * trip.leg, trip.load[0].copy()
        pace = 1 / np.maximum(problem.max_speed - problem.slowdown * load, problem.min_speed)
        price = problem.rent * problem.slowdown * (trip.drag[0, -1] - trip.drag[0])
        at = trip.position[problem.city].astype(np.uint32)
        return cls(rent, load, pace, pace.copy(), price, at, 1 - 2.0 * trip.picked)


@inlined
def _uniform(count: np.uint64) -> float:
    """Scramble a counter into (0, 1), by SplitMix64 (Steele, Lea and Flood 2014). A call of NumPy's
    generator would take longer than the rest of a trial."""
    bits = (count ^ (count >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return (int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(12)) + 0.5) * (1 / 2**52)


@inlined
def _extra_rent(problem: Problem, tour: _Tour, at: int, change: float) -> float:
    """Return the rent of more weight from a position on, and leave its paces in `tried`."""
    rent, load, pace, tried = tour.rent[at:], tour.load[at:], tour.pace[at:], tour.tried[at:]
    top, slowdown, least = problem.max_speed, problem.slowdown, problem.min_speed
    for k in range(len(load)):
        tried[k] = 1 / max(top - slowdown * (load[k] + change), least)
    extra = 0.0
    for k in range(len(load)):
        extra += rent[k] * (tried[k] - pace[k])
    return extra


@inlined
def _accept(problem: Problem, tour: _Tour, at: int, change: float) -> None:
    load, pace, tried = tour.load[at:], tour.pace[at:], tour.tried[at:]
    for k in range(len(load)):
        load[k], pace[k] = load[k] + change, tried[k]
    price, slowdown = 0.0, problem.slowdown
    shift = 0.0
    for k in range(len(tour.load) - 1, int64(at) - 1, -1):
        i = np.uint32(k)
        price += slowdown * tour.rent[i] * tour.pace[i] * tour.pace[i]
        shift, tour.price[i] = price - tour.price[i], price
    for k in range(at):
        tour.price[k] += shift


@kernel
def _try_flips(
    problem: Problem,
    tour: _Tour,
    temperature: float,
    limits: tuple[int, float],
    best: Bools,
    since: Ints,
    state: tuple[float, int],
    rng: np.random.Generator,
) -> tuple[int, float, tuple[float, int]]:
    """Go on for so many trials or nominal seconds; return how many of each, and the new state.

    That is the lead of the packing over `best`, and the number of flips since it was set.
    `since` lists them, so that a new record need not copy every flag.
    """
    n, m, (lead, flips), (trials, seconds) = len(tour.load), len(best), state, limits
    done, took, stream = 0, 0.0, np.uint64(rng.random() * 2**53)
    coldness = 1 / temperature
    while done < trials and took < seconds:
        done, took, stream = done + 1, took + _SECONDS_PER_TRIAL, stream + _STRIDE
        item = np.uint32(_uniform(stream) * m)
        stream += _STRIDE
        chance, at = _uniform(stream), tour.at[item]
        change, profit = (
            tour.sign[item] * problem.weight[item],
            tour.sign[item] * problem.profit[item],
        )
        # Most trials end here. The tangent to the travel time understates the loss x, and
        # 1 + x + x²/2 + x³/6 understates exp(x), so none is turned down that would have passed.
        x = (tour.price[at] * change - profit) * coldness
        unlikely = chance * (1 + x * (1 + x * (0.5 + x * (1 / 6)))) - 1
        if max(unlikely, tour.load[n - 1] + change - problem.capacity) > 0:  # One branch is faster.
            continue
        took += _SECONDS_PER_FLIP + _SECONDS_PER_LEG * (n - at)
        gain = profit - _extra_rent(problem, tour, at, change)
        if gain < 0 and gain < temperature * math.log(chance):
            continue
        _accept(problem, tour, at, change)
        tour.sign[item], since[min(flips, m - 1)] = -tour.sign[item], item
        lead, flips = lead + gain, flips + 1
        if lead > 0:
            for k in range(min(flips, m)):
                changed = int64(since[k]) if flips < m else k
                best[changed] = tour.sign[changed] < 0
            lead, flips = 0.0, 0
    return done, took, (lead, flips)
