"""Simulated annealing of the packing of a fixed tour, as in CS2SA* (El Yafrani and Ahiod 2018)."""

import bisect
import math
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Floats, Ints
from ttpkit.compiling.jit import inlined, int64, kernel
from ttpkit.control.budget import Budget
from ttpkit.model.problem import Problem
from ttpkit.model.trip import Trip, reload

_TEMPERATURES = np.cumprod([98.0, *[0.9578] * 106])
"""The last is the lowest above 1."""
_ITEMS = (1, 130, 496, 991, 3038, 18512, 75556, 169046, 338090)
_TRIALS_PER_ITEM = (57872, 13896, 700, 350, 16, 1, 0.16, 0.0493, 0.03)
_SHARE_OF_TIME = 0.5
_SECONDS_PER_TRIAL, _SECONDS_PER_HOPE = 9e-9, 4e-9
_SECONDS_PER_FLIP, _SECONDS_PER_LEG = 1.1e-7, 9e-10
"""Nominal. A flip that is evaluated retimes every leg."""
_SECONDS_PER_CALL = 0.005
_STRIDE = np.uint64(0x9E3779B97F4A7C15)
_LANES = 8


def trials_per_temperature(items: int) -> int:
    """Interpolate in the authors' table. NumPy's `interp` may fuse its multiplication and addition,
    which would round some results the other way on some processors."""
    k = bisect.bisect_right(_ITEMS, items) - 1
    if not 0 <= k < len(_ITEMS) - 1:
        return round(items * _TRIALS_PER_ITEM[max(k, 0)])
    slope = (_TRIALS_PER_ITEM[k + 1] - _TRIALS_PER_ITEM[k]) / (_ITEMS[k + 1] - _ITEMS[k])
    return round(items * (slope * (items - _ITEMS[k]) + _TRIALS_PER_ITEM[k]))


def anneal(problem: Problem, trip: Trip, rng: np.random.Generator, budget: Budget) -> None:
    """Anneal single flips under the fixed capacity. As in the authors' program, the trip is left
    with the best packing that any temperature ended on, or its first.

    The temperatures share half of what is left of the plan. One that uses up its part makes
    fewer trials, since a schedule that a deadline cuts off while it is hot finds nothing.
    """
    m, tour = len(trip.picked), _Tour.of(problem, trip)
    trials = trials_per_temperature(m)
    allowed, used, lead = budget.plan.share(_SHARE_OF_TIME), 0.0, 0.0
    for level, temperature in enumerate(_TEMPERATURES, 1):
        left, due = trials, allowed * level / len(_TEMPERATURES)
        while left > 0 and used < due and not budget.spent:
            seconds = min(due - used, _SECONDS_PER_CALL)
            done, took, gain = _try_flips(problem, tour, temperature, left, seconds, rng)
            left, used, lead = left - done, used + took, lead + gain
        if lead > 0:
            trip.picked[:], lead = tour.sign < 0, 0.0
    budget.plan.spend(used)
    reload(problem, trip)


class _Tour(NamedTuple):
    """Just what a flip needs, laid out so that vector instructions can sum along the tour.

    The legs are cut into eight stretches, or lanes. Each row of eight cells holds one leg of every
    lane, last legs first, so adding row to row sums all lanes at once from their ends back.

    By cell: `position` on the tour, `rent` at unit speed, and `load`. `cost` and `price` are those
    sums, of the rent and of what one more unit of weight would add to it, after a row of zeros.
    `price` ends with the sums over the later lanes, and then the whole rent. `load` and `price`
    have a row for the packing and one for a flip of it, and `now` says which is the packing's.
    By item: its city's `cell`; `sign`, 1 if it is left and -1 if picked; and room for its `hope`.
    """

    position: Floats
    rent: Floats
    load: Floats
    cost: Floats
    price: Floats
    now: Ints
    cell: Ints
    sign: Floats
    hope: Floats

    @classmethod
    def of(cls, problem: Problem, trip: Trip) -> "_Tour":
        n = len(trip.tour)
        size = n + -n % _LANES
        position = np.arange(size).reshape(_LANES, -1).T[::-1].ravel()
        rent = np.pad(problem.rent * trip.leg, (0, size - n))[position]
        load = np.pad(trip.load[0], (0, size - n), "edge")[position]
        cell = np.argsort(position)[trip.position[problem.city]].astype(np.uint32)
        tour = cls(
            position.astype(float),
            rent,
            np.array([load, load]),
            cost=np.zeros(size + _LANES),
            price=np.zeros((2, size + 2 * _LANES + 1)),
            now=np.zeros(1, np.uint32),
            cell=cell,
            sign=1 - 2.0 * trip.picked,
            hope=np.empty(len(cell)),
        )
        _retime(problem, tour, 1, 0.0, 0.0)
        return tour


