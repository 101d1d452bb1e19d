"""The steps of NDS-BRKGA, against slow and obvious versions of its authors'."""

import itertools

import naive
import numpy as np
import pytest

import ttpkit
from ttpkit.catalogue.tables import rows
from ttpkit.control.budget import Budget
from ttpkit.model.front import front_faults
from ttpkit.model.solution import backwards
from ttpkit.search.front import FrontSearch
from ttpkit.solvers import ndsbrkga
from ttpkit.solvers.ndsbrkga import _Population, _survival_order, _unbeaten
from ttpkit.studies.counts import fitted


def population(instance, size, seed=0):
    search = FrontSearch(instance, np.random.default_rng(seed), Budget(iterations=1), None, None)
    members = _Population(search, size)
    members.randomise(np.arange(size))
    return members


def picked_in(members, records):
    return np.unpackbits(records["bits"], axis=-1, count=members.m).astype(bool)


def decode(instance, keys, picked, share):
    dropped = (instance.n_cities - 1).bit_length() if instance.n_cities <= 8192 else 0
    tour = sorted(range(instance.n_cities), key=lambda city: keys[city] >> dropped)
    picked = picked.copy()
    if instance.weights[picked].sum() > instance.capacity:
        for city in filter(set(instance.item_cities).__contains__, tour):
            if instance.weights[picked].sum() > share * instance.capacity:
                picked[instance.item_cities == city] = False
    time = naive.travel_time(instance, tour, picked, instance.weights)
    return tour, picked, (time, instance.profits[picked].sum())


