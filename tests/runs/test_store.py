import errno
import itertools
import os
import shlex
import sys
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path

import naive
import numpy as np
import pytest
from stored import STORE, obtain

import ttpkit
from ttpkit import InputError
from ttpkit.cli.main import run
from ttpkit.pipeline.jobs import Job, make_runs
from ttpkit.runs import store
from ttpkit.runs.plan import IN_ORDER, Request
from ttpkit.runs.provenance import cpu_model
from ttpkit.runs.record import Line
from ttpkit.runs.rows import read_records

TOY = naive.random_instance(0, 8, 11, renting_ratio=0.3)
ONE = Request("solve", "s5", "toy; $(a) 'b'.ttp", 2, {"algorithm": "s5"}, iterations=1)
FRONT = Request("front", "wsm", ONE.instance, 1, {}, iterations=1)
FORMAT_1 = Path(__file__).with_name("format-1")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ttpkit.write_instance(ONE.instance, TOY)


def stored_file(key):
    return store.stored_file(key, STORE)


def test_runs_stored_in_format_1_open_whole():
    instance = ttpkit.load_instance(FORMAT_1 / "toy.ttp")
    single, front = (ttpkit.read_run(FORMAT_1 / name) for name in ("solution.npz", "front.npz"))
    assert ttpkit.evaluate(instance, single.found).objective == pytest.approx(
        single.details["objective"]
    )
    assert {"seed", "iterations", "parameters", "versions", "code_hash"} <= single.details.keys()
    assert single.trace[-1, 1] == single.details["objective"]
    found = [ttpkit.evaluate(instance, solution) for solution in front.found]
    assert len(found) == len(front.details["alphas"]) > 5
    np.testing.assert_allclose([(e.time, e.profit) for e in found], front.found.points)


@pytest.mark.parametrize("asked", [ONE, FRONT])
@pytest.mark.parametrize("damage", ["empty", "cut", "flipped", "wrong value", "another run"])
def test_a_corrupt_run_is_reported_kept_aside_and_computed_again(asked, damage, capsys):
    tally = Counter()
    record, other = obtain(asked, 0, tally), obtain(asked, 1, tally)
    path = stored_file(record.key)
    content, run = path.read_bytes(), ttpkit.read_run(path)
    if damage == "wrong value":
        run.details["objective"] = 1e6
        getattr(run.found, "points", np.zeros(1))[-1] += 1
        store.write_run(path, run, TOY.n_items)
    else:
        flipped = content[:150] + bytes([content[150] ^ 1]) + content[151:]
        others = stored_file(other.key).read_bytes()
        path.write_bytes(
            {"empty": b"", "cut": content[:-40], "flipped": flipped, "another run": others}[damage]
        )
    again = obtain(asked, 0, tally)
    assert again == obtain(asked, 0, tally) == replace(record, took=again.took)
    assert tally == {"computed": 3, "reused": 1}
    assert "Corrupt run, not counted" in capsys.readouterr().err
    assert path.with_suffix(".corrupt").exists()


