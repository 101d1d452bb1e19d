"""Committed rows: when they count as done, and what a replay notices."""

import json
import shutil
from collections import Counter
from dataclasses import asdict, replace
from pathlib import Path

import naive
import pytest
from ttpkit.runs.batch import obtain, run_batch
from ttpkit.verify.kept import committed

import ttpkit
from ttpkit import InputError
from ttpkit.runs import batch, identity
from ttpkit.runs.inputs import Inputs
from ttpkit.runs.plan import Request
from ttpkit.runs.record import FORMAT
from ttpkit.runs.rows import committed_rows, read_records
from ttpkit.verify.replay import replay

TOY = naive.random_instance(0, 8, 11, renting_ratio=0.3)
ONE = Request("solve", "s5", "toy.ttp", 2, {"algorithm": "s5"}, seconds=0.05)
FRONT = Request("front", "wsm", "toy.ttp", 1, {}, seconds=0.05, keep=5, history=True)
BOXED = replace(FRONT, history=False, box=[[1e4, 0], [0, 1e4]])
WEIGHTS = Request("front", "ibea", "toy.ttp", 1, {}, iterations=2)
STUDY = "results/mine/rws"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ttpkit.write_instance("toy.ttp", TOY)


def obtained(asked, study=STUDY, **options):
    tally = Counter()
    with committed_rows(study) as rows:
        return obtain(asked, 0, tally, committed=rows, **options), tally


def files():
    return sorted(Path("results").rglob("*.jsonl"))


@pytest.mark.parametrize("asked", [ONE, FRONT, BOXED, WEIGHTS])
def test_without_the_store_any_study_gets_the_same_row_and_it_replays(asked):
    first, _ = obtained(asked)
    shutil.rmtree("runs")
    again, tally = obtained(asked, "results/mine/comparison")
    assert tally == {"committed": 1}
    assert again == first and again.row == first.row
    assert bool(again.front and again.front.earlier) == (asked is FRONT)
    assert (again.hypervolume is not None) == (asked in (BOXED, WEIGHTS))
    assert len(again.progress) == (12 if asked is ONE else 0)
    ((record,),) = map(read_records, files())
    assert replay(record, Inputs(ttpkit.load_instance("toy.ttp"))).faults == []


def test_a_row_serves_a_copy_of_its_instance_and_is_then_kept_under_both_names():
    first, _ = obtained(ONE)
    shutil.rmtree("runs")
    shutil.copy("toy.ttp", "copy.ttp")
    renamed = replace(first, instance="copy.ttp")
    assert obtained(replace(ONE, instance="copy.ttp")) == (renamed, {"committed": 1})
    assert read_records(*files()) == [renamed, first]


def test_a_row_does_not_serve_another_preset_budget_or_wish():
    obtained(BOXED)
    shutil.rmtree("runs")
    assert obtained(BOXED, "results/other/rws")[1] == {"computed": 1}
    assert obtained(replace(BOXED, seconds=0.06))[1] == {"computed": 1}
    assert obtained(FRONT)[1] == {"reused": 1}
    assert [obtained(asked)[1] for asked in (BOXED, FRONT)] == [{"committed": 1}] * 2


def test_an_edited_solver_writes_beside_the_old_rows(monkeypatch):
    obtained(ONE)
    (old,) = files()
    before = old.read_bytes()
    monkeypatch.setattr(identity, "solver_hash", lambda *run: "0123456789abcdef")
    assert obtained(ONE)[1] == {"computed": 1}
    assert old.read_bytes() == before
    assert [one.current for one in committed(Path("results/mine"))] == [p == old for p in files()]


def test_rows_of_other_libraries_count_unless_they_are_to_be_made_again(monkeypatch):
    obtained(ONE)
    monkeypatch.setattr(batch, "other_libraries", lambda versions: "numpy 1")
    assert obtained(ONE)[1] == {"committed": 1, "numpy 1": 1}
    assert obtained(ONE, same_libraries=True)[1] == {"computed": 1}
    assert len(read_records(*files())) == 1


def test_a_users_function_is_not_committed():
    Path("mine.py").write_text("def solve(search):\n    search.offer(range(8), [0] * 11)\n")
    assert obtained(replace(ONE, algorithm="mine.py:solve"))[0].status == "ok"
    assert files() == []


def test_an_interrupted_batch_keeps_the_rows_that_it_finished(monkeypatch):
    def execute(run, inputs, real=batch.execute):
        if run.run == 1:
            raise KeyboardInterrupt
        return real(run, inputs)

    monkeypatch.setattr(batch, "execute", execute)
    with pytest.raises(KeyboardInterrupt):
        run_batch("rows.json", [asdict(ONE)], committed=STUDY)
    assert [record.run for record in read_records(*files())] == [0]


@pytest.mark.parametrize("line", ["<<<<<<< HEAD", '{"format":1,"deta', '{"format":1}', "[]", "3"])
def test_a_damaged_file_is_named_and_left_alone(line):
    obtained(ONE)
    (path,) = files()
    path.write_text(text := f"{path.read_text()}{line}\n")
    with pytest.raises(InputError, match=r"jsonl, line 2: this is not a whole row"):
        obtained(ONE)
    assert path.read_text() == text


@pytest.mark.parametrize(
    ("part", "name", "value", "cause"),
    [
        ("details", "took", None, "this is not a whole row"),
        ("details", "steps", None, "this is not a whole row"),
        ("details", "rule", None, "its rule cannot be None"),
        ("details", "instance", 3, "its instance cannot be 3"),
        ("details", "seconds", 600.0, "its seed, budget or settings are not those of its key"),
        ("details", "seed", 1, "its seed, budget or settings are not those of its key"),
        ("measured", "objective", 1e9, "it has two objectives"),
    ],
)
def test_an_edited_row_is_refused_by_its_seal_or_without_one_if_unsound(part, name, value, cause):
    row = obtained(ONE)[0].row
    (path,) = files()
    row[part] = row[part] | {name: value}
    for words in ("it has been edited", cause):
        path.write_text(json.dumps(row))
        with pytest.raises(InputError, match=f"line 1: {words}"):
            read_records(path)
        row.pop("seal", None)


def test_line_ends_do_not_matter_and_a_later_format_is_refused():
    obtained(ONE)
    (path,) = files()
    (record,) = read_records(path)
    path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n\r\n"))
    assert read_records(path) == [record]
    path.write_text(json.dumps({"format": FORMAT + 1}))
    with pytest.raises(InputError, match="needs a newer ttpkit"):
        read_records(path)


@pytest.mark.parametrize(
    ("asked", "name", "change", "words"),
    [
        (FRONT, "objective", lambda value: value * (1 + 1e-8), "objective: "),
        (FRONT, "steps", lambda value: 0, "checksum"),
        (FRONT, "front", lambda front: front._replace(points=front.points[1:]), "its points"),
        (FRONT, "checksum", lambda value: "0" * 16, f"checksum: the record has {'0' * 16}, but"),
        (ONE, "progress", lambda values: [-1e9, *values[1:]], "the record has -1000000000.0"),
    ],
)
def test_a_replay_notices_a_changed_record(asked, name, change, words):
    record, _ = obtained(asked)
    record = replace(record, **{name: change(getattr(record, name))})
    assert words in " ".join(replay(record, Inputs(ttpkit.load_instance("toy.ttp"))).faults)
