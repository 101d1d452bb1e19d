"""Every claim can come out either way."""

import re

import made_up
import numpy as np
import pandas as pd
import pytest
from made_up import part

from ttpkit.analysis.calibration import STRICT
from ttpkit.analysis.claims import (
    DIFFERENT,
    FAILS,
    HOLDS,
    INCONCLUSIVE,
    NO_EVIDENCE,
    REPRODUCED,
    TIE,
    UNKNOWN,
    UNTESTABLE,
    judge,
)
from ttpkit.studies.results import published
from ttpkit.studies.wsm.protocol import published_parameters


def up(*algorithms, where=None):
    return {f"algorithm in {list(algorithms)}" + (f" and {where}" if where else ""): 5}


def table2(runs):
    means = published("scenarios_published").query("alpha == 0.8")
    return runs.merge(means.drop(columns="alpha"), how="left")["mean"].fillna(1).to_numpy()


def wsm_column(table, column):
    return lambda runs: runs.instance.map(published(table).set_index("instance")[column]).fillna(1)


def tuned(distribution):
    groups = {"group": list(published_parameters()), "experiments": 1000}
    return pd.DataFrame(groups).assign(distribution=distribution)


def case(gains, **options):
    return {"gains": gains, **options}


_ALL = "run >= 0"
_ENTRY = wsm_column("competition_2019", "hv_hpi")
_FIELD = wsm_column("wsm_published", "best_of_21_ttp")
_SELECTED = "algorithm != 'ma2b' and not algorithm.str.startswith('uar')"
CASES = {
    "greedy": {
        "r3 is the best": (up("r3"), up("r2")),
        "r5 has the best": (up("r5"), up("r3")),
        "r2 and r4": (up("r1"), up("r4")),
        "r3 and r5 beat": (up("r3", "r5"), up("r1")),
        "Every hyper": (up("hh1", "hh2", "hh3", "hh4"), up("r1")),
        "lower standard deviation": (
            {"algorithm == 'r1' and run < 15": 5},
            {"algorithm.str.startswith('hh1') and run < 15": 5},
        ),
        "More rewards": (up("hh3 at another rate"), {"algorithm.str.match('hh[12]')": 5}),
        "Starting from": (up("hh2", "hh4"), up("hh1", "hh4")),
        "HH4 is the best": (up("hh4", where="not instance.str.startswith('eil51')"), up("hh2")),
        "HH4 is significantly": (
            up("hh4"),
            up("hh4", where="instance.str.contains('uncorr')")
            | up("r5", where="instance.str.contains('bounded')"),
        ),
        "r7 beats r1": (up("r7") | up("r7", "r1"), up("r6", "r7")),
        "HH6 is the best": (up("hh6", "hh6 on more tours"), up("hh5")),
        "HH6 is significantly": (up("hh6", where="alpha == 0.9"), up("r7")),
        "α = 0.999": ({"alpha == 0.9": 5}, {"alpha == 0.999": 5}),
    },
    "scenarios": {
        "S5 and C5 beat": (up("s5", "c5"), up("ea")),
        "The EA is": (up("ea"), up("c5")),
        "C5 equals": (up("c5"), up("s5")),
        "Set B": ({"set == 'B'": -5, "set == 'C'": 5}, {"set == 'B'": 5}),
        "A higher α": ({"alpha == 0.8": 5}, {"alpha == 0.9": 5}),
        "higher standard deviations": (
            {"alpha == 0.9 and run < 15": 5},
            {"alpha == 0.8 and run < 15": 5},
        ),
    },
    "rws": {
        "S5 beats": (up("s5"), up("matls")),
        "most of category B": (up("rws", where="category == 'B'"), up("s5")),
        "most of category C": (up("rws", where="category == 'C'"), up("cs2sa")),
        "best mean rank": (up("rws"), up("matls")),
        "on most instances": (up("rws"), up("s5")),
        "no obvious advantage": ({}, up("rws")),
        "than 1 in category C": (up("rws"), up("rws exponent 1")),
        "than 1 in category D": (up("rws"), up("rws exponent 1")),
    },
    "wsm": {
        "Tuning chooses": ({}, case({}, tuned=tuned("normal"))),
        "On unseen": (
            up("tuned", where="instance.str.startswith('pr76')") | {"algorithm == 'control'": -1},
            up("tuned"),
        ),
        "on the larger": (up("wsm"), up("ndsbrkga")),
        "On the smaller": ({}, up("ndsbrkga")),
        "significantly better": (up("wsm"), up("ndsbrkga")),
        "every competition entry": (case({_ALL: 5}, level=_ENTRY), case({_ALL: -5}, level=_ENTRY)),
        "21 algorithms": (case({_ALL: 5}, level=_FIELD), case({_ALL: -5}, level=_FIELD)),
    },
    "ibea": {
        "Inver-over": ({}, case({}, generators=made_up.tours("optimal"))),
        "HAR is": (up("har lhv"), up("exp lhv")),
        "BST is": (up("bst lsc"), up("ts lsc")),
        "FPS beats": (up("fps lhv", "fps lsc"), up("fps lhv", "uar lsc")),
        "selection matters": (
            {f"{_SELECTED} and instance.str.contains('uncorr_')": 5},
            {f"{_SELECTED} and instance.str.contains('bounded')": 5},
        ),
        "beats MA2B": (up("fps lhv", "fps lsc"), up("ma2b")),
    },
}
FILES = {"tuned": tuned("uniform"), "generators": made_up.tours("inver-over")}


