import math

import naive
import numpy as np
import pytest

from ttpkit.budget import Budget
from ttpkit.model.problem import make_problem
from ttpkit.model.trip import make_trip, value
from ttpkit.packing import annealing


def test_annealing_finds_the_best_of_a_few_items():
    instance, tour = naive.random_instance(3, 6, 5), naive.random_tour(0, 6)
    problem = make_problem(instance)
    trip = make_trip(problem, tour)
    annealing.anneal(problem, trip, np.random.default_rng(0), Budget())
    assert value(trip) == pytest.approx(naive.all_values(instance, tour)[1].max())


@pytest.mark.parametrize(("seconds", "trials"), [(None, 107 * 130 * 13896), (4, 2_000_000)])
def test_it_cools_all_the_way_in_half_of_the_plan(monkeypatch, seconds, trials):
    budget, calls = Budget(seconds, steps=10**9), []

    def slow_kernel(problem, tour, temperature, limits, best, since, state, rng):
        count = min(limits[0], math.ceil(limits[1] * 1e6))
        calls.append((temperature, count))
        return count, count / 1e6, state

    monkeypatch.setattr(annealing, "_try_flips", slow_kernel)
    problem = make_problem(naive.random_instance(0, 400, 130))
    trip = make_trip(problem, naive.random_tour(0, 400))
    annealing.anneal(problem, trip, np.random.default_rng(0), budget)
    temperatures, counts = np.array(calls).T
    assert (temperatures[0], len(set(temperatures))) == (98, 107)
    assert temperatures[-1] > 1 > 0.9578 * temperatures[-1]
    assert counts.sum() == pytest.approx(trials, abs=2 if seconds else 0)


def test_at_one_temperature_it_visits_packings_by_boltzmanns_law():
    instance, tour, temperature = naive.random_instance(5, 6, 5), naive.random_tour(0, 6), 40.0
    problem, rng = make_problem(instance), np.random.default_rng(0)
    state = annealing._Tour.of(problem, make_trip(problem, tour))
    best, since, lead, visits = np.zeros(5, bool), np.empty(5, np.uint32), (0.0, 0), np.zeros(32)
    for _ in range(20_000):
        limits = (40, math.inf)
        lead = annealing._try_flips(problem, state, temperature, limits, best, since, lead, rng)[2]
        visits[(state.sign < 0) @ 2 ** np.arange(5)[::-1]] += 1
    values = np.array([naive.objective(instance, tour, one) for one in naive.packings(instance)])
    weights = np.exp((values - values.max()) / temperature)
    np.testing.assert_allclose(visits / visits.sum(), weights / weights.sum(), atol=0.01)
    assert (weights == 0).any() and not visits[weights == 0].any()
    afresh = annealing._Tour.of(problem, make_trip(problem, tour, state.sign < 0))
    np.testing.assert_allclose(state.price, afresh.price, atol=1e-9)
