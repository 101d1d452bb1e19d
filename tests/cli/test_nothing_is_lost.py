"""A result survives signals and failed writes, and a replay that differs says so."""

import json
import shlex
import signal
import subprocess
import sys
from dataclasses import replace

import pytest

import ttpkit
from ttpkit.cli.main import run

NAME = "eil51_n50_uncorr_01"
WAITER = """import numpy as np
def idle(search):
    pass
def wait(search):
    search.offer(np.arange(51), np.arange(50) == 7)
    print("ready", flush=True, file=__import__("sys").stderr)
    for _ in search.budget:
        __import__("time").sleep(0.01)
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(WAITER)
    return tmp_path


@pytest.fixture
def command(capsys):
    def call(line, status=0):
        assert run([*shlex.split(line), "--json"]) == status
        out, err = capsys.readouterr()
        return json.loads(out), err

    return call


@pytest.mark.slow
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_to_end_writes_the_best_result(name):
    line = f"-m ttpkit solve {NAME} --algorithm mine.py:wait --seconds 500 --output a.sol --json"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    process = subprocess.Popen([sys.executable, *line.split()], **pipes)
    next(line for line in process.stderr if "ready" in line)
    process.send_signal(number := getattr(signal, name))
    printed = json.loads(process.communicate(timeout=60)[0])
    assert process.returncode == 128 + number
    assert ttpkit.evaluate(NAME, "a.sol").objective == printed["objective"]


def test_the_result_is_printed_if_it_cannot_be_written(command, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device", "a.sol")

    monkeypatch.setattr(ttpkit, "write_solution", full, raising=False)
    printed, err = command(f"solve {NAME} --algorithm ea --iterations 1 --output a.sol", 2)
    assert printed["objective"] and printed["steps"] and "No space" in err


@pytest.mark.parametrize(("verb", "file"), [("solve", "old"), ("front", "old.x")])
def test_a_placeholder_replaces_no_file(command, folder, verb, file):
    (folder / file).write_text("dear")
    printed, err = command(f"{verb} {NAME} --algorithm mine.py:idle --iterations 1 --output old")
    assert (folder / file).read_text() == "dear" and "left as it was" in err
    assert printed["status"] == "nothing_found" and printed["output"] is None


@pytest.mark.parametrize(
    "line",
    [
        f"solve {NAME} --seconds 0.05 --seed 3 --alpha 0.9 --threads 2",
        f"front {NAME} --seconds 0.05 --max-solutions 4",
        f"solve {NAME} --algorithm rws --set exponent=1 --seconds 0.05",
        f"tour {NAME} --seconds 0.05",
    ],
)
def test_the_printed_command_replays_a_run_and_checks_it(command, line):
    first, _ = command(line)
    assert first["versions"].keys() >= {"ttpkit", "numpy", "numba"}
    again, err = command(first["replay"].removeprefix("ttpkit "))
    assert again["checksum"] == first["checksum"] and "warning" not in err
    other = first["replay"].removeprefix("ttpkit ").replace(first["checksum"], "0" * 16)
    assert "the replay differs" in command(other, 1)[1]


def test_python_has_the_same():
    first = ttpkit.solve(NAME, "ea", seconds=0.02, seed=2)
    assert eval(first.replay, {"ttpkit": ttpkit}).solution == first.solution
    with pytest.raises(ttpkit.ReplayError) as caught:
        ttpkit.solve(NAME, "ea", seconds=0.02, steps=first.steps, checksum="0" * 16, seed=2)
    assert caught.value.result.checksum == first.checksum


def test_a_replay_that_ends_early_says_so():
    with pytest.raises(ttpkit.ReplayError, match="the replay ended after"):
        ttpkit.solve(NAME, "ea", iterations=1, steps=10**9)


def test_the_same_solution_under_another_rent_is_no_replay():
    instance = ttpkit.load_instance(NAME)
    first = ttpkit.pack(instance, range(51), "r1")
    other = replace(instance, renting_ratio=1.001 * instance.renting_ratio)
    with pytest.raises(ttpkit.ReplayError) as caught:
        ttpkit.pack(other, range(51), "r1", checksum=first.checksum)
    assert caught.value.result.solution == first.solution


def test_both_files_of_a_front_are_checked_before_the_search(folder, capsys):
    (folder / "p.f").mkdir()
    assert run(["front", NAME, "--iterations", "1", "--output", "p"]) == 2
    assert "p.f" in capsys.readouterr().err and not (folder / "p.x").exists()


@pytest.mark.slow
def test_a_solution_sent_to_redirected_output_keeps_what_is_printed(folder):
    line = f"-m ttpkit solve {NAME} --algorithm ea --iterations 1 --output /dev/stdout"
    with open("out.txt", "w") as out:
        subprocess.run([sys.executable, *line.split()], stdout=out, check=True)
    assert (text := (folder / "out.txt").read_text()).startswith("[1,") and "replay" in text
