"""What commit b35b803 stored still opens whole, and is adopted unless a solver has changed."""

import json
import shutil
from pathlib import Path

import pytest
from small_project import ROOT, make
from ttpkit.verify.kept import changed_on_purpose, committed, stored

import ttpkit
from ttpkit.runs.rows import read_records, row_files

RELEASED, STANDARD = ROOT / "tests/runs/b35b803", Path("results/standard")


def test_its_rows_and_runs_open_whole():
    files = row_files(RELEASED / STANDARD)
    rows = [json.loads(line) for path in files for line in path.read_text().splitlines()]
    records = [record for path in files for record in read_records(path)]
    assert [{**record.row, "seal": None} for record in records] == [
        {**row, "seal": None} for row in rows
    ]
    runs = [ttpkit.read_run(path) for path in RELEASED.glob("runs/*/*.npz")]
    assert (len(rows), len(runs)) == (10, 2)
    assert {type(run.found) for run in runs} == {ttpkit.Solution, ttpkit.Front}


@pytest.mark.slow
def test_they_are_adopted(tmp_path, monkeypatch):
    shutil.copytree(RELEASED, tmp_path, dirs_exist_ok=True)
    shutil.copytree(ROOT / "config", tmp_path / "config")
    shutil.copy(ROOT / STANDARD / "changed.csv", tmp_path / STANDARD)
    monkeypatch.chdir(tmp_path)
    (wsm,) = STANDARD.glob("wsm/rows/*")
    wsm.write_text("\n".join(wsm.read_text().splitlines()[:2]))  # The third takes ten seconds.
    make("adopt")
    kept = committed(STANDARD) + stored()
    assert len(kept) == 11
    assert all(one.current or one.code in changed_on_purpose(STANDARD) for one in kept)
