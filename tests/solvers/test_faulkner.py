"""S5 and C5 against slow versions of what Faulkner et al.'s program does."""

import math

import naive
import numpy as np
import pytest

import ttpkit
from ttpkit.model.problem import make_problem
from ttpkit.model.trip import make_trip, value
from ttpkit.packing.pack import pack_iteratively


def plain_pack(objective, order):
    m = len(order)
    step = m // 100 if m >= 200 else None
    picked, kept, best, place, resume = np.zeros(m, bool), None, -math.inf, -1, None
    for _ in range(m):
        place += 1
        trial = picked | (np.arange(m) == order[place])
        if (found := objective(trial)) == -math.inf:
            continue
        picked = trial
        if step and place % step:
            continue
        if found >= best:
            kept, best, resume = trial, found, place
            continue
        picked = kept
        if step:
            place, step = resume, math.ceil(step / 2)
        if step == 1:
            break
    return picked


def plain_pack_iteratively(instance, tour, rule):
    stops, weights = list(tour), make_problem(instance, rule).rule.weights.mean(axis=0)
    legs = [math.dist(*instance.coordinates[stops[i : i + 2]]) for i in range(len(stops) - 1)]
    to_go = np.array([sum(legs[stops.index(city) :]) for city in instance.item_cities])

    def objective(picked):
        return naive.objective(instance, tour, picked, rule)

    def packed(exponent):
        with np.errstate(divide="ignore"):
            scores = (instance.profits / weights) ** exponent / to_go
        return plain_pack(objective, np.argsort(-scores, stable=True))

    exponent, spread = 5, 2.5
    for moves in range(20):
        packings = [packed(exponent + side * spread) for side in (0, 1, -1)]
        values = np.array([objective(one) for one in packings])
        if moves and (abs(values - values[0]) <= 0.1).all():
            break
        exponent, spread = exponent + (0, 1, -1)[values.argmax()] * spread, spread / 2
    return packings[0]


@pytest.mark.parametrize(
    ("seed", "items", "rent"), [(0, 24, 0.3), (1, 24, 3), (2, 199, 3), (3, 200, 3), (4, 510, 9)]
)
def test_pack_iterative_equals_a_plain_version(seed, items, rent):
    instance = naive.random_instance(seed, 12, items, renting_ratio=rent)
    tour = naive.random_tour(seed, 12)
    for rule in naive.rules(instance, seed) if items < 100 else [None]:
        problem = make_problem(instance, rule)
        trip = make_trip(problem, tour)
        pack_iteratively(problem, trip, naive.NEVER)
        assert trip.picked.tolist() == plain_pack_iteratively(instance, tour, rule).tolist()
        assert value(trip) == pytest.approx(naive.objective(instance, tour, trip.picked, rule))


def plain_pass(instance, tour, picked):
    def objective(tour, picked):
        return round(naive.objective(instance, tour, picked), 7)

    items = [item for city in tour for item in np.flatnonzero(instance.item_cities == city)]
    for item in reversed(items[1:]):
        flipped = picked ^ (np.arange(len(picked)) == item)
        picked = max(picked, flipped, key=lambda one: objective(tour, one))
    for i in range(len(tour) - 1, 1, -1):
        rest = tour[:i] + tour[i + 1 :]
        options = [[*rest[:j], tour[i], *rest[j:]] for j in range(i, len(tour))]
        tour = max(options, key=lambda one: objective(one, picked))
    return tour, picked


def on_tour(monkeypatch, instance, tour):
    """Give the runs on an instance this tour. The warm-up has an instance of its own."""

    def tours(search):
        n = search.instance.n_cities
        yield tour if n == instance.n_cities else np.arange(n)

    monkeypatch.setattr("ttpkit.solvers.s5.fresh_tours", tours)


@pytest.mark.parametrize("seed", range(6))
def test_c5_flips_from_the_back_and_repeats_unless_told(seed, monkeypatch):
    instance, first = naive.random_instance(seed, 13, 30), naive.random_tour(seed, 13)
    on_tour(monkeypatch, instance, first)
    states = [(first.tolist(), plain_pack_iteratively(instance, first, None))]
    while len(states) < 2 or str(states[-1]) != str(states[-2]):
        states.append(plain_pass(instance, *states[-1]))
    for parameters, (tour, picked) in (({"passes": 1}, states[1]), ({}, states[-1])):
        found = ttpkit.solve(instance, "c5", iterations=1, parameters=parameters).solution
        assert (found.tour.tolist(), found.picked.tolist()) == (tour, picked.tolist())


def test_s5_packs_nothing_if_its_first_item_loses():
    instance = naive.random_instance(0, 9, 16, renting_ratio=1e6)
    assert not ttpkit.solve(instance, "s5", iterations=1).solution.picked.any()
