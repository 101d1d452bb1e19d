"""What earlier releases stored still opens whole, and replays unless a solver has changed."""

import json
from pathlib import Path

import pytest
from small_project import ROOT

import ttpkit
from ttpkit.runs.rows import changed_on_purpose, code_of, read_records, read_rows, row_files
from ttpkit.verify.sampling import cost
from ttpkit.verify.verify import replay_rows

RELEASED, STANDARD = ROOT / "tests/runs/b35b803", Path("results/standard")


def test_its_rows_and_runs_open_whole():
    files = row_files(RELEASED / STANDARD)
    rows = [json.loads(line) for path in files for line in path.read_text().splitlines()]
    assert [record.row for path in files for record in read_records(path)] == rows
    runs = [ttpkit.read_run(path) for path in RELEASED.glob("runs/*/*.npz")]
    assert (len(rows), len(runs)) == (10, 2)
    assert {type(run.found) for run in runs} == {ttpkit.Solution, ttpkit.Front}


def test_rows_with_a_seal_open_whole():
    path = ROOT / "tests/runs/sealed/exact-a02f62c022dbdb27.jsonl"
    rows = list(map(json.loads, path.read_text().splitlines()))
    assert len(rows) == 3
    for record, row in zip(read_records(path), rows, strict=True):
        assert record.row | {"seal": row["seal"]} == row


@pytest.mark.slow
def test_its_rows_replay():
    changed, rows = changed_on_purpose(ROOT / STANDARD), read_rows(row_files(RELEASED / STANDARD))
    quick = [one for one in rows.values() if one.record.algorithm != "wsm" or cost(one) < 5]
    replayable = [one for one in quick if code_of(one.record) not in changed]
    assert replayable and replay_rows(replayable) == []
