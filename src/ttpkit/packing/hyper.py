"""The hyper-heuristics HH1 to HH6 of Pathirage Don, Neumann and Neumann (2026), Algorithm 2.

These other readings of HH1 do not give the published means on eil51, pr152 and dsj1000: one reward
for each attempted pick or for each item; the k-th attempt takes the item ranked k-th; Pack stops at
the first item that does not fit; a mutation may draw the same reward, or its rate is 1/m; every
child replaces its parent.
"""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ttpkit.control.budget import Budget
from ttpkit.model.problem import Problem
from ttpkit.model.trip import Trip, value
from ttpkit.packing.rewards import Scoring, pack_by_rewards

MUTATION_RATE = 0.1
ITERATIONS = 1000


class HyperHeuristic(NamedTuple):
    """The rewards to choose from, and whether to start from the best of them or from r1."""

    rewards: tuple[int, ...]
    starts_from_best: bool


HYPER_HEURISTICS = {
    "hh1": HyperHeuristic((1, 2, 3), False),
    "hh2": HyperHeuristic((1, 2, 3), True),
    "hh3": HyperHeuristic((1, 2, 3, 4, 5), False),
    "hh4": HyperHeuristic((1, 2, 3, 4, 5), True),
    "hh5": HyperHeuristic((1, 6, 7), False),
    "hh6": HyperHeuristic((1, 6, 7), True),
}


def improvements(
    problem: Problem,
    trip: Trip,
    scoring: Scoring,
    heuristic: HyperHeuristic,
    mutation_rate: float,
    rng: np.random.Generator,
    budget: Budget,
) -> Iterator[Trip]:
    """Evolve the sequence of rewards by a (1+1) scheme; yield the trip whenever it is a record."""
    pool, m = np.array(heuristic.rewards, np.int8), len(trip.picked)
    parent, best = np.zeros(m, np.int8), -np.inf
    most = budget.iterations or (None if budget.seconds else ITERATIONS)

    def candidates() -> Iterator[tuple[np.ndarray, bool]]:
        for choice in range(len(pool) if heuristic.starts_from_best else 1):
            yield np.full(m, choice, np.int8), False
        for _ in itertools.islice(budget, most):
            child, mutated = parent.copy(), np.flatnonzero(rng.random(m) < mutation_rate)
            child[mutated] = (child[mutated] + rng.integers(1, len(pool), len(mutated))) % len(pool)
            yield child, True

    for sequence, wins_ties in candidates():
        pack_by_rewards(problem, trip, scoring, pool[sequence], budget.meter)
        if value(trip) > best:
            parent, best = sequence, value(trip)
            yield trip
        elif wins_ties and value(trip) == best:
            parent = sequence
