"""The scenario study's plan, verdicts and treatments, and S5's counts."""

import made_up
import numpy as np
import pytest
from made_up import CONFIG, part

from ttpkit.analysis.claims import DIFFERENT, FAILS, NO_EVIDENCE, REPRODUCED, judge
from ttpkit.catalogue.tables import rows
from ttpkit.pipeline.settings import load_settings
from ttpkit.studies.counts import fitted
from ttpkit.studies.results import published
from ttpkit.studies.study import study_named

CLAIMS = part("scenarios", "claims")


def as_published(runs):
    means = published("scenarios_published").query("alpha == 0.8")
    return runs.merge(means.drop(columns="alpha"), how="left")["mean"].fillna(1).to_numpy()


def results(gains=(), **options):
    return made_up.results_of("scenarios", gains, as_published, **options)


def requests(preset, **changes):
    settings = load_settings(CONFIG, {"preset": preset, "scenarios": changes})
    return study_named("scenarios").plan(settings)


@pytest.mark.parametrize("preset", ["smoke", "quick", "paper"])
def test_c5_makes_one_pass_as_the_paper_says(preset):
    assert {str(one.parameters) for one in requests(preset) if one.algorithm == "c5"} == {
        "{'passes': 1}"
    }


def test_overflow_has_runs_of_its_own_and_none_in_set_b():
    plan = [one for one in requests("paper", overflow_runs=4) if one.algorithm != "tandem"]
    assert {(one.tags["overflow"] == "forbid", one.tags["set"], one.runs) for one in plan} == {
        *((True, name, 30) for name in "ABC"),
        *((False, name, 4) for name in "AC"),
    }


@pytest.mark.parametrize(("higher", "verdict"), [(0.8, REPRODUCED), (0.9, DIFFERENT)])
def test_alpha_is_judged_on_the_model_and_says_so(higher, verdict, monkeypatch):
    monkeypatch.setattr("ttpkit.analysis.evidence.RESAMPLES", 40)
    claim = CLAIMS.claims(results({f"alpha == {higher}": 5}))[-2]
    claim = claim._replace(calibration=claim.calibration.assign(gap=0.0))
    assert "our runs judge the model" in claim.statement
    assert (judge(claim).their_verdict, judge(claim).verdict) == (FAILS, verdict)


def test_the_published_deviations_are_no_evidence_either_way():
    claim = CLAIMS.claims(results(preset="smoke"))[-1]
    assert claim.their_outcome.tally[:2] == (37, 72)
    assert judge(claim).their_verdict == NO_EVIDENCE


def test_each_treatment_stands_beside_the_published_means_of_both_solvers():
    table = part("scenarios", "exhibits").treatments(results({"overflow != 'forbid'": 50}))
    assert table.algorithm.value_counts().to_dict() == {"s5": 20, "c5": 20}
    np.testing.assert_allclose(table.forbid, table["published 0.8"], rtol=0.01)
    np.testing.assert_allclose(table["conditional 0.9"], 1.5 * table["published 0.8"], rtol=0.01)


def test_treatments_are_compared_only_where_they_had_the_same_budget():
    results = made_up.results_of("scenarios", preset="standard")
    instances = part("scenarios", "exhibits").treatments(results).instance
    assert instances.nunique() == 6 and not instances.str.startswith(("rat575", "dsj1000")).any()


@pytest.mark.parametrize("column", ["count", "our_seconds"])
def test_the_rule_is_within_a_factor_of_three_of_most_of_s5s_counts(column):
    table = rows("counts_s5")
    errors = np.log([fitted("s5", row["instance"], column) / float(row[column]) for row in table])
    assert (abs(errors) < np.log(3)).mean() >= 0.8
