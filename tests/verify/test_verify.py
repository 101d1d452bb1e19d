import random
import shutil
from pathlib import Path

import pandas as pd
import pytest

from ttpkit import InputError
from ttpkit.pipeline.settings import load_settings
from ttpkit.verify.audit import audit
from ttpkit.verify.verify import sample

ROOT, RUNS = Path(__file__).parents[2], "results/standard/greedy/runs.csv"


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


@pytest.fixture
def lines(tmp_path, monkeypatch):
    """A copy of the committed greedy study, and the lines of its runs.csv."""
    for folder in ("config", "results/standard/greedy/rows"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    return pd.read_csv(ROOT / RUNS, dtype=str).head(60)


def faults_of(lines):
    lines.to_csv(RUNS, index=False)
    settings = load_settings(Path("config"), {"preset": "standard"})
    return [fault.removeprefix(RUNS) for fault in audit(settings, "greedy").faults]


def test_lines_that_are_altered_relabelled_repeated_or_missing_are_named(lines):
    lines.loc[0, ["steps", "objective"]] = None, "99999"
    lines.loc[1, ["steps", "key"]] = None
    lines.loc[2, "algorithm"] = "r5"
    lines.loc[3, "instance"] = "a280_n279_uncorr_01"
    lines.loc[5] = lines.loc[4]
    assert [fault[:40] for fault in faults_of(lines)[:5]] == [
        ", line 3: it has no committed row",
        ", line 4: its row is of another instance",
        ", line 5: its row is of another instance",
        ", line 7: it repeats an earlier run",
        ": it lacks 5941 of the preset's runs, su",
    ]
    assert [fault.split(":")[:2] for fault in faults_of(lines)[5:]] == [
        [", line 2", " steps"],
        [", line 2", " objective"],
    ]


def test_a_study_has_the_rows_that_it_shares_with_another_and_no_others(lines):
    (other := Path("results/standard/rws")).mkdir()
    Path("results/standard/greedy/rows").rename(other / "rows")
    lines.to_csv(RUNS, index=False)
    found = audit(load_settings(Path("config"), {"preset": "standard"}), "greedy")
    assert sorted(row["details"]["key"] for row in found.current) == sorted(lines.key)
    assert ["it lacks" in fault for fault in found.faults] == [True]


@pytest.mark.parametrize(("columns", "cause"), [([], "not a table"), (["run"], "no column")])
def test_a_runs_file_that_is_not_one_is_refused(lines, columns, cause):
    with pytest.raises(InputError, match=cause):
        faults_of(lines.loc[[], columns])
