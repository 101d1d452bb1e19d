import made_up
import pytest

from ttpkit import InputError
from ttpkit.analysis.claims import REPRODUCED, judge
from ttpkit.catalogue.names import parse_name
from ttpkit.pipeline.settings import load_settings
from ttpkit.studies.wsm import protocol, tuning

LARGER = {"bases": ["dsj1000", "fnl4461"], "count": 8, "runs": 5, "seconds": 150}
OWN = {"bases": ["eil51", "pr152"], "count": 6, "trials": 100}


def settings(**changes):
    return load_settings(made_up.CONFIG, {"wsm": changes})


def test_a_greater_sample_keeps_the_instances_of_a_lesser():
    few, many = (protocol.sampled({"larger": LARGER | {"count": k}}, "larger") for k in (8, 240))
    assert few == many[:8] and len(set(many)) == 240
    assert {name.base for name in few} == {"dsj1000", "fnl4461"}
    with pytest.raises(InputError, match="only 240 to draw from"):
        settings(larger=LARGER | {"count": 241})


def test_groups_that_we_tune_for_figure_2_change_no_other_run():
    ours = settings(own_tuning=OWN)
    groups = protocol.tuned_groups(ours["wsm"])
    assert [len(one.instances) * one.trials for one in groups.values()] == [12] + [1000] * 6
    assert protocol.plan(ours) == protocol.plan(settings())


def test_only_the_short_runs_of_the_grid_keep_fewer_solutions():
    plan = protocol.plan(settings(larger=LARGER, grid_keep=100))
    kept = {(one.tags["part"], one.keep) for one in plan if one.algorithm == "ndsbrkga"}
    assert kept == {("grid", 100), ("larger", 200), ("competition", 200)}


@pytest.mark.slow
def test_the_claim_on_larger_instances_rests_on_its_sample():
    from test_claims import FILES, as_if_calibrated

    results = made_up.results_of("wsm", {"algorithm == 'wsm'": 5}, **FILES)
    runs, drawn = results.attempts, map(str, protocol.sampled({"larger": LARGER}, "larger"))
    chosen = runs.instance.isin(list(drawn)) & (runs.part == "grid")
    results.attempts = runs.assign(
        part=runs.part.mask(chosen, "larger"),
        **{"drawn from": chosen.map({True: "dsj1000 and fnl4461", False: None})},
    )
    claim = made_up.part("wsm", "claims").claims(results)[2]
    assert {parse_name(name).base for name in claim.evidence.ours.instance} == set(LARGER["bases"])
    judgement = judge(as_if_calibrated(claim))
    assert judgement.verdict == REPRODUCED
    assert "8 of the 600, drawn at random from dsj1000 and fnl4461" in judgement.ours


def test_an_older_optuna_is_refused(monkeypatch):
    monkeypatch.setattr(tuning.optuna, "__version__", "4.9.1")
    with pytest.raises(InputError, match="Optuna 5 or later"):
        tuning.tune([], {}, 100, None, False, None, "unused")
