"""The IBEA's settings, and how each chooses parents. It loads no Numba, so plans can import it."""

import functools

import numpy as np

from ttpkit.arrays import Floats, Ints

INDICATORS = ("lhv", "lsc")
SELECTIONS = ("exp", "iq", "har", "fps", "ts", "bst", "ext", "uar")


def select(selection: str, losses: Floats, count: int, rng: np.random.Generator) -> Ints:
    """Choose parents by their indicator values, breaking ties at random."""
    size = len(losses)
    best_first = np.lexsort((rng.random(size), -losses))
    if selection == "bst":
        return best_first[:count]
    if selection == "ext":
        return np.concatenate((best_first[: count - count // 2], best_first[size - count // 2 :]))
    if selection == "ts":
        return best_first[rng.integers(size, size=(2, count)).min(axis=0)]
    if selection == "fps" and losses.any():
        weights = losses[best_first].cumsum()
    else:
        weights = _summed_weights(selection, size)
    return best_first[weights.searchsorted(rng.random(count) * weights[-1], side="right")]


@functools.cache
def _summed_weights(selection: str, size: int) -> Floats:
    """Return the running sum of the ranks' weights. Most selections weigh them equally."""
    rank = np.arange(1.0, size + 1)
    by_rank = {"exp": np.cumprod(np.full(size, 0.5)), "iq": 1 / (rank * rank), "har": 1 / rank}
    return by_rank.get(selection, np.ones(size)).cumsum()
