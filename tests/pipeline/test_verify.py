import random

from ttpkit.pipeline.verify import sample


def record(algorithm, took, base="eil51_n50", run=0):
    instance = f"instances/{base}_uncorr_01.ttp"
    names = {"algorithm": algorithm, "took": took, "instance": instance, "run": run}
    return {"details": {"command": "solve", **names}}


RECORDS = [
    *(record("s5", 1, run=run) for run in range(200)),
    record("rare", 1),
    record("long", 100),
    record("large", 1, "fnl4461_n4460"),
]


def test_a_sample_has_each_algorithm_with_short_runs_that_need_no_web_and_keeps_to_its_time():
    drawn = sample(RECORDS, 13, random.Random(0))
    assert {one["details"]["algorithm"] for one in drawn} == {"s5", "rare"}
    assert len(drawn) == 10


def test_a_sample_follows_from_its_seed_and_is_never_empty():
    first, again, other = (sample(RECORDS, 9, random.Random(seed)) for seed in (1, 1, 2))
    assert first == again != other
    assert len(sample(RECORDS, 0, random.Random(0))) == 1
