"""Seeded instances of awkward shapes, on which a solver may have a blind spot."""

import numpy as np

import ttpkit

SHAPES = (
    "one heavy item",
    "a few heavy items",
    "one rich city",
    "clusters",
    "most cities empty",
    "high rent",
    "low rent",
)


def awkward(shape: str, cities: int, seed: int) -> ttpkit.Instance:
    """Start from two light items a city, at a rent that takes about half of the profit."""
    rng = np.random.default_rng([SHAPES.index(shape), cities, seed])
    xy, places = rng.uniform(0, 1000, (cities, 2)), np.repeat(np.arange(1, cities), 2)
    if shape == "clusters":
        centres = rng.uniform(0, 1000, (max(3, round(cities**0.5 / 2)), 2))
        xy = centres[rng.integers(len(centres), size=cities)] + rng.normal(0, 25, (cities, 2))
    if shape == "most cities empty":
        places = rng.choice(rng.choice(places, max(2, cities // 10)), len(places))
    profits, weights = rng.integers(1, 1000, (2, len(places)))
    capacity = round(weights.sum() * rng.uniform(0.1, 0.7))
    rent = profits.sum() * capacity / weights.sum() / (2500 * cities**0.5)
    if shape == "one rich city":
        rich = rng.choice(len(places), len(places) // 3, replace=False)
        places[rich], profits[rich] = rng.integers(1, cities), 2 * profits[rich]
    if "heavy" in shape:
        count = 1 if shape == "one heavy item" else 4
        heavy = rng.choice(len(places), count, replace=False)
        weights[heavy] = capacity * rng.uniform(0.6, 1, count) / count**0.5
        profits[heavy] = weights[heavy] * rng.uniform(1.5, 4, count)
    return ttpkit.Instance(
        coordinates=np.round(10 * xy),
        profits=profits,
        weights=weights,
        item_cities=places,
        capacity=capacity,
        renting_ratio=rent / 10 * {"high rent": 20, "low rent": 0.02}.get(shape, 1),
        name=f"{shape}, {cities} cities, seed {seed}",
    )


def valuable_last(instance: ttpkit.Instance) -> float:
    """Return the best objective of a short tour, either way round, with the one to four cities of
    the greatest profit moved to its end."""
    tour = np.asarray(ttpkit.tour(instance, seed=0))
    worth = np.bincount(instance.item_cities, instance.profits, instance.n_cities)
    values = []
    for way in (tour, np.roll(tour[::-1], 1)):
        for count in range(1, 5):
            late = np.isin(way, np.argsort(-worth)[:count])
            moved = np.concatenate((way[~late], way[late]))
            values.append(ttpkit.pack(instance, moved, "exact", seconds=0.5).objective)
    return max(values)
