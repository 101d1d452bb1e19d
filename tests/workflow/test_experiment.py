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
MINE = "def mine(search):\n    search.offer(range(51), [0] * 50)\n"


def write_experiment(folder):
    folder.mkdir()
    (folder / "first.yaml").write_text(FILE)
    (folder / "mine.py").write_text(MINE)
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
    (tmp_path / "paper/first/report.html").unlink()
    assert due(project.run("-n", "--config", f"experiment={file}")) == {"experiment": 1}
    (tmp_path / "paper/mine.py").write_text(MINE.replace("[0] * 50", "1 / 0"))
    kept = set(tmp_path.glob("paper/first/runs/*/*"))
    printed = project.run("--config", f"experiment={file}", cores=1, status=1)
    assert "ZeroDivisionError" in printed and due(printed)["runs"] == 1
    assert len(kept) == 4 and set(tmp_path.glob("paper/first/runs/*/*")) == kept
    assert "ZeroDivisionError" in (tmp_path / "paper/first/report.html").read_text()
