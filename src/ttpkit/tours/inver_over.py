"""The Inver-over algorithm (Tao and Michalewicz 1998)."""

import math

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.compiling.jit import halted, inlined, int64, kernel
from ttpkit.control.budget import Budget, Meter
from ttpkit.model.problem import Plane, distance, tour_length
from ttpkit.model.solution import from_home
from ttpkit.tours.genetic import copy_into

_POPULATION = 50
_RANDOM_INVERSION = 0.02
_SWEEPS = 50
"""Sweeps of the population, or generations, between two looks at whether to go on."""
_PATIENCE, _MOST_SWEEPS = 10_000, 100_000
_STALLED, _SHORTENED, _CUT_SHORT = range(3)
_SECONDS_PER_CITY, _SECONDS_PER_INVERSION, _SECONDS_PER_SWAP = 1.5e-9, 1e-7, 4e-9


def inver_over(
    plane: Plane,
    rng: np.random.Generator,
    budget: Budget,
    share: float = math.inf,
    patient: bool = False,
) -> Ints:
    """Evolve random tours until they stall, or for a `share` of the plan; return the shortest.

    They have stalled when 50 sweeps shorten no tour. A `patient` search ends as in Wu et al.'s
    code: after 10,000 sweeps without a new shortest tour, or 100,000 in all.
    """
    n = len(plane.xy)
    allowed, used, going = budget.plan.share(share), 0.0, n > 3
    tours, places = np.empty((2, _POPULATION + 1, n), np.int32)
    for tour, place in zip(tours, places, strict=True):
        budget.before_set_up(n)
        tour[:] = np.argsort(rng.random(n), kind="stable")
        place[tour] = np.arange(n)
    lengths = np.array([tour_length(plane, tour) for tour in tours[:-1]])
    turned = np.zeros(_POPULATION + 1, np.bool_)
    sweeps, record, record_at = 0, math.inf, 0
    while going and used < allowed:
        outcome, took = _sweep(
            plane, tours, places, lengths, turned, allowed - used, rng, budget.meter
        )
        used, sweeps, going = used + took, sweeps + _SWEEPS, outcome == _SHORTENED
        if patient and outcome != _CUT_SHORT:
            if lengths.min() < record:
                record, record_at = lengths.min(), sweeps
            going = sweeps < min(record_at + _PATIENCE, _MOST_SWEEPS)
    budget.plan.spend(used)
    best = lengths.argmin()
    return from_home(tours[best, :: -1 if turned[best] else 1])


@kernel
def _sweep(
    plane: Plane,
    tours: Ints,
    places: Ints,
    lengths: Floats,
    turned: Bools,
    seconds: float,
    rng: np.random.Generator,
    meter: Meter,
) -> tuple[int, float]:
    """The last row is the child, in which one inversion follows another, each making a city's
    successor what it is in another member, until that is already so. Return whether a tour got
    shorter, and the nominal time taken; give up once that is `seconds`. Late in a search most
    children get no inversion, so the parent is copied only for the first. A row that is `turned` is
    read backwards, so that an inversion can reverse the shorter side."""
    size, n, outcome = len(lengths), tours.shape[1], _STALLED
    child, place = tours[size], places[size]
    took, i = 0.0, int64(-1)
    for _ in range(_SWEEPS * size):
        if took >= seconds or halted(meter):
            return _CUT_SHORT, took
        took += _SECONDS_PER_CITY * n
        row = i = _next(i, size)
        length, city = lengths[i], int64(rng.random() * n)
        while True:
            if rng.random() < _RANDOM_INVERSION:
                other = (city + 1 + int(rng.random() * (n - 1))) % n
            else:
                mate = int(rng.random() * size)
                other = int64(tours[mate, _onward(int64(places[mate, city]), n, turned[mate])])
            at = int64(places[row, city])
            x = _onward(at, n, turned[row])
            after = tours[row, x]
            if other == after or other == tours[row, _onward(at, n, not turned[row])]:
                break
            if row != size:
                row, turned[size] = size, turned[i]
                copy_into(tours[i], child)
                copy_into(places[i], place)
            y = int64(place[other])
            past = _onward(y, n, turned[size])
            beyond = child[past]
            length += distance(plane, city, other) + distance(plane, after, beyond)
            length -= distance(plane, city, after) + distance(plane, other, beyond)
            if turned[size]:
                x, y, at, past = y, x, past, at
            cities = y - x + (n if y < x else 0) + 1
            took += _SECONDS_PER_INVERSION + _SECONDS_PER_SWAP * (cities // 2)
            if 2 * cities > n:
                x, y, cities, turned[size] = past, at, n - cities, not turned[size]
            for _ in range(cities // 2):
                left, right = child[np.uint32(x)], child[np.uint32(y)]
                child[np.uint32(x)], child[np.uint32(y)] = right, left
                place[np.uint32(right)], place[np.uint32(left)] = x, y
                x, y = _next(x, n), y - 1 if y > 0 else n - 1
            city = other
        if row == size and length <= lengths[i]:
            outcome = _SHORTENED if length < lengths[i] else outcome
            lengths[i], turned[i] = length, turned[size]
            copy_into(child, tours[i])
            copy_into(place, places[i])
    return outcome, took


@inlined
def _next(index: int, size: int) -> int:
    """Go round a cycle, without the division that a remainder takes."""
    return index + 1 if index + 1 < size else 0


@inlined
def _onward(index: int, size: int, backwards: bool) -> int:
    index += 1 - 2 * backwards
    return index + size * (index < 0) - size * (index == size)
