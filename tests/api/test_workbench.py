"""What a researcher's own algorithm leans on, besides experiments and kernels."""

import naive
import numpy as np
import pytest

import ttpkit
from ttpkit import InputError

INSTANCE = naive.random_instance(3)


def sampler(search):
    while True:
        search.offer(naive.random_tour(search.evaluations, 7), search.rng.random(9) < 0.3)
        search.log(tried=search.evaluations)


@pytest.mark.parametrize("seed", range(8))
def test_many_evaluations_are_those_of_each_alone(seed):
    instance, rng = naive.odd_instance(seed, 3), np.random.default_rng(seed)
    tours = np.array([naive.random_tour(k, instance.n_cities) for k in range(12)])
    tours[3, 1], tours[4, 1] = tours[3, 2], 10**6
    packings = rng.random((12, instance.n_items)) < rng.random((12, 1))
    for rule in naive.rules(instance, seed):
        many = ttpkit.evaluate_many(instance, tours, packings, rule)
        for k, (tour, picked) in enumerate(zip(tours, packings, strict=True)):
            one = ttpkit.evaluate(instance, ttpkit.Solution(tour, picked), rule)
            assert (many.feasible[k], many.reason[k]) == (one.feasible, one.reason)
            assert (one.violation == 0) == one.feasible
            for name in ("objective", "profit", "weight", "time", "violation"):
                assert getattr(many, name)[k] == pytest.approx(getattr(one, name), nan_ok=True)
            if one.feasible:
                assert many.objective[k] == pytest.approx(
                    naive.objective(instance, tour, picked, rule)
                )


def test_a_violation_is_the_weight_that_is_too_much():
    found = ttpkit.evaluate(INSTANCE, ttpkit.Solution(range(7), [1] * 9))
    assert found.violation == pytest.approx(INSTANCE.weights.sum() - INSTANCE.capacity)


@pytest.mark.parametrize("function", [ttpkit.solve, ttpkit.front])
def test_evaluations_limit_a_function_and_other_algorithms_refuse_them(function):
    found = function(INSTANCE, sampler, evaluations=50)
    assert (found.evaluations, found.logged, found.status) == (50, {"tried": 50}, "ok")
    with pytest.raises(InputError, match="cannot count"):
        function(INSTANCE, "tandem", evaluations=50)


def test_a_functions_front_is_the_best_of_its_offers():
    solutions = [
        ttpkit.Solution(naive.random_tour(k, 7), np.arange(9) % 9 == k % 11) for k in range(40)
    ]
    found = ttpkit.front(
        INSTANCE, lambda s: [s.offer(x.tour, x.picked) for x in solutions], iterations=1
    )
    each = [ttpkit.evaluate(INSTANCE, one) for one in solutions]
    wanted = naive.pareto((one.time, one.profit) for one in each if one.feasible)
    made = ttpkit.make_front(INSTANCE, solutions)
    assert np.allclose(found.points, wanted) and np.allclose(made.points, wanted)
    (panel,) = ttpkit.plot(INSTANCE, {"mine": found, "other": made}).axes
    assert [text.get_text() for text in panel.get_legend().texts] == ["mine", "other"]


@pytest.mark.parametrize("seed", range(5))
def test_the_packer_for_scenarios_fits_and_leaves_no_flip_that_gains(seed):
    instance, tour = naive.random_instance(seed), naive.random_tour(seed, 7)
    for rule in (
        rule for rule in naive.rules(instance, seed) if isinstance(rule, ttpkit.Scenarios)
    ):
        found = ttpkit.pack(instance, tour, rule=rule)
        assert found.objective == pytest.approx(naive.objective(instance, tour, found.picked, rule))
        flipped = found.picked ^ np.eye(9, dtype=bool)
        assert (
            max(naive.objective(instance, tour, one, rule) for one in flipped)
            < found.objective + 1e-6
        )
