import naive
import numpy as np
import pytest
from tandem_rig import scattered

import ttpkit
from ttpkit.control.budget import Budget
from ttpkit.model.problem import make_problem, make_route
from ttpkit.model.trip import value
from ttpkit.packing.flips import evolve
from ttpkit.packing.threshold import threshold_packing
from ttpkit.tandem.surrogate import fitted, surrogate


def test_under_one_scenario_the_surrogate_is_the_problem_itself():
    instance = scattered(0, 40, 120)
    problem = make_problem(instance, ttpkit.Scenarios(1.5 * instance.weights[None], [1.0], 0.8))
    model = surrogate(problem, ttpkit.tour(instance, iterations=1), Budget())
    assert model.weight == pytest.approx(1.5 * instance.weights)
    for name in ("capacity", "slowdown", "rent"):
        assert getattr(model, name) == pytest.approx(getattr(problem, name))


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("kind", range(1, 5))
def test_the_surrogates_packing_is_about_as_good_under_the_rule_as_a_long_search(seed, kind):
    instance = scattered(seed, 60, 300)
    rule, tour = naive.rules(instance, seed)[kind], ttpkit.tour(instance, iterations=1)
    problem = make_problem(instance, rule)
    model = surrogate(problem, tour, Budget())
    trip = fitted(
        problem, tour, threshold_packing(model, make_route(model, tour)).picked, naive.NEVER
    )
    assert value(trip) == pytest.approx(naive.objective(instance, tour, trip.picked, rule))
    searched = fitted(problem, tour, np.zeros(300, np.bool_), naive.NEVER)
    evolve(
        problem, searched, np.empty(300, np.uint32), 500_000, np.random.default_rng(0), naive.NEVER
    )
    assert value(trip) > value(searched) - 0.01 * instance.profits[searched.picked].sum()


@pytest.mark.parametrize("seed", range(8))
def test_any_packing_is_fitted_to_a_feasible_one_that_is_no_worse(seed):
    instance, tour = naive.random_instance(seed, 8, 12), naive.random_tour(seed, 8)
    for rule in naive.rules(instance, seed)[1:]:
        for share in (0.3, 0.6, 1):
            picked = np.random.default_rng(seed).random(12) < share
            before = naive.objective(instance, tour, picked, rule)
            trip = fitted(make_problem(instance, rule), tour, picked, naive.NEVER)
            assert -np.inf < naive.objective(instance, tour, trip.picked, rule) >= before - 1e-9
