import csv
import json
from pathlib import Path

import naive
import numpy as np
import pytest

import ttpkit
from ttpkit.cli.main import run
from ttpkit.errors import SearchWarning
from ttpkit.model.problem import make_problem
from ttpkit.proof.layers import MOST_CITIES, Room
from ttpkit.proof.prove import cheap_bound

pytestmark = pytest.mark.filterwarnings("ignore::ttpkit.errors.InputWarning")
PROVED = Path(__file__).parents[2] / "benchmarks/results/exact_optima.csv"


def exact(instance, **options):
    return ttpkit.solve(instance, "exact", **{"seconds": 600, **options})


@pytest.mark.parametrize("seed", range(60))
def test_it_agrees_with_brute_force(seed):
    instance = naive.odd_instance(seed)
    found, best = exact(instance), naive.optimum(instance)
    assert found.optimal and found.objective == found.upper_bound == found.bound
    assert found.objective == pytest.approx(best, abs=1e-8)
    assert cheap_bound(make_problem(instance)) >= best - 1e-8


@pytest.mark.filterwarnings("ignore:.*found no solution")
@pytest.mark.parametrize("seed", range(4))
def test_at_every_stop_the_bound_holds_and_nothing_is_lost(seed):
    instance = naive.random_instance(seed, 7, 8)
    best, whole = naive.optimum(instance), exact(instance)
    stops = [exact(instance, steps=k) for k in (*range(0, whole.steps, 23), whole.steps - 1)]
    bounds = [found.upper_bound for found in stops]
    assert bounds == sorted(bounds, reverse=True) and bounds[-1] >= best - 1e-8
    assert len(set(bounds)) > 3 and not any(found.optimal for found in stops)
    assert stops[-1].objective == pytest.approx(best)
    again = exact(instance, steps=whole.steps)
    assert again.optimal and again.solution == whole.solution


@pytest.mark.parametrize("name", naive.awkward_instances())
@pytest.mark.slow
@pytest.mark.usefixtures("short_searches")
def test_no_heuristic_beats_it_on_the_awkward_instances(name):
    instance = naive.awkward_instances()[name]
    found = exact(instance)
    assert found.optimal
    assert found.objective >= ttpkit.solve(instance, iterations=3, seed=1).objective - 1e-8


def test_out_of_memory_it_returns_its_best_and_a_bound():
    instance = ttpkit.generate(16, items_per_city=2, category=4)
    whole = exact(instance)
    for megabytes in (1e-3, 2):
        with pytest.warns(SearchWarning, match=f"more than its {megabytes:g} MB"):
            found = exact(instance, parameters={"megabytes": megabytes})
        assert (found.status, found.optimal) == ("out_of_memory", False)
        assert 0.9 * whole.objective < found.objective <= whole.objective < found.upper_bound


def test_on_too_many_cities_it_says_so_and_returns_tandems_solution():
    instance = ttpkit.generate(MOST_CITIES + 1)
    with pytest.warns(SearchWarning, match="58 cities are too many"):
        found = ttpkit.solve(instance, "exact", iterations=2)
    assert found.solution == ttpkit.solve(instance, iterations=2).solution
    assert not found.optimal and found.objective < found.upper_bound < instance.profits.sum()


@pytest.mark.slow
def test_it_searches_the_most_cities_that_a_key_holds():
    angles = np.linspace(0, 6, MOST_CITIES)
    ring = 1000 * np.column_stack((np.cos(angles), np.sin(angles)))
    instance = naive.random_instance(0, MOST_CITIES, 6, coordinates=ring)
    order = np.arange(MOST_CITIES)
    found, ways = exact(instance), (order, -order % MOST_CITIES)
    assert found.optimal
    assert found.objective == pytest.approx(
        max(naive.all_values(instance, t)[1].max() for t in ways)
    )


def test_with_no_rent_any_number_of_cities_is_proved():
    instance = naive.random_instance(0, 300, 12, renting_ratio=0)
    found = exact(instance)
    assert found.optimal and found.objective == naive.all_values(instance, np.arange(300))[1].max()


def test_it_refuses_the_other_rules_and_a_senseless_limit():
    instance = naive.random_instance(0)
    for rule in naive.rules(instance)[1:]:
        with pytest.raises(ttpkit.InputError, match="exact does not handle a"):
            exact(instance, rule=rule)
    with pytest.raises(ttpkit.InputError, match="megabytes must be above 0"):
        exact(instance, parameters={"megabytes": 0})


def test_the_command_says_what_was_proved(tmp_path, capsys):
    ttpkit.write_instance(path := tmp_path / "a.ttp", instance := naive.random_instance(0))
    for more in ("--algorithm exact", "--algorithm s5 --iterations 1"):
        run(["solve", str(path), "--json", *more.split()])
    proved, guessed = map(json.loads, capsys.readouterr().out.splitlines())
    assert proved["optimal"] and proved["upper_bound"] == pytest.approx(naive.optimum(instance))
    assert (guessed["optimal"], guessed["upper_bound"]) == (False, None)


@pytest.mark.slow
def test_a_sample_of_the_committed_optima_is_proved_again(data):
    for row in list(csv.DictReader(PROVED.read_text().splitlines()))[::23]:
        found = exact(data / "small-instances" / row["instance"], seed=1)
        assert found.optimal and found.objective == pytest.approx(float(row["objective"]), abs=1e-4)


@pytest.mark.parametrize("algorithm", ["tandem", "exact"])
def test_a_proof_that_is_cut_short_leaves_a_good_tour(algorithm):
    instance = ttpkit.generate(8, kind="bsc", items_per_city=100, category=5)
    whole = ttpkit.solve(instance, algorithm, seconds=600)
    stopped = ttpkit.solve(instance, algorithm, seconds=600, steps=whole.steps * 9 // 10)
    assert whole.optimal and not stopped.optimal
    assert 0.99 * whole.objective < stopped.objective <= whole.objective <= stopped.upper_bound


def test_tandem_goes_back_to_searching_if_its_proof_has_no_room(monkeypatch):
    monkeypatch.setattr(Room, "__init__", lambda self, _, made=Room.__init__: made(self, 1e-3))
    found = ttpkit.solve(instance := naive.random_instance(0), iterations=1)
    assert (found.status, found.optimal) == ("ok", False)
    assert found.objective == pytest.approx(naive.optimum(instance))


@pytest.mark.parametrize("seed", range(12))
def test_an_exact_fit_that_all_but_stops_the_thief_is_proved(seed):
    weights = np.random.default_rng(seed).integers(1, 9, 4) / 10
    slow = {"min_speed": 1e-9, "renting_ratio": 1e-10, "capacity": round(weights.sum(), 1)}
    found = exact(instance := naive.random_instance(seed, 3, 4, weights=weights, **slow))
    assert found.optimal and found.objective == pytest.approx(naive.optimum(instance), rel=1e-5)
