"""`make verify` passes sound results, and no others."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
from small_project import STUDY, A, B, harm_s5, make_archive, replace_in, start, verify

import ttpkit
from ttpkit.pipeline.exhibits import make_exhibits

RUNS, ALL = STUDY / "runs.csv", ("--study", "all")


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder := tmp_path_factory.mktemp("project"))
        start(patch)
        make_archive()
    return folder


@pytest.fixture(autouse=True)
def ran(project, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    start(monkeypatch)
    shutil.copytree(project, tmp_path, dirs_exist_ok=True)


def s5_rows():
    (path,) = STUDY.glob("rows/s5-*")
    return path, [json.loads(line) for line in path.read_text().splitlines()]


def write(path, rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(f"{json.dumps(row)}\n" for row in rows))


def faults(*arguments):
    """By default with few replays, so that the audit is what finds them."""
    return verify(*(arguments or ("--seconds", "0")), status=1)


def test_sound_results_pass_however_their_files_were_saved():
    write(*s5_rows())
    RUNS.write_bytes(b"\xef\xbb\xbf" + RUNS.read_bytes().replace(b"\n", b"\r\n"))
    assert "replayed 8 of 8 runs, and 8 are the same" in verify(*ALL)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("0.02", "600", f"8 planned runs have no row, such as run 0 of s5 on {A} for 600 s"),
        ("runs: 2", "runs: 3", "4 planned runs have no row"),
        ("runs: 2", "runs: 1", "it has 8 lines of data, but the rows give 4"),
        ("[s5,", "[{name: s5, algorithm: c5},", "4 planned runs have no row"),
    ],
)
def test_runs_that_the_preset_does_not_ask_for_fail(old, new, words):
    replace_in("config/mine.yaml", old, new)
    assert words in faults()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda t: pd.concat([t, t[:1].assign(instance="c.ttp")]), "it has 9 lines"),
        (lambda t: pd.concat([t, t[:1]]), "it has 9 lines"),
        (lambda t: t[1:], "it has 7 lines"),
        (lambda t: t.assign(instance=t.instance[::-1].to_numpy()), f"line 2: instance: it has {B}"),
        (lambda t: t.assign(objective="7"), "line 2: objective: it has 7, but the rows give"),
        (lambda t: t.assign(benchmark="a280"), "benchmark: it has a280, but the rows give nan"),
        (lambda t: t.assign(thorough="True"), "lack the column thorough"),
        (lambda t: t.drop(columns="steps"), "lack the column steps"),
        (lambda t: t.drop(columns="run"), "lack the column run"),
        (lambda t: t[:0], "it has 0 lines"),
    ],
)
def test_a_changed_runs_csv_fails(change, words):
    change(pd.read_csv(RUNS, dtype=str)).to_csv(RUNS, index=False)
    assert words in faults()


@pytest.mark.parametrize("name", ["runs.csv", "traces.csv"])
def test_a_missing_file_fails(name):
    (STUDY / name).unlink()
    assert f"has no {name}" in faults()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda values: [1e9] * 12, "its progress does not rise"),
        (lambda values: values[1:], "its progress does not rise"),
        (lambda values: [-1e9, *values[1:]], "traces.csv"),
    ],
)
def test_a_changed_progress_fails(change, words):
    path, rows = s5_rows()
    rows[0]["progress"] = change(rows[0]["progress"])
    write(path, rows)
    assert words in faults()


@pytest.mark.parametrize("study", ["comparison", "rws"])
@pytest.mark.parametrize("first", [True, False])
def test_two_rows_of_one_run_must_agree(study, first):
    path, rows = s5_rows()
    other, own = STUDY.with_name(study) / "rows" / path.name, rows * (study == "comparison")
    write(other, [*own, rows[0]])
    verify("--seconds", "0")
    wrong = [rows[0] | {"checksum": "0" * 16}]
    write(other, wrong + own if first else own + wrong)
    assert "has two different rows" in verify(status=2)


def test_a_changed_summary_fails():
    make_exhibits("mine", "comparison")
    verify("--seconds", "0")
    pd.read_csv(STUDY / "summary.csv").assign(max=7).to_csv(STUDY / "summary.csv", index=False)
    assert "summary.csv, line 2: max: it has 7" in faults()


def test_a_row_that_is_copied_to_another_instance_fails():
    path, rows = s5_rows()
    moved = rows[0]["details"] | {"instance": rows[0]["details"]["instance"].replace(A, B)}
    write(path, [rows[0] | {"details": moved}, rows[0], *rows[2:]])
    assert "do not all have the same hash" in faults()


def test_after_an_edit_rows_pass_only_if_they_replay_or_are_listed(monkeypatch):
    assert "replayed 2 of 8" in verify("--seconds", "0")
    harm_s5(monkeypatch)
    line = faults().partition("add the line ")[2].split()[0]
    assert line.startswith("solve,s5,")
    header = "command,algorithm,old_hash,reason\n"
    Path("results/mine/changed.csv").write_text(header + line.replace("REASON", "it packs less"))
    assert "lack the column earlier_code" in faults()  # The captions must say so.
    assert make_archive() == [0, 0, 0]
    caption = ttpkit.load_study("comparison", "mine").caption("overview")
    assert "S5 were made by an earlier version of our code" in caption
    assert "4 rows of s5 replay only at their own commit: it packs less" in verify()
    Path("results/mine/changed.csv").write_text(f"{header}solve,s5,0123456789abcdef,other code")
    assert "DIFFERS" in faults()
    Path("results/mine/changed.csv").write_text(f"{header}s5")
    assert "changed.csv: expected the columns" in verify(status=2)


def test_a_corrupt_line_is_named_and_once_deleted_is_made_again():
    path, rows = s5_rows()
    write(path, [*rows[1:], {"format": 1}])
    assert "line 4: this is not a whole row" in verify(status=2)
    write(path, rows[1:])
    assert make_archive() == [1, 0, 0]
    assert "replayed 8 of 8" in verify(*ALL)
