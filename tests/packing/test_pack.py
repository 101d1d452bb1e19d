import naive
import numpy as np
import pytest
from scipy.integrate import quad

import ttpkit
from ttpkit.arrays import ranking
from ttpkit.model.problem import make_problem
from ttpkit.model.trip import distance_to_go, make_trip, value
from ttpkit.packing.insertion import FAULTY, WORST, drop_worst_item, gains_alone, insert_items
from ttpkit.packing.pack import pack, pack_iteratively
from ttpkit.solvers.rws import pack_as_coded, pack_as_printed


def plain_pack(instance, tour, rule, order, step):
    def worth(picked):
        return naive.objective(instance, tour, picked, rule)

    kept, done = np.zeros(len(order), bool), 0
    trial, k = kept.copy(), 0
    while k < len(order) and step:
        trial[order[k]] = True
        trial[order[k]] = worth(trial) > -np.inf
        k += 1
        if k % step == 0 and (trial != kept).any():
            if worth(trial) > worth(kept):
                kept, done = trial.copy(), k
            else:
                trial, k, step = kept.copy(), done, step // 2
    return kept


@pytest.mark.parametrize("step", [1, 3, 7, 8])
@pytest.mark.parametrize("seed", range(5))
def test_pack_equals_a_plain_version(seed, step):
    instance, tour = naive.random_instance(seed, 8, 24), naive.random_tour(seed, 8)
    scores = instance.profits / instance.weights + np.arange(24) * 1e-3
    for rule in naive.rules(instance, seed):
        problem = make_problem(instance, rule)
        trip = make_trip(problem, tour)
        pack(problem, trip, ranking(scores), step, naive.NEVER)
        assert (
            trip.picked.tolist()
            == plain_pack(instance, tour, rule, np.argsort(-scores), step).tolist()
        )
        assert value(trip) == pytest.approx(naive.objective(instance, tour, trip.picked, rule))


@pytest.mark.parametrize(
    ("name", "scenarios", "overflow", "best", "within"),
    [
        ("eil51_n50_uncorr_01", "A", "forbid", 2120.35, 0.005),
        ("eil51_n50_uncorr_01", "A", "conditional", 2165.82, 0.005),
        ("eil51_n50_uncorr_01", "A", "literal", 3140.05, 0.005),
        ("eil51_n50_uncorr_01", "B", "forbid", 1973.67, 0.005),
        ("eil51_n50_uncorr_01", "C", "forbid", 2269.16, 0.005),
        ("eil51_n50_bounded-strongly-corr_01", "B", "forbid", 3613.85, 0.005),
        ("pr152_n151_bounded-strongly-corr_01", "A", "forbid", 10126.13, 0.005),
        ("pr152_n151_bounded-strongly-corr_01", "B", "forbid", 10044.75, 0.005),
        ("pr152_n151_uncorr_01", "A", "forbid", 4727.69, 0.2),
        ("pr152_n151_uncorr_01", "B", "forbid", 4410.60, 0.2),
        ("pr152_n151_uncorr_01", "C", "forbid", 5098.03, 0.2),
    ],
)
def test_the_known_values_of_s5_under_scenarios(data, name, scenarios, overflow, best, within):
    instance = ttpkit.load_instance(name)
    problem = make_problem(instance, ttpkit.load_scenarios(instance, scenarios, overflow=overflow))
    trips = [make_trip(problem, tour) for tour in naive.linkern_tours(data, name.split("_")[0])]
    for trip in trips:
        pack_iteratively(problem, trip, naive.NEVER)
    assert max(map(value, trips)) == pytest.approx(best, abs=within)


@pytest.mark.parametrize("seed", range(8))
def test_the_insertion_heuristic_equals_one_that_integrates_the_delay(seed):
    instance = naive.random_instance(seed, 10, 30)
    problem = make_problem(instance)
    trip = make_trip(problem, naive.random_tour(seed, 10))
    d, length = distance_to_go(trip)[instance.item_cities], trip.leg.sum()
    p, w, rent, nu = (
        instance.profits,
        instance.weights,
        instance.renting_ratio,
        0.9 / instance.capacity,
    )
    picked = np.zeros(30, bool)

    def slower(load, item):
        return 1 / (1 - nu * (load + w[item])) - 1 / (1 - nu * load)

    for item in np.argsort(
        [-(p[j] - rent * d[j] * slower(0, j)) / w[j] for j in range(30)], stable=True
    ):
        load = w[picked].sum()
        if load + w[item] <= instance.capacity:
            even = quad(
                lambda s, j=item, x=load: slower(x * s / length, j), length - d[item], length
            )[0]
            picked[item] = p[item] > rent * min(d[item] * slower(load, item), even)
    insert_items(problem, trip)
    assert trip.picked.tolist() == picked.tolist()