@kernel
def _retime(problem: Problem, tour: _Tour, now: int, at: float, change: float) -> float:
    """Fill the rows other than `now` for more weight from a position on; return the whole rent."""
    load, tried, price = tour.load[now], tour.load[1 - now], tour.price[1 - now]
    position, rent, cost, size = tour.position, tour.rent, tour.cost, len(tour.rent)
    top, slowdown, least = problem.max_speed, problem.slowdown, problem.min_speed
    for k in range(size):
        tried[k] = load[k] + (change if position[k] >= at else 0.0)
    for k in range(size):
        pace = 1 / max(top - slowdown * tried[k], least)
        paid = rent[k] * pace
        cost[k + _LANES], price[k + _LANES] = cost[k] + paid, price[k] + paid * pace * slowdown
    whole = later = 0.0
    for lane in range(_LANES - 1, -1, -1):
        price[np.uint32(size + _LANES + lane)] = later
        whole, later = whole + cost[np.uint32(size + lane)], later + price[np.uint32(size + lane)]
    price[np.uint32(size + 2 * _LANES)] = whole
    return whole


@inlined
def _scrambled(count: np.uint64) -> np.uint64:
    """Scramble a counter by SplitMix64 (Steele, Lea and Flood 2014). A call of NumPy's generator
    would take longer than the rest of a trial."""
    bits = (count ^ (count >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inlined
def _odds(problem: Problem, tour: _Tour, price: Floats, item: np.uint32, coldness: float) -> float:
    """Return at most the inverse of the chance that an item's flip passes, in O(1). The tangent to
    the travel time understates the loss x, and 1 + x + x²/2 + x³/6 understates exp(x)."""
    cell, later = int64(tour.cell[item]), len(tour.rent) + _LANES
    rate = price[np.uint32(cell + _LANES)] + price[np.uint32(later + cell % _LANES)]
    x = tour.sign[item] * (rate * problem.weight[item] - problem.profit[item]) * coldness
    return 1 + x * (1 + x * (0.5 + x * (1 / 6)))


@kernel
def _try_flips(
    problem: Problem,
    tour: _Tour,
    temperature: float,
    trials: int,
    seconds: float,
    rng: np.random.Generator,
) -> tuple[int, float, float]:
    """Go on for so many trials or nominal seconds; return how many of each, and the gain.

    When trials have failed for a while, it bounds every item's chance by its `hope`, and skips
    straight to the next trial that falls within one (Bortz, Kalos and Lebowitz 1975).
    """
    size, m, now = len(tour.rent), len(tour.sign), int64(tour.now[0])
    done, took, gained, stream = 0, 0.0, 0.0, np.uint64(rng.random() * 2**53)
    coldness, half, price, hope = 1 / temperature, np.uint64(32), tour.price[now], tour.hope
    room, hopes = problem.capacity - tour.load[now, _LANES - 1], -1.0
    patience = skip_from = 8 + m
    while done < trials and took < seconds:
        stream += _STRIDE
        bits = _scrambled(stream)
        chance = (int64(bits & np.uint64(0xFFFFFFFF)) + 0.5) * (1 / 2**32)
        if done < skip_from:
            done, took = done + 1, took + _SECONDS_PER_TRIAL
            item = np.uint32(((bits >> half) * np.uint64(m)) >> half)
            unlikely = chance * _odds(problem, tour, price, item, coldness) - 1
            if max(unlikely, tour.sign[item] * problem.weight[item] - room) > 0:
                continue  # Most trials end here, and one branch is faster than two.
        else:
            if hopes < 0:
                for k in range(m):
                    fits = tour.sign[k] * problem.weight[k] <= room
                    hope[k] = fits / max(_odds(problem, tour, price, np.uint32(k), coldness), 1.0)
            hopes, took = 0.0, took + _SECONDS_PER_HOPE * m
            for k in range(m):
                hopes += hope[k]
            miss = math.log1p(-hopes / m) if hopes < m else -math.inf
            failures = math.log1p(-rng.random()) / miss if miss else math.inf
            if failures >= trials - done:
                done = trials
                break
            done, item, point = done + int(failures) + 1, np.uint32(0), rng.random() * hopes
            reached = hope[0]
            while reached <= point and item < m - 1:
                item += np.uint32(1)
                reached += hope[item]
            chance *= hope[item]
        took += _SECONDS_PER_FLIP + _SECONDS_PER_LEG * size
        sign = tour.sign[item]
        change = sign * problem.weight[item]
        rent = _retime(problem, tour, now, tour.position[tour.cell[item]], change)
        gain = sign * problem.profit[item] - (rent - price[np.uint32(size + 2 * _LANES)])
        if gain >= 0 or gain >= temperature * math.log(chance):
            now, gained, room, tour.sign[item] = 1 - now, gained + gain, room - change, -sign
            price, skip_from, hopes = tour.price[now], done + patience, -1.0
        elif hopes >= 0:
            hope[item] = math.exp(gain * coldness)
    tour.now[0] = now
    return done, took, gained
