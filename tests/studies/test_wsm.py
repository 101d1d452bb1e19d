import json
from types import SimpleNamespace

import made_up
import numpy as np
import pandas as pd
import pytest

from ttpkit import InputError
from ttpkit.analysis.claims import DIFFERENT, INCONCLUSIVE, REPRODUCED, UNTESTABLE, judge
from ttpkit.analysis.statistics import FEWEST_PAIRS, LEVEL, wilcoxon_rows
from ttpkit.catalogue.names import parse_name
from ttpkit.catalogue.tables import rows
from ttpkit.pipeline.settings import load_settings
from ttpkit.studies.wsm import exhibits, protocol, tuning
from ttpkit.studies.wsm.study import STUDY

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
    assert list(protocol.plan(ours)) == list(protocol.plan(settings()))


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
    results.attempts = runs[runs.run < 1 + 5 * runs.instance.str.startswith("eil51_")]
    return results


def test_an_instance_with_too_few_runs_for_the_test_is_not_counted_as_level():
    results = mostly_short(**{"algorithm == 'wsm'": 5})
    claim = list(made_up.part("wsm", "claims").claims(results))[4]
    assert "960 cases (we have 120)" in judge(claim).ours


def claim_on(words, results):
    return next(
        one for one in made_up.part("wsm", "claims").claims(results) if words in one.statement
    )


def test_the_rule_gives_the_authors_tours_within_a_factor_of_two():
    for row in rows("counts_wsm"):
        name = parse_name(row["instance"])
        tuned = protocol.published_parameters()[protocol.group_of(name)]
        tours = protocol.counted_limit("wsm", name, tuned, 100)["iterations"] / 100
        assert 0.5 < tours / float(row["tours"]) < 2, name


def test_both_methods_get_the_same_share_in_their_own_units():
    def iterations(share):
        plan = protocol.plan(settings(share=share))
        assert {one.seconds for one in plan if one.tags["part"] == "unseen"} == {600 * share}
        return np.array([one.iterations for one in plan if one.tags["part"] == "grid"])

    assert iterations(1) / iterations(0.5) == pytest.approx(2, rel=0.01)
    name = parse_name("a280_n2790_uncorr_10")
    few, many = (
        protocol.counted_limit("ndsbrkga", name, {"population": k}, 1) for k in (100, 1000)
    )
    assert few["iterations"] == pytest.approx(10 * many["iterations"], rel=0.01)


@pytest.mark.parametrize(
    "change", [{"tuning": {"source": "optuna"}}, {"instances": ["u574_n573_uncorr_01"]}]
)
def test_a_share_needs_the_published_parameters(change):
    with pytest.raises(InputError, match="a share needs the paper's parameters"):
        list(protocol.plan(settings(share=0.1, **change)))


def test_whole_bases_may_get_a_share_and_keep_of_their_own():
    thorough = {"bases": ["pr152"], "runs": 1, "share": 0.2, "keep": 150}
    plan = [one for one in protocol.plan(settings(thorough=thorough)) if one.iterations]
    assert {(parse_name(one.instance).base, one.keep) for one in plan} == {("pr152", 150)}
    assert len(plan) == 6


@pytest.mark.parametrize(
    ("counted", "start"),
    [
        ("run >= 0", "The lead of WSM's"),
        ("run < 0", "Our runs are too short to be compared with the paper's figure. The lead"),
        (
            "instance.str.match('eil51_|a280_|pr152_n151_')",
            "Our runs are too short to be compared with the paper's figure, except on eil51 and "
            "a280. The lead",
        ),
    ],
)
def test_a_caption_first_says_where_the_runs_are_too_short(counted, start):
    results = made_up.results_of("wsm", preset="standard")
    enough = results.attempts.eval(counted)
    results.attempts = results.attempts.assign(
        share=np.where(enough, 0.1, np.nan), seconds=np.where(enough, np.nan, 2.5)
    )
    assert STUDY.exhibit("figure4").on(results).caption.startswith(start)
    assert STUDY.exhibit("figure9").on(results).caption.startswith("Our runs are too short")


def test_figure_5_has_the_published_panels():
    shares = pd.DataFrame(
        {"instance": "eil51_n50_uncorr_01", "algorithm": protocol.METHODS, "share": [30, 80]}
    )
    figure = exhibits.figure5(made_up.results_of("wsm", preset="smoke", shares=shares))
    maps = {one.get_title(): one.images[0].get_array() for one in figure.axes if one.images}
    assert maps["WSM, ours (grey: not run)"].compressed().tolist() == [30]
    both = maps["WSM, published"] + maps["NDS-BRKGA, published"]
    assert both.count() == 960 and both.min() > 100 - 1e-9


