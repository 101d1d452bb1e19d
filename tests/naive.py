"""Slow, obvious versions of the fast code, and small random instances to compare them on."""

import itertools
import math

import numpy as np

from ttpkit import Instance, Scenarios, TailBound
from ttpkit.control.budget import make_meter
from ttpkit.model.solution import from_home

NEVER = make_meter()


def random_instance(seed, n=7, m=9, **changes):
    rng = np.random.default_rng(seed)
    weights = rng.integers(1, 40, m)
    fields = {
        "coordinates": rng.integers(0, 60, (n, 2)),
        "profits": rng.integers(1, 100, m),
        "weights": weights,
        "item_cities": rng.integers(1, n, m),
        "capacity": max(1, int(weights.sum() * rng.uniform(0.2, 0.9))),
        "renting_ratio": rng.uniform(0.1, 1) * (m + 1) / (9 * math.sqrt(n / 7)),
    }
    return Instance(**fields | changes)


def odd_instance(seed, least=2):
    """A tiny instance with some of: equal coordinates, items at the start, real or no weights,
    profits that follow the weights, no rent or much, a thief who all but stops."""
    rng = np.random.default_rng(seed)
    n, m = rng.integers(least, 8), rng.integers(0, 10)
    weights = (rng.uniform(0, 40, m), rng.integers(0, 5, m) * 8, rng.integers(1, 40, m))[seed % 3]
    places = (rng.uniform(0, 60, (n, 2)), rng.integers(0, 3, (n, 2)) * 20, rng.random((n, 2)) * 3)
    return Instance(
        coordinates=places[rng.choice(3, p=(0.6, 0.2, 0.2))],
        profits=weights + 10 if rng.random() < 0.3 else rng.uniform(0, 100, m),
        weights=weights,
        item_cities=rng.integers(0, n, m),
        capacity=weights[rng.random(m) < 0.6].sum() * rng.choice((1, 1, 0.7, 3)),
        renting_ratio=rng.choice((0, 1e-4, 0.1, 0.3, 0.3, 1, 20)),
        min_speed=rng.choice((0.1, 0.1, 1e-3, 1)),
        edge_weight_type=rng.choice(("CEIL_2D", "EUC_2D", "EXACT_2D")).item(),
    )


