"""The greedy study's tours, and the claims that rest on further runs."""

import warnings

import made_up
import numpy as np
import pandas as pd
import pytest

import ttpkit
from ttpkit.analysis.claims import DIFFERENT, REPRODUCED, judge
from ttpkit.catalogue.tables import rows
from ttpkit.errors import InputError
from ttpkit.pipeline.settings import load_settings
from ttpkit.runs.identity import Identity, read_inputs
from ttpkit.runs.plan import IN_ORDER
from ttpkit.studies.greedy import claims, exhibits, protocol
from ttpkit.studies.greedy.fixed_tours import make_tours, stored_tours, tours_of
from ttpkit.studies.greedy.study import STUDY
from ttpkit.studies.inputs import rebuilt_inputs

EIL51 = "eil51_n50_uncorr_01"
OTHER_RATE, MORE_TOURS = "algorithm.str.endswith('rate')", "run >= 30"


def settings_of(linkern=None, **greedy):
    given = {"preset": "paper", "greedy": greedy} | ({"linkern": linkern} if linkern else {})
    return load_settings(made_up.CONFIG, given)


def run_names(settings):
    return [one.name(number) for one in STUDY.requests(settings) for number in one.numbers]


@pytest.mark.parametrize("base", ["eil51", "pr152", "a280", "rat575", "dsj1000"])
def test_the_stored_tours_are_short_tours_from_the_first_city(base):
    name = f"{base}_n{int(base.lstrip('abcdefghijklmnopqrstuvwxyz')) - 1}_uncorr_01"
    instance, tours = ttpkit.load_instance(name), np.array(stored_tours(name))
    assert tours.shape == (300, instance.n_cities) and not tours[:, 0].any()
    assert (np.sort(tours) == np.arange(instance.n_cities)).all()
    optimum = {row["base"]: float(row["ceil_2d_length"]) for row in rows("optimal_tour_lengths")}[
        base
    ]
    assert optimum <= min(lengths := list(map(instance.tour_length, tours)))
    assert max(lengths) < 1.03 * optimum


def test_no_run_on_one_source_of_tours_has_the_name_of_a_run_on_another():
    names = [
        name
        for settings in (settings_of(), settings_of(stored_tours=False), settings_of("sh"))
        for name in run_names(settings)
    ]
    assert len(set(names)) == len(names) == 3 * (7800 + 2160)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"tours": 301}, f"only 300 tours of {EIL51} are stored"),
        ({"more_tours": {EIL51: 301}}, f"only 300 tours of {EIL51} are stored"),
        ({"instances": ["eil76_n75_uncorr_01"]}, "only 0 tours of eil76_n75_uncorr_01"),
        ({"more_tours": {"eil76_n75_uncorr_01": 40}}, "more_tours has eil76"),
        ({"stored_tours": True, "linkern": "sh"}, "not both"),
    ],
)
def test_tours_that_the_study_does_not_have_are_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        STUDY.requests(settings_of(**given))


def test_fewer_tours_mean_no_further_ones():
    assert {number for _, number, _ in run_names(settings_of(tours=2))} == {0, 1}


@pytest.mark.parametrize("stored", [True, False])
def test_a_replay_rebuilds_the_instance_that_the_workflow_wrote(stored, tmp_path, monkeypatch):
    settings = settings_of(instances=[EIL51], tours=3, stored_tours=stored)
    monkeypatch.chdir(tmp_path)
    make_tours(EIL51, tours_of(EIL51, stored), 3, "tours", protocol.folder(settings, EIL51))
    request = STUDY.requests(settings)[0]
    for number in request.numbers:
        written = read_inputs(request.files_of(number)[0], {}, None)
        assert rebuilt_inputs(Identity.of(request, number, written)).hashes == written.hashes
    with warnings.catch_warnings(action="error"):  # One file serves tours of every length.
        in_order = ttpkit.read_tour(
            f"{protocol.folder(settings, EIL51)}/{IN_ORDER}", written.instance
        )
    assert in_order.tolist() == list(range(51))
    if stored:
        cities = ttpkit.load_instance(EIL51).coordinates[stored_tours(EIL51)[2]]
        assert (written.instance.coordinates == cities).all()


@pytest.fixture
def judged(monkeypatch):
    """Judge a claim on made-up runs, as if their means agreed with the published ones."""
    monkeypatch.setattr("ttpkit.analysis.evidence.RESAMPLES", 40)

    def judged(words, gains, without="run < 0"):
        results = made_up.results_of("greedy", gains)
        results.attempts = results.attempts.query(f"not ({without})")
        claim = next(one for one in claims.claims(results) if words in one.statement)
        agreeing = claim.evidence.calibration().assign(gap=0, agrees=True)
        return judge(claim._replace(calibration=agreeing))

    return judged


def test_hh6_is_judged_against_hh5_on_all_tours(judged):
    gains = {"algorithm == 'hh6'": 5, f"algorithm.str.startswith('hh5') and {MORE_TOURS}": 5}
    assert judged("HH6 is the best", gains).verdict == DIFFERENT
    assert judged("HH6 is the best", gains, without=MORE_TOURS).verdict == REPRODUCED


