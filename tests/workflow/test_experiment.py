"""A user's experiment under Snakemake."""

import pandas as pd
import pytest
from project import Project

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
    project.run("--config", f"experiment={file}", cores=1)
    assert (tmp_path / "paper/first/report.html").exists()
    assert not [name for name in ("runs", "results", "logs") if (project.folder / name).exists()]
    runs = pd.read_csv(tmp_path / "paper/first/runs.csv")
    assert runs.algorithm.tolist() == ["ea", "ea", "mine", "mine"]
    assert run(["compare", str(file)]) == 0
    assert "computed 0, reused 4" in capsys.readouterr().err
    (tmp_path / "paper/mine.py").write_text(MINE.replace("[0] * 50", "1 / 0"))
    assert "ZeroDivisionError" in project.run("--config", f"experiment={file}", cores=1, status=1)
    assert "ZeroDivisionError" in (tmp_path / "paper/first/report.html").read_text()
