import json
import re
import signal
import subprocess
import sys
import time

import pytest

from ttpkit.catalogue import downloads
from ttpkit.cli.main import run

NAME = "eil51_n50_uncorr_01"


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(line, status=0):
        assert run([*line.split(), "--json"]) == status
        printed = capsys.readouterr()
        return json.loads(printed.out) if status < 2 else printed.err

    return call


def test_instance_tour_pack_evaluate_and_plot_fit_together(command, tmp_path):
    assert command(f"instance {NAME} --output a.ttp")["capacity"] == 2226
    assert command("tour a.ttp --seed 1 --iterations 500 --output a.tour")["length"] == 459
    packed = command(
        "pack a.ttp --tour a.tour --algorithm r7 --alpha 0.9 --delta 20 --output new/a.sol"
    )
    checked = command("evaluate a.ttp new/a.sol --alpha 0.9")
    assert all(
        packed[key] == checked[key] for key in ("objective", "profit", "weight", "time", "feasible")
    )
    assert "reserve" in command("evaluate a.ttp new/a.sol --alpha 0.999 --delta 500", 1)["reason"]
    command("plot a.ttp new/a.sol --output a.png")
    assert (tmp_path / "a.png").read_bytes()[1:4] == b"PNG"


def test_solve_repeats_its_bytes_and_takes_scenarios_and_a_start(command, tmp_path):
    options = "--scenarios C --alpha 0.8 --overflow literal"
    found = [command(f"solve {NAME} --iterations 1 --seed 3 {options} --output {k}") for k in "ab"]
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    assert command(f"evaluate {NAME} a {options}")["objective"] == found[0]["objective"]
    start = command(f"solve {NAME} --algorithm c5 --set passes=0 --iterations 1 --output c")
    better = command(f"solve {NAME} --start c --iterations 1 --threads 2")
    assert start["objective"] <= better["objective"] <= better["bound"]


@pytest.mark.parametrize("algorithm", ["tandem", "ibea"])
def test_a_front_is_verified_and_a_wrong_point_is_caught(command, tmp_path, algorithm):
    made = command(
        f"front {NAME} --algorithm {algorithm} --iterations 1 --max-solutions 7 --output p"
    )
    for path in ("p", "p.x", "p.f"):
        checked = command(f"evaluate {NAME} {path}")
        assert (checked["solutions"], checked["verified"], checked["objectives"]) == (
            7,
            True,
            made["objectives"],
        )
    command(f"plot {NAME} p.x --output p.svg")
    (tmp_path / "p.f").write_text("1" + (tmp_path / "p.f").read_text())
    assert command(f"evaluate {NAME} p.x", 1)["reason"].startswith("solution 1:")


def test_the_lists(command):
    assert len(command("instances pla85900")["instances"]) == 120
    assert list(command("algorithms")["front"]) == ["tandem", "wsm", "ndsbrkga", "ibea"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve eil51_n50_uncor_01", f"did you mean '{NAME}'"),
        (f"solve {NAME} --algorithm tandme", "did you mean 'tandem'"),
        (f"solve {NAME} --secnds 1", "--seconds"),
        (f"solve {NAME} --seconds 0", "above 0"),
        (f"solve {NAME} --seconds 9999 --output .", "it is a folder"),
        (f"solve {NAME} --overflow forbid", "needs scenarios"),
        (f"solve {NAME} --scenarios A --overflow forbidd", "did you mean 'forbid'"),
        (f"pack {NAME} --tour absent", "absent: cannot be read"),
        (f"evaluate {NAME} absent.x", "absent.x: cannot be read"),
        (f"front {NAME} --max-solutions 0", "at least 1"),
    ],
)
def test_bad_input_gets_one_line(command, line, message):
    complaint = command(line, 2)
    assert message in complaint
    assert complaint.count("\n") == 1


SEARCHES = ("solve", "front", "tour", "pack --algorithm hh4 --tour given")


