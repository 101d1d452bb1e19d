"""What a file states about itself is checked. The right values come from a plain evaluator."""

import json
from dataclasses import replace
from pathlib import Path

import naive
import pytest

import ttpkit
from ttpkit import InputError, InputWarning
from ttpkit.cli.main import run

pytestmark = pytest.mark.filterwarnings("error::ttpkit.InputWarning")
INPUTS = Path(__file__).parents[1] / "inputs"
BASE = ttpkit.load_instance(INPUTS / "base.ttp")
LISTS = "[1,2,3,4,5]\n[2,4]\n"


@pytest.fixture(autouse=True)
def among_the_inputs(monkeypatch):
    monkeypatch.chdir(INPUTS)


@pytest.mark.parametrize(
    ("line", "status", "objective", "words"),
    [
        ("evaluate base.ttp stated-objective.sol", 1, 1219.933, "states the objective 99999"),
        ("evaluate base.ttp flags-by-stop.sol", 0, 905.636, ""),
        ("evaluate base.ttp one-word-label.sol", 0, 1219.933, ""),
        ("evaluate base.ttp item-records.json", 0, 1219.933, ""),
        ("pack base.ttp --tour three.tours --algorithm exact", 2, None, "3 tours"),
        ("pack base.ttp --tour one-route.sol --algorithm exact", 0, 2096.430, ""),
        ("evaluate base.ttp plain-distances.x", 1, None, "unrounded distances"),
        ("generate degrees.csv --category 5 --output OUT.ttp", 2, None, "latitudes and longitudes"),
        ("generate named-places.csv --category 5 --output OUT.ttp", 2, None, "latitudes and"),
        ("plot small-bag.ttp heavy-front.x --output OUT.png", 0, None, ""),
    ],
)
def test_each_kind_of_file_gives_its_value_or_its_cause(
    capsys, tmp_path, line, status, objective, words
):
    assert run([*line.replace("OUT", str(tmp_path / "out")).split(), "--json"]) == status
    out, err = capsys.readouterr()
    assert words in out + err if words else not err
    if objective:
        assert json.loads(out)["objective"] == pytest.approx(objective, abs=1e-3)


@pytest.mark.parametrize(
    "label",
    ["# objective: {}", "Objective = {}", "// best fitness {}", "% Total Profit: {}", "weight: {}"],
)
def test_a_right_statement_passes_in_silence_and_a_wrong_one_does_not(tmp_path, label):
    found = ttpkit.evaluate(BASE, ttpkit.Solution(range(5), [0, 1, 0, 1]))
    right = next(
        (getattr(found, k) for k in ("profit", "weight") if k in label.lower()), found.objective
    )
    (path := tmp_path / "a.sol").write_text(f"{label.format(f'{right:.2f}')}\n{LISTS}")
    assert ttpkit.evaluate(BASE, path) == found
    path.write_text(f"{label.format(f'{right + 7:.2f}')}\n{LISTS}")
    with pytest.warns(InputWarning, match="the file states"):
        assert ttpkit.evaluate(BASE, path) == found


@pytest.mark.parametrize(("metric", "words"), [("EXACT_2D", "unrounded"), ("EUC_2D", "nearest")])
def test_another_rounding_of_distances_is_named(tmp_path, metric, words):
    theirs = naive.objective(replace(BASE, edge_weight_type=metric), range(5), [0, 1, 0, 1])
    (path := tmp_path / "a.sol").write_text(f"# objective {theirs:.4f}\n{LISTS}")
    with pytest.warns(InputWarning, match=words):
        assert ttpkit.evaluate(BASE, path).objective == pytest.approx(1219.933, abs=1e-3)


def test_a_list_that_is_not_understood_is_named(tmp_path):
    (path := tmp_path / "a.sol").write_text("tour: [1,2,3,4,5]\nswag: [2,4]\n")
    with pytest.raises(InputError, match="swag"):
        ttpkit.read_solution(path, BASE)


def test_an_overweight_solution_does_not_enter_a_hypervolume_in_silence():
    with pytest.raises(InputError, match=r"solution 5.*2300"):
        ttpkit.hypervolume(ttpkit.read_front("heavy-front.x", "small-bag.ttp").points, (600, 0))


def with_items(items):
    return json.dumps({"tour": [1, 2, 3, 4, 5], "items": items})


def flagged(key, no, yes):
    return with_items([{"id": k, key: no if k % 2 else yes} for k in range(1, 5)])


@pytest.mark.parametrize(
    ("text", "status", "objective", "words"),
    [
        ("1 3 4 5 2\n0 1 1 0\nobjective: 905.636", 0, 905.636, ""),
        ("[1,3,4,5,2]\n[0,1,1,0]\ntime: 800", 0, 1602.269, ""),
        (flagged("stolen", False, True), 0, 1219.933, ""),
        (flagged("picked", "false", "true"), 0, 1219.933, ""),
        (flagged("x", 0, 1), 0, 1219.933, ""),
        (flagged("in_bag", False, True), 2, None, "'items' is not understood"),
        (with_items([{"id": 1, "city": 3}, {"id": 3, "city": 5}]), 2, None, "do not lie in"),
        (with_items([{"id": 2, "city": 3}, {"id": 4, "city": 5}]), 0, 1219.933, ""),
        (with_items({"3": [2], "5": [4]}), 2, None, "'items' is not understood"),
        (with_items([[2, 3], [4, 5]]), 2, None, "'items' is not understood"),
        (f"[{with_items([4])}, {with_items([2, 4])}]", 2, None, "2 tours"),
        (f"{with_items([4])}\n{with_items([2, 4])}", 0, 1219.933, ""),
    ],
)
def test_other_shapes_are_read_rightly_or_named(capsys, tmp_path, text, status, objective, words):
    (path := tmp_path / "a.txt").write_text(text)
    assert run(["evaluate", "base.ttp", str(path), "--json"]) == status
    out, err = capsys.readouterr()
    assert words in err if words else not err
    if objective:
        assert json.loads(out)["objective"] == pytest.approx(objective, abs=1e-3)


def test_a_tour_file_with_a_wrong_cost_or_a_second_tour_says_so(tmp_path):
    (path := tmp_path / "a.tour").write_text("Route #1: 1 2 3 4\nCost 999\n")
    with pytest.warns(InputWarning, match="the length 999"):
        ttpkit.read_tour(path, BASE)
    path.write_text("[1,2,3,4,5]\n[1,3,2,4,5]\n")
    with pytest.raises(InputError, match="2 tours"):
        ttpkit.read_tour(path, BASE)
    path.write_text("TOUR_SECTION\n1 2 3 4 5 -1\n1 5 4 3 2 -1\n-1\n")
    with pytest.raises(InputError, match="more follows"):
        ttpkit.read_tour(path, BASE)
