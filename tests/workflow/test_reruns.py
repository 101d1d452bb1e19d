import os
import re
import signal
import time

import pandas as pd
import pytest
from project import Project, computed

pytestmark = pytest.mark.slow

RUNS = "results/smoke/comparison/runs.csv"
FIGURE = "figures/smoke/comparison/gap_chart.png"


def configured(project, runs=2, algorithms="ea, matls", more="job_seconds: 600"):
    (project.folder / "mine.yaml").write_text(
        f"preset: smoke\nstudies: [comparison]\n{more}\ncomparison:\n"
        f"  runs: {runs}\n  iterations: 40\n"
        f"  instances: [eil51_n50_uncorr_01]\n  algorithms: [{algorithms}]\n"
    )
    return "--config", "file=mine.yaml"


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


def test_only_what_has_changed_is_computed_again(project):
    assert computed(project.run(FIGURE, *configured(project))) == 4
    first = project.stored()
    assert computed(project.run(FIGURE, *configured(project, runs=3))) == 2
    assert first.items() < project.stored().items()
    config, before = configured(project, runs=3), pd.read_csv(project.folder / RUNS)

    project.edit("packing/pack.py", "Tell whether an item can join", "Say whether an item can join")
    assert "Nothing to be done" in project.run(FIGURE, "--dry-run", *config)

    project.edit(
        "api/registry.py",
        "ALGORITHMS = (",
        'ALGORITHMS = (Algorithm("solve", "s6", "solvers.s5:s5", ""),',
    )
    assert "Nothing to be done" in project.run(FIGURE, "--dry-run", *config)

    picture = (project.folder / FIGURE).read_bytes()
    project.edit("studies/comparison/figures.py", "gap, percent", "another label")
    assert "computed" not in project.run(FIGURE, *config)
    assert (project.folder / FIGURE).read_bytes() != picture

    project.edit("control/budget.py", "class Plan:", "EDITED = True\nclass Plan:")
    assert project.run(module="ttpkit.verify.adopt").count("adopted 3 runs") == 2

    # MATLS reaches this kernel from one in another file, which Numba's own cache would miss.
    project.edit(
        "packing/pack.py", "return fitting >= problem.rule.confidence", "return fitting > 9"
    )
    printed = project.run(FIGURE, *config)
    assert (computed(printed), "ea-0.json: computed 0 runs" in printed) == (3, True)
    assert "made:\n  matls: 3 runs, under 0.01 core-hours\nComputing" in printed
    project.edit("solvers/matls.py", "def matls(", "EDITED = True\ndef matls(")
    due = re.findall(r"output: \S*/work/(\S*)", project.run(FIGURE, "-n", "--quiet=host", *config))
    assert due == ["matls-0.json"]
    after = pd.read_csv(project.folder / RUNS)
    assert after[after.algorithm == "ea"].equals(before[before.algorithm == "ea"])
    assert (after[after.algorithm == "matls"].objective < 0).all()
    assert (before[before.algorithm == "matls"].objective > 0).all()


def test_results_are_the_same_bytes_on_one_core_and_on_two(tmp_path):
    outcomes = []
    for cores in (1, 2):
        project = Project(tmp_path / str(cores))
        config = configured(project, 2, "tandem, s5", "job_seconds: 1")
        project.run(FIGURE, *config, cores=cores)
        runs = pd.read_csv(project.folder / RUNS, dtype=str).drop(columns="took")
        outcomes.append([runs.to_csv(), (project.folder / FIGURE).read_bytes()])
    assert outcomes[0] == outcomes[1]


def test_a_kill_loses_only_the_run_in_progress(project):
    (project.folder / "slow.py").write_text(
        "import os, time\n"
        "def stall(search):\n"
        "    with open('started', 'a') as marks: marks.write('x')\n"
        "    while os.path.getsize('started') == 3: time.sleep(0.05)\n"
        "    search.offer(range(51), [0] * 50)\n"
    )
    config = configured(project, 5, '{name: slow, function: "slow.py:stall"}')
    process, marks = (
        project.start(RUNS, *config, start_new_session=True),
        project.folder / "started",
    )
    while process.poll() is None and not (marks.exists() and marks.stat().st_size == 3):
        time.sleep(0.05)
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    assert len(project.stored()) == 2
    assert computed(project.run(RUNS, *config)) == 3
    assert len(pd.read_csv(project.folder / RUNS)) == 5


def test_the_example_of_the_manual_compares_a_function_and_a_program(project):
    table = "results/quick/comparison/overview.csv"
    project.run(table, "--config", "file=docs/examples/compare.yaml")
    assert set(pd.read_csv(project.folder / table).algorithm) == {
        "s5",
        "c5 repeated",
        "climber",
        "program",
    }


def test_runs_that_find_nothing_are_named_left_out_of_the_means_and_ranked_last(project):
    (project.folder / "idle.py").write_text(
        "import os\n"
        "def never(search): pass\n"
        "def once(search):\n"
        "    if not os.path.exists('done'):\n"
        "        os.mkdir('done'); search.offer(range(51), [0] * 50)\n"
    )
    idle = ", ".join(f'{{name: {name}, function: "idle.py:{name}"}}' for name in ("never", "once"))
    project.run("comparison", *configured(project, algorithms=f"ea, {idle}"))
    runs = pd.read_csv(project.folder / RUNS)
    assert (runs.status == "nothing_found").tolist() == runs.objective.isna().tolist()
    assert runs.steps.notna().tolist() == (runs.algorithm == "ea").tolist()
    overview = pd.read_csv((project.folder / RUNS).with_stem("overview"))
    assert overview.algorithm.tolist() == ["ea", "once", "never"]
    assert overview["runs that found nothing"].tolist() == [0, 1, 2]
    assert "2 runs of never found nothing" in overview.budget[0]


def test_a_misspelt_key_ends_the_workflow_with_one_line(project):
    printed = project.run(*configured(project, more="job_secnds: 1"), status=2)
    assert "mine.yaml, line 3: job_secnds: unknown key; did you mean 'job_seconds'?" in printed
    assert "Traceback" not in printed


def test_the_cost_is_printed_without_running_anything(project):
    printed = project.run("cost", "--config", "preset=paper")
    assert "core-hours" in printed
    assert not project.stored()
