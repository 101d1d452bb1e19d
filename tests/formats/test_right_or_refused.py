"""No value is taken from a file that can be computed, and a doubtful reading is refused."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import ttpkit
from ttpkit import InputError, InputWarning
from ttpkit.cli.main import run
from ttpkit.model.instance import fingerprint

pytestmark = pytest.mark.filterwarnings("error::ttpkit.InputWarning")
INPUTS = Path(__file__).parents[1] / "inputs"
BAG = (INPUTS / "small-bag.ttp").read_text()


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def packed():
    instance = ttpkit.load_instance("eil51_n150_uncorr_03")
    return instance, ttpkit.pack(instance, ttpkit.tour(instance))


def saved(text, name="given"):
    Path(name).write_text(text)
    return name


def along_the_tour(instance, solution):
    flags = [solution.picked[instance.item_cities == city] for city in solution.tour]
    lists = (solution.tour + 1, np.concatenate(flags).astype(int))
    return "".join(" ".join(map(str, one)) + "\n" for one in lists)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("2000", "2.000", "'2.000' is ambiguous"),
        ("1700", "1.700", "'1.700' is ambiguous"),
        ("PROFIT, WEIGHT", "WEIGHT_KILOS, PROFIT_EUROS", "titles"),
    ],
)
def test_an_instance_in_doubt_is_refused(old, new, cause):
    with pytest.raises(InputError, match=cause):
        ttpkit.load_instance(saved(BAG.replace(old, new)))


def test_fractions_of_three_digits_are_read_where_they_can_be_nothing_else():
    rows = "1 9 1.125 2\n2 17 2.500 3\n3 12 3.000 4\n4 4 1.750 5\n"
    instance = ttpkit.load_instance(saved(BAG.replace("2000", "5").partition("1 900")[0] + rows))
    assert instance.weights.tolist() == [1.125, 2.5, 3, 1.75]
    ttpkit.write_instance("own", own := replace(instance, weights=[1.125, 2, 3, 4]))
    assert fingerprint(ttpkit.load_instance("own")) == fingerprint(own)


@pytest.mark.parametrize("lists", ["[1,2,3,4,5]\n[3]", "1 2 3 4 5\n0 0 1 0"])
def test_a_wrong_claim_is_flagged_beside_the_right_value(lists, capsys):
    assert run(["evaluate", saved(BAG, "bag"), saved(f"{lists}\nobjective: 99999"), "--json"]) == 1
    fields = json.loads(capsys.readouterr().out)
    assert fields["objective"] == pytest.approx(567.103, abs=1e-3)
    assert "the objective 99999" in fields["misstated"]


@pytest.mark.parametrize("factor", [(1, 2), (1, -1), (0.9, 1)])
def test_the_points_of_a_front_are_computed(packed, factor):
    ttpkit.write_front("a", front := ttpkit.make_front(packed[0], [packed[1]]))
    np.savetxt("a.f", front.points * factor)
    with pytest.warns(InputWarning, match="solution 1: its time"):
        assert (ttpkit.read_front("a", packed[0]).points == front.points).all()


def test_flags_in_the_tours_order_are_read_only_if_a_value_confirms_it(packed):
    instance, found = packed
    text = along_the_tour(instance, found.solution)
    roomy = replace(instance, capacity=instance.weights.sum())  # Then both readings fit.
    for one, copies in ((instance, 1), (roomy, 1), (roomy, 3)):
        with pytest.raises(InputError, match="flags seem to be in the tour's order"):
            ttpkit.read_front(saved(text * copies), one)
    with pytest.raises(InputError, match=f"objective: {found.objective:.3f}"):
        ttpkit.read_solution(saved(text), instance)
    stated = saved(f"{text}objective: {found.objective:.3f}")
    assert ttpkit.read_solution(stated, instance) == found.solution
    saved(f"{found.time} {found.profit}", "a.f")
    assert ttpkit.read_front(saved(text, "a.x"), instance)[0] == found.solution


def test_a_packing_that_is_merely_too_heavy_stays_infeasible(packed):
    instance, found = packed
    flags = found.picked | (np.arange(instance.n_items) % 3 == 0)
    text = f"{(found.tour + 1).tolist()}\n{flags.astype(int).tolist()}"
    assert "exceeds the capacity" in ttpkit.evaluate(instance, saved(text)).reason
