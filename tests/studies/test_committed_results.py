from collections import Counter
from pathlib import Path

import pandas as pd
import pytest

from ttpkit.analysis.tables import as_latex
from ttpkit.pipeline.settings import load_settings
from ttpkit.pipeline.tabulate import table_of
from ttpkit.studies.results import Results
from ttpkit.studies.study import STUDIES, Place, exhibits, part
from ttpkit.verify.verify import verify

ROOT = Path(__file__).parents[2]


@pytest.fixture(params=STUDIES)
def place(request, monkeypatch):
    monkeypatch.chdir(ROOT)
    return Place("standard", request.param)


def test_they_are_the_runs_that_the_preset_plans(place):
    cells = part(place.study, "protocol").plan(
        load_settings(ROOT / "config", {"preset": "standard"})
    )
    planned = Counter(
        (*cell.tags.values(), run, cell.seconds or 0, cell.iterations or 0)
        for cell in cells
        for run in range(cell.runs)
    )
    runs = Results(place).attempts[[*cells[0].tags, "run", "seconds", "iterations"]].fillna(0)
    timed_by_others = {cell.tags["algorithm"] for cell in cells if cell.timed_by}
    runs.loc[runs.algorithm.isin(timed_by_others), "seconds"] = 0
    assert Counter(map(tuple, runs.itertuples(index=False))) == planned


@pytest.mark.parametrize("study", STUDIES)
def test_a_few_replay_and_every_row_is_as_it_was_committed(study, monkeypatch):
    monkeypatch.chdir(ROOT)
    ((_, tally),) = verify("standard", [study], seconds=3)
    assert tally.faults == []
    if not tally.same:
        assert tally.outdated
        pytest.skip(f"outdated: {tally.outdated[0]}")


def test_the_rows_fit_in_a_repository():
    assert sum(path.stat().st_size for path in ROOT.glob("results/standard/*/rows/*")) < 30e6


def test_their_tables_follow_from_their_runs(place):
    results = Results(place)
    for name, exhibit in exhibits(place.study).items():
        if exhibit.is_figure:
            assert (place.figures / f"{name}.png").stat().st_size > 1000
        else:
            caption = f"{exhibit.title} {results.budget(exhibit.shows)}".strip()
            made = as_latex(table_of(results, place.study, name), caption)
            assert (place.results / f"{name}.tex").read_text(encoding="utf-8") == made, name
    assert pd.notna(results.successful.objective).all()
