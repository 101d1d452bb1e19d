"""New tours whose global route differs from their parents'."""

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.model.solution import backwards, from_home
from ttpkit.tandem.levels import Level
from ttpkit.tandem.walker import Found, Walker
from ttpkit.tours.construct import greedy_tour

_CROSSED, _SHAKEN, _HEAT = 0.3, 0.4, 0.5
_LUMPY = 0.3
"""The gap between a packing and its bound, in mean legs, from which whole items matter."""


def fresh(level: Level, rng: np.random.Generator) -> Ints:
    """Return a greedy tour, in either direction."""
    tour = from_home(greedy_tour(level.problem.plane, level.near, rng))
    return backwards(tour) if rng.random() < 0.5 else tour


def _crossed(tour: Ints, other: Ints, rng: np.random.Generator) -> Ints:
    """Give a tour a stretch of another, at the same time of the trip; often the last stretch,
    where legs cost most."""
    n = len(tour)
    start, stop = np.sort(rng.integers(1, n + 1, 2))
    stop = n if rng.random() < 0.4 else stop
    taken = np.zeros(n, np.bool_)
    taken[other[start:stop]] = True
    rest = tour[~taken[tour]]
    return np.concatenate((rest[:start], other[start:stop], rest[start:]))


def _shaken(level: Level, tour: Ints, rng: np.random.Generator) -> Ints:
    """Reverse a long stretch, swap two, or give a whole region another time of the trip."""
    n, choice = len(tour), rng.random()
    a, b, c = np.sort(rng.integers(1, n + 1, 3))
    if choice < 0.25:
        a, c = (1 if rng.random() < 0.25 else a), (n if rng.random() < 0.25 else c)
        return np.concatenate((tour[:a], tour[a:c][::-1], tour[c:]))
    if choice < 0.5:
        return np.concatenate((tour[:a], tour[b:c], tour[a:b], tour[c:]))
    xy = level.problem.plane.xy[tour]
    far = np.sqrt(np.square(xy - xy[rng.integers(n)]).sum(axis=1))
    region = far <= np.quantile(far, 0.3 * rng.random() ** 1.5)
    region[0] = False
    rest = tour[~region]
    at = len(rest) if rng.random() < 0.3 else rng.integers(1, len(rest) + 1)
    return np.concatenate((rest[:at], tour[region][:: rng.choice((1, -1))], rest[at:]))


def _loose_ends(tour: Ints, *parents: Ints) -> Ints:
    """Return the cities on an edge that no parent has."""
    following, new = np.roll(tour, -1), np.ones(len(tour), np.bool_)
    for parent in parents:
        place = np.argsort(parent)
        new &= np.abs(place[tour] - place[following]) % (len(tour) - 2) != 1
    return tour[new | np.roll(new, 1)]


def bred(walker: Walker, parent: Found, mate: Found, kicks: int) -> Found:
    """Cross, shake or just take the parent's tour, and search from there."""
    rng, choice = walker.rng, walker.rng.random()
    tour = parent.tour
    if choice < _CROSSED and mate is not parent:
        tour = _crossed(tour, mate.tour, rng)
    elif choice < _CROSSED + _SHAKEN:
        tour = _shaken(walker.level, tour, rng)
    first = walker.start(tour, parent.picked)
    lumpy = first.bound - first.value > _LUMPY * walker.leg_cost
    if lumpy and rng.random() < 0.3:
        walker.hold(mate.picked if rng.random() < 0.5 else first.picked)
    walker.descend(_loose_ends(tour, parent.tour, mate.tour))
    walker.kick(kicks // 2, _HEAT * rng.random())
    walker.kick(kicks // 2, 0.0)
    found = walker.repack()
    if lumpy and found.value > parent.value - 2 * (found.bound - found.value) - walker.leg_cost:
        # With few, heavy items the relaxed packing misleads, so fit the tour to the real one.
        walker.hold(found.picked)
        walker.descend()
        walker.kick(kicks // 4, 0.0)
        found = walker.repack()
    return found
