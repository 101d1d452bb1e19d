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
            pack_by_rewards(problem, trip, scoring, rewards.astype(np.int8), naive.NEVER, False)
            assert (
                trip.picked.tolist()
                == algorithm_1(instance, tour, rewards, rule, return_leg).tolist()
            )


@pytest.mark.parametrize(("rent", "share"), [(0, 0.3), (0.05, 0.5), (0.1, 1.0), (0.3, 0.8)])
def test_light_items_with_ties_are_packed_as_in_the_papers_algorithm(rent, share):
    """These leave most gains in no doubt, and most scores under a ceiling."""
    rng, n, m = np.random.default_rng(0), 6, 45
    weights = rng.integers(1, 5, m)
    instance = ttpkit.Instance(
        coordinates=rng.integers(0, 100, (n, 2)),
        profits=rng.integers(1, 6, m),
        weights=weights,
        item_cities=rng.integers(0, n, m),
        capacity=share * weights.sum(),
        renting_ratio=rent,
    )
    for k in range(3, 8):
        rule = TailBound(0.9, 1) if k > 5 else None
        found = ttpkit.pack(instance, range(n), f"r{k}", rule=rule).picked
        assert found.tolist() == algorithm_1(instance, np.arange(n), [k] * m, rule, False).tolist()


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


def as_function(k):
    """Return the formula of r1 to r7, as a user would write it."""

    def reward(items):
        p, w, d, instance = items.profit, items.weight, items.distance, items.instance
        if k == 1:
            return p / (w * d)
        nu = (instance.max_speed - instance.min_speed) / instance.capacity
        speed = instance.max_speed - nu * (items.load if k > 3 else 0)
        w = w + items.extra_weight if k > 5 else w
        gain = p - instance.renting_ratio * (d / (speed - nu * w) - d / speed)
        return gain / w if k % 2 else gain

    return reward


@pytest.mark.parametrize("k", range(1, 8))
def test_each_reward_equals_its_formula_as_a_function(k):
    for seed in range(6):
        instance, tour = naive.random_instance(seed, 30, 60), naive.random_tour(seed, 30)
        for rule in (None, TailBound(0.9, 3), TailBound(0.999, 3)):
            options = {"rule": rule, "parameters": {"return_leg": seed % 2 == 1}}
            own = ttpkit.pack(instance, tour, ttpkit.by_reward(as_function(k)), **options)
            assert own.solution == ttpkit.pack(instance, tour, f"r{k}", **options).solution


@pytest.mark.parametrize(
    ("name", "numbers", "mix"), [("hh3", (4, 5), "hh1"), ("hh6", (1, 6, 7), None)]
)
def test_a_mix_with_functions_takes_the_course_of_the_built_in_one(name, numbers, mix):
    packer = ttpkit.by_reward(list(map(as_function, numbers)), mix)
    for seed in range(3):
        given = (naive.random_instance(seed, 30, 60), naive.random_tour(seed, 30))
        options = {"rule": TailBound(0.9, 3), "iterations": 30, "seed": seed}
        own, usual = (ttpkit.pack(*given, one, **options) for one in (packer, name))
        assert own.solution == usual.solution
        assert own.trace[:, 1].tolist() == usual.trace[:, 1].tolist()


SMALL = (naive.random_instance(0, 30, 60), naive.random_tour(0, 30))


@pytest.mark.parametrize(
    ("reads", "rule", "once"),
    [
        ("distance", TailBound(0.9, 3), True),
        ("extra_weight", None, True),
        ("extra_weight", TailBound(0.9, 3), False),
        ("load", None, False),
    ],
)
def test_a_reward_is_called_again_only_if_what_it_reads_changes(reads, rule, once):
    calls = []

    def reward(items):
        calls.append(getattr(items, reads))
        return items.profit

    picks = ttpkit.pack(*SMALL, ttpkit.by_reward(reward), rule=rule).picked.sum()
    assert picks > 1 and len(calls) == (1 if once else picks + 2)


def test_a_reward_may_overwrite_its_arrays():
    def careless(items):
        scores = as_function(5)(items)
        for array in (items.profit, items.weight, items.distance, items.load):
            array[:] = -1
        return scores

    own = ttpkit.pack(*SMALL, ttpkit.by_reward(careless))
    assert own.checksum == ttpkit.pack(*SMALL, "r5").checksum


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        (lambda items: None, "must return a number for each of 60 items, not None"),
        (lambda items: 1.0, r"must return .* not float64 of shape \(\)"),
        (lambda items: items.profit[:, None], r"must return .* shape \(60, 1\)"),
        (lambda items: items.profit * 1j, "must return .* not complex"),
        (lambda items: np.sqrt(-items.load), "gave NaN for item"),
        (lambda items: items.profits, "raised AttributeError: .*'profits'"),
    ],
)
def test_a_faulty_reward_is_named(formula, cause):
    def mine(items):
        return formula(items)

    with pytest.raises(ttpkit.InputError, match=f"the reward mine {cause}"):
        ttpkit.pack(*SMALL, ttpkit.by_reward(mine))


def test_a_reward_is_refused_where_it_has_no_meaning():
    packer, instance = ttpkit.by_reward(as_function(3)), SMALL[0]
    with pytest.raises(ttpkit.InputError, match="a reward is for `pack`"):
        ttpkit.solve(instance, packer, iterations=1)
    with pytest.raises(ttpkit.InputError, match="a fixed capacity or a TailBound"):
        ttpkit.pack(*SMALL, packer, rule=ttpkit.Scenarios([instance.weights], [1]))
    with pytest.raises(ttpkit.InputError, match="unknown mix 'hh7'"):
        ttpkit.by_reward(as_function(3), "hh7")
    with pytest.raises(ttpkit.InputError, match="a reward is a function"):
        ttpkit.by_reward("r3")
