"""A user's instances and scenario sets in the studies and in experiments."""

from pathlib import Path

import made_up
import pandas as pd
import pytest
from made_up import CONFIG, part

import ttpkit
from ttpkit.errors import InputError
from ttpkit.experiments.file import read_experiment
from ttpkit.pipeline.settings import load_settings
from ttpkit.studies.results import short
from ttpkit.studies.study import study_named

NAME = "eil51_n50_uncorr_01"
SOURCE = """import numpy as np, ttpkit
EXTRA = 7
def wet(instance): return ttpkit.Scenarios([instance.weights + EXTRA], [1])
def loose(instance): return ttpkit.Scenarios([np.random.default_rng().random(50)], [1])
def rows(instance): return [instance.weights]
def broken(instance): return 1 / 0
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("sets.py").write_text(SOURCE)
    Path(f"{NAME}.csv").write_text("1" + ",9" * 50)


def plan(study, **changes):
    return study_named(study).plan(load_settings(CONFIG, {"preset": "smoke", study: changes}))


def names(requests):
    return {one.name(0) for one in requests}


def own_file(seed, path=f"{NAME}.ttp"):
    ttpkit.write_instance(path, ttpkit.generate(12, items_per_city=2, category=5, seed=seed))
    return path


@pytest.mark.parametrize(
    ("source", "file", "old"),
    [("sets.py:wet", "sets.py", "+"), ("{instance}.csv", f"{NAME}.csv", ",9")],
)
def test_changed_scenarios_are_other_runs_and_never_the_papers(source, file, old):
    Path("e.yaml").write_text(
        f"{{algorithms: [s5], instances: {NAME}, iterations: 1, rules: {{A: '{source}'}}}}"
    )

    def planned():
        study = plan("scenarios", sets=[], own_sets={"A": source})
        experiment = list(read_experiment("e.yaml", in_workflow=True).design.requests())
        labels = {one.tags.get("set") or one.tags["rule"] for one in study + experiment}
        assert labels == {"A (yours)"}
        return names(study + experiment)

    before = planned()
    assert planned() == before and not before & names(plan("scenarios"))
    Path(file).write_text(Path(file).read_text().replace(old, f"{old}1" + "+" * (old == "+")))
    assert not planned() & before


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("sets.py:loose", "seed its random numbers"),
        ("sets.py:rows", "expected a Scenarios, not list"),
        ("sets.py:broken", "ZeroDivisionError"),
        ("sets.py:wat", "did you mean 'wet'"),
        ("no/{instance}.csv", f"no/{NAME}.csv"),
        ("A", "A for eil51"),
    ],
)
def test_unusable_scenarios_are_refused(source, cause):
    with pytest.raises(InputError, match=cause):
        plan("scenarios", own_sets={"mine": source})


def test_own_sets_change_no_verdict_and_no_agreement(monkeypatch):
    monkeypatch.setattr("ttpkit.analysis.evidence.RESAMPLES", 20)
    study, plain, more = study_named("scenarios"), *map(made_up.results_of, ["scenarios"] * 2)
    own = more.attempts.query("set == 'A'").assign(set="A (yours)", objective=5.0)
    more.attempts = pd.concat([more.attempts, own], ignore_index=True)
    for name in ("claims", "calibration_cells"):
        pd.testing.assert_frame_equal(*map(study.exhibit(name).make, (plain, more)))
    table = study.exhibit("table2").make(more)
    assert set(table.source[table.set == "A (yours)"]) == {"ours"}
    assert study.exhibit("shortfalls").make(more).axes[1].get_title() == "set A (yours)"


@pytest.mark.parametrize("study", ["greedy", "scenarios", "ibea"])
def test_a_file_is_known_by_its_content_and_not_by_its_name(study):
    first = plan(study, instances=[own_file(1)])
    assert {short(one.tags["instance"]) for one in first} == {f"{NAME} (yours)"}
    assert not names(first) & names(plan(study, instances=[own_file(2)]))
    ttpkit.write_instance("copies/a.ttp", NAME)
    assert plan(study, instances=["copies/*.ttp"]) == plan(study, instances=[NAME])


def test_the_ibeas_figure_has_a_bar_for_a_users_instances():
    results = made_up.results_of("ibea")
    runs = results.attempts.assign(iterations=5.0)
    results.attempts = runs.replace({"instance": {runs.instance[0]: "own-a-0123456789ab"}})
    (legend,) = part("ibea", "exhibits").figure3(results).legends
    assert {text.get_text() for text in legend.texts} == {"bsc", "unc", "usw", "yours"}


def test_studies_that_need_the_benchmark_refuse_a_file():
    with pytest.raises(InputError, match=f"wsm: {NAME} is no benchmark instance"):
        plan("wsm", instances=[own_file(1)])
    with pytest.raises(InputError, match="unknown base"):
        plan("rws", bases=[own_file(1)])
    with pytest.raises(InputError, match="stored_tours to false"):
        plan("greedy", instances=[own_file(1)], stored_tours=True)


def test_two_files_of_one_name_are_refused():
    with pytest.raises(InputError, match="two different files are called town"):
        plan("greedy", instances=[own_file(k, f"{k}/town.ttp") for k in (1, 2)])


def test_a_users_instance_does_not_count_for_a_mutation_rate():
    plain, more = (made_up.results_of("greedy", preset="quick") for _ in range(2))
    own = more.attempts.assign(instance="own-town-0123456789ab")
    own["objective"] = own.objective.mask(own.algorithm != "exact", 1.0)
    more.attempts = pd.concat([more.attempts, own], ignore_index=True)
    rates = study_named("greedy").exhibit("mutation_rates").make
    pd.testing.assert_frame_equal(rates(plain), rates(more))
