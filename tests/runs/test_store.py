import errno
import fcntl
import json
import os
import subprocess
import sys
from collections import Counter
from dataclasses import asdict
from pathlib import Path

import naive
import numpy as np
import pytest

import ttpkit
from ttpkit import InputError
from ttpkit.pipeline.step import main, request
from ttpkit.runs import store
from ttpkit.runs.batch import obtain, run_batch
from ttpkit.runs.plan import Cell, batches

TOY = naive.random_instance(0, 8, 11, renting_ratio=0.3)
ONE = Cell("solve", "s5", "toy; $(a) 'b'.ttp", 2, {"algorithm": "s5"}, iterations=1)
FRONT = Cell("front", "wsm", ONE.instance, 1, {}, iterations=1)
FORMAT_1 = Path(__file__).with_name("format-1")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ttpkit.write_instance(ONE.instance, TOY)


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


@pytest.mark.parametrize("cell", [ONE, FRONT])
@pytest.mark.parametrize("damage", ["empty", "cut", "flipped", "wrong value", "another run"])
def test_a_corrupt_run_is_reported_kept_aside_and_computed_again(cell, damage, capsys):
    tally = Counter()
    row, other = obtain(cell, 0, tally), obtain(cell, 1, tally)
    path = Path(row["file"])
    content, run = path.read_bytes(), ttpkit.read_run(path)
    if damage == "wrong value":
        run.details["objective"] = 1e6
        getattr(run.found, "points", np.zeros(1))[-1] += 1
        store.write_run(path, run, TOY.n_items)
    else:
        flipped = content[:150] + bytes([content[150] ^ 1]) + content[151:]
        others = Path(other["file"]).read_bytes()
        path.write_bytes(
            {"empty": b"", "cut": content[:-40], "flipped": flipped, "another run": others}[damage]
        )
    assert obtain(cell, 0, tally) == row == obtain(cell, 0, tally)
    assert tally == {"computed": 3, "reused": 1}
    assert "Corrupt run, not counted" in capsys.readouterr().err
    assert path.with_suffix(".corrupt").exists()


def test_a_run_from_a_later_release_is_left_alone(monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(store, "FORMAT", store.FORMAT + 1)
        path = Path(obtain(ONE, 0, Counter())["file"])
    with pytest.raises(InputError, match="needs a newer ttpkit"):
        obtain(ONE, 0, Counter())
    assert path.exists()


def test_a_full_disk_is_reported_and_leaves_nothing_to_count(monkeypatch, capsys):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as disk:
        disk.setattr(os, "fsync", full)
        assert main([request("runs.batch:run_batch", output="rows.json", cells=[asdict(ONE)])]) == 2
    assert "No space left on device" in capsys.readouterr().err
    assert {path.name for path in Path().rglob("*") if path.is_file()} == {ONE.instance, ".lock"}
    run_batch("rows.json", [asdict(ONE)])
    assert len(json.loads(Path("rows.json").read_text())) == 2


def test_two_jobs_at_once_share_out_their_common_runs_and_agree():
    Path("meet.py").write_text(
        "import os, time\n"
        "def meet(search):\n"
        "    with open('started', 'a') as marks: marks.write('x')\n"
        "    while os.path.getsize('started') < 2: time.sleep(0.01)\n"
        "    search.offer(range(8), [0] * 11)\n"
    )
    cells = [asdict(Cell("solve", "meet.py:meet", ONE.instance, 2, {}, iterations=1))]
    steps = [request("runs.batch:run_batch", output=name, cells=cells) for name in "ab"]
    jobs = [subprocess.Popen([sys.executable, "-m", "ttpkit.pipeline.step", one]) for one in steps]
    try:
        assert [job.wait(300) for job in jobs] == [0, 0]
    finally:
        for job in jobs:
            job.kill()
    assert Path("started").read_text() == "xx"
    first, second = (json.loads(Path(name).read_text()) for name in "ab")
    assert (first, [row["run"] for row in first]) == (second, [0, 1])


def test_a_file_system_without_locks_still_stores_runs(monkeypatch):
    def refuse(*arguments):
        raise OSError(errno.ENOLCK, os.strerror(errno.ENOLCK))

    monkeypatch.setattr(fcntl, "lockf", refuse)
    assert Path(obtain(ONE, 0, Counter(), wait=False)["file"]).exists()


def program(code):
    words = [
        sys.executable,
        "-c",
        f"import sys, os; assert os.path.exists(sys.argv[1]); {code}",
        "{instance}",
        "{output}",
    ]
    return Cell(
        "solve", "external", ONE.instance, 1, {"algorithm": "mine"}, 1, parameters={"words": words}
    )


def test_a_program_gets_awkward_names_as_they_are_and_may_print_its_solution():
    row = obtain(program("print('[working]'); print(list(range(1, 9))); print([2])"), 0, Counter())
    assert row["objective"] == pytest.approx(naive.objective(TOY, range(8), np.arange(11) == 1))


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("sys.exit('out of ideas')", "failed with status 1: out of ideas"),
        ("pass", "wrote no solution"),
        (
            "print(list(range(1, 9))); print(list(range(1, 12)))",
            "mine gave a bad result.*exceeds the capacity",
        ),
    ],
)
def test_a_programs_failure_is_never_stored(code, message):
    with pytest.raises(InputError, match=message):
        obtain(program(code), 0, Counter())
    assert os.listdir("runs") == [".lock"]


@pytest.mark.parametrize("seconds", [1, 7, 25, 1000])
def test_batches_hold_every_run_once_and_one_algorithm_each(seconds):
    cells = [Cell("solve", a, str(k), 7, {}, seconds=3) for k in range(3) for a in ("s5", "c5")]
    jobs = batches(cells, seconds).values()
    runs = [
        (c.algorithm, c.instance, c.first + k) for job in jobs for c in job for k in range(c.runs)
    ]
    assert len(runs) == len(set(runs)) == 42
    assert all(
        len({c.algorithm for c in job}) == 1 and sum(c.cost for c in job) <= max(seconds, 3)
        for job in jobs
    )
