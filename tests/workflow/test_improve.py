"""`make improve` and `make add`, in a copy of the project that has no solutions."""

import csv
import shutil

import pytest
from project import Project, due

import ttpkit


@pytest.mark.slow
def test_it_fills_an_empty_store_and_takes_a_users_solution(tmp_path):
    data = (project := Project(tmp_path)).folder / "src/ttpkit/catalogue/data"
    shutil.rmtree(data / "solutions", ignore_errors=True)
    known = ttpkit.best_known("st70_n69_uncorr_01")
    ttpkit.write_solution(
        tmp_path / f"mine/{known.instance}.sol", ttpkit.pack(known.instance, range(70)).solution
    )
    project.python("-m", "ttpkit.pipeline.adding", "mine", "A team, with a comma")
    printed = project.run("--config", "core_hours=0.0001", "bases=eil51", "passes=2")
    assert due(printed)["improve_base"] == 2
    assert not list(tmp_path.glob("runs/improve/*/*.json")), "the next call must search again"
    lines = csv.DictReader((data / "best_known.csv").read_text().splitlines())
    solved = [line["instance"] for line in lines if line["ours"]]
    assert solved == [*ttpkit.instances("eil51"), known.instance]