def claims_of(study, chosen=None):
    options = chosen if chosen and "gains" in chosen else {"gains": chosen or {}}
    return list(part(study, "claims").claims(made_up.results_of(study, **FILES | options)))


def as_if_agreeing(claim):
    names = [*claim.winners, *claim.losers, *claim.others]
    return claim._replace(
        calibration=pd.DataFrame({"algorithm": names, "gap": 0, "agrees": True, STRICT: True})
    )


@pytest.mark.parametrize("study", CASES)
def test_each_claim_has_its_cases_and_names_its_section(study):
    statements = [claim.statement for claim in claims_of(study)]
    assert [[words in one for one in statements].index(True) for words in CASES[study]] == list(
        range(len(statements))
    )
    assert all("(Section" in one for one in statements)


@pytest.mark.parametrize(
    ("study", "words"), [(s, words) for s in CASES for words in CASES[s] if CASES[s][words]]
)
@pytest.mark.slow
def test_a_claim_is_reproduced_if_it_is_true_and_different_if_not(study, words, monkeypatch):
    monkeypatch.setattr("ttpkit.analysis.evidence.RESAMPLES", 40)
    true, false = (
        next(claim for claim in claims_of(study, chosen) if words in claim.statement)
        for chosen in CASES[study][words]
    )
    assert judge(as_if_agreeing(true)).verdict == REPRODUCED
    assert judge(as_if_agreeing(false)).verdict == DIFFERENT


@pytest.mark.slow
def test_the_authors_own_data_support_all_but_these_claims():
    others = [
        (judgement.their_verdict, re.search(r"\d+ of \d+", judgement.theirs)[0])
        for study in CASES
        for claim in part(study, "claims").claims(
            made_up.results_of(study, preset="smoke", **FILES)
        )
        if (judgement := judge(claim)).their_verdict not in (HOLDS, UNKNOWN)
    ]
    assert others == [
        (NO_EVIDENCE, "5 of 10"),
        (NO_EVIDENCE, "15 of 26"),
        (FAILS, "20 of 60"),
        (NO_EVIDENCE, "37 of 72"),
        (NO_EVIDENCE, "12 of 20"),
        (NO_EVIDENCE, "36 of 60"),
        (TIE, "5 of 6"),
        (FAILS, "348 of 960"),
    ]


def test_the_wsm_papers_count_of_significant_results_follows_from_its_runs():
    claims = part("wsm", "claims").claims(made_up.results_of("wsm", preset="smoke", **FILES))
    claim = next(one for one in claims if "significantly better" in one.statement)
    assert judge(claim)[:2] == ("It is true in 789 of 960 instances.", "holds")