@pytest.mark.parametrize("estimate", [WORST, FAULTY])
@pytest.mark.parametrize("seed", range(4))
def test_the_other_estimates_of_the_insertion_heuristic(seed, estimate):
    instance = naive.random_instance(seed, 6, 90, renting_ratio=1.5, capacity=3000)
    problem, picked = make_problem(instance), np.zeros(90, bool)
    trip = make_trip(problem, naive.random_tour(seed, 6))
    to_go, length = distance_to_go(trip)[problem.city], trip.leg.sum()
    p, w, nu = instance.profits, instance.weights, problem.slowdown
    for item in np.argsort(-gains_alone(problem, to_go) / w, stable=True):
        load = w[picked].sum()

        def slower(speed, item=item):
            return 1 / (speed - nu * w[item]) - 1 / speed

        if load + w[item] <= instance.capacity:
            last, rise = instance.max_speed - nu * load, load // length
            delay = to_go[item] * slower(last)
            if estimate == FAULTY and rise:
                limits = (length - to_go[item], length)
                delay = quad(lambda s, last=last, rise=rise: slower(last + rise * s), *limits)[0]
            picked[item] = p[item] > instance.renting_ratio * delay
    insert_items(problem, trip, estimate=estimate)
    assert trip.picked.tolist() == picked.tolist()
    assert w[picked].sum() > length  # Below that, the faulty estimate plays no part.


@pytest.mark.parametrize(("rent", "drops"), [(0.0, 0), (1.0, 1), (20.0, 1)])
@pytest.mark.parametrize("seed", range(5))
def test_the_last_step_drops_the_one_item_whose_removal_gains_most(seed, rent, drops):
    instance = naive.random_instance(seed, 10, 30, renting_ratio=rent)
    tour, picked = naive.random_tour(seed, 10), np.cumsum(instance.weights) <= instance.capacity
    choices = [picked, *(picked & (np.arange(30) != item) for item in np.flatnonzero(picked))]
    best = max(choices, key=lambda one: naive.objective(instance, tour, one))
    problem = make_problem(instance)
    drop_worst_item(problem, trip := make_trip(problem, tour, picked), naive.NEVER)
    assert trip.picked.tolist() == best.tolist() and picked.sum() - best.sum() == drops
    assert value(trip) == pytest.approx(naive.objective(instance, tour, best))


@pytest.mark.parametrize(("items", "left"), [(100_000, 0), (100_001, 1)])
def test_the_last_step_is_skipped_on_very_many_items(items, left):
    problem = make_problem(naive.random_instance(0, 5, items, renting_ratio=1e12))
    trip = make_trip(problem, naive.random_tour(0, 5), np.arange(items) == 0)
    drop_worst_item(problem, trip, naive.NEVER)
    assert trip.picked.sum() == left


def test_the_printed_reverse_pass_picks_only_above_its_threshold():
    instance = naive.random_instance(0, 30, 90, renting_ratio=0.05)
    problem, tour, counts = make_problem(instance), naive.random_tour(0, 30), []
    for beta in (1.0, 0.2, 0.0):
        trip = make_trip(problem, tour)
        pack_as_printed(problem, trip, 1.5, beta, naive.NEVER)
        scores = (
            instance.profits / instance.weights**1.5 / distance_to_go(trip)[instance.item_cities]
        )
        assert (scores[trip.picked] > scores.mean() + beta * (scores.max() - scores.mean())).all()
        counts.append(trip.picked.sum())
    assert 0 == counts[0] < counts[1] < counts[2]


@pytest.mark.parametrize("beta", [0, 0.2, 1])
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("faulty", [False, True])
def test_the_coded_reverse_pass_is_the_plain_one(seed, beta, faulty):
    instance, tour = (
        naive.random_instance(seed, 30, 90, renting_ratio=2),
        naive.random_tour(seed, 30),
    )
    problem = make_problem(instance)
    trip, empty = make_trip(problem, tour), naive.objective(instance, tour, np.zeros(90))
    gains = [naive.objective(instance, tour, one) - empty for one in np.eye(90)]
    scores = np.array(gains) / instance.weights**1.5
    mean = scores[scores > 0].mean()
    room, expected = (scores > mean).mean() * instance.capacity, np.zeros(90, bool)
    read = sorted(scores, reverse=True) if faulty else scores
    for city in tour[::-1]:
        for item in sorted(np.flatnonzero(instance.item_cities == city), key=lambda k: -read[k]):
            above = read[item] > mean + beta * (scores.max() - mean) + 1e-9
            if above and instance.weights[item] <= room:
                expected[item], room = True, room - instance.weights[item]
    alone = gains_alone(problem, distance_to_go(trip)[problem.city])
    found = pack_as_coded(problem, trip, alone, 1.5, beta, faulty)
    assert (trip.picked.tolist(), expected.any()) == (expected.tolist(), beta < 1)
    np.testing.assert_allclose(found, scores, atol=1e-9)
