"""An output never replaces an input, and a name that ttpkit chose replaces only its own file."""

import os
import shlex
import shutil
from pathlib import Path

import pytest

import ttpkit
from ttpkit.cli.main import run

INPUTS = Path(__file__).parents[1] / "inputs"
EXPERIMENT = "algorithms: [s5]\ninstances: [a.ttp]\nruns: 1\niterations: 1\nfolder: paper\n"
FILES = {
    "a.sol": "[1,2,3,4,5]\n[2,4]\n",
    "a.csv": "1,400,1300,600,200\n",
    "a.x": "1 2 3 4 5\n0 1 0 1\n",
    "a.f": "195.57045 2100\n",
    "mine.py": "def idle(search, files=None):\n    print(files)\n",
    "site_north.csv": "x,y\n0,0\n100,0\n100,300\n0,200\n50,70\n",
    "paper.yaml": EXPERIMENT,
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(INPUTS / "base.ttp", "a.ttp")
    for name, text in FILES.items():
        Path(name).write_text(text)
    os.link("a.ttp", "hard.ttp")
    for link, target in {"soft": "a.ttp", "b.f": "a.ttp", "f.png": "a.f", "here": "."}.items():
        os.symlink(target, link)


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def is_refused(line, capsys, status=2):
    before = contents()
    assert run(shlex.split(line)) == status
    assert contents() == before
    return capsys.readouterr().err


@pytest.mark.parametrize(
    "line",
    [
        *(f"solve a.ttp -o {name}" for name in ("a.ttp", "here/a.ttp", "soft", "hard.ttp")),
        "tour soft -o a.ttp",
        "front a.ttp -o b",
        "instance a.ttp -o ./a.ttp",
        "best a.ttp -o a.ttp",
        "pack a.ttp --tour a.sol -o a.sol",
        "solve a.ttp --start a.sol -o a.sol",
        "solve a.ttp --scenarios a.csv -o a.csv",
        "solve a.ttp --algorithm mine.py:idle -o mine.py",
        "solve a.ttp --algorithm mine.py:idle --set 'files=[\"a.csv\"]' -o a.csv",
        "generate site_north.csv -o site_north.csv",
        "plot a.ttp a.x -o f.png",
    ],
)
def test_a_command_keeps_its_inputs(line, capsys):
    assert "is an input" in is_refused(line, capsys)


def test_python_keeps_the_files_of_a_problem():
    instance, before = ttpkit.load_instance("a.ttp"), contents()
    rule, solution = (
        ttpkit.load_scenarios(instance, "a.csv"),
        ttpkit.read_solution("a.sol", instance),
    )
    for write in (
        lambda: ttpkit.write_solution("soft", solution),
        lambda: ttpkit.write_solution("a.csv", solution),
        lambda: ttpkit.write_tour("a.ttp", instance, range(5)),
        lambda: ttpkit.write_front("b", ttpkit.make_front(instance, [solution])),
        lambda: ttpkit.write_scenarios("a.ttp", rule),
        lambda: ttpkit.write_instance("a.ttp", "soft"),
        lambda: ttpkit.write_instance(
            "site_north.csv", ttpkit.generate("site_north.csv", category=9)
        ),
    ):
        with pytest.raises(ttpkit.InputError, match="is an input"):
            write()
    assert contents() == before
    ttpkit.write_instance("a.ttp", instance)
    ttpkit.write_solution("a.sol", solution)
    assert ttpkit.evaluate("a.ttp", "a.sol").objective == pytest.approx(1219.933, abs=1e-3)


def test_a_default_name_holds_one_instance(capsys):
    line = "generate site_north.csv --category 9"
    assert run(line.split()) == run(line.split()) == 0
    Path("site_north.csv").write_text(FILES["site_north.csv"].replace("300", "900"))
    assert "is not replaced" in is_refused(line, capsys)


def test_an_experiment_replaces_only_its_own_results(capsys):
    Path("paper").mkdir()
    (table := Path("paper/table.tex")).write_text("my own")
    assert "table.tex: is not replaced" in is_refused("compare paper.yaml", capsys)
    table.unlink()
    for runs in (1, 2):
        Path("paper.yaml").write_text(EXPERIMENT.replace("runs: 1", f"runs: {runs}"))
        assert (
            run(["compare", "here/paper.yaml" if runs > 1 else "paper.yaml", "--cores", "1"]) == 0
        )
        assert len(Path("paper/runs.csv").read_text().splitlines()) == 1 + runs
    Path("other.yaml").write_text(EXPERIMENT)
    assert "not made for ../other.yaml" in is_refused("compare other.yaml", capsys)
    table.write_text(table.read_text() + "% edited")
    assert "table.tex: is not replaced" in is_refused("compare paper.yaml", capsys)


@pytest.mark.parametrize("output", ["a.sol", "new.sol"])
@pytest.mark.parametrize("check", ["--steps 600000", f"--checksum {'0' * 16}"])
def test_a_replay_that_is_not_the_run_writes_nothing(check, output, capsys):
    line = f"solve a.ttp --algorithm s5 --iterations 1 {check} -o {output}"
    assert "the replay" in is_refused(line, capsys, 1)


def test_a_parameter_keeps_its_case(capsys):
    setting = 'files=["Data/A.csv", "a \\"B", True]'
    run(["solve", "a.ttp", "--algorithm", "mine.py:idle", "--iterations", "1", "--set", setting])
    assert "['Data/A.csv', 'a \"B', True]" in "".join(capsys.readouterr())
