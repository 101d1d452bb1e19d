"""What the workflow takes from an archive, and what `make archive` adds to one."""

import shutil
from pathlib import Path

import pandas as pd
import pytest
from small_project import (
    ROOT,
    STUDY,
    A,
    B,
    harm_s5,
    make_archive,
    replace_in,
    run_workflow,
    start,
    verify,
)

import ttpkit
from ttpkit import InputError
from ttpkit.pipeline import archive
from ttpkit.pipeline.settings import load_settings
from ttpkit.runs.rows import read_records
from ttpkit.studies.results import PAPERS_RUNS
from ttpkit.studies.study import study_named


@pytest.fixture
def archived(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    start(monkeypatch)
    assert make_archive() == [8, 0, 0]
    shutil.rmtree("runs")


def rows():
    return {path.name: path.read_bytes() for path in STUDY.glob("rows/*")}


def computed(**given):
    """Return the algorithm of each run that the workflow makes."""
    folders = run_workflow(**given)[1]
    return sorted(r.algorithm for one in folders for r in read_records(Path(one, "rows.jsonl")))


def budget():
    return study_named("comparison").results("mine-computed").budget([PAPERS_RUNS])


def test_the_archive_serves_only_when_asked_and_the_exhibits_then_say_so(archived):
    before = rows(), (STUDY / "runs.csv").read_bytes()
    assert computed(reuse="all") == []
    assert "from the archive, and not computed: 8 of these 8 runs." in budget()
    assert computed(archiving=True, recompute="s5") == ["s5"] * 4
    assert "4 of these 8 runs (the others, of s5, were made here)" in budget()
    runs = pd.read_csv("results/mine-computed/comparison/runs.csv")
    assert runs.archived.tolist() == (runs.algorithm == "ea").tolist()
    assert computed() == computed(reuse="rws") == ["ea"] * 4 + ["s5"] * 4
    assert "archive" not in budget() and (rows(), (STUDY / "runs.csv").read_bytes()) == before


@pytest.mark.parametrize(
    ("change", "count"),
    [
        ({"comparison": {"instances": [B]}}, 0),
        ({"comparison": {"seconds": 0.03}}, 8),
        ({"seed": 1}, 8),
        ({"seed": "per-algorithm"}, 8),
        ({"clock": "wall"}, 8),
        # A run that is timed here is never ranked against archived ones.
        ({"comparison": {"algorithms": ["s5", "ea", "c5"]}}, 12),
        ({"comparison": {"runs": 3}}, 12),
        ({"recompute": "s5"}, 8),
    ],
)
def test_a_row_serves_only_the_very_run_that_it_records(archived, change, count):
    assert len(computed(reuse="all", **change)) == count


def test_a_run_on_a_users_file_is_never_taken_by_its_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    start(monkeypatch)
    ttpkit.write_instance("mine.ttp", ttpkit.generate(9))
    replace_in("config/mine.yaml", f"{A}, {B}", "mine.ttp")
    make_archive()
    assert len(computed(reuse="all")) == 4


def test_more_runs_are_added_and_the_others_keep_their_bytes(archived):
    before = rows()
    replace_in("config/mine.yaml", "runs: 2", "runs: 3")
    with pytest.raises(InputError, match="4 planned runs have no row, such as run 2 of s5"):
        run_workflow(redraw=True)
    assert make_archive() == [4, 0, 0]
    assert all(rows()[name].startswith(before[name]) for name in rows())
    assert make_archive() == [0, 0, 0]
    assert "replayed 12 of 12 runs, and 12 are the same" in verify("--study", "all")


def test_one_algorithms_rows_are_replaced_with_those_that_it_no_longer_plans(archived, monkeypatch):
    before = rows()
    harm_s5(monkeypatch)
    replace_in("config/mine.yaml", "runs: 2", "runs: 1")
    assert make_archive(recompute="s5") == [2, 2, 2]
    assert [name[:2] for name, _ in rows().items() & before.items()] == ["ea"]
    assert len(rows()) == 2 and "replayed 6 of 6" in verify("--study", "all")


@pytest.mark.parametrize("commit", [None, "0123abc-dirty"])
def test_runs_of_uncommitted_code_are_refused_before_and_after(tmp_path, monkeypatch, commit):
    monkeypatch.chdir(tmp_path)
    start(monkeypatch, commit)
    with pytest.raises(InputError, match="Commit your edits"):
        archive.require_archivable([], [])
    run_workflow()
    monkeypatch.setattr(archive, "commit", lambda: "0123abc")
    with pytest.raises(InputError, match=r"delete them: \S+/s5-\w+ \S+/ea-\w+$"):
        make_archive()
    assert not rows()


def test_runs_that_cannot_be_replayed_are_refused(archived):
    mine = {"algorithms": {"mine": "cat {instance}"}}
    settings = load_settings(Path("config"), {"preset": "mine", "reuse": "all", "comparison": mine})
    with pytest.raises(InputError, match="the runs of mine cannot be replayed"):
        archive.require_archivable(
            archive.sources(settings, study_named("comparison")).computed, []
        )


def test_a_redraw_takes_no_other_settings(archived):
    for change in ({"comparison": {"runs": 1}}, {"studies": "comparison"}, {"recompute": "s5"}):
        with pytest.raises(InputError, match="cannot be set"):
            run_workflow(redraw=True, **change)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("study", "change", "computes", "prepares"),
    [
        ("scenarios", {}, 0, 0),
        ("scenarios", {"scenarios": {"delta": 10}}, 2560, 0),
        ("greedy", {}, 0, 0),
        ("rws", {"recompute": "matls"}, 300, 0),
        ("ibea", {}, 0, 0),
        ("ibea", {"ibea": {"tours": 201}}, 0, 4),
        ("wsm", {}, 0, 0),
        ("wsm", {"wsm": {"own_tuning": {"count": 13}}}, 0, 1),
        ("wsm", {"wsm": {"tuning": {"trials": 501}}}, 4 * 2 * 6, 4),
    ],
)
def test_our_archive_does_not_serve_other_inputs_of_the_same_name(
    study, change, computes, prepares, monkeypatch
):
    monkeypatch.chdir(ROOT)
    settings = load_settings(ROOT / "config", {"preset": "standard", "reuse": "all", **change})
    preparation = study_named(study).preparation
    files = preparation.files(settings) if preparation else []
    assert len(archive.sources(settings, study_named(study)).computed) == computes
    assert sum(path.startswith("runs/") for path in files) == prepares