@pytest.mark.parametrize(
    ("general", "control", "verdict"),
    [
        (0, -0.1, REPRODUCED),
        (2, -0.1, REPRODUCED),
        (2, 0.1, INCONCLUSIVE),
        (-0.1, -0.1, INCONCLUSIVE),
        (0, 0, INCONCLUSIVE),
        (0, None, INCONCLUSIVE),
        (-2, -5, DIFFERENT),
    ],
)
def test_general_parameters_need_a_margin_that_the_control_fails(
    general, control, verdict, monkeypatch
):
    from test_claims import FILES, as_if_agreeing

    monkeypatch.setattr("ttpkit.analysis.evidence.RESAMPLES", 100)
    gains = {"algorithm == 'general'": general, "algorithm == 'control'": control or 0}
    results = made_up.results_of("wsm", gains, **FILES)
    runs = results.attempts.query("run < 6 and instance.str.endswith('_01')")
    results.attempts = runs if control is not None else runs[runs.algorithm != "control"]
    assert judge(as_if_agreeing(claim_on("On unseen", results))).verdict == verdict


def test_the_control_has_no_local_search():
    controls = [one for one in protocol.plan(settings()) if one.tags["algorithm"] == "control"]
    assert [one.parameters for one in controls] == [{"detour": None, "flip_rate": 0}] * 2


def test_groups_that_were_added_are_disclosed():
    section = settings(own_tuning=OWN | {"first_count": 4})["wsm"]
    drawn = {group: one for group, one in protocol.tuned_groups(section).items() if one.drawn}
    assert [one.added for one in drawn.values()] == [False] * 4 + [True] * 2
    tuned = pd.DataFrame(drawn.values()).assign(
        group=list(drawn), distribution="uniform", experiments=1000
    )
    claim = claim_on("Tuning", made_up.results_of("wsm", preset="smoke", tuned=tuned))
    assert "we added 2 of them" in claim.check(claim.evidence.measured()).words
    assert "added" not in judge(claim).theirs


def test_tuning_does_not_start_from_uniform_and_each_group_has_its_own_trials(
    monkeypatch, tmp_path
):
    front = SimpleNamespace(points=np.array([[1.0, 0.0], [2.0, 1.0]]))
    record = SimpleNamespace(status="ok", front=front, hypervolume=0.5)
    run = SimpleNamespace(identity=None, inputs=None, measured=lambda _: record)
    monkeypatch.setattr(tuning.Run, "of", lambda *_: run)
    monkeypatch.setattr(tuning, "execute", lambda *_: None)
    first = []
    for name in ("eil51_n50_uncorr_01", "pr152_n151_uncorr_01"):
        tuning.tune([name], {"trials": 1, "seconds": 1}, 100, None, str(tmp_path / name))
        first.append(json.loads((tmp_path / name).read_text()))
    assert [one["distribution"] for one in first] == ["normal"] * 2 and first[0] != first[1]


@pytest.mark.parametrize("words", ["on 789", "every competition", "on 379"])
def test_a_claim_that_is_out_of_reach_says_so(words):
    from test_claims import FILES

    results = made_up.results_of("wsm", preset="standard", **FILES)
    judgement = judge(claim_on(words, results))
    assert judgement.verdict == UNTESTABLE and judgement.ours.count("No practical budget") == 1


@pytest.mark.slow
def test_the_claim_on_larger_instances_rests_on_its_sample():
    from test_claims import FILES, as_if_agreeing

    results = made_up.results_of("wsm", {"algorithm == 'wsm'": 5}, **FILES)
    runs, drawn = results.attempts, map(str, protocol.sampled({"larger": LARGER}, "larger"))
    chosen = runs.instance.isin(list(drawn)) & (runs.part == "grid")
    results.attempts = runs.assign(
        part=runs.part.mask(chosen, "larger"),
        **{"drawn from": chosen.map({True: "dsj1000 and fnl4461", False: None})},
    )
    claim = list(made_up.part("wsm", "claims").claims(results))[2]
    assert {parse_name(name).base for name in claim.evidence.ours.instance} == set(LARGER["bases"])
    judgement = judge(as_if_agreeing(claim))
    assert judgement.verdict == REPRODUCED
    assert "8 of the 600, drawn at random from dsj1000 and fnl4461" in judgement.ours


def test_an_older_optuna_is_refused(monkeypatch):
    monkeypatch.setattr(tuning.optuna, "__version__", "4.9.1")
    with pytest.raises(InputError, match="Optuna 5 or later"):
        tuning.tune([], {}, 100, None, "unused")
