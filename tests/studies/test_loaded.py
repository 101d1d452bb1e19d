import base64
import pickle
import shutil
from pathlib import Path

import pandas as pd
import pytest
from matplotlib.figure import Figure

import ttpkit
from ttpkit.studies.results import published

ROOT = Path(__file__).parents[2]


def test_results_are_found_in_a_folder_above_and_else_beside_the_package(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runs = ttpkit.load_study("scenarios").runs
    for preset in ("standard", "mine"):
        (folder := tmp_path / f"results/{preset}/scenarios").mkdir(parents=True)
        runs.head(7).to_csv(folder / "runs.csv", index=False)
    monkeypatch.chdir(folder)
    studies = [ttpkit.load_study("scenarios", preset) for preset in ("standard", "mine")]
    monkeypatch.chdir(ROOT)
    assert [len(study.runs) for study in studies] == [7, 7]


def test_a_mistake_is_named():
    with pytest.raises(ttpkit.InputError, match="greedy"):
        ttpkit.load_study("gredy")
    with pytest.raises(ttpkit.InputError, match=r"no results/never/rws/runs\.csv.*workflow makes"):
        ttpkit.load_study("rws", "never")
    with pytest.raises(ttpkit.InputError, match="table3"):
        ttpkit.load_study("rws").table("figure3")


@pytest.mark.parametrize(
    ("name", "keys", "count"),
    [
        ("greedy", ["alpha", "algorithm"], len(published("greedy_published"))),
        ("scenarios", ["set", "alpha", "algorithm"], len(published("scenarios_published"))),
        ("rws", ["category", "algorithm"], 60 * 5),
        ("wsm", ["part", "algorithm"], 960 * 5 + len(published("competition_2019_table"))),
        ("ibea", ["algorithm"], 2 * len(published("ibea_published")) + 9),
        ("comparison", [], 9720),
    ],
)
def test_every_published_value_is_there_and_joins_the_runs(name, keys, count):
    study = ttpkit.load_study(name)
    runs, theirs = study.runs, study.published
    assert len(theirs) == count
    for measure, rows in theirs.groupby("measure"):
        both = runs.merge(rows, on=["instance", *keys], validate="many_to_one")
        values = both.filter(["mean", "max"]).bfill(axis=1).iloc[:, 0]
        assert 0.5 < (both[measure] / values).median() < 2


def test_a_table_is_shown_with_its_caption_and_is_the_readers_to_change():
    study = ttpkit.load_study("rws")
    table = pickle.loads(pickle.dumps(study.table("table1")))
    shown, _ = table._repr_mimebundle_()
    assert "Table 1. Category A" in shown["text/html"] and "Preset standard" in shown["text/html"]
    assert type(table.head()) is pd.DataFrame
    changed = study.table("table1")
    changed.loc[0, "instance"] = "changed"
    assert study.table("table1").equals(table)


def test_a_saved_table_is_read_and_not_computed(tmp_path, monkeypatch):
    (folder := tmp_path / "results/mine/rws").mkdir(parents=True)
    shutil.copy(ROOT / "results/standard/rws/runs.csv", folder)
    (folder / "claims.csv").write_text("claim,verdict,budget\na,tie,Two runs.\n")
    monkeypatch.chdir(tmp_path)
    table = ttpkit.load_study("rws", "mine").table("claims", saved=True)
    assert table.to_dict("records") == [{"claim": "a", "verdict": "tie"}]
    assert table.attrs["caption"].endswith("on our runs. Two runs.")


def test_a_figure_is_shown_as_the_reader_left_it_with_its_budget_as_text():
    figure = ttpkit.load_study("scenarios").figure("shortfalls")
    assert isinstance(figure, Figure)
    figure.set_size_inches(5, 3)
    shown, _ = figure._repr_mimebundle_()
    assert int.from_bytes(base64.b64decode(shown["image/png"])[16:20]) == 500
    assert "Preset standard" in shown["text/html"]
