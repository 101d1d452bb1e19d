"""The Inver-over algorithm (Tao and Michalewicz 1998)."""

import numpy as np

from ttpkit.arrays import Flag, Floats, Ints
from ttpkit.budget import Budget
from ttpkit.jit import halted, int64, kernel
from ttpkit.model.problem import Plane, distance, tour_length
from ttpkit.model.solution import from_home

_POPULATION = 50
_RANDOM_INVERSION = 0.02
_SWEEPS = 50
"""The search ends when this many sweeps of the population shorten no tour."""


def inver_over(plane: Plane, rng: np.random.Generator, budget: Budget, seconds: float) -> Ints:
    """Evolve random tours until they stall, or for `seconds`, and return the shortest."""
    n, until = len(plane.xy), budget.elapsed + seconds
    tours = np.argsort(rng.random((_POPULATION + 1, n)), axis=1).astype(np.int32)
    places = np.argsort(tours, axis=1).astype(np.int32)
    lengths = np.array([tour_length(plane, tour) for tour in tours[:-1]])
    while n > 3 and _sweep(plane, tours, places, lengths, rng, budget.flag):
        if budget.elapsed > until:
            break
    return from_home(tours[lengths.argmin()])


@kernel
def _sweep(
    plane: Plane, tours: Ints, places: Ints, lengths: Floats, rng: np.random.Generator, flag: Flag
) -> bool:
    """The last row is the child, in which one inversion follows another, each making a city's
    successor what it is in another member, until that is already so."""
    size, n, improved = len(lengths), tours.shape[1], False
    child, place = tours[size], places[size]
    for turn in range(_SWEEPS * size):
        if halted(flag):
            return False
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
            for _ in range(((y - x) % n + 1) // 2):
                child[x], child[y] = child[y], child[x]
                place[child[x]], place[child[y]] = x, y
                x, y = x + 1 if x + 1 < n else 0, y - 1 if y > 0 else n - 1
            city = other
        if length <= lengths[i]:
            improved |= length < lengths[i]
            lengths[i] = length
            for k in range(n):
                tours[i, k], places[i, k] = child[k], place[k]
    return improved
