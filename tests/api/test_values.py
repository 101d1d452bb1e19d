"""What the public functions take and give back."""

import pickle
from dataclasses import replace
from pathlib import Path

import naive
import numpy as np
import pytest
import searches

import ttpkit
from ttpkit import InputError
from ttpkit.catalogue.rebuild import identify
from ttpkit.formats.tsplib import read_cities, write_tsplib

NAME = "eil51_n50_uncorr_01"
INPUTS = Path(__file__).parents[1] / "inputs"


@pytest.fixture(scope="module")
def result():
    return ttpkit.solve(NAME, "s5", iterations=1)


@pytest.fixture(scope="module")
def front():
    return ttpkit.front(NAME, "wsm", iterations=1)


@pytest.mark.parametrize("instance", [NAME, Path(NAME), "copy.ttp"])
def test_a_name_or_a_path_stands_for_an_instance(instance, result, front, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ttpkit.write_instance("copy.ttp", NAME)
    ttpkit.write_solution("solution", result)
    ttpkit.write_tour("tour", instance, result.solution.tour)
    ttpkit.write_front("front", front)
    assert ttpkit.read_solution("solution", instance) == result.solution
    assert ttpkit.read_tour("tour", instance).tolist() == result.solution.tour.tolist()
    assert list(ttpkit.read_front("front", instance)) == list(front)


def test_a_result_stands_for_its_solution(result):
    assert ttpkit.evaluate(NAME, result).objective == result.objective
    assert ttpkit.pack(NAME, result, "exact").objective >= result.objective
    assert ttpkit.solve(NAME, "cs2sa", seconds=0.01, start=result).objective >= result.objective
    assert ttpkit.plot(NAME, result)._repr_png_().startswith(b"\x89PNG")


def test_the_wrong_kind_of_value_is_named(result, front, tmp_path):
    for call, words in (
        (lambda: ttpkit.write_solution(tmp_path / "a", front), "expected a Solution"),
        (lambda: ttpkit.write_front(tmp_path / "a", result), "expected a Front"),
        (lambda: ttpkit.write_scenarios(tmp_path / "a", None), "expected a Scenarios"),
        (lambda: ttpkit.write_solution(result, result), "expected the path"),
    ):
        with pytest.raises(InputError, match=words):
            call()
    broken = ttpkit.Solution([0, 2, 2, 3, 4], [0] * 4)
    reason = ttpkit.evaluate(INPUTS / "base.ttp", broken).reason
    assert reason.endswith("city 3 more than once (counting cities from 1)")


def test_part_of_a_front_is_a_front(front):
    for index in (slice(1, 3), [1, 2], np.isin(range(len(front)), (1, 2))):
        assert list(front[index]) == [front[1], front[2]]
        assert front[index].points.tolist() == front.points[1:3].tolist()


def test_results_and_exceptions_survive_pickling(result, front):
    def again(value):
        return pickle.loads(pickle.dumps(value))

    assert again(result) == again(ttpkit.Interrupted(result)).result == result
    assert (list(again(front)), again(front).steps) == (list(front), front.steps)
    assert str(again(InputError("why"))) == "why"
    packings = ttpkit.packing_front(NAME, result.solution.tour)
    assert again(packings).packing(-1).tolist() == packings.packing(-1).tolist()
    rule = ttpkit.load_scenarios(NAME, "A")
    instance = again(ttpkit.load_instance(NAME))
    assert ttpkit.evaluate(instance, result, again(rule)) == ttpkit.evaluate(NAME, result, rule)


def test_a_copy_of_a_benchmark_instance_is_known_by_its_content():
    copy = replace(ttpkit.load_instance("a280_n837_uncorr_07"), name="mine")
    assert str(identify(copy)) == "a280_n837_uncorr_07"
    for change in (
        {"capacity": 9},
        {"edge_weight_type": "EUC_2D"},
        {"coordinates": copy.coordinates[::-1]},
    ):
        assert identify(replace(copy, **change)) is None


def test_the_unrounded_optimum_of_the_unit_square(tmp_path):
    exact = replace(ttpkit.load_instance(INPUTS / "unit-square.ttp"), edge_weight_type="EXACT_2D")
    ttpkit.write_instance(tmp_path / "exact.ttp", exact)
    found = ttpkit.solve(tmp_path / "exact.ttp", iterations=2)
    assert found.objective == pytest.approx(6.117, abs=1e-3)
    assert (found.solution.tour + 1).tolist() == [1, 4, 7, 2, 5, 3, 8, 6]
    write_tsplib(tmp_path / "cities.tsp", exact)
    assert "EUC_2D" in (tmp_path / "cities.tsp").read_text()
    assert np.ptp(read_cities(tmp_path / "cities.tsp")[0]) > 1e6


@pytest.mark.parametrize("case", [c for c in searches.CASES if c[2:] == ("fixed", 1)], ids=str)
@pytest.mark.slow
@pytest.mark.usefixtures("short_searches")
def test_unrounded_distances_have_no_scale_of_their_own(case):
    """Halving is exact, so a map 1,024 times smaller must be solved as well."""
    large = naive.random_instance(0, 55, 60, edge_weight_type="EXACT_2D")
    small = replace(
        large, coordinates=large.coordinates / 1024, renting_ratio=large.renting_ratio * 1024
    )
    options = {"parameters": {"population": 10}} if case[1] in ("ibea", "ndsbrkga") else {}
    found = []
    for instance in (large, small):
        if case[0] == "tour":
            found.append(ttpkit.tour(instance).tolist())
        elif case[0] == "front":
            points = ttpkit.front(instance, case[1], iterations=2, **options).points
            found.append(
                points[0, 0] * instance.renting_ratio if case[1] != "ibea" else points[-1, 1]
            )
        else:
            tour = (naive.random_tour(0, 55),) if case[0] == "pack" else ()
            limit = (
                {"seconds": 0.05, "steps": 300_000}
                if case[1] in ("rws", "cs2sa")
                else {"iterations": 2}
            )
            search = getattr(ttpkit, case[0])
            found.append(searches.within_steps(search, instance, *tour, case[1], **limit).objective)
    assert found[0] == pytest.approx(found[1], rel=0.01 if case[0] == "front" else 1e-9)