def test_hh6_meets_the_rewards_only_on_the_tours_that_they_pack(judged):
    gains = {"algorithm.str.startswith('hh6')": 5, MORE_TOURS: -50}
    assert judged("HH6 is the best", gains).verdict == REPRODUCED
    assert judged("HH6 is the best", gains | {"algorithm == 'r7'": 9}).verdict == DIFFERENT


def test_further_tours_leave_the_papers_tables_alone():
    usual, changed = (made_up.results_of("greedy", {MORE_TOURS: gain}) for gain in (0, 50))
    for name in ("table6", "table7", "gaps", "calibration"):
        exhibit = STUDY.exhibit(name)
        assert exhibit.make(usual).equals(exhibit.make(changed))
        assert ": 30 runs of 1,000 iterations or one pass. The" in usual.budget(exhibit.shows)


@pytest.mark.parametrize(
    ("words", "helps", "harms"),
    [
        ("More rewards", "algorithm.str.match('hh[34]')", "algorithm.str.match('hh[12]')"),
        (
            "lower standard",
            "algorithm == 'r1' and run < 15",
            "algorithm.str.match('hh1') & run < 15",
        ),
    ],
)
def test_two_claims_are_judged_at_the_inferred_rate_too(judged, words, helps, harms):
    gains = {helps: 5, f"{harms} and {OTHER_RATE}": 20}
    both = judged(words, gains)
    assert both.verdict == DIFFERENT and "chosen on HH1's means" in both.ours
    assert "0.01" not in both.theirs
    stated = judged(words, gains, without=OTHER_RATE)
    assert stated.verdict == REPRODUCED and "0.01" not in stated.ours


@pytest.mark.parametrize("missing", ["hh1", "hh3"])
def test_the_rate_is_checked_on_the_cells_that_did_not_choose_it(missing):
    def published(runs):
        cells = runs.assign(algorithm=runs.algorithm.str[:3])[["instance", "alpha", "algorithm"]]
        return cells.merge(exhibits.published_by_alpha(), how="left")["mean"].fillna(1).to_numpy()

    gains = {"algorithm in ['hh1', 'hh3', 'hh5']": 90, f"algorithm.str.match('{missing} ')": 90}
    table = exhibits.mutation_rates(made_up.results_of("greedy", gains, level=published))
    table = table.set_index(["mutation rate", "algorithm"])
    cells = {"hh1": 10, "hh2": 10, "hh3": 10, "hh4": 10, "hh5": 20}
    assert table.cells[0.1].to_dict() == table.cells[0.01].to_dict() == cells
    assert table.agree[0.1].to_dict() == cells | {"hh1": 0, "hh3": 0, "hh5": 0}
    assert table.agree[0.01].to_dict() == cells | {missing: 0}


MINE = f"{made_up.CONFIG.parent}/docs/examples/rewards.py:cautious"


def test_own_rewards_add_runs_and_change_no_other():
    usual, settings = settings_of(), settings_of(rewards=[MINE], mixes=["hh4", "hh6"])
    assert set(run_names(usual)) < set(run_names(settings))
    own = [one for one in STUDY.requests(settings) if not one.entry and EIL51 in one.instance]
    assert [(one.tags["algorithm"], one.tags["alpha"], one.iterations) for one in own] == [
        *(("your cautious", alpha, None) for alpha in (1, 0.9, 0.999)),
        ("your hh4", 1, 1000),
        *(("your hh6", alpha, 1000) for alpha in (0.9, 0.999)),
    ]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"rewards": ["absent.py:f"]}, "no file or module 'absent.py'"),
        ({"rewards": ["cautious"]}, "file.py:name"),
        ({"rewards": [MINE, "other.py:cautious"]}, "its own name"),
        ({"mixes": ["hh4"]}, "'rewards' is a dependency"),
    ],
)
def test_faulty_settings_of_own_rewards_are_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        STUDY.requests(settings_of(**given))


def test_own_rewards_are_shown_but_are_no_evidence_on_the_paper():
    usual, changed = (made_up.results_of("greedy") for _ in range(2))
    labels = {"r1": "your f", "hh4": "your hh4"}
    own = usual.attempts[usual.attempts.algorithm.isin(labels)]
    own = own.assign(algorithm=own.algorithm.map(labels), objective=1.1 * own.objective)
    changed.attempts = pd.concat([usual.attempts, own], ignore_index=True)
    assert exhibits.evidence(changed).ours.equals(exhibits.evidence(usual).ours)
    for name in (*(f"table{k}" for k in range(1, 8)), "gaps"):
        exhibit = STUDY.exhibit(name)
        text = exhibit.make(changed).to_csv()
        assert ("your f" in text) == (name != "table4") and "your" in exhibit.on(changed).caption
        assert "your" not in exhibit.make(usual).to_csv() + exhibit.on(usual).caption
    tests = STUDY.exhibit("table5").make(changed).query("algorithm != 'hh4'")
    assert tests["published p"].isna().all() and (tests.better == tests.algorithm).all()
    before, after = (exhibits.shortfalls(one).axes[0].containers[0] for one in (usual, changed))
    assert after.datavalues == pytest.approx([*before.datavalues, -10, -10], abs=0.02)
