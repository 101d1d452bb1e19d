"""The Inver-over algorithm (Tao and Michalewicz 1998)."""

import math

import numpy as np

from ttpkit.arrays import Floats, Ints
from ttpkit.compiling.jit import halted, int64, kernel
from ttpkit.control.budget import Budget
from ttpkit.control.meter import Meter
from ttpkit.model.problem import Plane, distance, tour_length
from ttpkit.model.solution import from_home

_POPULATION = 50
_RANDOM_INVERSION = 0.02
_SWEEPS = 50
"""The search ends when this many sweeps of the population shorten no tour."""
_SECONDS_PER_CITY, _SECONDS_PER_INVERSION, _SECONDS_PER_SWAP = 1.5e-9, 1e-7, 4e-9


def inver_over(
    plane: Plane, rng: np.random.Generator, budget: Budget, share: float = math.inf
) -> Ints:
    """Evolve random tours until they stall, or for a `share` of the plan; return the shortest."""
    n = len(plane.xy)
    allowed, used, improved = budget.plan.share(share), 0.0, n > 3
    tours, places = np.empty((2, _POPULATION + 1, n), np.int32)
    for tour, place in zip(tours, places, strict=True):
        budget.before_set_up(n)
        tour[:] = np.argsort(rng.random(n), kind="stable")
        place[tour] = np.arange(n)
    lengths = np.array([tour_length(plane, tour) for tour in tours[:-1]])
    while improved and used < allowed:
        improved, took = _sweep(plane, tours, places, lengths, allowed - used, rng, budget.meter)
        used += took
    budget.plan.spend(used)
    return from_home(tours[lengths.argmin()])


@kernel
def _sweep(
    plane: Plane,
    tours: Ints,
    places: Ints,
    lengths: Floats,
    seconds: float,
    rng: np.random.Generator,
    meter: Meter,
) -> tuple[bool, float]:
    """The last row is the child, in which one inversion follows another, each making a city's
    successor what it is in another member, until that is already so. Return whether a
    tour got shorter, and the nominal time taken; give up once that is `seconds`."""
    size, n, improved = len(lengths), tours.shape[1], False
    child, place = tours[size], places[size]
    took = 0.0
    for turn in range(_SWEEPS * size):
        if took >= seconds or halted(meter):
            return False, took
        took += _SECONDS_PER_CITY * n
        i = turn % size
        for k in range(n):
            child[k], place[k] = tours[i, k], places[i, k]
        length, city = lengths[i], int64(rng.random() * n)
        while True:
            if rng.random() < _RANDOM_INVERSION:
                other = (city + 1 + int(rng.random() * (n - 1))) % n
            else:
                mate = int(rng.random() * size)
                other = int64(tours[mate, (places[mate, city] + 1) % n])
            after = child[(place[city] + 1) % n]
            if other == after or other == child[place[city] - 1]:
                break
            beyond = child[(place[other] + 1) % n]
            length += distance(plane, city, other) + distance(plane, after, beyond)
            length -= distance(plane, city, after) + distance(plane, other, beyond)
            x, y = int64(place[after]), int64(place[other])
            swaps = ((y - x) % n + 1) // 2
            took += _SECONDS_PER_INVERSION + _SECONDS_PER_SWAP * swaps
            for _ in range(swaps):
                child[x], child[y] = child[y], child[x]
                place[child[x]], place[child[y]] = x, y
                x, y = x + 1 if x + 1 < n else 0, y - 1 if y > 0 else n - 1
            city = other
        if length <= lengths[i]:
            improved |= length < lengths[i]
            lengths[i] = length
            for k in range(n):
                tours[i, k], places[i, k] = child[k], place[k]
    return improved, took
