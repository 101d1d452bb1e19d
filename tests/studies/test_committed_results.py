"""The committed results are those that the plan asks for, and that today's code gives."""

import contextlib
from pathlib import Path

import pandas as pd
import pytest

import ttpkit
from ttpkit.analysis.tables import as_latex
from ttpkit.pipeline.settings import load_settings
from ttpkit.runs.rows import algorithm_of
from ttpkit.studies.base import Place
from ttpkit.studies.study import study_named
from ttpkit.verify.verify import verify

ROOT = Path(__file__).parents[2]
SETTINGS = load_settings(ROOT / "config", {"redraw": True})
pytestmark = pytest.mark.slow


def test_the_files_follow_from_the_rows_and_a_row_of_every_algorithm_replays():
    with contextlib.chdir(ROOT):
        tallies = dict(verify(SETTINGS, SETTINGS["studies"], seconds=0))
    faults = [fault for tally in tallies.values() for fault in tally.faults]
    assert not faults, "\n".join(faults)
    files = ROOT.glob("results/standard/*/rows/*.jsonl")
    covered = sum(tally.same + len(tally.notes) for tally in tallies.values())
    assert covered >= len(set(map(algorithm_of, files)))


def test_the_rows_fit_in_a_repository():
    assert sum(path.stat().st_size for path in ROOT.glob("results/standard/*/rows/*")) < 60e6


@pytest.mark.parametrize("name", SETTINGS["studies"])
def test_their_tables_follow_from_their_runs(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    study, place = ttpkit.load_study(name), Place("standard", name)
    for figure in study.figures:
        assert (place.figures / f"{figure}.png").stat().st_size > 1000
    for table in study.tables:
        committed = (place.results / f"{table}.tex").read_text(encoding="utf-8")
        assert committed == as_latex(study.table(table), study.caption(table)), table
    results = study_named(name).results("standard")
    assert pd.notna(results.successful.objective).all()
