import naive
import numpy as np
import pytest

import ttpkit
from ttpkit import TailBound
from ttpkit.model.problem import make_problem
from ttpkit.model.trip import make_trip
from ttpkit.packing.rewards import make_scoring, pack_by_rewards


def algorithm_1(instance, tour, rewards, rule, return_leg):
    """Score everything and sort after each pick, and evaluate every attempt in full."""
    place, picked = np.argsort(tour)[instance.item_cities], np.zeros(instance.n_items, bool)
    legs = [naive.distance(instance, a, b) for a, b in zip(tour, np.roll(tour, -1), strict=True)]
    nu = 0.9 / instance.capacity

    def score(item, reward):
        p, w = instance.profits[item], instance.weights[item]
        d = np.float64(sum(legs[place[item] : None if return_leg else -1]))
        later = instance.weights[picked & (place >= place[item])].sum() * (reward > 3)
        if reward > 5:
            w += naive.reserve(rule, picked.sum() + 1) - naive.reserve(rule, picked.sum())
        with np.errstate(divide="ignore", invalid="ignore"):
            gain = p - instance.renting_ratio * (d / (1 - nu * (later + w)) - d / (1 - nu * later))
            return p / (w * d) if reward == 1 else gain / w if reward % 2 else gain

    while not picked.all():
        reward = rewards[picked.sum()]
        for item in sorted(np.flatnonzero(~picked), key=lambda j: -score(j, reward)):
            more = picked | (np.arange(len(picked)) == item)
            if naive.objective(instance, tour, more, rule) >= naive.objective(
                instance, tour, picked, rule
            ):
                picked = more
                break
        else:
            break
    return picked


@pytest.mark.parametrize("return_leg", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_pack_equals_the_papers_algorithm(seed, return_leg):
    instance, tour = naive.random_instance(seed, 9, 16), naive.random_tour(seed, 9)
    mixed = np.random.default_rng(seed).integers(1, 8, 16)
    for rule in naive.rules(instance)[:3]:
        problem = make_problem(instance, rule)
        trip = make_trip(problem, tour)
        scoring = make_scoring(problem, trip, return_leg)
        for rewards in [*(np.full(16, r) for r in range(1, 8)), mixed]:
            pack_by_rewards(problem, trip, scoring, rewards.astype(np.int8), naive.NEVER)
            assert (
                trip.picked.tolist()
                == algorithm_1(instance, tour, rewards, rule, return_leg).tolist()
            )


@pytest.mark.parametrize(
    ("kind", "values"),
    [
        ("uncorr", (90115, 165486, 89150, 164414, 88872, 163259, 165552)),
        ("bounded-strongly-corr", (99425, 144219, 99033, 143381, 97840, 142551, 144426)),
    ],
)
def test_the_published_values_on_dsj1000_hold_on_any_tour(data, kind, values):
    instance, tour = ttpkit.load_instance(f"dsj1000_n999_{kind}_01"), naive.random_tour(0, 1000)
    cases = [("r2 r4", None), ("r3 r5", None)]
    cases += [(r, TailBound(alpha, 20)) for alpha in (0.9, 0.999) for r in ("r6", "r7")]
    for (names, rule), expected in zip([*cases, ("exact", None)], values, strict=True):
        for name in names.split():
            assert ttpkit.pack(instance, tour, name, rule=rule).objective == expected


@pytest.mark.parametrize(
    ("name", "mean"), [("r1", 8038.9), ("r2", 4334.6), ("r3", 8714.8), ("r5", 10366.2)]
)
def test_the_published_means_on_linkerns_tours(data, name, mean):
    instance = ttpkit.load_instance("pr152_n151_bounded-strongly-corr_01")
    found = [
        ttpkit.pack(instance, tour, name).objective for tour in naive.linkern_tours(data, "pr152")
    ]
    assert np.mean(found) == pytest.approx(mean, abs=0.05)


@pytest.mark.parametrize(
    ("name", "starts"),
    [("hh1", "1"), ("hh2", "123"), ("hh3", "1"), ("hh4", "12345"), ("hh5", "1"), ("hh6", "167")],
)
def test_a_hyper_heuristic_improves_on_its_start(name, starts):
    gains = []
    for seed in range(6):
        instance, tour = naive.random_instance(seed, 30, 60), naive.random_tour(seed, 30)
        rule = TailBound(0.9, 3) if name > "hh4" else None
        start = max(ttpkit.pack(instance, tour, f"r{k}", rule=rule).objective for k in starts)
        gains.append(ttpkit.pack(instance, tour, name, rule=rule, iterations=200).objective - start)
    assert min(gains) >= -1e-9
    assert max(gains) > 0.1


def test_the_mutation_rate_is_a_parameter():
    instance = "eil51_n50_bounded-strongly-corr_01"
    tour = ttpkit.tour(instance, iterations=20)

    def value(name, **parameters):
        return ttpkit.pack(instance, tour, name, iterations=30, parameters=parameters).objective

    assert value("r1") == value("hh3", mutation_rate=0) < value("hh3")
    assert value("hh3") == value("hh3", mutation_rate=0.1)
    with pytest.raises(ttpkit.InputError, match="mutation_rate must be from 0 to 1"):
        value("hh3", mutation_rate=2)
