"""Rows: what they keep, which are refused, and what a replay notices."""

import json
from dataclasses import replace
from pathlib import Path

import naive
import pytest
from stored import obtain

import ttpkit
from ttpkit import InputError
from ttpkit.runs.identity import Inputs
from ttpkit.runs.plan import Request
from ttpkit.runs.record import FORMAT
from ttpkit.runs.rows import read_records, rows_text
from ttpkit.verify.replay import differences

TOY = naive.random_instance(0, 8, 11, renting_ratio=0.3)
ONE = Request("solve", "s5", "toy.ttp", 2, {"algorithm": "s5"}, seconds=0.05)
FRONT = Request("front", "wsm", "toy.ttp", 1, {}, seconds=0.05, keep=5, history=True)
BOXED = replace(FRONT, history=False, box=[[1e4, 0], [0, 1e4]])
WEIGHTS = Request("front", "ibea", "toy.ttp", 1, {}, iterations=2)
FILE = Path("s5-0.jsonl")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ttpkit.write_instance("toy.ttp", TOY)


def written(asked):
    FILE.write_text(rows_text([record := obtain(asked)]))
    return record


def faults(record):
    return differences(record, Inputs(ttpkit.load_instance("toy.ttp")))


@pytest.mark.parametrize("asked", [ONE, FRONT, BOXED, WEIGHTS])
def test_a_row_keeps_the_whole_record_and_it_replays(asked):
    first, (again,) = written(asked), read_records(FILE)
    assert again == first and again.row == first.row and again.name == asked.name(0)
    assert bool(again.front and again.front.earlier) == (asked is FRONT)
    assert (again.hypervolume is not None) == (asked in (BOXED, WEIGHTS))
    assert len(again.progress) == (12 if asked is ONE else 0)
    assert faults(again) == []


def test_a_run_has_another_name_for_each_thing_that_is_asked_of_it():
    others = (FRONT, BOXED, replace(BOXED, seconds=0.06), replace(FRONT, history=False))
    assert len({one.name(0) for one in others}) == 4


@pytest.mark.parametrize("line", ["<<<<<<< HEAD", '{"format":1,"deta', '{"format":1}', "[]", "3"])
def test_a_damaged_file_is_named(line):
    written(ONE)
    FILE.write_text(f"{FILE.read_text()}{line}\n")
    with pytest.raises(InputError, match=r"jsonl, line 2: this is not a whole row"):
        read_records(FILE)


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
def test_an_unsound_row_is_refused(part, name, value, cause):
    row = obtain(ONE).row
    FILE.write_text(json.dumps(row | {part: row[part] | {name: value}}))
    with pytest.raises(InputError, match=f"line 1: {cause}"):
        read_records(FILE)


def test_line_ends_do_not_matter_and_a_later_format_is_refused():
    record = written(ONE)
    FILE.write_bytes(b"\xef\xbb\xbf" + FILE.read_bytes().replace(b"\n", b"\r\n\r\n"))
    assert read_records(FILE) == [record]
    FILE.write_text(json.dumps({"format": FORMAT + 1}))
    with pytest.raises(InputError, match="needs a newer ttpkit"):
        read_records(FILE)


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
    record = obtain(asked)
    record = replace(record, **{name: change(getattr(record, name))})
    assert words in " ".join(faults(record))
