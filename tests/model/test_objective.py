import copy
import math
import pickle
from dataclasses import replace

import naive
import numpy as np
import pytest

import ttpkit
from ttpkit import InputError, Scenarios, Solution, TailBound
from ttpkit.studies.rws.exhibits import PACKINGS, worked_example


@pytest.mark.parametrize("seed", range(20))
def test_every_rule_agrees_with_the_obvious_evaluator(seed):
    instance, tour = naive.random_instance(seed), naive.random_tour(seed, 7)
    for picked in np.random.default_rng(seed).random((8, 9)) < 0.45:
        for rule in naive.rules(instance, seed):
            found = ttpkit.evaluate(instance, Solution(tour, picked), rule)
            value = found.objective if found.feasible else -math.inf
            assert value == pytest.approx(naive.objective(instance, tour, picked, rule))


def test_the_a280_sample(data):
    name = "a280_n279_bounded-strongly-corr_01"
    found = ttpkit.evaluate(data / "samples" / f"{name}.ttp", data / "samples" / f"{name}.solution")
    assert found.objective == pytest.approx(18342.589, abs=5e-4)


def test_the_competition_sample_is_where_its_points_say(data):
    instance = ttpkit.load_instance(data / "samples/test-example-n4.txt")
    front = ttpkit.read_front(data / "samples/MY-TEAM_test-example-n4.x", instance)
    found = [ttpkit.evaluate(instance, solution) for solution in front]
    assert len(found) == 8
    np.testing.assert_allclose([(e.time, e.profit) for e in found], front.points, rtol=1e-14)


def test_the_worked_example_of_the_rws_paper():
    instance = worked_example()
    assert [naive.distance(instance, k, (k + 1) % 5) for k in range(5)] == [1, 5, 3, 1, 1]
    values = [ttpkit.evaluate(instance, Solution(range(5), p)).objective for p in PACKINGS]
    assert values == pytest.approx([0, 2.60], abs=0.005)


@pytest.mark.parametrize(
    ("tour", "picked", "rule", "reason"),
    [
        ([0, 1, 2, 3, 4], [1, 1, 0, 0], None, "weight 12 exceeds the capacity 10"),
        ([0, 1, 2, 3, 4], [1, 0, 0, 0], TailBound(0.9, 1), "reserve 1.732"),
        (
            [0, 1, 2, 3, 4],
            [1, 0, 0, 0],
            Scenarios([[9] * 4, [11] * 4], [0.6, 0.4]),
            "probability 0.6",
        ),
        ([0, 1, 1, 3, 4], [0] * 4, None, "city 2 more than once"),
        ([0, 1, 2, 3], [0] * 4, None, "misses city 5"),
        ([0, 1, 2, 3, 7], [0] * 4, None, "city 8"),
        ([1, 0, 2, 3, 4], [0] * 4, None, "starts at city 2"),
    ],
)
def test_it_says_why_a_solution_is_infeasible(tour, picked, rule, reason):
    found = ttpkit.evaluate(worked_example(), Solution(tour, picked), rule)
    assert not found.feasible
    assert reason in found.reason


def test_probabilities_are_summed_with_a_tolerance():
    rule = Scenarios([[1] * 4, [2] * 4, [99] * 4], [0.7, 0.1, 0.2], alpha=0.8)
    assert 0.7 + 0.1 < 0.8
    assert ttpkit.evaluate(worked_example(), Solution(range(5), [1, 0, 0, 0]), rule).feasible


@pytest.mark.parametrize(
    "changes",
    [
        {"min_speed": 0},
        {"min_speed": 2},
        {"capacity": -1},
        {"renting_ratio": math.nan},
        {"renting_ratio": "1"},
        {"weights": [1, 2, 3, -1]},
        {"profits": [1, 2, 3]},
        {"item_cities": [1, 2, 3, 5]},
        {"item_cities": [1, 2, 3, 3.5]},
        {"coordinates": [(0, math.inf)] * 5},
        {"coordinates": [0] * 5},
        {"edge_weight_type": "GEO"},
    ],
)
def test_no_bad_instance_can_be_made(changes):
    with pytest.raises(InputError):
        replace(worked_example(), **changes)


def test_an_instance_cannot_be_changed_after_its_check():
    with pytest.raises(ValueError, match="read-only"):
        worked_example().item_cities[0] = 99


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda one: pickle.loads(pickle.dumps(one))])
def test_copies_keep_their_arrays_read_only(duplicate):
    instance = naive.random_instance(0)
    for original in (instance, naive.rules(instance)[-1], ttpkit.Solution(range(7), [0] * 9)):
        arrays = [a for a in vars(duplicate(original)).values() if isinstance(a, np.ndarray)]
        assert len(arrays) >= 2
        assert not any(array.flags.writeable for array in arrays)
