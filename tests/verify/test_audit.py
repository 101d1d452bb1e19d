"""`make verify` passes sound results, and no others."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
from small_project import STUDY, edit, harm_s5, make, planned, replace_in, run_workflow, start
from ttpkit.pipeline.tabulate import make_statistics
from ttpkit.verify.before_running import look_ahead
from ttpkit.verify.kept import committed

RUNS, ALL = STUDY / "runs.csv", ("--study", "all")


@pytest.fixture(autouse=True)
def ran(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    start()


def s5_rows():
    """Return the file, and its rows as an earlier release wrote them, with no seal."""
    (path,) = STUDY.glob("rows/s5-*")
    rows = [json.loads(line) for line in path.read_text().splitlines()]
    return path, [{name: row[name] for name in row if name != "seal"} for row in rows]


def write(path, rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(f"{json.dumps(row)}\n" for row in rows))


def faults(*arguments):
    """By default with a single replay, so that the audit is what finds them."""
    return make("verify", *(arguments or ("--seconds", "0")), status=1)


def test_sound_results_pass_however_their_files_were_saved():
    write(*s5_rows())
    RUNS.write_bytes(b"\xef\xbb\xbf" + RUNS.read_bytes().replace(b"\n", b"\r\n"))
    assert "replayed 8 of 8 runs, and 8 are the same" in make("verify", *ALL)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("0.02", "600", "8 planned runs have no row, such as run 0 of s5 on a.ttp for 600 s"),
        ("runs: 2", "runs: 3", "it lacks 4 lines"),
        ("runs: 2", "runs: 1", "line 3: it repeats an earlier line, or the preset plans nothing"),
        ("[s5,", "[{name: s5, algorithm: c5},", "4 planned runs have no row"),
    ],
)
def test_runs_that_the_preset_does_not_ask_for_fail(old, new, words):
    replace_in("config/mine.yaml", old, new)
    assert words in faults()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda t: pd.concat([t, t[:1].assign(instance="c.ttp")]), "line 10: it repeats"),
        (lambda t: pd.concat([t, t[:1]]), "line 10: it repeats"),
        (lambda t: t[1:], "it lacks 1 lines, such as that of a.ttp, s5, 0"),
        (lambda t: t.assign(instance=t.instance[::-1].to_numpy()), "line 2: key: it has"),
        (lambda t: t.assign(objective="7"), "line 2: objective: it has '7', but the rows give"),
        (lambda t: t.assign(benchmark="a280"), "benchmark: it has 'a280', but the rows give ''"),
        (lambda t: t.assign(thorough="True"), "thorough: it has 'True'"),
        (lambda t: t.drop(columns="steps"), "steps: it has ''"),
        (lambda t: t.drop(columns="run"), "it lacks 8 lines"),
        (lambda t: t[:0], "it lacks 8 lines"),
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
        (lambda values: [-1e9, *values[1:]], "traces.csv, line"),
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
    make("verify", "--seconds", "0")
    wrong = [rows[0] | {"checksum": "0" * 16}]
    write(other, wrong + own if first else own + wrong)
    assert "has another checksum" in faults()


def test_rows_without_a_seal_are_held_to_the_listed_ones():
    lines = (f"{k.record.key[:12]},{k.record.row['seal'][:12]}\n" for k in committed(STUDY.parent))
    (STUDY.parent / "seals.csv").write_text("".join(lines))
    path, rows = s5_rows()
    write(path, rows)
    make("verify", "--seconds", "0")
    rows[0]["details"]["versions"]["numpy"] = "1"
    write(path, rows)
    assert "it has been edited, as seals.csv shows" in faults()


def test_a_changed_summary_fails():
    make_statistics("mine", "comparison")
    make("verify", "--seconds", "0")
    pd.read_csv(STUDY / "summary.csv").assign(max=7).to_csv(STUDY / "summary.csv", index=False)
    assert "summary.csv, line 2: max: it has '7'" in faults()


def test_a_row_that_is_copied_to_another_instance_fails():
    path, rows = s5_rows()
    rows[0]["details"]["instance"] = {"a.ttp": "b.ttp"}.get(rows[0]["details"]["instance"], "a.ttp")
    write(path, rows)
    assert "do not all have the same hash" in faults()


def test_a_users_runs_need_a_line_and_no_row():
    Path("mine.py").write_text("def solve(search):\n    search.offer(range(20), [0] * 30)\n")
    replace_in("config/mine.yaml", "ea]", 'ea, {name: mine, function: "mine.py:solve"}]')
    assert "it lacks 4 lines" in faults()
    run_workflow()
    assert "derived CSV files are not checked" in make("verify", *ALL)
    pd.read_csv(RUNS, dtype=str).assign(length="1").to_csv(RUNS, index=False)
    assert "Failed: 8 differences" in faults()


def test_outdated_rows_pass_if_they_replay_and_else_only_if_changed_on_purpose(monkeypatch):
    edit(monkeypatch, "harmless")
    printed = make("verify", "--seconds", "0")
    assert "replayed 2 of 8" in printed and printed.count("no replay differs; run `make") == 2
    harm_s5(monkeypatch)
    line = faults().partition("add the line ")[2].split()[0]
    assert line.startswith("solve,s5,")
    header = "command,algorithm,old_hash,reason\n"
    Path("results/mine/changed.csv").write_text(header + line.replace("REASON", "it packs less"))
    assert "4 rows of s5 are outdated, and it was changed on purpose: it packs less" in make(
        "verify"
    )
    Path("results/mine/changed.csv").write_text(f"{header}solve,s5,0123456789abcdef,other code")
    assert "differs" in faults()
    Path("results/mine/changed.csv").write_text(f"{header}s5")
    assert "changed.csv, line 2: expected the columns" in make("verify", status=2)


def test_rows_that_were_made_again_are_no_longer_outdated(monkeypatch):
    harm_s5(monkeypatch)
    run_workflow()
    assert len(list(STUDY.glob("rows/s5-*"))) == 2
    assert "outdated" not in make("verify", *ALL)


def test_deleting_a_corrupt_line_makes_its_batch_due():
    path, rows = s5_rows()
    write(path, [*rows[1:], {"format": 1}])
    assert "line 4: this is not a whole row" in make("verify", status=2)
    write(path, rows[1:])
    look_ahead(*planned())
    assert [path.name for path in STUDY.glob("work/*")] == ["ea-0.json"]
    shutil.rmtree("runs")
    run_workflow()
    assert "replayed 8 of 8" in make("verify", *ALL)
