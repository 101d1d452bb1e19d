"""Makes a study's statistics, tables and figures from its gathered results."""

import textwrap

import pandas as pd

from ttpkit.analysis.letters import for_figures
from ttpkit.analysis.style import save
from ttpkit.analysis.tables import write_csv, write_table
from ttpkit.studies.base import Place
from ttpkit.studies.registry import load_study
from ttpkit.studies.results import Results, summarise

_CHARACTERS_PER_INCH = 16


def summary_of(results: Results) -> pd.DataFrame:
    """Return the mean, deviation and best of every setting on every instance."""
    return summarise(results.successful, results.tags)


def make_tables(preset: str, study: str) -> None:
    """Write summary.csv, and each table as CSV, LaTeX, Markdown and HTML."""
    results, folder = load_study(study).results(preset), Place(preset, study).results
    write_csv(str(folder / "summary.csv"), summary_of(results))
    for one in load_study(study).tables:
        write_table(str(folder / one.name), one.make(results), one.title, results.budget(one.shows))


def make_figure(preset: str, study: str, name: str) -> None:
    """Write a figure as PDF, for a document that gives it a caption, and as PNG, which has the
    budget under it."""
    exhibit, results = load_study(study).exhibit(name), load_study(study).results(preset)
    figure = exhibit.make(results)
    folder = Place(preset, study).figures
    save(figure, folder / f"{name}.pdf")
    if budget := results.budget(exhibit.shows):
        note = textwrap.fill(for_figures(budget), int(_CHARACTERS_PER_INCH * figure.get_figwidth()))
        figure.supxlabel(note, fontsize=7.5, color="#555555")
    save(figure, folder / f"{name}.png")
