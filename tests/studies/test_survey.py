"""The survey's plan, and its tables on made-up runs."""

import pandas as pd
import pytest
from made_up import CONFIG

import ttpkit
from ttpkit.catalogue.names import instances, parse_name
from ttpkit.pipeline.settings import load_settings
from ttpkit.studies.study import study_named
from ttpkit.studies.survey import protocol, study

ABOVE, LEVEL, RESCUED, BELOW, IMPOSSIBLE = (f"eil51_n50_uncorr_0{k}" for k in range(2, 7))


def test_the_standard_preset_runs_tandem_on_every_instance_once_with_no_start():
    requests = protocol.plan(load_settings(CONFIG, {"preset": "standard"}))
    first = [one.instance for one in requests if one.tags["stage"] == protocol.FIRST]
    assert first == list(map(str, instances()))
    assert {(one.runs, one.start) for one in requests} == {(1, None)}


def test_the_likeliest_proofs_are_those_without_rent_and_then_those_with_most_items():
    names = ["eil51_n50_uncorr_01", "eil76_n750_uncorr_10", "berlin52_n510_uncorr_10"]
    ordered = protocol.likeliest_proofs(list(map(parse_name, [*names, "dsj1000_n999_uncorr_01"])))
    assert list(map(str, ordered)) == ["dsj1000_n999_uncorr_01", names[2], names[0]]


def test_the_tables_sort_each_instance_by_its_best_run():
    def run(name, stage, share, bound=None, optimal=None):
        value = ttpkit.best_known(name).published
        return (name, stage, share * value, bound and bound * value, optimal, 1.0, "ok")

    results = study_named("survey").results("standard")
    results.attempts = pd.DataFrame(
        [
            run(ABOVE, "first", 1.1),
            run(ABOVE, "proof", 1.1, 1.1, True),
            run(LEVEL, "first", 1 - 1e-8),
            run(RESCUED, "first", 0.9),
            run(RESCUED, "first", 1.02),
            run(BELOW, "first", 0.99),
            run(IMPOSSIBLE, "first", 0.9),
            run(IMPOSSIBLE, "proof", 0.9, 0.945, False),
        ],
        columns=["instance", "stage", "objective", "upper_bound", "optimal", "took", "status"],
    ).assign(algorithm="tandem")
    everything = study.leads(results).set_index("published by").loc["all"]
    assert everything.tolist() == pytest.approx([5, 2, 1, 2, 0, -10])
    assert study.proofs(results).iloc[0, 1:].tolist() == pytest.approx([2, 1, 1, 1, 5])
