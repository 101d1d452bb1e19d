import json
from pathlib import Path

import made_up
import naive
import pandas as pd
import pytest

import ttpkit
from ttpkit.pipeline.settings import load_settings
from ttpkit.studies.ibea import exhibits, generators, protocol
from ttpkit.studies.ibea.study import STUDY

CONFIG = Path(__file__).parents[2] / "config"


def results_of(table1_generations):
    """Runs of three generations and more, each with its generations as its reward."""
    settings = load_settings(CONFIG, {"preset": "smoke"})
    settings["ibea"] |= {"generations": 3, "table1_generations": table1_generations}
    results = STUDY.results("smoke")
    results.data = {"generators": made_up.tours("optimal").assign(experiments=2)}.get
    results.attempts = pd.DataFrame(
        {
            **request.tags,
            "run": 0,
            "seconds": None,
            "status": "ok",
            "solutions": int(request.command == "front"),
            **dict.fromkeys(("iterations", "objective", "hypervolume"), request.iterations),
        }
        for request in protocol.plan(settings)
    )
    return results


@pytest.mark.parametrize(("asked", "used"), [(7, 7), (3, 3), (2, 3)])
def test_only_table_1_shows_the_long_runs(asked, used):
    results = results_of(asked)
    first = exhibits.table1(results).query("source == 'ours'").iloc[0]
    assert (first["fps lhv mean"], first["fps lsc mean"], first["ma2b mean"]) == (used, used, 1)
    assert exhibits.contest(results)[0]["fps lhv"].tolist() == [used]
    settings = exhibits.settings(results).query("source == 'ours'").filter(like=" mean")
    assert settings.shape == (8, 4)
    assert (settings == 3).all(axis=None)


@pytest.mark.parametrize("asked", [7, 3])
def test_each_budget_of_the_ibea_is_stated_once_and_only_where_it_applies(asked):
    results = results_of(asked)
    caption = results.budget(STUDY.exhibit("table1").shows)
    assert caption.count("for the IBEA") == 1
    assert f"{asked} generations for the IBEA" in caption
    parts = [part for exhibit in STUDY.exhibits for part in exhibit.shows]
    assert results.budget(parts).count("for the IBEA") == len({asked, 3})


@pytest.mark.parametrize(("preset", "titles"), [("standard", 2), ("quick", 1)])
def test_figure_3_shows_the_published_results_only_beside_their_like(preset, titles):
    results = made_up.results_of("ibea", preset=preset)
    sides = {panel.get_title().split(", ")[1] for panel in exhibits.figure3(results).axes}
    assert len(sides) == titles
    caption = results.budget(STUDY.exhibit("figure3").shows)
    assert ("runs of 20,000 generations for" in caption) == (preset == "standard")


def test_a_generator_keeps_no_more_distinct_tours_than_the_paper(tmp_path, monkeypatch):
    monkeypatch.setattr(generators, "MOST_TOURS", 3)
    ttpkit.write_instance(source := tmp_path / "toy.ttp", naive.random_instance(0, 40))
    generators.make_tours(source, "inver-over", 10_000, None, None, tmp_path / "tours")
    assert len(set(map(tuple, json.loads((tmp_path / "tours").read_text())))) == 3


@pytest.mark.parametrize(
    ("changes", "limit"),
    [
        ({}, (8.39, False)),
        ({"match_time": True}, (None, True)),
        ({"rivals": {"seconds": 2}}, (24.9, False)),
    ],
)
def test_ma2b_keeps_its_committed_seconds_unless_it_is_given_others(changes, limit):
    settings = load_settings(CONFIG, {"preset": "standard", "ibea": changes})
    rivals = [one for one in protocol.plan(settings) if one.algorithm == "ma2b"]
    (ours,) = (one for one in rivals if "eil51_n50_uncorr-similar" in one.instance)
    assert (ours.seconds and pytest.approx(ours.seconds, abs=0.1), bool(ours.timed_by)) == limit
