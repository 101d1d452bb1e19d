"""Results outlive the edits that do not change them, and no others."""

import shutil
from pathlib import Path

import naive
import pandas as pd
import pytest
from small_project import STUDY, edit, harm_s5, make, planned, replace_in, run_workflow, start

import ttpkit
from ttpkit.runs.store import write_run
from ttpkit.verify.before_running import look_ahead
from ttpkit.verify.kept import stored

TABLES = ("results/mine/adopted.csv", "runs/adopted.csv")


@pytest.fixture(autouse=True)
def ran(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    start()


def kept_bytes():
    return {
        path: path.read_bytes() for end in ("jsonl", "npz") for path in Path().rglob(f"*.{end}")
    }


@pytest.fixture
def workflow(capsys):
    """Return what the workflow says beforehand, and how many runs it computes."""

    def run():
        capsys.readouterr()
        look_ahead(*planned())
        notice = capsys.readouterr().err
        run_workflow()
        words = capsys.readouterr().out.split()
        return notice, sum(int(words[k + 1]) for k, word in enumerate(words) if word == "computed")

    return run


@pytest.mark.parametrize("without", ["", "runs", "rows"])
def test_a_harmless_edit_is_adopted_again_and_again_and_nothing_is_rewritten(
    without, monkeypatch, workflow
):
    if without == "rows":
        replace_in("config/mine.yaml", "true", "false")
    if without:
        shutil.rmtree(STUDY / "rows" if without == "rows" else "runs")
    before, lines = kept_bytes(), (STUDY / "runs.csv").read_bytes()
    assert make("adopt") == "No run is outdated.\n"
    for word in ("first", "second"):
        edit(monkeypatch, word)
        assert make("adopt").count("adopted 4 runs, as all 4 replays are the same") == 2
        assert workflow() == ("", 0)
    assert (kept_bytes(), (STUDY / "runs.csv").read_bytes()) == (before, lines)
    tables = [pd.read_csv(path) for path in TABLES if Path(path).exists()]
    assert [sorted(table.algorithm) for table in tables] == [["ea", "s5"]] * (1 if without else 2)


def test_the_workflow_never_adopts_and_says_what_it_is_about_to_compute(monkeypatch, workflow):
    edit(monkeypatch, "first")
    make("adopt")
    edit(monkeypatch, "second")
    assert "\nea:" not in make("adopt", "--algorithm", "S5")
    notice, computed = workflow()
    assert "\n  ea: 4 runs, under 0.01 core-hours\nComputing" in notice and "`make adopt`" in notice
    assert (computed, "s5" in notice, workflow()) == (4, False, ("", 0))


def test_a_harmful_edit_is_named_and_not_adopted(monkeypatch, workflow):
    weights = ttpkit.load_instance("b.ttp").weights
    harm_s5(monkeypatch, lambda problem: problem.weight.sum() == weights.sum())
    printed = make("adopt", status=1)
    assert "s5: NOT ADOPTED, as this differs: run " in printed and " of s5 on b.ttp, key" in printed
    assert not any(Path(path).exists() for path in TABLES)
    assert workflow()[1] == 4


def test_runs_that_were_replaced_do_not_stand_in_the_way_of_a_later_adoption(monkeypatch, workflow):
    harm_s5(monkeypatch)
    workflow()
    edit(monkeypatch, "harmless")
    assert make("adopt").count("adopted 4 runs") == 2
    assert workflow() == ("", 0)


def test_code_that_was_changed_on_purpose_is_left_alone(monkeypatch):
    (path,) = STUDY.glob("rows/s5-*")
    line = f"solve,s5,{path.stem[3:]},it packs less"
    Path("results/mine/changed.csv").write_text(f"command,algorithm,old_hash,reason\n{line}\n")
    harm_s5(monkeypatch)
    assert (
        make("adopt") == "s5: 4 runs stay outdated, as it was changed on purpose: it packs less\n"
    )


def test_runs_on_what_is_not_at_hand_stay_outdated_until_it_is(monkeypatch, capsys, workflow):
    edit(monkeypatch, "harmless")
    Path("b.ttp").rename("elsewhere")
    assert make("adopt").count("2 runs stay outdated. These are not at hand: b.ttp.") == 2
    assert "adopted" not in make("adopt")
    Path("elsewhere").rename("b.ttp")
    look_ahead(*planned())
    assert "s5: 2 runs" in capsys.readouterr().err
    assert make("adopt").count("adopted 2 runs") == 2
    assert workflow() == ("", 0)


def test_runs_on_a_file_that_has_changed_are_passed_over(monkeypatch):
    ttpkit.write_instance("b.ttp", naive.random_instance(7, 20, 30))
    edit(monkeypatch, "harmless")
    printed = make("adopt")
    assert printed.count("adopted 2 runs") == printed.count("as b.ttp has changed since") == 2


def test_a_users_function_is_adopted_only_where_it_had_no_time_limit(monkeypatch, workflow):
    Path("mine.py").write_text("def solve(search):\n    search.offer(range(20), [0] * 30)\n")
    replace_in("config/mine.yaml", "[s5, ea]", '[{name: own, function: "mine.py:solve"}]')
    workflow()
    replace_in("config/mine.yaml", "seconds: 0.02", "iterations: 1")
    workflow()
    edit(monkeypatch, "harmless")
    printed = make("adopt", "--algorithm", "own", "--config", "config/mine.yaml")
    assert "solve: 4 runs stay outdated, as they had" in printed and "adopted 4 runs" in printed
    assert workflow()[1] == 0
    replace_in("config/mine.yaml", "iterations: 1", "seconds: 0.02")
    assert workflow()[1] == 4


def test_the_runs_from_before_an_edit_that_was_taken_back_are_adopted(monkeypatch, workflow):
    replace_in("config/mine.yaml", "true", "false")
    shutil.rmtree(STUDY / "rows")
    with monkeypatch.context() as experiment:
        harm_s5(experiment)
        workflow()
    edit(monkeypatch, "harmless")
    printed = make("adopt")
    assert "s5: NOT ADOPTED" in printed and "s5: adopted 4 runs" in printed
    assert (make("adopt"), workflow()) == ("No run is outdated.\n", ("", 0))


def test_corrupt_runs_are_passed_over_unless_they_are_most_of_the_sample(monkeypatch):
    shutil.rmtree(STUDY / "rows")
    files = [one.file for one in stored() if one.record.algorithm == "s5"]
    for count, status, words in ((1, 0, "all 3 replays"), (3, 1, "most of its sample")):
        for path in files[:count]:
            run = ttpkit.read_run(path)
            run.details["objective"] = 1e9
            write_run(path, run, 30)
        edit(monkeypatch, words)
        printed = make("adopt", status=status)
        assert printed.count("s5: passed over") == count and words in printed


def test_a_change_of_speed_is_reported(monkeypatch):
    edit(monkeypatch, "slower")
    monkeypatch.setattr("ttpkit.verify.adopt._MEASURABLE", 0)
    monkeypatch.setattr("ttpkit.control.budget.Budget.elapsed", 100.0)
    assert make("adopt").count("WARNING: at this speed") == 2
    assert (pd.read_csv(TABLES[0]).time_ratio > 10).all()


def test_bad_input_is_named():
    assert "unknown algorithm 'tandm'; did you mean 'tandem'?" in make(
        "adopt", "--algorithm", "tandm", status=2
    )
    Path(TABLES[1]).write_text("<<<<<<< HEAD\n")
    assert "adopted.csv, line 1: expected the columns" in make("adopt", status=2)
