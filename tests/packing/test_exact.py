import naive
import numpy as np
import pytest

import ttpkit
from ttpkit import Solution
from ttpkit.model.problem import make_problem, make_route
from ttpkit.packing.threshold import threshold_packing

SMALL = [naive.random_instance(seed, 6, 10) for seed in range(25)]
SMALL += [one for one in naive.awkward_instances().values() if one.n_items <= 10]


@pytest.mark.parametrize("instance", SMALL)
def test_the_front_is_that_of_all_packings(instance):
    tour = naive.random_tour(0, instance.n_cities)
    front = ttpkit.packing_front(instance, tour)
    expected = naive.pareto(np.column_stack(naive.all_values(instance, tour)).round(8))
    np.testing.assert_allclose(
        np.column_stack((front.weights, front.objectives)), expected, atol=1e-7
    )
    for k, point in enumerate(expected):
        found = ttpkit.evaluate(instance, Solution(tour, front.packing(k)))
        assert (found.weight, found.objective) == pytest.approx(point, abs=1e-7)


@pytest.mark.parametrize("instance", SMALL)
def test_the_optimum_lies_between_the_threshold_and_its_bound(instance):
    tour = naive.random_tour(1, instance.n_cities)
    best, problem = naive.all_values(instance, tour)[1].max(), make_problem(instance)
    rule = threshold_packing(problem, make_route(problem, tour))
    assert rule.value == pytest.approx(naive.objective(instance, tour, rule.picked))
    assert rule.value - 1e-7 <= best <= rule.bound + 1e-7
    exact = ttpkit.pack(instance, tour, "exact")
    assert (exact.objective, exact.bound) == pytest.approx((best, best))


@pytest.mark.parametrize("seed", range(6))
def test_the_pruned_programme_agrees_with_the_whole_front(seed):
    instance, tour = naive.random_instance(seed, 60, 400), naive.random_tour(seed, 60)
    best = ttpkit.packing_front(instance, tour).objectives[-1]
    assert ttpkit.pack(instance, tour, "exact").objective == pytest.approx(best, rel=1e-10)
    quick = ttpkit.pack(instance, tour, "threshold")
    assert quick.bound - quick.objective < 0.01 * quick.profit


@pytest.mark.parametrize("seed", range(6))
def test_the_threshold_keeps_a_tail_bound_and_still_bounds(seed):
    instance, tour = naive.random_instance(seed), naive.random_tour(seed, 7)
    rule = ttpkit.TailBound(0.9, 8)
    found = ttpkit.pack(instance, tour, "threshold", rule=rule)
    best = max(naive.objective(instance, tour, picked, rule) for picked in naive.packings(instance))
    assert naive.objective(instance, tour, found.solution.picked, rule) == pytest.approx(
        found.objective
    )
    assert found.objective - 1e-7 <= best <= found.bound + 1e-7


@pytest.mark.parametrize(
    ("kind", "points", "best"),
    [
        ("uncorr", 47, 1840.2106),
        ("uncorr-similar-weights", 22, 1238.3330),
        ("bounded-strongly-corr", 180, 3844.2345),
    ],
)
def test_the_fronts_that_the_authors_code_gives(data, kind, points, best):
    front = ttpkit.packing_front(f"eil51_n50_{kind}_01", data / "samples/eil51.linkern-edges.tour")
    assert len(front.weights) == points
    assert front.objectives[-1] == pytest.approx(best, abs=5e-5)
