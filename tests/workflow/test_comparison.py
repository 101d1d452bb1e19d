"""A comparison of awkward algorithms on awkward files, from start to end."""

import math
import shutil

import naive
import pandas as pd
import pytest
from project import ROOT, Project

import ttpkit

pytestmark = pytest.mark.slow

NAME = "eil76_n75_bounded-strongly-corr_01"
CONFIG = """
preset: smoke
studies: [comparison]
comparison:
  instances: [break-even.ttp, copy.ttp]
  runs: 1
  seconds: 0.05
  algorithms:
    - {name: "(μ+λ) 遗传", command: "sh in-order.sh {instance}", parameters: {a: 1}}
    - {name: late, command: 'sh -c "sleep 0.5; sh in-order.sh {instance}"'}
    - {name: picky, command: 'sh -c "grep -q even {instance} && echo [1,4,3,2] && echo [1]"'}
"""


PROVABLE = """
preset: smoke
studies: [comparison]
comparison:
  instances: [random7_n6_uncorr_05_seed3, random60_n59_uncorr_05_seed0]
  runs: 1
  iterations: 1
  algorithms: [exact, {name: in order, command: "sh in-order.sh {instance}"}]
"""
IN_ORDER = 'echo "[$(seq -s, $(awk \'/DIMENSION/ {print $2 + 0}\' "$1"))]"; echo []'


def test_gaps_to_the_optimum_are_shown_where_one_was_proved_on_generated_instances(tmp_path):
    project = Project(tmp_path)
    (tmp_path / "in-order.sh").write_text(IN_ORDER)
    (tmp_path / "mine.yaml").write_text(PROVABLE)
    tables = [f"results/smoke/comparison/{name}.csv" for name in ("overview", "objectives")]
    assert "60 cities are too many" in project.run(*tables, "--config", "file=mine.yaml")
    overview, objectives = (pd.read_csv(tmp_path / name, index_col=0) for name in tables)
    instance = ttpkit.generate(7, category=5, seed=3)
    best, idle = naive.optimum(instance), naive.objective(instance, range(7), [False] * 6)
    gap = 100 * (best - idle) / abs(best)
    assert overview["gap to the optimum"].tolist() == pytest.approx([0, gap], rel=1e-4)
    assert overview["always optimal, of 1 proved"].tolist() == [1, 0]
    for column, value in (("proved optimum", best), ("in order gap, percent", gap)):
        assert objectives[column].tolist() == pytest.approx([value, math.nan], 1e-4, nan_ok=True)


def test_failures_and_overruns_are_shown_and_the_rest_goes_on(tmp_path, monkeypatch):
    project = Project(tmp_path / "project")
    (deep := tmp_path / ("deep" * 25)).mkdir()
    monkeypatch.setenv("TMPDIR", str(deep))
    shutil.copy(ROOT / "tests/inputs/break-even.ttp", project.folder)
    ttpkit.write_instance(project.folder / "copy.ttp", NAME)
    (project.folder / "in-order.sh").write_text(IN_ORDER)
    (project.folder / "mine.yaml").write_text(CONFIG, encoding="utf-8")
    printed = project.run("--config", "file=mine.yaml", status=1)
    assert "picky on copy.ttp: sh failed with status 1" in printed
    assert "its parameters will be ignored" in printed
    assert printed.count("lack letters") == 1 and "Glyph" not in printed
    results = project.folder / "results/smoke/comparison"
    assert (results.parent / "index.html").exists()
    assert (results / "overview.tex").read_text(encoding="utf-8").isascii()
    overview = pd.read_csv(results / "overview.csv").set_index("algorithm")
    assert overview["runs that failed"].picky == 1 and overview["runs that overran"].late == 2
    assert overview["left out of the gap, as their best is 0"].late == 1
    assert overview["gap to the best here"].late == 0
    references = pd.read_csv(results / "objectives.csv")["published reference"]
    assert references.isna().tolist() == [True, False] and references[1] == pytest.approx(
        4109, rel=0.1
    )
    highest = pd.read_csv(results / "objectives.csv").iloc[1]
    assert highest["highest published that we know of"] == 4109
    assert highest["its source"] == "larc-best10"
    assert not (results / "work/picky-0.json").exists() and (results / "work/late-0.json").exists()