def one_instance_of_each_kind(runs):
    unseen = runs.instance[(runs.part == "unseen") & ~runs.instance.str.match("pr76|rl11849")]
    chosen = unseen.groupby(unseen.str.split("_").str[2]).first()
    return runs[(runs.part != "unseen") | runs.instance.isin(chosen)]


@pytest.mark.parametrize(
    ("study", "words", "cut", "lack"),
    [
        ("wsm", "every competition", lambda runs: runs.assign(seconds=600), "five hours"),
        ("wsm", "On unseen", lambda runs: runs[runs.instance.str.contains("bounded")], "3 kinds"),
        ("wsm", "On unseen", one_instance_of_each_kind, "6 instances (we have 3)"),
        ("ibea", "HAR is", lambda runs: runs.assign(iterations=2000), "20,000 generations"),
        ("ibea", "beats MA2B", lambda runs: runs.assign(matched_time=False), "match_time"),
        ("ibea", "FPS beats", lambda runs: runs[runs.instance.str.contains("uncorr")], "18 cases"),
        ("rws", "S5 beats", lambda runs: runs[runs.base != "a280"], "20 cases (we have 19)"),
        ("rws", "S5 beats", lambda runs: runs[runs.run < 4], "5 runs (we have 4)"),
        ("greedy", "HH4 is signif", lambda runs: runs[runs.run < 29], "30 runs (we have 29)"),
        ("greedy", "HH4 is the", lambda runs: runs.assign(mutation_rate=0.01), "stated mutation"),
        ("wsm", "on 789", lambda runs: runs[runs.run < 1], "30 full runs"),
    ],
)
def test_runs_short_of_the_papers_protocol_test_nothing(study, words, cut, lack):
    results = made_up.results_of(study, **FILES)
    results.attempts = cut(results.attempts)
    claims = part(study, "claims").claims(results)
    judgement = judge(next(claim for claim in claims if words in claim.statement))
    assert judgement.verdict == UNTESTABLE and lack in judgement.ours


@pytest.mark.slow
def test_an_exact_repeat_of_the_ibeas_experiment_is_not_found_different(monkeypatch):
    monkeypatch.setattr("ttpkit.analysis.evidence.RESAMPLES", 100)
    results = made_up.results_of("ibea", **FILES)
    runs, rng = results.attempts.query("run < 5"), np.random.default_rng(1)
    for measure, column in (("hypervolume", "hypervolume"), ("reward", "objective")):
        cells = runs[["instance", "algorithm"]].merge(
            part("ibea", "exhibits").published_cells(measure), how="left"
        )
        runs = runs.assign(**{column: rng.normal(cells["mean"], cells["std"])})
    results.attempts = runs
    claims = part("ibea", "claims").claims(results)
    claim = next(one for one in claims if "selection matters" in one.statement)
    judgement = judge(claim._replace(out_of_reach=""))
    assert "holds in 0.0%" in judgement.ours and "an exact repeat with 5 runs" in judgement.ours
    assert judgement.verdict == INCONCLUSIVE


def test_the_sets_of_an_instance_without_rent_are_one_case():
    claim = claims_of("scenarios", up("ea"))[1]
    assert judge(claim).theirs == "It is true in 2 of 2 cases." == judge(claim).ours[:27]


@pytest.mark.parametrize(
    ("study", "words", "counts"),
    [
        ("greedy", "More rewards", "HH3 beats HH1 in 6 of 10"),
        ("rws", "category B", "all at once in 5 of 20"),
        ("ibea", "selection matters", "in 28 of 28 settings; with a sign on the scores, in 26 of"),
    ],
)
def test_a_claim_with_two_readings_gives_both_counts(study, words, counts):
    claims = part(study, "claims").claims(made_up.results_of(study, preset="smoke", **FILES))
    assert counts in judge(next(one for one in claims if words in one.statement)).theirs
