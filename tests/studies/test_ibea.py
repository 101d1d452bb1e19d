import json
from pathlib import Path

import made_up
import naive
import pytest

import ttpkit
from ttpkit.pipeline.settings import load_settings
from ttpkit.studies.ibea import exhibits, generators, protocol
from ttpkit.studies.ibea.study import STUDY

CONFIG = Path(__file__).parents[2] / "config"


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
