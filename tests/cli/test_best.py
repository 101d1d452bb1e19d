"""`ttpkit best`, and the gaps that the other commands and `compare` show."""

import json
from dataclasses import replace

import pytest

import ttpkit
from ttpkit.catalogue import best_known
from ttpkit.cli.main import run

SMALL, LARGER = "eil76_n225_uncorr_04", "a280_n2790_uncorr_10"


@pytest.fixture
def call(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(line, status=0):
        assert run(line.split()) == status
        call.printed = capsys.readouterr()
        return json.loads(call.printed.out) if "--json" in line else call.printed.out

    return call


@pytest.fixture
def table_says(monkeypatch):
    def change(**fields):
        lines = best_known.rows_by(best_known.TABLE, "instance")
        monkeypatch.setitem(lines, SMALL, lines[SMALL] | fields)

    return change


def test_it_prints_what_the_library_returns(call):
    known, shown = ttpkit.best_known(SMALL), call(f"best {SMALL} --json")
    for field in ("value", "source", "optimal", "upper_bound", "published", "ours"):
        assert shown[field] == getattr(known, field)
    assert known.published_source in call(f"best {SMALL}")


@pytest.mark.parametrize("name", [SMALL, LARGER])
def test_it_writes_the_stored_solution_of_the_value(call, name):
    call(f"best {name} --output best.sol")
    shown = call(f"evaluate {name} best.sol --json")
    assert shown["objective"] == pytest.approx(ttpkit.best_known(name).ours, rel=1e-10)
    assert not shown["new_best"]


def test_a_published_value_above_ours_is_the_best_and_our_solution_has_a_gap(call, table_says):
    ours = ttpkit.best_known(SMALL).ours
    higher = f"{ours / 0.98:.3f}"
    table_says(value=higher, published=higher, published_source="x", source="published: x")
    shown = call(f"best {SMALL} --output best.sol --json")
    assert (shown["value"], shown["ours"], shown["source"]) == (float(higher), ours, "published: x")
    assert "best.sol has our best, which is 2% below" in call.printed.err
    assert "2% below the best known" in call(f"evaluate {SMALL} best.sol")
    assert "2.000" in call(f"check best.sol --instance {SMALL}")


def test_a_users_file_with_the_benchmarks_name_does_not_stand_in_for_a_copy(call):
    instance = ttpkit.load_instance(LARGER)
    ttpkit.write_instance("copy.ttp", instance)
    ttpkit.write_instance(LARGER, replace(instance, renting_ratio=1.5))
    call("best copy.ttp --output best.sol")
    assert not call.printed.err and call("evaluate copy.ttp best.sol --json")["gap"] == 0


def test_a_table_that_is_out_of_date_writes_nothing(call, table_says, tmp_path):
    table_says(ours="123")
    call(f"best {SMALL} --output best.sol", 2)
    assert "make table" in call.printed.err and not (tmp_path / "best.sol").exists()


def test_another_instance_has_no_best_known_value(call):
    ttpkit.write_instance("mine.ttp", replace(ttpkit.load_instance(SMALL), renting_ratio=1.5))
    call("best mine.ttp", 2)
    assert "not a copy of a benchmark instance" in call.printed.err
    assert call("solve mine.ttp --iterations 1 --json")["best_known"] is None


def test_solve_shows_the_gap_under_the_fixed_capacity_only(call):
    best, shown = (
        ttpkit.best_known(SMALL).value,
        call(f"solve {SMALL} --algorithm ea --iterations 5 --json"),
    )
    assert shown["gap"] == pytest.approx(100 * (best - shown["objective"]) / best)
    assert shown["gap"] > 0 and not shown["new_best"]
    assert call(f"solve {SMALL} --iterations 1 --alpha 0.9 --json")["gap"] is None


def test_a_new_best_is_announced_and_changes_no_search(call, table_says):
    before = call(f"solve {SMALL} --iterations 1 --json")
    table_says(value="10", ours="10", published="9")
    after = call(f"solve {SMALL} --iterations 1 --output new.sol --json")
    assert after["new_best"] and after["gap"] < 0 and after["checksum"] == before["checksum"]
    assert "better than any value" in call(f"evaluate {SMALL} new.sol")


def test_compare_gives_each_runs_gap_and_names_a_new_best(table_says, tmp_path):
    table_says(value="10", ours="10", published="9")
    mine = replace(ttpkit.load_instance(SMALL), renting_ratio=1.5)
    cases = {"weak": SMALL, "strong": "eil51_n50_uncorr_01", "mine": mine}
    experiment = ttpkit.compare(["s5"], cases, runs=2, iterations=1, folder=tmp_path)
    runs, gaps = experiment.runs.set_index("instance"), experiment.gaps().set_index("instance")
    assert list(runs.gap["weak"]) == pytest.approx(list(100 - 10 * runs.objective["weak"]))
    assert runs.gap["mine"].isna().all() and list(gaps.index) == ["weak", "strong"]
    assert "by s5" in gaps["new best"]["weak"] and gaps["new best"]["strong"] == ""
    assert gaps["s5 gap"]["strong"] == pytest.approx(runs.gap["strong"].mean())
