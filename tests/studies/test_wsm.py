import made_up
import numpy as np
import pytest

from ttpkit import InputError
from ttpkit.analysis.claims import REPRODUCED, judge
from ttpkit.analysis.statistics import FEWEST_PAIRS, LEVEL, wilcoxon_rows
from ttpkit.catalogue.names import parse_name
from ttpkit.pipeline.settings import load_settings
from ttpkit.studies.wsm import exhibits, protocol, tuning
from ttpkit.studies.wsm.claims import findings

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


def test_the_unseen_instances_may_have_more_runs_than_the_grid():
    plan = protocol.plan(settings(runs=1, unseen_runs=6))
    runs = {(one.tags["part"], one.runs) for one in plan if one.tags["part"] != "competition"}
    assert runs == {("grid", 1), ("unseen", 6)}


def test_a_users_runs_and_keep_hold_for_the_whole_study(tmp_path):
    (mine := tmp_path / "mine.yaml").write_text("wsm: {unseen_runs: 6, grid_keep: 100}")
    changed = load_settings(made_up.CONFIG, {"file": mine, "wsm": {"runs": 9, "keep": 300}})
    plan = [one for one in protocol.plan(changed) if one.tags["part"] != "competition"]
    assert {(one.runs, one.keep) for one in plan} == {(9, 300)}


def test_six_pairs_are_the_fewest_that_can_be_significant():
    p = [wilcoxon_rows(*np.indices((2, 1, k))[0]) for k in (FEWEST_PAIRS - 1, FEWEST_PAIRS)]
    assert p[0] > LEVEL > p[1]


def mostly_short(**gains):
    """Six runs on the 120 instances of eil51, and one on the other 840."""
    from test_claims import FILES

    results = made_up.results_of("wsm", gains, level=1.0, **FILES)
    runs = results.attempts
    thorough = runs.instance.str.startswith("eil51_")
    results.attempts = runs.assign(thorough=thorough)[runs.run < 1 + 5 * thorough]
    return results


def test_an_instance_with_too_few_runs_for_the_test_is_not_counted_as_level():
    results = mostly_short(**{"algorithm == 'wsm'": 5})
    ours = exhibits.wilcoxon_counts(results).set_index("source").loc["ours"]
    assert ours.tolist() == [960, 120, 0, 0, 840]
    claim = list(made_up.part("wsm", "claims").claims(results))[4]
    assert "120 of 120 instances" in judge(claim).ours


def test_the_findings_say_what_the_short_runs_favour():
    short = "algorithm == 'wsm' and not instance.str.startswith('eil51_')"
    *_, (finding, evidence) = findings(mostly_short(**{short: 20}))
    assert "840 instances that have only short runs, our runs favour WSM" in finding
    published = exhibits.published("wsm_published").query("not instance.str.startswith('eil51_')")
    ahead = (published.wsm_hv_mean > published.ndsbrkga_hv_mean).sum()
    assert f"ahead on 840 of these instances in our runs, and on {ahead} in the" in evidence
    assert evidence.endswith(f"in both on {ahead}.")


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
    claim = list(made_up.part("wsm", "claims").claims(results))[2]
    assert {parse_name(name).base for name in claim.evidence.ours.instance} == set(LARGER["bases"])
    judgement = judge(as_if_calibrated(claim))
    assert judgement.verdict == REPRODUCED
    assert "8 of the 600, drawn at random from dsj1000 and fnl4461" in judgement.ours


def test_an_older_optuna_is_refused(monkeypatch):
    monkeypatch.setattr(tuning.optuna, "__version__", "4.9.1")
    with pytest.raises(InputError, match="Optuna 5 or later"):
        tuning.tune([], {}, 100, None, "unused")
