from dataclasses import replace

import made_up
import pandas as pd
import pytest

from ttpkit.pipeline.settings import load_settings
from ttpkit.studies.results import Part
from ttpkit.studies.study import STUDIES, study_named


def test_a_budget_is_stated_beside_the_papers():
    parts = Part("algorithm == 's5'", "for S5"), Part("algorithm == 'matls'")
    assert made_up.results_of("rws", preset="quick").budget(parts) == (
        "Preset quick: 2 runs of 0.5 s for S5; 2 runs of 0.5 s. The paper has 10 runs of 600 s on "
        "60 instances."
    )
    counted = "10 runs of 100% of the authors' counts for S5; 10 runs of 600 s."
    assert counted in made_up.results_of("rws").budget(parts)


def test_work_that_has_no_rows_states_its_budget_too():
    def budget(study, exhibit, **files):
        results = made_up.results_of(study, preset="quick", **files)
        return results.budget(study_named(study).exhibit(exhibit).shows)

    tuned = pd.DataFrame({"group": [*"abcd"], "experiments": 1000, "seconds": 6})
    assert budget("wsm", "figure2", tuned=tuned).startswith(
        "Preset quick: 1,000 runs of 6 s for tuning. The paper has"
    )
    tours = pd.DataFrame({"instance": [*"abcdef"] * 3})
    assert budget("ibea", "figure1", generators=tours.assign(experiments=200)).startswith(
        "Preset quick: 200 runs for each tour generator. The paper has"
    )


def test_a_study_that_contradicts_itself_is_refused():
    assert [study_named(name).name for name in STUDIES] == list(STUDIES)
    study, settings = study_named("rws"), load_settings(made_up.CONFIG, {})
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
