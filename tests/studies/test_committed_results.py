"""The committed results are those that the plan asks for, and that today's code gives."""

import contextlib
from pathlib import Path

import pandas as pd
import pytest

import ttpkit
from ttpkit.analysis.baselines import DISAGREEING
from ttpkit.analysis.calibration import enough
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


def test_the_baselines_that_a_caption_doubts_are_those_that_do_not_agree():
    """The comparison has the library's defaults, where it has an algorithm at all."""
    names = [f"{study}/calibration" for study in ("greedy", "scenarios", "wsm", "ibea")]
    names.append("comparison/agreement")
    tables = pd.concat(pd.read_csv(ROOT / f"results/standard/{name}.csv") for name in names)
    counts = tables.drop_duplicates("algorithm", keep="last")
    assert set(counts.algorithm[~enough(counts)]) == set(DISAGREEING)


def test_a_table_names_the_baselines_in_it_that_do_not_agree(monkeypatch):
    monkeypatch.chdir(ROOT)
    greedy = ttpkit.load_study("greedy")
    assert greedy.caption("table4").endswith("agree with ttpkit's HH1 and HH3.")
    assert "MATLS is unverified" in ttpkit.load_study("comparison").caption("overview")
    own = ttpkit.compare(["matls", "tandem"], ttpkit.generate(8), iterations=1, runs=1, cores=1)
    assert "MATLS is unverified" in own.table().caption
