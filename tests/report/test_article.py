"""The article and its supplement say what the results say, whatever those are."""

import json
import re
from pathlib import Path

import typst

from ttpkit.report.article import _RULE, _SHARED, outcome_picture
from ttpkit.studies.study import study_named

PAPER = Path(__file__).parents[2] / "paper"
CLAIMS = [
    ["claim", "their data", "on their data", "ours", "verdict", "sampled from"],
    ["A beats B (Section 1)", "In 3 of 3.", "holds", "It is true in 0 of 3.", "different", ""],
    ["A beats C (Section 1)", "In 3 of 3.", "holds", "In 6 of 6.", "reproduced", "eil51 and a280"],
    ["A beats D (Section 1)", "By nothing.", "tie", "By nothing.", "tie", ""],
    ["A beats E (Section 1)", "In 3 of 3.", "holds", "Who knows.", "a new verdict", ""],
]


def made_up_study(name):
    about = {"caption": "Anything.", "theirs": None, "runs": "Two short runs."}
    table = {"rows": [["instance", "depth"], ["eil51", "17"]], "kinds": ["text", "number"]}
    rates = [["mutation rate", "algorithm", "cells", "agree"], ["0.01", "hh3", "10", "9"]]
    rates += [["0.01", "hh5", "20", "18"], ["0.1", "hh3", "10", "2"]]
    gaps = [["alpha", "r1", "r5", "hh4"], ["fixed", "20.00", "3.00", "0.40"]]
    gaps += [["fixed", "30.20", "4.00", "0.60"], ["0.9", "50.00", "", ""]]
    counts = {"algorithm": "RWS", "cells": 9, "agree": 8, _RULE["strict"]: 7, "gap": "-0.10%"}
    return {
        **dict.fromkeys(("name", "title", "short"), name),
        **{"runs": "2", "hours": 0.1, "processors": ["abacus"], "clocks": ["cpu"]},
        "main_figure": "main",
        "agreement": [counts],
        "exhibits": {
            "claims": about | {"rows": CLAIMS},
            "mutation_rates": about | {"rows": rates, "kinds": ["number"] * 4},
            "gaps": about | {"rows": gaps, "kinds": ["number"] * 4},
            "main": about | {"image": "/figures/standard/outcome.pdf"},
            "brand new": about | table | {"caption": "An exhibit that no template names."},
        },
    }


def words_of(document, *studies):
    data = {
        **{"preset": "mine", "version": "0", "rule": _RULE},
        "picture": "/figures/standard/outcome.pdf",
        "studies": list(map(made_up_study, studies)),
    }
    source = b"".join((PAPER / f"{name}.typ").read_bytes() for name in (*_SHARED, document))
    inputs = {"data": json.dumps(data)}
    page = typst.compile(
        source, root=PAPER.parent, format="html", sys_inputs=inputs, ignore_system_fonts=True
    )
    return " ".join(re.sub("<[^>]*>", "", page.decode()).split())


def test_the_article_counts_any_verdict_and_each_side_apart():
    words = words_of("report", "rws")
    assert "has the results for 1 of the five" in words and "Greedy packing for" not in words
    assert "3 hold and 1 is a tie. On our runs, 1 is reproduced, 1 comes out different, " in words
    assert "1 is a tie and 1 is judged “a new verdict”." in words
    assert "in 8 of 9 cells, and are within 3 standard errors of them in 7" in words
    assert "evidence against 1 claim," in words and "In our runs, it is true in 0 of 3." in words
    assert "Our sample is from eil51 and a280." in words
    assert "Our means agree with the published ones in 8 of 9 cells for RWS." in words


def test_a_discovery_quotes_the_tables_that_check_it():
    words = words_of("report", "greedy")
    assert "27 of 30 cells for HH3 and HH5" in words and "2 of 10 cells for HH3 and HH5" in words
    assert "is 25.1% for r1, 3.5% for r5 and 0.5% for HH4." in words


def test_the_supplement_has_whatever_a_study_shows():
    words = words_of("supplement", "rws")
    assert "An exhibit that no template names. Two short runs." in words and "Who knows." in words


def test_a_paper_has_its_panel_even_if_none_of_our_means_was_published(tmp_path, monkeypatch):
    """The picture is a declared output of the workflow."""
    monkeypatch.chdir(tmp_path)
    (folder := Path("results/mine/greedy")).mkdir(parents=True)
    (folder / "runs.csv").write_text(
        "instance,alpha,algorithm,run,status,objective\nu574_n573_uncorr_02,1,r1,0,ok,5\n"
    )
    picture = outcome_picture("mine", [study_named("greedy")])
    picture.savefig("outcome.png")
    assert [panel.get_title() for panel in picture.axes] == ["Greedy packing\n0 of 0 agree"]
