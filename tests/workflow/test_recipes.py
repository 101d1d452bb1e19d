"""Every block of docs/recipes.md, from the page's own text."""

import contextlib
import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from project import ROOT, Project
from snakemake.utils import update_config

import ttpkit
from ttpkit.cli.main import run

BLOCKS = re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/recipes.md").read_text(), re.S)
SMALLER = {
    "preset": "smoke",
    "greedy": {"tours": 2, "iterations": 3},
    "scenarios": {"runs": 1, "tandem_runs": 0},
}


@pytest.fixture(scope="module")
def cooked(tmp_path_factory):
    """Follow the page in a copy of the project, but only gather the configs of its workflows."""
    project, names, config, studies = Project(tmp_path_factory.mktemp("recipes")), {}, {}, {}
    with contextlib.chdir(project.folder):
        for language, text in BLOCKS:
            if file := re.match(r"# (\S+)\n", text):
                Path(file[1]).write_text(text)
            elif language == "python":
                exec(text, names)
            elif language == "yaml":
                update_config(config, yaml.safe_load(text))
            elif (words := shlex.split(text))[0] == "ttpkit":
                assert not run([*words[1:], "--cores", "1"])
            else:
                assert words[0] == "snakemake" and words[-2] == "--config"
                path = Path(words[-1].removeprefix("file="))
                update_config(config, yaml.safe_load(path.read_text()))
                studies |= dict.fromkeys(config["studies"])
    update_config(config, SMALLER | {"studies": list(studies)})
    (project.folder / "all.yaml").write_text(yaml.safe_dump(config))
    return project, names, list(studies)


def test_packers_and_own_scenarios_in_experiments(cooked):
    project, names, _ = cooked
    assert names["experiment"].table().cells.found.tolist() == [8] * 4
    runs = pd.read_csv(project.folder / "wet/runs.csv")
    assert runs.groupby("rule").objective.count().to_dict() == {
        "rain (yours)": 4,
        "weighed (yours)": 4,
    }


def test_pymoo_sees_the_values_that_ttpkit_reports(cooked):
    problem, result, front = (cooked[1][name] for name in ("problem", "result", "front"))
    solutions = map(ttpkit.Solution, *problem.decode(result.X))
    found = [ttpkit.evaluate(problem.instance, one) for one in solutions]
    assert all(one.feasible for one in found)
    assert pytest.approx(np.array([(one.time, -one.profit) for one in found])) == result.F
    assert len(front) == len(np.unique(result.F, axis=0)) > 1


@pytest.mark.slow
def test_the_studies_in_one_run(cooked):
    """The IBEA's jobs would take as long as all others, so its part is only planned."""
    project, _, studies = cooked
    made = [f"results/smoke/{one}/summary.csv" for one in studies if one != "ibea"]
    project.run(*made, "--config", "file=all.yaml")

    def table(study, name):
        return pd.read_csv(project.folder / f"results/smoke/{study}/{name}.csv")

    rows = table("greedy", "table3")[["instance", "source"]]
    assert rows.values.tolist() == [["depot (yours)", "ours"]]
    assert "your cautious mean" in table("greedy", "table3")
    cells = table("scenarios", "table2").groupby("source")[["instance", "set"]]
    assert cells.get_group("published").values.tolist() == [["eil51 1 unc 01", "A"]]
    assert cells.get_group("ours").set.tolist() == ["A", "rain (yours)", "weighed (yours)"] * 2
