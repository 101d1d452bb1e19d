"""A user's function or program: how it is loaded, when it is run again, and how it may fail."""

import os
import shlex
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from stored import obtain

import ttpkit
from ttpkit.pipeline.jobs import Job, make_runs
from ttpkit.runs.plan import Request
from ttpkit.runs.provenance import request_hash
from ttpkit.runs.record import Line
from ttpkit.runs.rows import read_records

OFFER = "def solve(search):\n    search.offer(order(5), [False] * 4)\n"
GOOD, BETTER = "echo [1,2,3,4,5]; echo []", "echo [1,5,4,3,2]; echo [1,2,3]"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copy(Path(__file__).parents[1] / "inputs/base.ttp", tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [*sys.path])
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")


def write(name, text):
    (path := Path(name)).parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(0o755 if text.startswith("#!") else 0o644)


def request(what, files=None, **options):
    options = options or {"iterations": 1}
    if what.endswith(":solve"):
        return Request("solve", what, "base.ttp", 1, {"algorithm": "mine"}, **options)
    words = {"words": shlex.split(what)}
    options |= {"parameters": words, "files": files}
    return Request("solve", "external", "base.ttp", 1, {"algorithm": "mine"}, **options)


def line_of(what, **options):
    return Line({}, obtain(request(what, **options))).columns


@pytest.mark.slow
def test_a_file_caches_its_own_kernels():
    kernel = "import numba, numpy\n@numba.njit(cache=True)\ndef order(n): return numpy.arange(n)\n"
    write("own/cached.py", kernel + OFFER)
    code = "import ttpkit; print(ttpkit.solve('base.ttp', 'own/cached.py:solve').objective)"
    for _ in range(2):
        assert subprocess.check_output([sys.executable, "-c", code], text=True) == "-558.0\n"
    assert list(Path("own").rglob("*.nbi"))


def test_each_file_imports_those_beside_it_whatever_they_are_called():
    for place, tour in (("a", "range(n)"), ("b", "[0, 4, 3, 2, 1]")):
        write(f"{place}/helpers.py", f"def order(n): return list({tour})")
        write(f"{place}/random.py", f"from helpers import order\n{OFFER}")
    for place, second in ("a", 1), ("b", 4), ("a", 1):
        assert ttpkit.solve("base.ttp", f"{place}/random.py:solve").solution.tour[1] == second
    assert hasattr(sys.modules["random"], "shuffle")


@pytest.mark.parametrize(
    ("main", "line", "helper"),
    [
        ("own/main.py", "from first import order", "own/second.py"),
        ("own/main.py", "from parts.deep import order", "own/parts/deep.py"),
        ("own/pack/main.py", "from .inner import order", "own/pack/inner.py"),
    ],
)
def test_an_edit_to_an_imported_file_is_another_run(main, line, helper):
    write("own/pack/__init__.py", "")
    write("own/first.py", "def order(n):\n    import second\n    return second.order(n)")
    write(main, f"{line}\n{OFFER}")
    write(helper, "def order(n): return list(range(n))")
    assert line_of(f"{main}:solve")["objective"] == -558
    write("own/unused.py", "x = 1")
    write(helper, "def order(n): return list(range(n))  # A comment.")
    obtain(request(f"{main}:solve"), 0, tally := Counter())
    assert tally == {"reused": 1}
    write(helper, "def order(n): return [0, 4, 3, 1, 2]")
    assert line_of(f"{main}:solve")["objective"] != -558


@pytest.mark.parametrize(
    ("command", "file"),
    [
        ("mysolver {instance}", "bin/mysolver"),
        ("env X=1 mysolver", "bin/mysolver"),
        ('sh -c "echo start > log; ./solver.sh"', "solver.sh"),
        ("wrappers/wrapper.sh", "wrappers/inner"),
    ],
)
def test_a_changed_program_is_run_again(command, file):
    write("wrappers/wrapper.sh", '#!/bin/sh\nexec "$(dirname "$0")/inner"')
    write(file, f"#!/bin/sh\n{GOOD}")
    assert line_of(command)["objective"] == -558
    write(file, f"#!/bin/sh\n{BETTER}")
    assert line_of(command)["objective"] == pytest.approx(2456.73, abs=0.01)


