"""`compare(command="pack")`: shared tours, what is reused, and the paired test."""

import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy

import ttpkit
from ttpkit.cli.main import run
from ttpkit.errors import SearchWarning
from ttpkit.experiments.design import Conditions
from ttpkit.experiments.results import Measure
from ttpkit.experiments.table import make_table

SMALL = ttpkit.generate(14, items_per_city=2, category=5)
TOURS = [np.r_[0, 1 + np.random.default_rng(k).permutation(13)] for k in range(3)]


@pytest.fixture(autouse=True, scope="module")
def elsewhere(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("packers"))
        yield


def compare(algorithms, **options):
    usual = {"command": "pack", "runs": 2, "cores": 1, "progress": False, "folder": "kept"}
    return ttpkit.compare(algorithms, SMALL, **usual | options)


def by_power(power):
    return ttpkit.by_reward(lambda items: items.profit**power / items.weight)


def test_run_k_packs_tour_k_under_each_rule_and_replays():
    packers = {"r5": "r5", "mine": by_power(1)}
    rules = {"fixed": None, "bound": ttpkit.TailBound(0.9)}
    experiment = compare(packers, tours=TOURS, rules=rules)
    assert len(experiment.runs) == 8
    for one in experiment.runs.itertuples():
        alone = ttpkit.pack(SMALL, TOURS[one.run], packers[one.algorithm], rule=rules[one.rule])
        assert one.objective == alone.objective
        if one.algorithm == "r5":
            assert run(shlex.split(one.replay)[1:]) == 0
    best = experiment.best(SMALL, "mine", "fixed")
    assert any(np.array_equal(best.tour, tour) for tour in TOURS)


def test_the_default_tours_are_short_shared_and_kept_when_runs_are_added():
    few, more = (compare(["r1", "exact"], runs=runs, seed=3).runs for runs in (2, 3))
    assert set(few.key) < set(more.key)
    assert (more.groupby("run").length.nunique() == 1).all()
    assert more.length.max() < min(map(SMALL.tour_length, TOURS))


def test_a_changed_tour_or_reward_is_never_served_a_stale_run():
    found = set()
    for tour, power in ((TOURS[0], 1), (TOURS[1], 1), (TOURS[1], -1)):
        ttpkit.write_tour("own.tour", SMALL, tour)
        Path("mine.py").write_text(
            f"def f(items):\n    return items.profit**{power} / items.weight"
        )
        packers = {"in memory": by_power(power), "in a file": {"reward": "mine.py:f"}}
        expected = ttpkit.pack(SMALL, tour, by_power(power)).objective
        assert set(compare(packers, tours="own.*", runs=1).runs.objective) == {expected}
        found.add(expected)
    assert len(found) == 3


def test_a_function_must_keep_its_tour():
    def keeps(search):
        search.offer(search.start.tour, search.start.picked)

    def strays(search):
        search.offer(range(14), search.start.picked)

    with pytest.warns(SearchWarning, match="must keep the tour"):
        assert compare([keeps, strays], tours=TOURS, runs=1).runs.status.tolist() == [
            "ok",
            "failed",
        ]


@pytest.mark.parametrize(
    ("algorithm", "options", "cause"),
    [
        ("r1", {"tours": TOURS, "runs": 4}, "each of the 4 runs needs a tour, but there are 3"),
        ("r1", {"tours": {"another": TOURS}}, "the tours of .* there are 0"),
        ("r1", {"tours": [range(13)] * 2}, "the tours of .* misses city 14"),
        ("r1", {"tours": TOURS[0]}, "give a list of tours"),
        ("r1", {"rules": "A"}, "r1 does not handle"),
        ("s5", {"tours": TOURS, "command": "solve", "iterations": 1}, "tours are for"),
        ("s5", {"command": "solve"}, "give one limit"),
        (lambda items: items.profit, {}, "is a reward; give ttpkit.by_reward"),
        ("sh {instance}", {}, "cannot be given a tour"),
    ],
)
def test_a_refusal_names_its_cause_and_writes_no_tour(algorithm, options, cause):
    with pytest.raises(ttpkit.InputError, match=cause):
        compare({"it": algorithm}, folder="refused", **options)
    assert not Path("refused/tours").exists()


def test_a_yaml_file_compares_packers():
    Path("far").mkdir()
    ttpkit.write_instance("far/small.ttp", SMALL)
    ttpkit.write_tour("far/0.tour", SMALL, TOURS[0])
    Path("far/own.py").write_text("def f(items):\n    return items.profit")
    Path("far/it.yaml").write_text(
        "{command: pack, instances: small.ttp, tours: '*.tour', runs: 1, iterations: 3, cores: 1,"
        " algorithms: [r5, {name: mix, reward: 'own.py:f', parameters: {mix: hh4}}]}"
    )
    assert run(["compare", "far/it.yaml"]) == 0
    alone, mixed = pd.read_csv("far/it/runs.csv").objective
    assert mixed >= alone == pytest.approx(ttpkit.pack(SMALL, TOURS[0], "r5").objective)
    assert "packed the same tour" in Path("far/it/report.html").read_text()


def table_of(base, other, command="pack"):
    conditions = Conditions(len(base), iterations=1, command=command)
    return make_table(
        {"one": {"a": base, "b": other}}, "a", 0.05, "table", Measure("objective"), conditions
    )


def test_the_table_pairs_the_runs():
    base = 100.0 * np.arange(9)
    other = base + np.array([-1, 2, 3, 4, 5, 6, 7, 8, 9])
    paired = table_of(base, other)
    cell = paired.cells.iloc[1]
    assert (cell.p, cell.a12) == pytest.approx((scipy.stats.wilcoxon(other, base).pvalue, 8 / 9))
    assert cell.outcome == 1 and "paired by tour" in paired.caption
    assert table_of(base, other, "solve").cells.outcome[1] == 0
    assert "so few runs" in table_of(base[:5], other[:5]).caption
    assert table_of(base, np.nan * base).cells.outcome[1] == -1


def test_the_mark_follows_the_ranks_and_not_the_count_of_wins():
    gains = np.r_[-np.arange(1.0, 22), np.arange(22.0, 42)]
    cell = table_of(0 * gains, gains).cells.iloc[1]
    assert cell.a12 < 0.5 and cell.outcome == 1


def test_a_tour_that_repeats_is_no_further_evidence():
    base = 100.0 * np.arange(4)
    once, thrice = (table_of(np.tile(base, k), np.tile(1.1 * base + 1, k)) for k in (1, 3))
    assert once.cells.p[1] == thrice.cells.p[1] == 0.125 and thrice.cells.outcome[1] == 0


def test_an_entry_may_hold_the_reward_itself():
    runs = compare({"own": {"reward": lambda items: items.profit}}, tours=TOURS, runs=1).runs
    packer = ttpkit.by_reward(lambda items: items.profit)
    assert runs.objective[0] == ttpkit.pack(SMALL, TOURS[0], packer).objective
