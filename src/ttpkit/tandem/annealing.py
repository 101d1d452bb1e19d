"""Anneals one tour. Several threads each take a stretch of it at a time."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.model.solution import backwards, from_home
from ttpkit.tandem import constants as c
from ttpkit.tandem.effort import Crew
from ttpkit.tandem.worker import Member, Worker


def anneal(crew: Crew, start: Member, until: float, temperature: float) -> Iterator[Member]:
    """Cool from a temperature to zero at a moment, and yield the solution at intervals."""
    effort, n, current = crew.effort, len(start.tour), start
    began, threads = effort.spent, max(1, min(effort.threads, n // c.CITIES_PER_THREAD))
    epoch = max(c.EPOCH_KICKS * n / threads, c.SHORTEST_EPOCH) * c.PER_KICK
    while effort.before(until):
        left = until - effort.spent
        seconds = left / math.ceil(left / epoch)
        hot, cold = (temperature * rest / (until - began) for rest in (left, left - seconds))
        if threads > 1:
            shift = int(effort.rng.integers(n))
            stretches = np.array_split(np.roll(current.tour, shift), threads)
            jobs = [partial(in_stretch, current, one, (seconds, hot, cold)) for one in stretches]
            paths = list(crew.run(jobs))
            if len(paths) < threads:
                return
            effort.spend(seconds * (1 - threads / effort.threads))  # For the idle threads.
            current = crew.alone(partial(Worker.taken_up, tour=joined(paths), price=current.price))
        else:
            current = crew.alone(partial(_kicked, current, (seconds, hot, cold)))
        yield current


def _kicked(start: Member, schedule: tuple[float, float, float], worker: Worker) -> Member:
    worker.load(start.tour, start.price)
    worker.kick(*schedule)
    return worker.member()


def in_stretch(
    start: Member, stretch: Ints, schedule: tuple[float, float, float], worker: Worker
) -> tuple[Ints, bool]:
    """Search with only the edges inside a stretch free. It stays a path between the same ends.
    Return that path, and whether it holds city 0 and the thief now runs it backwards."""
    free = worker.work.free
    free[:], free[stretch] = False, True
    worker.load(start.tour, start.price)
    worker.kick(*schedule, free[start.tour])
    free[:] = True
    tour = worker.tour
    tour = np.roll(tour, -int(np.flatnonzero(tour == stretch[0])[0]))
    turned = bool(tour[len(stretch) - 1] != stretch[-1] or tour[1] not in stretch)
    return (backwards(tour) if turned else tour)[: len(stretch)], turned and 0 in stretch


def joined(paths: list[tuple[Ints, bool]]) -> Ints:
    """Put the stretches of a tour together again."""
    tour = from_home(np.concatenate([path for path, _ in paths]))
    return backwards(tour) if any(turned for _, turned in paths) else tour
