"""Crossovers and mutations of tours that start at city 0."""

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.compiling.jit import inlined, int64, kernel
from ttpkit.model.solution import from_home

_LEAST_KEPT, _MOST_KEPT = 0.2, 0.7


def ordered_crossover(first: Ints, second: Ints, rng: np.random.Generator) -> Ints:
    """Keep a random stretch of the first tour, then visit the rest in the second's order,
    starting where the stretch ends (Davis 1985)."""
    start, stop = np.sort(rng.choice(len(first) + 1, 2, replace=False))
    kept, rest = first[start:stop], np.roll(second, -stop)
    taken = np.zeros(len(first), np.bool_)
    taken[kept] = True
    return from_home(np.concatenate((kept, rest[~taken[rest]])))


@inlined
def copy_into(source: np.ndarray, target: np.ndarray) -> None:
    """Copy an array to the start of another. Assigning to a slice could allocate."""
    for k in range(len(source)):
        target[k] = source[k]


@inlined
def flip_stretch(tour: Ints, i: int, j: int) -> None:
    """Reverse positions i to j."""
    for k in range((j - i + 1) // 2):
        tour[i + k], tour[j - k] = tour[j - k], tour[i + k]


@kernel
def preserving_crossover(
    donor: Ints, receiver: Ints, child: Ints, onward: Ints, rng: np.random.Generator
) -> None:
    """The maximal preservative crossover: copy a fifth to seven tenths of the donor in one
    stretch, which may wrap round its end. From each city go on to its successor in the receiver,
    or else in the donor, or else to the receiver's first free city. `onward` is scratch space."""
    n = len(donor)
    size = max(1, int(n * (_LEAST_KEPT + (_MOST_KEPT - _LEAST_KEPT) * rng.random())))
    start, first_free, home = int(rng.random() * n), 0, 0
    for k in range(n):
        onward[receiver[k - 1], 0], onward[donor[k - 1], 1] = receiver[k], donor[k]
    for k in range(n):  # A city that is taken gives up its successors for -1, one step later.
        if k < size:
            child[k] = donor[(start + k) % n]
        elif onward[onward[child[k - 1], 0], 0] >= 0:
            child[k] = onward[child[k - 1], 0]
        elif onward[onward[child[k - 1], 1], 0] >= 0:
            child[k] = onward[child[k - 1], 1]
        else:
            while onward[receiver[first_free], 0] < 0 or receiver[first_free] == child[k - 1]:
                first_free += 1
            child[k] = receiver[first_free]
        if k > 0:
            onward[child[k - 1], 0] = -1
        home = k if child[k] == 0 else home
    for i, j in ((int64(0), home - 1), (home, n - 1), (int64(0), n - 1)):
        flip_stretch(child, i, j)  # Three reversals rotate the tour to city 0.


@kernel
def mutate(tour: Ints, rng: np.random.Generator, always: bool) -> None:
    """Reverse a random stretch (2OPT) or move a random city (JUMP), with equal chance. Unless it
    must `always` change the tour, it draws its two positions independently, as Wu et al.'s code
    does, and reverses nothing if the first is not the lower."""
    n = len(tour)
    if n < 3:
        return
    origin, target = 1 + int(rng.random() * (n - 1)), 1 + int(rng.random() * (n - 1 - always))
    target += always and target >= origin
    if rng.random() < 0.5:
        if always or origin < target:
            flip_stretch(tour, min(origin, target), max(origin, target))
        return
    city, step = tour[origin], 1 if target > origin else -1
    for k in range(origin, target, step):
        tour[k] = tour[k + step]
    tour[target] = city


@kernel
def mapped_crossover(
    first: Ints, second: Ints, start: int, stop: int, child: Ints, displaced: Ints
) -> None:
    """The partially mapped crossover (Goldberg and Lingle 1985): the first tour, with the
    second's cities at positions `start` to `stop`, and those that they displace in their place.
    `displaced` is scratch space."""
    for k in range(len(first)):
        displaced[second[k]] = first[k] if start <= k < stop else -1
    for k in range(len(first)):
        child[k] = second[k] if start <= k < stop else first[k]
        while not start <= k < stop and displaced[child[k]] >= 0:
            child[k] = displaced[child[k]]


@kernel
def kick(tour: Ints, rng: np.random.Generator) -> None:
    """Make a double bridge with a cut in each of the tour's last three quarters."""
    quarter = (len(tour) - 1) / 4
    a = 1 + int((1 + rng.random()) * quarter)
    b = 1 + int((2 + rng.random()) * quarter)
    c = 1 + int((3 + rng.random()) * quarter)
    for i, j in ((int64(1), a), (a, b), (b, c), (int64(1), c)):
        flip_stretch(tour, i, j - 1)  # The three stretches end up in the opposite order.