@pytest.mark.parametrize(
    ("what", "words"),
    [
        ('sh -c "echo Error: too few; exit 3"', "status 3; its last output: Error: too few"),
        ('sh -c "echo oh >&2; kill -SEGV $$"', "killed by SIGSEGV; its last output: oh"),
        ("echo nothing", "where lists need [brackets]; its last output: nothing"),
        ('sh -c "echo [1,2,3,4,5]; echo [9]"', "there is no item 9"),
        ('sh -c "echo [1,2,3,4,4]; echo []"', "city 4 more than once"),
        ("no-such-solver", "cannot be run"),
        ("broken.py:solve", "NameError: name 'order' is not defined (broken.py, line 2)"),
    ],
)
def test_a_failure_costs_only_its_own_run(what, words, capsys):
    write("broken.py", OFFER)
    make_runs(Job([(request(what), 0)]), "runs")
    (found,) = (Line({}, record).columns for record in read_records(Path("runs/rows.jsonl")))
    assert (found["status"], found["objective"]) == ("failed", None) and words in found["error"]
    assert "Run 0 of mine on base.ttp: failed" in capsys.readouterr().err
    assert not list(Path("runs").rglob("*.npz"))


@pytest.mark.parametrize(
    "printed",
    [
        r"[1,5,4,3,2]\n[1]\n[1,2,3,4,5]\n[]\n[INFO] done\n[100%%]\n",
        r"1 of 2\n2 of 2\ntsp tour: (1 2 3 4 5)\npicking plan: (0 0 0 0)\n",
        r"[1,2,3,4,5]\r\n]\r\n",
    ],
)
def test_a_programs_log_is_skipped(printed):
    assert line_of(shlex.join(["printf", printed]))["objective"] == -558


@pytest.mark.parametrize("file", ["tables/deep/a.dat", "bin/solver", "named.ini"])
def test_a_change_in_a_listed_folder_or_in_a_file_of_the_command_is_noticed(file):
    write(file, "#!one")
    before = request_hash(listed := request("solver named.ini", ["tables"]))
    write(file, "#!other")
    assert request_hash(listed) != before


def test_so_is_a_listed_variable(monkeypatch):
    before = request_hash(listed := request("solver", ["$EFFORT"]))
    monkeypatch.setenv("EFFORT", "2")
    assert request_hash(listed) != before


@pytest.mark.slow
def test_a_cached_kernel_follows_an_edit_to_one_that_it_calls_and_a_move():
    jit = "import numba, numpy\n@numba.njit(cache=True)\n"
    write("own/my-algo.py", f"from inner import step\n{jit}def order(n): return step(n)\n{OFFER}")

    def second_city(folder):
        found = f"ttpkit.solve('base.ttp', '{folder}/my-algo.py:solve').solution.tour[1]"
        return int(
            subprocess.check_output([sys.executable, "-c", f"import ttpkit; print({found})"])
        )

    for step in (1, 2):
        write("own/inner.py", f"{jit}def step(n): return {step} * numpy.arange(n) % n{' ' * step}")
        assert second_city("own") == step
    os.rename("own", "moved")
    assert second_city("moved") == 2


@pytest.mark.parametrize(
    "script",
    [
        "echo [1,2,3,4,5]; echo []; echo Tour: [1,5,4,3,2]; echo Items: [1,2,3]",
        "echo Tour: [1,2,3,4,5]; echo Items: []; echo [1,5,4,3,2]; echo [1,2,3]",
        "echo Tour: [1,5,4,3,2]; echo Items:; echo [1,2,3]; echo Picked items: 3",
        "x=1; echo [${x},5,4,3,2]; echo [1,2,3]",
    ],
)
def test_the_last_solution_printed_counts_labelled_or_not(script):
    assert line_of(f"sh -c '{script}'")["objective"] == pytest.approx(2456.73, abs=0.01)


def test_javas_exception_is_not_hidden_by_its_stack():
    frames = "\tat a.B.c(B.java:1)\n" * 9
    write("trace", f"java.io.FileNotFoundException: output\n{frames}")
    assert "FileNotFoundException" in line_of('sh -c "cat trace >&2; exit 1"')["error"]
