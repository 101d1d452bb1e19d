"""Makes a study's statistics, tables and figures from its gathered results."""

import textwrap
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from ttpkit.analysis.style import save
from ttpkit.analysis.tables import write_csv, write_table
from ttpkit.analysis.wording import for_figures
from ttpkit.studies.base import Place
from ttpkit.studies.loaded import load_study
from ttpkit.studies.results import Results, summarise
from ttpkit.studies.study import study_named

_CHARACTERS_PER_INCH = 16


def summary_of(results: Results) -> pd.DataFrame:
    """Return the mean, deviation and best of every setting on every instance."""
    return summarise(results.successful, results.tags)


def make_exhibits(preset: str, study: str) -> None:
    """Write summary.csv, each table as CSV, LaTeX, Markdown and HTML, and each figure."""
    declared, place = study_named(study), Place(preset, study)
    results, loaded = declared.results(preset), load_study(study, preset)
    write_csv(str(place.results / "summary.csv"), summary_of(results))
    for name in loaded.tables:
        table, caption = loaded.table(name), loaded.caption(name)
        write_table(str(place.results / name), table, caption, loaded.budget(name))
    for name in loaded.figures:
        note = declared.exhibit(name).caveat(results) + loaded.budget(name)
        _write_figure(place.figures / name, loaded.figure(name), note)


def _write_figure(stem: Path, figure: Figure, budget: str) -> None:
    """The PDF is for a document that gives it a caption. The PNG has the budget under it."""
    save(figure, f"{stem}.pdf")
    if budget:
        note = textwrap.fill(for_figures(budget), int(_CHARACTERS_PER_INCH * figure.get_figwidth()))
        figure.supxlabel(note, fontsize=7.5, color="#555555")
    save(figure, f"{stem}.png")
