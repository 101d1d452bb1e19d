"""Anneals one tour. Several threads each kick a stretch of their own copy, and the best copy then
takes what gains from the others."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from ttpkit.arrays import Bools
from ttpkit.tandem import constants as c
from ttpkit.tandem.effort import Crew
from ttpkit.tandem.worker import Member, Worker

Schedule = tuple[float, float, float]
"""Nominal seconds, and the first and last temperature."""


def anneal(crew: Crew, start: Member, until: float, temperature: float) -> Iterator[Member]:
    """Cool from a temperature to zero at a moment, and yield the solution at intervals."""
    effort, n, current = crew.effort, len(start.tour), start
    began, threads = effort.spent, max(1, min(effort.threads, n // c.CITIES_PER_THREAD))
    epoch = max(c.EPOCH_KICKS * n / threads, c.SHORTEST_EPOCH) * c.PER_KICK
    crew.alone(partial(Worker.load, tour=start.tour, price=start.price))
    while effort.before(until):
        left = until - effort.spent
        seconds = left / math.ceil(left / epoch)
        hot, cold = (temperature * rest / (until - began) for rest in (left, left - seconds))
        if threads == 1:
            current = crew.alone(partial(_kicked, (seconds, hot, cold)))
        else:
            stretch = np.roll(np.arange(n) * threads // n, effort.rng.integers(n))
            job = partial(_kicked_copy, current, (seconds, hot, cold))
            copies = list(crew.run(partial(job, stretch == k) for k in range(threads)))
            if len(copies) < threads:
                return
            effort.spend(seconds * (1 - threads / effort.threads))  # For the idle threads.
            copies.sort(key=lambda one: -one.score)
            current = crew.alone(partial(Worker.merged, members=copies))
        yield current


def _kicked(schedule: Schedule, worker: Worker) -> Member:
    worker.kick(*schedule)
    return worker.member()


def _kicked_copy(start: Member, schedule: Schedule, legs: Bools, worker: Worker) -> Member:
    worker.load(start.tour, start.price)
    worker.kick(*schedule, legs)
    return worker.member()
