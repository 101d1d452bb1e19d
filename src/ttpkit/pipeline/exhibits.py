"""Makes a study's statistics, tables and figures from its gathered results."""

import textwrap
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from ttpkit.analysis.style import save
from ttpkit.analysis.tables import write_csv, write_table
from ttpkit.analysis.wording import for_figures
from ttpkit.studies.base import Place
from ttpkit.studies.results import Results, summarise
from ttpkit.studies.study import load_study

_CHARACTERS_PER_INCH = 16


def summary_of(results: Results) -> pd.DataFrame:
    """Return the mean, deviation and best of every setting on every instance."""
    return summarise(results.successful, results.tags)


def make_exhibits(preset: str, study: str) -> None:
    """Write summary.csv, each table as CSV, LaTeX, Markdown and HTML, and each figure."""
    results, place = load_study(study).results(preset), Place(preset, study)
    write_csv(str(place.results / "summary.csv"), summary_of(results))
    for one in load_study(study).exhibits:
        made, budget = one.make(results), results.budget(one.shows)
        if one.is_figure:
            _write_figure(place.figures / one.name, made, one.caveat(results) + budget)
        else:
            write_table(str(place.results / one.name), made, one.on(results).title, budget)


def _write_figure(stem: Path, figure: Figure, budget: str) -> None:
    """The PDF is for a document that gives it a caption. The PNG has the budget under it."""
    save(figure, f"{stem}.pdf")
    if budget:
        note = textwrap.fill(for_figures(budget), int(_CHARACTERS_PER_INCH * figure.get_figwidth()))
        figure.supxlabel(note, fontsize=7.5, color="#555555")
    save(figure, f"{stem}.png")
