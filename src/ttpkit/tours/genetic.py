"""Crossovers and mutations of tours. Each returns a new tour from city 0."""

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.model.solution import from_home


def _without(tour: Ints, cities: Ints) -> Ints:
    taken = np.zeros(len(tour), np.bool_)
    taken[cities] = True
    return tour[~taken[tour]]


def ordered_crossover(first: Ints, second: Ints, rng: np.random.Generator) -> Ints:
    """Keep a random stretch of the first tour, then visit the rest in the second's order,
    starting where the stretch ends (Davis 1985)."""
    start, stop = np.sort(rng.choice(len(first) + 1, 2, replace=False))
    kept = first[start:stop]
    return from_home(np.concatenate((kept, _without(np.roll(second, -stop), kept))))
