"""Snakemake decides what is due, and its flags do what its manual says."""

import os
import signal
import time

import pandas as pd
import pytest
from project import Project, due

pytestmark = pytest.mark.slow

RUNS = "results/smoke/comparison/runs.csv"
FIGURE = "figures/smoke/comparison/ranks.png"
AFTER_RUNS = {"comparison_gather": 1, "comparison_exhibits": 1}


def configured(project, runs=2, algorithms="ea, matls", instances="eil51_n50_uncorr_01", more=""):
    (project.folder / "mine.yaml").write_text(
        f"preset: smoke\nstudies: [comparison]\n{more}\ncomparison:\n"
        f"  runs: {runs}\n  iterations: 40\n"
        f"  instances: [{instances}]\n  algorithms: [{algorithms}]\n"
    )
    return "--config", "file=mine.yaml"


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


def test_only_what_has_changed_is_computed_again(project):
    def results():
        runs = pd.read_csv(project.folder / RUNS, dtype={"key": str})
        return runs.drop(columns=["took", "wall"])

    project.run(FIGURE, *configured(project), cores=1)
    first, config = project.stored(), configured(project, runs=3)
    assert due(project.run(FIGURE, *config, cores=1)) == {"runs": 2, **AFTER_RUNS}
    assert len(first) == 4 and first.items() < project.stored().items()
    before, picture, stored = results(), (project.folder / FIGURE).read_bytes(), project.stored()

    printed = project.run(FIGURE, "-p", "-R", "runs", *config, cores=2)
    assert due(printed) == {"runs": 4, **AFTER_RUNS} and "Making 2 runs of matls" in printed
    assert (
        stored.keys() == project.stored().keys() and not stored.items() & project.stored().items()
    )
    assert results().equals(before) and (project.folder / FIGURE).read_bytes() == picture

    project.edit("api/registry.py", "ALGORITHMS = (", 'ALGORITHMS = (Algorithm(*"abcd"),')
    project.edit("experiments/plots.py", 'len(means), "instance"', 'len(means), "case"')
    assert due(project.run(FIGURE, *config)).keys() <= AFTER_RUNS.keys()
    assert (project.folder / FIGURE).read_bytes() != picture

    project.edit("control/budget.py", "class Plan:", "# A remark.\nclass Plan:")
    files = project.files()
    assert due(project.run(FIGURE, "-n", *config)) == {"runs": 4, **AFTER_RUNS}
    assert due(project.run(FIGURE, "-n", "--rerun-triggers", "mtime", *config)) == {}
    assert project.files() == files
    project.run(FIGURE, "--touch", *config)

    # MATLS reaches this kernel from one in another file, which Numba's own cache would miss.
    project.edit(
        "packing/pack.py", "return fitting >= problem.rule.confidence", "return fitting > 9"
    )
    assert due(project.run(FIGURE, *config)) == {"runs": 2, **AFTER_RUNS}
    after = results()
    assert after[after.algorithm == "ea"].equals(before[before.algorithm == "ea"])
    assert (after[after.algorithm == "matls"].objective < 0).all()
    assert (before[before.algorithm == "matls"].objective > 0).all()


STALLING = """import os, time
def stall(search):
    with open('started', 'a') as marks: marks.write('x')
    while os.path.getsize('started') == 2: time.sleep(0.05)
    search.offer(range(9), [0] * 8)
    assert os.path.getsize('started') == 1, 'only once'
"""


def test_a_kill_loses_only_the_job_in_progress_and_a_failure_only_its_run(tmp_path, monkeypatch):
    project, marks = Project(tmp_path / "project"), tmp_path / "project/started"
    (deep := tmp_path / ("deep" * 25)).mkdir()
    monkeypatch.setenv("TMPDIR", str(deep))
    (project.folder / "slow.py").write_text(STALLING)
    mine, instance = '{name: slow, function: "slow.py:stall"}', "random9_n8_uncorr_05_seed3"
    config = configured(project, 2, mine, instance, "job_seconds: 1")
    process = project.start(RUNS, *config, cores=1, start_new_session=True)
    while process.poll() is None and not (marks.exists() and marks.stat().st_size == 2):
        time.sleep(0.05)
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    finished = project.stored()
    printed = project.run(*config, status=1)
    assert len(finished) == 1 and project.stored() == finished and due(printed)["runs"] == 1
    assert f"slow on {instance}: AssertionError: only once" in printed
    assert sorted(pd.read_csv(project.folder / RUNS).status) == ["failed", "ok"]
    assert (project.folder / "results/smoke/index.html").exists()


def test_a_misspelt_key_ends_the_workflow_with_one_line(project):
    printed = project.run(*configured(project, more="job_secnds: 1"), status=2)
    assert "mine.yaml, line 3: job_secnds: unknown key; did you mean 'job_seconds'?" in printed
    assert "Traceback" not in printed


def test_the_cost_is_printed_without_running_anything(project):
    (project.folder / "mine.yaml").write_text("preset: paper\nwsm: {runs: 1e0}\n")
    printed = project.run("cost", "--configfile", "mine.yaml")
    assert "core-hours" in printed and due(printed) == {"cost": 1}


def test_a_redraw_without_an_archive_is_refused_before_anything_is_deleted(project):
    assert "planned runs have no row" in project.run("--config", "redraw=true", status=2)


def test_standard_computes_into_folders_of_its_own(project):
    printed = project.run("rws", "-n", "--config", "preset=standard")
    assert due(printed)["runs"] > 100 and "results/standard-computed/rws/runs.csv" in printed
    assert "results/standard/" not in printed and "figures/standard/" not in printed
