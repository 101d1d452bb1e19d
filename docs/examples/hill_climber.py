"""A new algorithm in a few lines: one short tour, and random flips that are kept if they gain."""

import numpy as np

import ttpkit


def climb(search: ttpkit.Search, *, flips: int = 1) -> None:
    """Flip `flips` random items in each iteration."""
    tour = ttpkit.tour(search.instance, seed=int(search.rng.integers(2**31)))
    picked = np.zeros(search.instance.n_items, bool)
    best = search.offer(tour, picked).objective
    for _ in search.budget:
        trial = picked.copy()
        trial[search.rng.integers(len(trial), size=flips)] ^= True
        found = search.offer(tour, trial)
        if found.feasible and found.objective > best:
            picked, best = trial, found.objective
