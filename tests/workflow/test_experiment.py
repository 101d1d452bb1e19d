"""A user's experiment under Snakemake."""

import pandas as pd
import pytest
from project import Project, due

from ttpkit.cli.main import run

pytestmark = pytest.mark.slow
FILE = """algorithms: {ea: ea, mine: "mine.py:mine"}
instances: [eil51_n50_uncorr_01]
runs: 2
iterations: 1
"""
MINE = """def mine(search):
    search.offer(range(51), [int(open("items.txt").read())] + [0] * 49)
"""


def write_experiment(folder):
    folder.mkdir()
    (folder / "first.yaml").write_text(FILE)
    (folder / "mine.py").write_text(MINE)
    (folder / "items.txt").write_text("0")
    return folder / "first.yaml"


def test_the_file_of_the_command_runs_into_a_folder_of_its_own(tmp_path, capsys):
    project, file = Project(tmp_path / "project"), write_experiment(tmp_path / "paper")
    assert "Making 2 runs of mine" in project.run("-n", "--config", f"experiment={file}")
    assert not (tmp_path / "paper/first").exists()
    project.run("--config", f"experiment={file}", cores=1)
    assert (tmp_path / "paper/first/report.html").exists()
    assert not (project.folder / "results").exists()
    runs = pd.read_csv(tmp_path / "paper/first/runs.csv")
    assert runs.algorithm.tolist() == ["ea", "ea", "mine", "mine"]
    assert run(["compare", str(file)]) == 0
    assert "computed 0, reused 4" in capsys.readouterr().err
    (tmp_path / "paper/items.txt").write_text("none")
    kept = set(tmp_path.glob("paper/first/runs/*/*"))
    printed = project.run("--config", f"experiment={file}", cores=1, status=1)
    assert "ValueError" in printed and due(printed)["runs"] == 1
    assert len(kept) == 4 and set(tmp_path.glob("paper/first/runs/*/*")) == kept
    assert "ValueError" in (tmp_path / "paper/first/report.html").read_text()

    (tmp_path / "paper/items.txt").write_text("1")
    next(project.folder.glob("runs/experiments/*/experiment/ea-*/*/*.npz")).write_text("damaged")
    assert due(project.run("--config", f"experiment={file}", cores=1))["runs"] == 2
    assert pd.read_csv(tmp_path / "paper/first/runs.csv").objective[2] != runs.objective[2]
    assert due(project.run("-n", "--config", f"experiment={file}")) == {"experiment": 1}
