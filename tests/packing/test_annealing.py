import math

import naive
import numpy as np
import pytest

from ttpkit.control.budget import Budget
from ttpkit.model.problem import make_problem
from ttpkit.model.trip import make_trip, value
from ttpkit.packing import annealing
from ttpkit.packing.annealing import trials_per_temperature


def test_annealing_finds_the_best_of_a_few_items():
    instance, tour = naive.random_instance(3, 6, 5), naive.random_tour(0, 6)
    problem = make_problem(instance)
    trip = make_trip(problem, tour)
    annealing.anneal(problem, trip, np.random.default_rng(0), Budget())
    assert value(trip) == pytest.approx(naive.all_values(instance, tour)[1].max())


@pytest.mark.parametrize(("seconds", "trials"), [(None, 107 * 130 * 13896), (4, 2_000_000)])
def test_it_cools_all_the_way_in_half_of_the_plan(monkeypatch, seconds, trials):
    budget, calls = Budget(seconds, steps=10**9), []

    def slow_kernel(problem, tour, temperature, trials, seconds, rng):
        count = min(trials, math.ceil(seconds * 1e6))
        calls.append((temperature, count))
        return count, count / 1e6, 0.0

    monkeypatch.setattr(annealing, "_try_flips", slow_kernel)
    problem = make_problem(naive.random_instance(0, 400, 130))
    trip = make_trip(problem, naive.random_tour(0, 400))
    annealing.anneal(problem, trip, np.random.default_rng(0), budget)
    temperatures, counts = np.array(calls).T
    assert (temperatures[0], len(set(temperatures))) == (98, 107)
    assert temperatures[-1] > 1 > 0.9578 * temperatures[-1]
    assert counts.sum() == pytest.approx(trials, abs=2 if seconds else 0)


def plain_annealing(values, state, temperature, trials):
    """The exact distribution after some trials, with packings numbered in binary."""
    count, m = len(values), round(math.log2(len(values)))
    step = np.zeros((count, count))
    for one in np.flatnonzero(np.isfinite(values)):
        for other in one ^ 2 ** np.arange(m):
            step[one, other] = math.exp(min(values[other] - values[one], 0) / temperature) / m
        step[one, one] = 1 - step[one].sum()
    return np.linalg.matrix_power(step, trials)[state]


@pytest.mark.parametrize(("temperature", "trials"), [(40, 3), (40, 200), (8, 60), (4, 2000)])
@pytest.mark.parametrize("cities", [6, 19])
def test_trials_lead_where_plain_ones_would_whether_or_not_it_skips(cities, temperature, trials):
    instance, tour = naive.random_instance(5, cities, 5), naive.random_tour(0, cities)
    problem, rng, visits = make_problem(instance), np.random.default_rng(0), np.zeros(32)
    values = np.array([naive.objective(instance, tour, one) for one in naive.packings(instance)])
    start = np.argsort(values)[-2]
    trip = make_trip(problem, tour, np.array(list(naive.packings(instance)))[start].astype(bool))
    first = annealing._Tour.of(problem, trip)
    for _ in range(10_000):
        state = annealing._Tour(*(array.copy() for array in first))
        done, _, gain = annealing._try_flips(problem, state, temperature / 1, trials, math.inf, rng)
        visits[end := (state.sign < 0) @ 2 ** np.arange(5)[::-1]] += 1
        assert done == trials and abs(gain - values[end] + values[start]) < 1e-6
    expected = plain_annealing(values, start, temperature, trials)
    assert (abs(visits - 10_000 * expected) <= 1 + 4.5 * np.sqrt(10_000 * expected)).all()
    assert np.isinf(values).any() and not visits[np.isinf(values)].any()


@pytest.mark.parametrize("cities", [3, 8, 9, 50])
def test_the_price_of_weight_is_the_slope_of_the_rent(cities):
    instance, tour = naive.random_instance(1, cities, 30), naive.random_tour(0, cities)
    problem = make_problem(instance)
    state = annealing._Tour.of(problem, trip := make_trip(problem, tour))
    annealing._try_flips(problem, state, 50.0, 1000, math.inf, np.random.default_rng(0))
    trip = make_trip(problem, tour, state.sign < 0)
    speeds = problem.max_speed - problem.slowdown * trip.load[0]
    slopes = (problem.rent * problem.slowdown * trip.leg / speeds**2)[::-1].cumsum()[::-1]
    price, cell = state.price[state.now[0]], state.cell
    found = price[cell + 8] + price[len(state.rent) + 8 + cell % 8]
    assert trip.picked.any()
    np.testing.assert_allclose(found, slopes[trip.position[problem.city]], atol=1e-9)


@pytest.mark.parametrize(
    ("items", "trials"),
    [(0, 0), (1, 57872), (130, 1806480), (313, 2284274), (3038, 48608), (10**6, 30000)],
)
def test_the_trials_follow_the_authors_table(items, trials):
    assert trials_per_temperature(items) == trials
