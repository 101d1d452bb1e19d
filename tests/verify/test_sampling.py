import functools
import random
from pathlib import Path

import pytest
from ttpkit.verify.kept import Kept

from ttpkit.catalogue.names import parse_name
from ttpkit.runs.plan import instance_name
from ttpkit.runs.rows import read_records
from ttpkit.verify.sampling import cost, quick_look, stratified

ROWS = Path(__file__).parents[2] / "results/standard"


@functools.cache
def rows(algorithm, current=True):
    paths = sorted(ROWS.glob(f"*/rows/{algorithm}-*"))
    return [Kept(r, path, ROWS, "", current, True) for path in paths for r in read_records(path)]


def test_a_quick_look_has_each_algorithm_with_short_runs_that_need_no_web_and_keeps_to_its_time():
    drawn = quick_look(rows("ea") + rows("r1")[:40], 20, random.Random(0))
    assert {one.record.algorithm for one in drawn} == {"ea", "r1"}
    assert "dsj1000" not in {one.record.base for one in drawn}
    assert sum(map(cost, drawn)) == pytest.approx(20, abs=2)


def test_a_quick_look_follows_from_its_seed_and_has_every_outdated_algorithm():
    first, again, other = (quick_look(rows("ea"), 9, random.Random(seed)) for seed in (1, 1, 2))
    assert first == again != other
    assert len(quick_look(rows("ea"), 0, random.Random(0))) == 1
    drawn = quick_look(rows("ea", False) + rows("matls", False), 0, random.Random(0))
    assert {one.record.algorithm for one in drawn} == {"ea", "matls"}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("algorithm", ["s5", "ibea", "rws"])
@pytest.mark.slow
def test_a_stratified_sample_has_each_rule_parameter_and_size_and_a_long_run(algorithm, seed):
    def traits(runs):
        records = [one.record for one in runs]
        cities = {
            parse_name(name).n_cities for name in {instance_name(r.instance) for r in records}
        }
        return (
            {(r.rule.get("overflow"), r.rule.get("alpha")) for r in records},
            {pair for r in records for pair in r.parameters.items() or [()]},
            {len(str(n)) for n in cities},
            max(cities),
        )

    sample = stratified(rows(algorithm), random.Random(seed))
    assert traits(sample) == traits(rows(algorithm))
    assert cost(sample[-1]) >= max(map(cost, rows(algorithm))) / 2
    assert len(sample) < 20