def test_a_run_from_a_later_release_is_left_alone(monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(store, "FORMAT", store.FORMAT + 1)
        path = stored_file(obtain(ONE).key)
    with pytest.raises(InputError, match="needs a newer ttpkit"):
        obtain(ONE)
    assert path.exists()


def test_a_full_disk_is_reported_and_leaves_nothing_to_count(monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as disk, pytest.raises(OSError, match="No space left on device"):
        disk.setattr(os, "fsync", full)
        make_runs(job := Job([(ONE, 0), (ONE, 1)]), "job")
    assert {path.name for path in Path().rglob("*") if path.is_file()} == {ONE.instance}
    make_runs(job, "job")
    assert len(read_records(Path("job/rows.jsonl"))) == len(list(Path("job").rglob("*.npz"))) == 2


def program(code):
    words = [
        sys.executable,
        "-c",
        f"import sys, os; assert os.path.exists(sys.argv[1]); {code}",
        "{instance}",
        "{output}",
    ]
    return Request(
        "solve",
        "external",
        ONE.instance,
        1,
        {"algorithm": "mine"},
        seconds=1,
        parameters={"words": words},
    )


def test_a_program_gets_awkward_names_as_they_are_and_may_print_its_solution():
    record = obtain(program("print('[working]'); print(list(range(1, 9))); print([2])"))
    assert record.objective == pytest.approx(naive.objective(TOY, range(8), np.arange(11) == 1))


def test_a_programs_overloaded_solution_is_never_stored():
    record = obtain(program("print(list(range(1, 9))); print(list(range(1, 12)))"))
    assert record.status == "failed" and "exceeds the capacity" in record.error
    assert not STORE.exists()


PACKED = Request(
    "pack",
    "hh5",
    "{run}.ttp",
    1,
    {},
    seconds=0.05,
    parameters={"return_leg": True},
    rule={"alpha": 0.9, "delta": 2},
)
TIMED = {"iterations": None, "seconds": 0.05}


@pytest.mark.parametrize(
    "asked",
    [
        replace(
            ONE,
            **TIMED,
            algorithm="tandem",
            rule={"scenarios": "B", "overflow": "forbid", "delta": 2},
        ),
        replace(FRONT, **TIMED, keep=3, parameters={"distribution": "normal", "detour": None}),
        replace(FRONT, algorithm="ibea"),
        PACKED,
    ],
)
def test_a_lines_command_replays_its_run(asked):
    ttpkit.write_instance("00.ttp", TOY)
    ttpkit.write_tour(IN_ORDER, TOY, range(8))
    record = obtain(asked)
    stored = ttpkit.read_run(stored_file(record.key))
    assert (record.steps, record.status, record.cpu) == (stored.details["steps"], "ok", cpu_model())
    assert stored.details["clock"] == "cpu"
    assert run([*shlex.split(Line({}, record).columns["replay"])[1:], "--output", "again"]) == 0
    if asked.command == "front":
        assert list(ttpkit.read_front("again", TOY)) == list(stored.found)
        assert stored.found.steps == record.steps
    else:
        assert ttpkit.read_solution("again", TOY) == stored.found


@pytest.mark.parametrize("asked", [replace(ONE, **TIMED), replace(ONE, algorithm="mine.py:mine")])
def test_every_algorithm_is_charged_its_cpu_time_unless_the_wall_is_chosen(asked, monkeypatch):
    Path("mine.py").write_text("def mine(search):\n    search.offer(range(8), [0] * 11)\n")
    monkeypatch.setattr(time, "perf_counter", itertools.count(step=1000.0).__next__)
    usual, wall = (
        obtain(asked),
        obtain(replace(asked, chosen_clock="wall", seconds=None, iterations=1)),
    )
    assert (usual.clock, wall.clock) == ("cpu", "wall") and usual.took < 1000 <= wall.took


def test_runs_that_cannot_be_replayed_say_why():
    record = obtain(program("print(list(range(1, 9))); print([2])"))
    assert (record.steps, Line({}, record).columns["replay"]) == (
        None,
        "not replayable: a program may read the clock",
    )


def test_a_changed_linkern_makes_new_runs_of_the_algorithms_that_use_it():
    requests, tallies = [replace(ONE, algorithm=a, linkern="./lk") for a in ("s5", "tandem")], []
    for order in ("0 1 2 3 4 5 6 7", "0 2 1 3 4 5 6 7"):
        Path("lk").write_text(f"#!/bin/sh\necho {order} > tour\n")
        Path("lk").chmod(0o755)
        tallies.append(Counter())
        records = [obtain(asked, 0, tallies[-1]) for asked in requests]
    assert tallies == [{"computed": 2}, {"computed": 1, "reused": 1}]
    assert [Line({}, record).columns["replay"].split()[0] for record in records] == [
        "not",
        "ttpkit",
    ]


def test_compare_names_the_other_libraries_of_the_runs_that_it_reuses():
    options = {"runs": 1, "iterations": 1, "folder": "first", "cores": 1, "progress": False}
    (key,) = ttpkit.compare("s5", ONE.instance, **options).runs.key
    run = ttpkit.read_run(path := store.stored_file(key, Path("first/runs")))
    run.details["versions"]["numpy"] = "1.0"
    store.write_run(path, run, TOY.n_items)
    with pytest.warns(ttpkit.InputWarning, match=r"all these runs were made with .* numpy 1\.0"):
        ttpkit.compare("s5", ONE.instance, **options)
    with pytest.raises(InputError, match=r"numpy 1\.0.* cannot be compared"):
        ttpkit.compare(["s5", "ea"], ONE.instance, **options)


def test_a_users_run_that_found_nothing_has_no_objective_and_is_tried_again():
    Path("idle.py").write_text(
        "import os\ndef idle(search):\n"
        "    if os.path.exists('go'): search.offer(range(8), [0] * 11)\n"
    )
    asked = replace(ONE, algorithm="idle.py:idle")
    record = obtain(asked)
    assert (record.status, Line({}, record).columns["objective"]) == ("nothing_found", None)
    Path("go").touch()
    assert obtain(asked).status == "ok"
