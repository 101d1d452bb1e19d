"""The comparison from its plan to its exhibits, without Snakemake."""

import shutil
from pathlib import Path

import naive
import pandas as pd
import pytest

import ttpkit
from ttpkit import InputError
from ttpkit.analysis.tables import read_csv, write_csv, write_table
from ttpkit.api.generate import instance_named
from ttpkit.control.status import EMPTY_HANDED
from ttpkit.experiments.design import Design
from ttpkit.experiments.file import read_experiment
from ttpkit.experiments.running import run_all
from ttpkit.studies.comparison.study import STUDY, agreement, gaps, objectives, overview
from ttpkit.studies.results import runs_table

ROOT = Path(__file__).parents[2]
COMMITTED = ROOT / "results/standard/comparison"
NAME, RANDOM = "eil76_n75_bounded-strongly-corr_01", "random7_n6_uncorr_05_seed3"
IN_ORDER = 'echo "[$(seq -s, $(awk \'/DIMENSION/ {print $2 + 0}\' "$1"))]"; echo []'
SECTION = {"algorithms": ["s5"], "instances": [NAME], "runs": 1, "iterations": 1}


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def results_of(data):
    results = STUDY.results("any")
    results.data = data
    return results


def gathered(**changes):
    """Make the runs, and take them through `collect` and the CSV files."""
    Path("in-order.sh").write_text(IN_ORDER)
    settings = {"comparison": SECTION | changes}
    design = Design(settings["comparison"], Path(), in_workflow=True)
    runs = runs_table(run_all(design, STUDY.plan(settings), progress=False))
    shutil.rmtree("instances", ignore_errors=True)  # A fresh clone has none.
    tables = STUDY.collect(runs[~runs.status.isin(EMPTY_HANDED)], settings)
    tables["runs"] = runs.assign(**tables["runs"][["benchmark", "defaults"]]).drop(columns="record")
    for name in STUDY.data:
        write_csv(f"{name}.csv", tables[name])
    results = results_of(lambda name: read_csv(f"{name}.csv"))
    for exhibit in STUDY.exhibits:
        if exhibit.is_figure:
            exhibit.make(results).savefig(f"{exhibit.name}.svg")
            assert all(name in Path(f"{exhibit.name}.svg").read_text() for name in legible(runs))
        else:
            budget = results.budget(exhibit.shows)
            write_table(exhibit.name, exhibit.make(results), f"{exhibit.title} {budget}", budget)
    return results


def legible(runs):
    return filter(str.isascii, runs.algorithm.unique())


def test_only_the_defaults_are_set_against_the_published_means():
    other = {"name": "rws", "algorithm": "matls", "parameters": {"population": 2}}
    ttpkit.write_instance(f"instances/{NAME}.ttp", NAME)
    results = gathered(algorithms=["s5", "c5", other])
    assert agreement(results)[["algorithm", "cells"]].to_numpy().tolist() == [["s5", 1]]


def test_the_plan_names_files_that_rules_will_make_and_writes_none():
    program = {"name": "theirs", "command": "true {instance}"}
    section = {"algorithms": ["S5", program], "instances": [NAME.upper(), RANDOM], "seconds": 11}
    section["seconds_per_1000_cities"] = 35
    requests = STUDY.plan({"comparison": section, "linkern": "lk", "seed": 3})
    assert [(one.instance, one.seconds) for one in requests[::2]] == [
        (f"instances/{NAME}.ttp", 13.7),
        (f"instances/{RANDOM}.ttp", 11.2),
    ]
    assert requests[1].tags == {"instance": NAME, "algorithm": "theirs"}
    assert {(one.series, one.chosen_clock, one.linkern) for one in requests} == {(3, "cpu", "lk")}
    (own,) = STUDY.plan({"comparison": SECTION | {"seed": "per-algorithm"}, "seed": 3})
    assert own.series is None and not list(Path().iterdir())


