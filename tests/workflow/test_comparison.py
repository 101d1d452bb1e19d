"""A comparison of awkward algorithms on awkward files, from start to end."""

import shutil

import pandas as pd
import pytest
from project import ROOT, Project

import ttpkit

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


def test_failures_and_overruns_are_shown_and_the_rest_goes_on(tmp_path, monkeypatch):
    project = Project(tmp_path / "project")
    (deep := tmp_path / ("deep" * 25)).mkdir()
    monkeypatch.setenv("TMPDIR", str(deep))
    shutil.copy(ROOT / "tests/inputs/break-even.ttp", project.folder)
    ttpkit.write_instance(project.folder / "copy.ttp", NAME)
    script = 'echo "[$(seq -s, $(awk \'/DIMENSION/ {print $2 + 0}\' "$1"))]"; echo []'
    (project.folder / "in-order.sh").write_text(script)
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
