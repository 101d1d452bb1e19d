import functools
import random
from pathlib import Path

import pytest

from ttpkit.runs.rows import read_rows
from ttpkit.verify.sampling import cost, one_of_each, sample

ROWS = Path(__file__).parents[2] / "results/standard"


@functools.cache
def rows(algorithm):
    return list(read_rows(sorted(ROWS.glob(f"*/rows/{algorithm}-*"))).values())


def test_a_sample_has_each_algorithm_with_short_runs_that_need_no_web_and_keeps_to_its_time():
    drawn = sample(rows("ea") + rows("r1")[:40], 20, random.Random(0))
    assert {one.record.algorithm for one in drawn} == {"ea", "r1"}
    assert "dsj1000" not in {one.record.base for one in drawn}
    assert sum(map(cost, drawn)) == pytest.approx(20, abs=2)


def test_a_sample_follows_from_its_seed():
    first, again, other = (sample(rows("ea"), 9, random.Random(seed)) for seed in (1, 1, 2))
    assert first == again != other
    assert len(sample(rows("ea"), 0, random.Random(0))) == 1


def test_every_algorithm_has_a_run_however_long_its_runs_are():
    drawn = one_of_each(rows("ea") + rows("cs2sa"), random.Random(0))
    assert [one.record.algorithm for one in drawn] == ["ea", "cs2sa"]
    assert not drawn[1].record.start and cost(drawn[1]) < 15