def awkward_instances():
    """The corners of the input space, by name."""
    return {
        "two cities": random_instance(1, 2, 3),
        "three cities": random_instance(2, 3, 4),
        "no items": random_instance(3, 12, 0),
        "one item": random_instance(3, 9, 1),
        "no rent": random_instance(4, 14, 20, renting_ratio=0),
        "one point": random_instance(5, 15, 10, coordinates=np.ones((15, 2))),
        "a line": random_instance(6, 20, 10, coordinates=[(k // 2, 0) for k in range(20)]),
        "all in one city": random_instance(7, 12, 30, item_cities=np.full(30, 4)),
        "items at the start": random_instance(8, 12, 6, item_cities=[0, 0, 1, 2, 0, 5]),
        "nothing fits": random_instance(9, 12, 6, capacity=0.5),
        "weightless": random_instance(10, 12, 4, weights=[0, 0, 3, 0], profits=[5, 0, 0, 1]),
        "fractions": random_instance(11, 13, 5, weights=[0.1, 0.2, 0.3, 0.4, 0.7], capacity=0.6),
        "one speed": random_instance(12, 13, 9, min_speed=2, max_speed=2),
        "nearest": random_instance(13, 13, 9, edge_weight_type="EUC_2D"),
        "no capacity": random_instance(14, 12, 4, weights=[0, 2, 3, 0], capacity=0),
        "unrounded": random_instance(
            15,
            14,
            9,
            coordinates=np.random.default_rng(0).random((14, 2)),
            renting_ratio=50,
            edge_weight_type="EXACT_2D",
        ),
    }


def random_tour(seed, n):
    return from_home(np.random.default_rng(seed).permutation(n))


def rules(instance, seed=0):
    weights = instance.weights * np.random.default_rng(seed).uniform(
        0.6, 1.5, (3, instance.n_items)
    )
    scenarios = [
        Scenarios(weights, [0.5, 0.3, 0.2], 0.7, o) for o in ("forbid", "conditional", "literal")
    ]
    return [None, TailBound(0.9, 3), TailBound(0.999, 2), *scenarios]


def distance(instance, a, b):
    (x, y), (u, v) = instance.coordinates[a], instance.coordinates[b]
    exact = math.sqrt((x - u) ** 2 + (y - v) ** 2)
    if instance.edge_weight_type == "EXACT_2D":
        return exact
    return math.ceil(exact) if instance.edge_weight_type == "CEIL_2D" else int(exact + 0.5)


def travel_time(instance, tour, picked, weights):
    time, load, taken = 0, 0, [0] * instance.n_cities
    for w, c, p in zip(weights, instance.item_cities, picked, strict=True):
        if p:
            taken[c] += w
    for i, city in enumerate(tour):
        load += taken[city]
        speed = instance.max_speed - (instance.max_speed - instance.min_speed) * load / (
            instance.capacity or 1
        )
        time += distance(instance, city, tour[(i + 1) % len(tour)]) / speed
    return time


def objective(instance, tour, picked, rule=None):
    """Return the objective, or minus infinity if the packing does not fit."""
    picked = np.asarray(picked, bool)
    profit, limit = instance.profits[picked].sum(), instance.capacity + 1e-9
    if isinstance(rule, Scenarios):
        fit = [
            (p, w)
            for p, w in zip(rule.probabilities, rule.weights, strict=True)
            if w[picked].sum() <= limit
        ]
        chance = sum(p for p, _ in fit)
        if chance < (1 if rule.overflow == "forbid" else rule.alpha) - 1e-9:
            return -math.inf
        time = sum(p * travel_time(instance, tour, picked, w) for p, w in fit)
        return profit - instance.renting_ratio * time / (
            chance if rule.overflow == "conditional" else 1
        )
    if instance.weights[picked].sum() + reserve(rule, picked.sum()) > limit:
        return -math.inf
    return profit - instance.renting_ratio * travel_time(instance, tour, picked, instance.weights)


def reserve(rule, count):
    if rule is None:
        return 0
    if rule.alpha < 0.95:
        return math.sqrt(rule.alpha / (1 - rule.alpha) * count * rule.delta**2 / 3)
    return rule.delta * math.sqrt(2 * count * math.log(1 / (1 - rule.alpha)))


def packings(instance):
    return np.array(list(itertools.product((False, True), repeat=instance.n_items)), bool)


def all_values(instance, tour):
    """Return the weight and the objective of every packing that fits."""
    every = packings(instance)
    every = every[every @ instance.weights <= instance.capacity + 1e-9]
    aboard = np.argsort(tour)[instance.item_cities][:, None] <= np.arange(len(tour))
    loads = (every * instance.weights) @ aboard
    share = loads / (instance.capacity or 1)
    speeds = instance.max_speed - (instance.max_speed - instance.min_speed) * share
    legs = [distance(instance, a, b) for a, b in zip(tour, np.roll(tour, -1), strict=True)]
    return loads[:, -1], every @ instance.profits - instance.renting_ratio * (legs / speeds).sum(
        axis=1
    )


def tours(n):
    return [np.array((0, *rest)) for rest in itertools.permutations(range(1, n))]


def optimum(instance):
    """Try every packing that fits on every tour."""
    cities, every = range(instance.n_cities), np.array(tours(instance.n_cities))
    distances = np.array([[distance(instance, a, b) for b in cities] for a in cities])
    legs, values = distances[every, np.roll(every, -1, axis=1)], []
    for picked in packings(instance):
        if picked @ instance.weights <= instance.capacity + 1e-9:
            taken = np.bincount(instance.item_cities, picked * instance.weights, len(cities))
            share = taken[every].cumsum(axis=1) / (instance.capacity or 1)
            speeds = instance.max_speed - (instance.max_speed - instance.min_speed) * share
            time = (legs / speeds).sum(axis=1).min()
            values.append(picked @ instance.profits - instance.renting_ratio * time)
    return max(values)


def pareto(points):
    """Return the distinct points that none beats with a lower first and a higher second."""
    points = {tuple(point) for point in points}
    return sorted(
        p for p in points if not any(q != p and q[0] <= p[0] and q[1] >= p[1] for q in points)
    )


def area(points, nadir):
    total, level = 0, nadir[1]
    for x, y in sorted(map(tuple, points)):
        if x < nadir[0] and y > level:
            total, level = total + (nadir[0] - x) * (y - level), y
    return total


def linkern_tours(data, base):
    return [from_home(row) for row in np.loadtxt(data / "linkern-tours" / f"{base}.txt", int) - 1]