def test_a_users_file_is_read_for_the_workflow_without_writing_anything(tmp_path):
    contest = "a280_n279_bounded-strongly-corr_01"
    (home := tmp_path / "paper").mkdir()
    (file := home / "first.yaml").write_text(
        f"algorithms: [{{name: a, command: 'true {{instance}}'}}]\n"
        f"instances: [{contest}, {RANDOM}]\nseconds: 1\ncommand: front"
    )
    setup = read_experiment(str(file), in_workflow=True)
    assert [(one.instance, one.keep) for one in setup.design.requests()] == [
        (f"instances/{contest}.ttp", 100),
        (f"instances/{RANDOM}.ttp", None),
    ]
    assert setup.home == str(home) and set(tmp_path.rglob("*")) == {home, file}
    setup.design.check()
    assert setup.design.store == home / "first/runs" and not list(tmp_path.rglob("*.ttp"))


def entry(**keys):
    return {"algorithms": [{"name": "a", **keys}]}


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"algorithms": ["tandm"]}, "did you mean 'tandem'"),
        ({"algorithms": None}, "algorithms: there is none"),
        ({"instances": None}, "instances: there is none"),
        (entry(comand="b"), "did you mean 'command'"),
        (entry(command="a {second}"), "did you mean 'seconds'"),
        (entry(command="a", function="a.py:a"), "its command or its function, not both"),
        (entry(command="a", parameters={"b": 1}), "a program has no parameters"),
        (entry(algorithm="s5", files=["b"]), "there is no 'b'"),
        (entry(command="a", files="b"), "its files must be a list"),
        (entry(command=3), "its command must be"),
        (entry(function=3), "a name or a function, not 3"),
        (entry(algorithm="rws", parameters={"exponant": 1}), "did you mean 'exponent'"),
        (entry(name=""), "needs a name"),
        ({"instances": ["set{a}.ttp"]}, r"set\{a\}.ttp: Snakemake takes braces"),
        ({"instances": ["random20_n20"]}, "random cities go by a name like"),
        ({"seconds_per_1000_cities": 1}, "adds to seconds"),
        ({"iterations": None, "seconds": 1, "seconds_per_1000_cities": -1}, "at least 0"),
        ({"iterations": None, "evaluations": 5}, "cannot count"),
        ({"seed": "per algorithm"}, "did you mean 'per-algorithm'"),
        ({"baseline": "c5"}, "unknown baseline"),
        ({"rules": [{"alpha": 2}]}, "alpha"),
        ({"rules": [{"scenarios": 5}]}, "expected a Scenarios, not int"),
        ({"algorithms": "rws", "rules": "A"}, "does not handle"),
        ({"command": "front"}, "--config experiment="),
        ({"cores": 2}, "unknown key 'cores'"),
    ],
)
def test_the_plan_refuses_a_bad_value(changes, cause):
    Path("set{a}.ttp").touch()
    with pytest.raises(InputError, match=f"comparison: .*{cause}"):
        STUDY.plan({"comparison": SECTION | changes})


def test_the_committed_runs_give_the_committed_means_and_their_ranks():
    data = {
        "runs": read_csv(COMMITTED / "runs.csv"),
        "baseline": pd.DataFrame({"algorithm": ["s5"]}),
    }
    summary = pd.read_csv(COMMITTED / "summary.csv")
    shown, totals = objectives(results_of(data.get)), overview(results_of(data.get))
    for name, own in summary.groupby("algorithm"):
        for column in ("mean", "std"):
            assert shown[f"{name} {column}"].tolist() == pytest.approx(own[column].tolist(), 1e-6)
    ranks = summary.groupby("instance")["mean"].rank(ascending=False)
    ranks = ranks.groupby(summary.algorithm).mean().sort_values()
    assert totals.set_index("algorithm")["mean rank"].to_dict() == pytest.approx(ranks.to_dict())


