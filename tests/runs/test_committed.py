"""Committed rows: when they count as done, and what a replay notices."""

import json
import shutil
from collections import Counter
from dataclasses import asdict, replace
from pathlib import Path

import naive
import pytest

import ttpkit
from ttpkit import InputError
from ttpkit.runs import batch, committed, identity
from ttpkit.runs.batch import obtain, run_batch
from ttpkit.runs.committed import committed_rows, read_records
from ttpkit.runs.measure import front_of
from ttpkit.runs.plan import Cell
from ttpkit.runs.replay import is_outdated, replay

TOY = naive.random_instance(0, 8, 11, renting_ratio=0.3)
ONE = Cell("solve", "s5", "toy.ttp", 2, {"algorithm": "s5"}, seconds=0.05)
FRONT = Cell("front", "wsm", "toy.ttp", 1, {}, seconds=0.05, keep=5, history=True)
BOXED = replace(FRONT, history=False, box=[[1e4, 0], [0, 1e4]])
WEIGHTS = Cell("front", "ibea", "toy.ttp", 1, {}, iterations=2)
STUDY = "results/mine/rws"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ttpkit.write_instance("toy.ttp", TOY)


def obtained(cell, study=STUDY, **options):
    tally = Counter()
    with committed_rows(study) as rows:
        return obtain(cell, 0, tally, committed=rows, **options), tally


def files():
    return sorted(Path("results").rglob("*.jsonl"))


@pytest.mark.parametrize("cell", [ONE, FRONT, BOXED, WEIGHTS])
def test_without_the_store_any_study_gets_the_same_row_and_it_replays(cell):
    first, _ = obtained(cell)
    front = cell is FRONT and front_of(first, history=True)
    shutil.rmtree("runs")
    again, tally = obtained(cell, "results/mine/comparison")
    assert tally == {"committed": 1}
    assert {**again, "file": 0, "front": 0} == {**first, "file": 0, "front": 0}
    assert again["front"] == (front or None)
    assert ("hypervolume" in again) == (cell in (BOXED, WEIGHTS))
    assert len(again["progress"]) == (12 if cell is ONE else 0)
    ((record,),) = map(read_records, files())
    assert replay(record, ttpkit.load_instance("toy.ttp"), None) == []


def test_a_row_does_not_serve_another_preset_budget_or_wish():
    obtained(BOXED)
    shutil.rmtree("runs")
    assert obtained(BOXED, "results/other/rws")[1] == {"computed": 1}
    assert obtained(replace(BOXED, seconds=0.06))[1] == {"computed": 1}
    assert obtained(FRONT)[1] == {"reused": 1}
    assert [obtained(cell)[1] for cell in (BOXED, FRONT)] == [{"committed": 1}] * 2


def test_an_edited_solver_writes_beside_the_old_rows(monkeypatch):
    obtained(ONE)
    (old,) = files()
    before = old.read_bytes()
    monkeypatch.setattr(identity, "solver_hash", lambda cell: "0123456789abcdef")
    assert obtained(ONE)[1] == {"computed": 1}
    assert old.read_bytes() == before
    assert [is_outdated(*read_records(path)) for path in files()] == [p != old for p in files()]


def test_rows_of_other_libraries_count_unless_they_are_to_be_made_again(monkeypatch):
    obtained(ONE)
    monkeypatch.setattr(batch, "other_libraries", lambda versions: "numpy 1")
    assert obtained(ONE)[1] == {"committed": 1, "numpy 1": 1}
    assert obtained(ONE, same_libraries=True)[1] == {"computed": 1}
    assert len(read_records(*files())) == 1


def test_a_users_function_is_not_committed():
    Path("mine.py").write_text("def solve(search):\n    search.offer(range(8), [0] * 11)\n")
    assert obtained(replace(ONE, algorithm="mine.py:solve"))[0]["status"] == "ok"
    assert files() == []


def test_an_interrupted_batch_keeps_the_rows_that_it_finished(monkeypatch):
    def execute(cell, instance, rule, details, real=batch.execute):
        if details["run"] == 1:
            raise KeyboardInterrupt
        return real(cell, instance, rule, details)

    monkeypatch.setattr(batch, "execute", execute)
    with pytest.raises(KeyboardInterrupt):
        run_batch("rows.json", [asdict(ONE)], committed=STUDY)
    assert [record["details"]["run"] for record in read_records(*files())] == [0]


@pytest.mark.parametrize("line", ["<<<<<<< HEAD", '{"format":1,"deta', '{"format":1}', "[]", "3"])
def test_a_damaged_file_is_named_and_left_alone(line):
    obtained(ONE)
    (path,) = files()
    path.write_text(text := f"{path.read_text()}{line}\n")
    with pytest.raises(InputError, match=r"jsonl, line 2: this is not a whole row"):
        obtained(ONE)
    assert path.read_text() == text


@pytest.mark.parametrize("name", ["took", "steps", "rule", "instance"])
def test_a_row_with_an_empty_detail_is_refused(name):
    obtained(ONE)
    (path,) = files()
    record = read_records(path)[0]
    record["details"][name] = None
    path.write_text(json.dumps(record))
    with pytest.raises(InputError, match="line 1: this is not a whole row"):
        read_records(path)


def test_line_ends_do_not_matter_and_a_later_format_is_refused():
    obtained(ONE)
    (path,) = files()
    (record,) = read_records(path)
    path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n\r\n"))
    assert read_records(path) == [record]
    path.write_text(json.dumps({"format": committed.FORMAT + 1}))
    with pytest.raises(InputError, match="needs a newer ttpkit"):
        read_records(path)


@pytest.mark.parametrize(
    ("part", "name", "change", "words"),
    [
        ("measured", "objective", lambda value: value * (1 + 1e-8), "objective: "),
        ("details", "steps", lambda value: 0, "checksum"),
        ("front", "points", lambda points: points[1:], "points: not as stated"),
        (None, "checksum", lambda value: "0" * 16, "checksum"),
    ],
)
@pytest.mark.filterwarnings("ignore:wsm found no solution")
def test_a_replay_notices_a_changed_row(part, name, change, words):
    obtained(FRONT)
    (record,) = read_records(*files())
    fields = record[part] if part else record
    fields[name] = change(fields[name])
    assert words in " ".join(replay(record, ttpkit.load_instance("toy.ttp"), None))
