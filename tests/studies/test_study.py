from dataclasses import replace

import made_up
import pandas as pd
import pytest

from ttpkit.pipeline.settings import load_settings
from ttpkit.studies.results import Part
from ttpkit.studies.study import STUDIES, load_study


def test_a_budget_says_how_much_of_the_papers_protocol_it_is():
    parts = Part("algorithm == 's5'", "for S5"), Part("algorithm == 'matls'", in_paper=False)
    assert made_up.results_of("rws", preset="quick").budget(parts) == (
        "Preset quick: 2 runs of 0.5 s for S5, or 0.0025% of the paper's 10 runs of 600 s on 60 "
        "instances; 2 runs of 0.5 s."
    )
    timed = [Part("algorithm == 'matls'", "for MATLS")]
    assert "10 runs of 600 s for MATLS, as in the paper" in made_up.results_of("rws").budget(timed)


def test_work_that_has_no_rows_states_its_budget_too():
    def budget(study, exhibit, **files):
        results = made_up.results_of(study, preset="quick", **files)
        return results.budget(load_study(study).exhibit(exhibit).shows)

    tuned = pd.DataFrame({"group": [*"abcd"], "experiments": 1000, "seconds": 6})
    assert budget("wsm", "figure2", tuned=tuned) == (
        "Preset quick: 1,000 runs of 6 s for tuning, or 0.042% of the paper's 1,000 runs of 600 s "
        "on 96 groups."
    )
    tours = pd.DataFrame({"instance": [*"abcdef"] * 3})
    assert budget("ibea", "figure1", generators=tours.assign(experiments=200)) == (
        "Preset quick: 200 runs for each tour generator, or 2% of the paper's 10,000 runs."
    )


def test_a_study_that_contradicts_itself_is_refused():
    assert [load_study(name).name for name in STUDIES] == list(STUDIES)
    study, settings = load_study("rws"), load_settings(made_up.CONFIG, {})
    with pytest.raises(ValueError, match="share a name"):
        replace(study, exhibits=(*study.exhibits, study.exhibits[1]))
    with pytest.raises(ValueError, match="both a paper and its claims"):
        replace(study, paper=None)
    with pytest.raises(ValueError, match=r"does not declare the tags \['base', 'category', "):
        replace(study, tags=("instance", "algorithm")).requests(settings)


def test_tags_do_not_depend_on_the_order_of_columns():
    results = made_up.results_of("rws", preset="standard")
    results.attempts = results.attempts.iloc[:, ::-1]
    assert results.tags == ["category", "base", "instance", "algorithm", "version", "share"]
