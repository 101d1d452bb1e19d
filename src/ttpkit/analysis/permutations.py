"""How sums of ranks fall by chance, given their ties: the null distributions of the rank tests.

Tied values share their mean rank, so the ranks here are doubled, which makes them whole numbers.
"""

import functools
import itertools
import math
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Floats, Ints

Ranks = tuple[int, ...]
_MOST_SUMS, _SHUFFLES = 2_000_000, 100_000
"""A distribution that needs more partial sums than this is estimated from seeded shuffles."""


class Null(NamedTuple):
    """Each row of `sums` has a rank sum for each group, and occurs with its entry in `chances`."""

    sums: Ints
    chances: Floats

    def tail(self, statistics: np.ndarray, observed: float) -> float:
        """Return the chance of the `observed` statistic or more. It has occurred, so that is never
        0, even if no shuffle reached it."""
        reached = statistics >= observed - 1e-9
        return float(f"{max(self.chances[reached].sum(), self.chances.min()):.10g}")


def _merged(sums: Ints, chances: Floats) -> Null:
    order = np.lexsort(sums.T)
    starts = np.flatnonzero(np.r_[True, np.diff(sums[order], axis=0).any(axis=1)])
    return Null(sums[order[starts]], np.add.reduceat(chances[order], starts))


def _shuffled(ranks: Ranks, rng: np.random.Generator) -> Ints:
    return rng.permuted(np.tile(np.array(ranks, np.int32), (_SHUFFLES, 1)), axis=1)


@functools.lru_cache(maxsize=4)
def within_rows(rows: tuple[Ranks, ...], k: int) -> Null:
    """Shuffle each row of `k` ranks by itself. The sums of the columns come in no set order."""
    null, orders = Null(np.zeros((1, k), np.int32), np.ones(1)), math.factorial(k)
    for row in rows:
        if len(null.sums) * orders > _MOST_SUMS:
            rng = np.random.default_rng(0)
            shuffles = sum((_shuffled(one, rng) for one in rows), np.zeros(k, np.int32))
            return Null(shuffles, np.full(_SHUFFLES, 1 / _SHUFFLES))
        sums = null.sums[:, None] + np.array(list(itertools.permutations(row)), np.int32)
        null = _merged(np.sort(sums.reshape(-1, k)), null.chances.repeat(orders) / orders)
    return null


@functools.lru_cache(maxsize=4)
def among_groups(ranks: Ranks, sizes: tuple[int, ...]) -> Null:
    """Deal the ranks into groups of these sizes. Until the end, a row also has their counts."""
    k, one = len(sizes), np.eye(len(sizes), dtype=np.int32)
    null = Null(np.zeros((1, 2 * k), np.int32), np.ones(1))
    for dealt, rank in enumerate(ranks):
        if len(null.sums) * len(ranks) > _MOST_SUMS:
            shuffles = _shuffled(ranks, np.random.default_rng(0))
            sums = np.add.reduceat(shuffles, np.cumsum((0, *sizes[:-1])), axis=1)
            return Null(sums, np.full(_SHUFFLES, 1 / _SHUFFLES))
        chances = null.chances[:, None] * (sizes - null.sums[:, k:]) / (len(ranks) - dealt)
        sums = null.sums[:, None] + np.hstack((rank * one, one))
        null = _merged(sums[chances > 0], chances[chances > 0])
    return Null(null.sums[:, :k], null.chances)


@functools.lru_cache(maxsize=4)
def subsets(scores: Ranks, most: int) -> Floats:
    """Count the subsets of rising scores by their size, up to `most`, and by their sum (Streitberg
    and Röhmel 1986)."""
    ways = np.zeros((most + 1, sum(scores[::-1][:most]) + 1))
    ways[0, 0] = 1
    for count, score in enumerate(scores, 1):
        rows, end = min(count, most), sum(scores[:count][-most:]) + 1
        ways[1 : rows + 1, score:end] += ways[:rows, : end - score]
    return ways


def sum_at_most(ranks: Ints, limit: int) -> float:
    """Return the chance that the ranks which a coin picks add up to at most `limit`."""
    ways = np.zeros(limit + 1)
    ways[0] = 0.5 ** (ranks > limit).sum()
    for rank in ranks[ranks <= limit]:
        ways[rank:] += ways[:-rank]
        ways /= 2
    return ways.sum()