def test_an_algorithm_that_found_nothing_on_an_instance_has_no_mean_gap():
    runs = pd.DataFrame(
        [
            ("a", "sure", "ok", 9, None),
            ("a", "shy", "ok", 10, True),
            ("b", "sure", "ok", 5, True),
            ("b", "shy", "nothing_found", None, None),
        ],
        columns=["instance", "algorithm", "status", "objective", "optimal"],
    ).assign(run=0, seconds=1, clock="cpu", benchmark=None)
    data = {"runs": runs, "baseline": runs[:1]}
    below = overview(results_of(data.get)).set_index("algorithm")["mean gap"]
    assert below.sure == pytest.approx(5) and pd.isna(below.shy)


def test_gaps_are_to_the_optimum_where_a_run_has_proved_one():
    for name in (instances := [RANDOM, "random60_n59_uncorr_05_seed0"]):
        ttpkit.write_instance(f"instances/{name}.ttp", instance_named(name))
    algorithms = ["exact", {"name": "007", "command": "sh in-order.sh {instance}"}]
    results = gathered(algorithms=algorithms, instances=instances, baseline="007")
    instance = ttpkit.generate(7, category=5, seed=3)
    best, idle = naive.optimum(instance), naive.objective(instance, range(7), [False] * 6)
    gap = 100 * (best - idle) / abs(best)
    (row,) = gaps(results).to_numpy().tolist()
    assert row == pytest.approx([RANDOM, best, "proved optimal by exact", 0, gap, ""])
    totals = overview(results).set_index("algorithm")
    assert totals["mean gap"].to_dict() == pytest.approx({"exact": 0, "007": gap})
    assert totals["mean A12"].isna().to_dict() == {"exact": False, "007": True}


def test_failures_and_overruns_are_named_and_a_file_is_known_by_its_content():
    shutil.copy(ROOT / "tests/inputs/break-even.ttp", impostor := "eil51_n50_uncorr_01.ttp")
    ttpkit.write_instance("copy.ttp", NAME)
    commands = {
        "(μ+λ) 遗传": "sh in-order.sh {instance}",
        "late": 'sh -c "sleep 0.5; sh in-order.sh {instance}"',
        "picky": 'sh -c "grep -q even {instance} && echo [1,4,3,2] && echo [1]"',
    }
    limit = {"iterations": None, "seconds": 0.05, "clock": "wall"}
    results = gathered(algorithms=commands, instances=[impostor, "copy.ttp"], **limit)
    notes = objectives(results)["not ordinary"]
    assert "late: failed" in notes[0] and "late: failed; picky: failed" in notes[1]
    caption = Path("overview.tex").read_text(encoding="utf-8")
    assert "2 runs of late failed" in caption and "1 run of picky failed" in caption
    assert caption.isascii()
    known = gaps(results).set_index("instance")["best known"]
    assert known.to_dict() == {"copy": ttpkit.best_known(NAME).value}


def test_each_rule_is_a_case_and_only_the_fixed_capacity_has_a_best_known_value():
    ttpkit.write_instance(f"instances/{NAME}.ttp", NAME)
    climber = f"{ROOT}/docs/examples/hill_climber.py:climb"
    limit = {"iterations": None, "evaluations": 3}
    results = gathered(algorithms=[climber], rules=[None, {"scenarios": "A"}], **limit)
    assert objectives(results).instance.tolist() == [f"{NAME}, fixed", f"{NAME}, scenarios=A"]
    assert gaps(results).instance.tolist() == [f"{NAME}, fixed"]
    assert results.budget(STUDY.exhibit("gaps").shows) == "Preset any: 1 run of 3 evaluations."


def test_an_optimum_of_zero_gives_no_gap():
    shutil.copy(ROOT / "tests/inputs/break-even.ttp", "even.ttp")
    results = gathered(algorithms=["exact"], instances=["even.ttp"])
    assert gaps(results)["exact gap"].isna().tolist() == [True]
    assert "mean gap" not in overview(results)