@pytest.mark.parametrize(
    ("n", "m"), [(2, 3), (9, 0), (8, 64), (13, 65), (20, 200), (1024, 70), (8192, 9), (8193, 9)]
)
def test_a_member_is_sorted_repaired_and_timed_as_the_slow_version_does(n, m):
    instance, rng = naive.random_instance(n, n, m), np.random.default_rng(m)
    members = population(instance, 8)
    records, shares = members.records, rng.random(8)
    picked = rng.random((8, m)) < np.linspace(0, 1, 8)[:, None]
    records["bits"][:, : (m + 7) // 8] = np.packbits(picked, axis=1)
    records["keys"][:, -1] = records["keys"][:, n // 2]
    members.decoded(records, shares)
    for k, record in enumerate(records):
        tour, repaired, point = decode(instance, record["keys"], picked[k], shares[k])
        assert members.tours(records[k : k + 1]).tolist() == [tour]
        assert picked_in(members, record).tolist() == repaired.tolist()
        assert record["point"] == pytest.approx(point, rel=1e-12)


def layers_of(points):
    """Peel off the non-dominated points. Repeats of the first layer's come last."""
    left, layers = list(range(len(points))), []
    while left:
        costs = points[left] * (1, -1)
        beaten = [((costs <= own).all(axis=1) & (costs < own).any(axis=1)).any() for own in costs]
        layers.append([k for k, lost in zip(left, beaten, strict=True) if not lost])
        left = [k for k in left if k not in layers[-1]]
    firsts = {tuple(points[k]): k for k in reversed(layers[0])}.values()
    layers = [firsts, *layers[1:], set(layers[0]) - set(firsts)]
    return [sorted(layer, key=lambda k: (points[k, 0], k)) for layer in layers]


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("offset", [0, 2.0**40])  # Beyond single precision.
def test_low_ranks_survive_and_then_the_least_crowded(seed, offset):
    rng = np.random.default_rng(seed)
    points = rng.integers(0, (6, 30, 1000)[seed % 3], (50, 2)) + offset
    points[:, 1] += points[:, 0] * (seed % 4)
    layers = layers_of(points)
    for survivors in range(1, 51):
        order, front = _survival_order(points, survivors)
        assert (sorted(order), front.tolist()) == (list(range(50)), layers[0])
        alive = set(order[:survivors])
        split = max(k for k, layer in enumerate(layers) if alive & set(layer))
        assert alive >= {k for layer in layers[:split] for k in layer}
        layer = layers[split]
        spans, room = np.maximum(np.ptp(points[layer], axis=0), 1), dict.fromkeys(layer, np.inf)
        for before, k, after in zip(layer, layer[1:], layer[2:], strict=False):
            room[k] = ((points[after] - points[before]) / spans).sum()
        least = min(room[k] for k in layer if k in alive)
        assert all(room[k] <= least + 1e-6 for k in layer if k not in alive)


@pytest.mark.parametrize("seed", range(10))
def test_a_flip_competes_unless_an_earlier_one_beats_it_in_both_objectives(seed):
    points = np.random.default_rng(seed).integers(0, 4 + 3 * seed, (70, 2)).astype(float)
    points[:, 1] += points[:, 0] * (seed % 3)
    kept = np.empty(70, np.bool_)
    _unbeaten(points, np.lexsort(points.T[::-1]), np.full(71, -np.inf), kept)
    assert kept.tolist() == [
        not any(t < time and p > profit for t, p in points[:k])
        for k, (time, profit) in enumerate(points)
    ]


@pytest.mark.parametrize("bias", [0, 0.64, 0.99, 1])
def test_each_key_is_the_elites_with_the_chance_asked_for(bias, monkeypatch):
    monkeypatch.setattr(ndsbrkga, "_KEYS_PER_BLOCK", 2000)
    members = population(naive.random_instance(0, 41, 70, capacity=1e6), 4002)
    elite, other = members.records[:2]
    elite["bits"][:9], other["bits"] = np.packbits(np.ones(70, np.bool_)), 0
    members.breed(np.arange(2, 4002), np.arange(2), 1, bias)
    keys = members.records["keys"][2:, 1:]
    assert ((keys == elite["keys"][1:]) ^ (keys == other["keys"][1:])).all()
    inherited = np.hstack((keys == elite["keys"][1:], picked_in(members, members.records[2:])))
    variance = bias * (1 - bias)
    assert inherited.mean(axis=0) == pytest.approx(bias, abs=5 * (variance / 4000) ** 0.5)
    assert inherited.sum(axis=1).var() == pytest.approx(110 * variance, rel=0.2)


def test_each_part_of_the_knapsack_is_seeded_once_in_its_faster_direction():
    instance = naive.random_instance(2, 12, 15)
    members = population(instance, 300)
    seeds = members.records[: members.seed(300)]
    picked, tours = picked_in(members, seeds), members.tours(seeds)
    assert picked.sum(axis=1).tolist() == [0, *range(len(seeds) - 1)]
    assert tours[0].tolist() == backwards(tours[1]).tolist()
    ratios = [
        (instance.profits / instance.weights)[after ^ before].item()
        for before, after in itertools.pairwise(picked[1:])
    ]
    assert ratios == sorted(ratios, reverse=True)
    for flags, time in zip(picked, seeds["point"][:, 0], strict=True):
        times = (naive.travel_time(instance, tour, flags, instance.weights) for tour in tours[:2])
        assert time == pytest.approx(min(times))


def test_the_local_search_only_moves_keys_and_flips_one_item_of_a_tenth_of_the_elite():
    instance = naive.random_instance(3, 15, 30, capacity=1e4)
    members = population(instance, 30)
    before = members.records.copy()
    members.polish(np.arange(20))
    assert (members.records[20:] == before[20:]).all()
    changed = [record for record in members.records if record not in before]
    origins = {tuple(np.sort(record["keys"])): record for record in before[:20]}
    assert len({tuple(record["keys"]) for record in changed}) == 2
    for record in changed:
        origin, picked = origins[tuple(np.sort(record["keys"]))], picked_in(members, record)
        old = picked_in(members, origin)
        assert (picked != old).sum() <= 1
        assert decode(instance, record["keys"], old, 1)[2][0] < origin["point"][0]
        assert record["point"] == pytest.approx(decode(instance, record["keys"], picked, 1)[2])


@pytest.mark.parametrize("name", naive.awkward_instances())
def test_the_front_is_feasible_and_at_its_points(name, monkeypatch):
    monkeypatch.setattr(ndsbrkga, "_KEYS_PER_BLOCK", 40)
    instance = naive.awkward_instances()[name]
    parameters = {"population": 12, "mutant_share": 0.2, "polish_every": 2}
    front = ttpkit.front(instance, "ndsbrkga", iterations=5, parameters=parameters)
    assert (front.status, front_faults(instance, front)) == ("ok", ([], []))


def test_the_rule_for_the_authors_counts_fits_within_a_factor_of_two():
    table = rows("counts_ndsbrkga")
    ratios = [fitted("ndsbrkga", row["instance"]) / float(row["count"]) for row in table]
    assert 0.5 < min(ratios) <= max(ratios) < 2