def written(folder, name):
    return [path.read_bytes() for path in sorted(folder.glob(f"{name}*"))]


@pytest.mark.parametrize("search", SEARCHES)
def test_steps_replay_a_timed_command_to_the_byte(command, tmp_path, search):
    command(f"tour {NAME} --output given")
    first = command(f"{search} {NAME} --seconds 0.2 --output a")
    again = command(f"{search} {NAME} --seconds 0.2 --output b --steps {first['steps']}")
    assert written(tmp_path, "a") == written(tmp_path, "b") != []
    assert again | {"seconds": 0, "output": 0} == first | {"seconds": 0, "output": 0}
    assert first["status"] == "ok"


@pytest.mark.parametrize("search", SEARCHES)
def test_a_command_that_finds_nothing_warns(capsys, command, search):
    command(f"tour {NAME} --output given")
    assert run(f"{search} {NAME} --steps 0 --json".split()) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["status"] == "nothing_found"
    assert re.fullmatch("ttpkit: warning: .* found no solution .*\n", printed.err)


def test_reading_counts_towards_the_seconds_but_a_download_does_not(command, monkeypatch):
    real, skipped = time.perf_counter, [0]
    monkeypatch.setattr(time, "perf_counter", lambda: real() + skipped[0])

    def slow(function, seconds):
        def call(*arguments):
            skipped[0] += seconds
            return function(*arguments)

        return call

    rows = (f"{k} {xy}" for k, xy in enumerate(downloads.coordinates("eil51"), 1))
    text = "\n".join(("NODE_COORD_SECTION", *rows))
    serve = slow(lambda url, stream, _: stream.write(text.encode()), 10_000)
    monkeypatch.setattr("pooch.HTTPDownloader", lambda **_: serve)
    get = slow(lambda *given: given[3](downloads._download("mirror")), 100)
    monkeypatch.setattr(downloads, "genuine_copy", get)
    found = command(f"solve {NAME} --algorithm s5 --seconds 1000 --steps 100000")
    assert 100 < found["seconds"] < 1000


HASTY = """
import runpy, ttpkit.cli.outcome as outcome

def sooner(line, command, plain=outcome.ProgressLine.__init__):
    plain(line, command)
    line._next_line /= 8

outcome.ProgressLine.__init__ = sooner
runpy.run_module("ttpkit", run_name="__main__")
"""
"""The command line, with its first line of progress after an eighth of the usual wait."""


@pytest.mark.parametrize("verb", ["solve", "front", "tour"])
@pytest.mark.slow
def test_ctrl_c_writes_the_best_so_far_and_its_steps_replay_it(command, tmp_path, verb):
    line = f"{verb} a280_n279_uncorr_01 --seconds 600"
    words = [sys.executable, "-c", HASTY, *line.split(), "--output", "out", "--json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    default_handler = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen(words, cwd=tmp_path, preexec_fn=default_handler, **pipes) as process:
        next(line for line in process.stderr if re.search(" (best|solutions|length) ", line))
        process.send_signal(signal.SIGINT)
        printed = json.loads(process.stdout.read())
    assert (process.returncode, printed["status"]) == (130, "ok")
    if verb != "tour":
        checked = command("evaluate a280_n279_uncorr_01 out")
        key = "objective" if verb == "solve" else "solutions"
        assert checked[key] == printed[key] > 0
    command(f"{line} --steps {printed['steps']} --output again")
    assert written(tmp_path, "out") == written(tmp_path, "again") != []


@pytest.mark.parametrize("verb", ["solve", "front", "tour"])
def test_ctrl_c_before_the_first_solution_spares_an_earlier_result(
    command, tmp_path, monkeypatch, verb
):
    command(f"{verb} {NAME} --iterations 1 --output out")
    before = written(tmp_path, "out")
    monkeypatch.setattr("ttpkit.api.running.warm_up", lambda *_: True)
    assert "nothing was found yet" in command(f"{verb} {NAME} --output out", 130)
    assert written(tmp_path, "out") == before
