"""Makes the statistics and the tables from a study's gathered results."""

import pandas as pd

from ttpkit.analysis.tables import write_csv, write_table
from ttpkit.studies.base import Place
from ttpkit.studies.registry import load_study
from ttpkit.studies.results import Results, summarise


def make_table(preset: str, study: str, name: str) -> None:
    """Write a table as CSV, LaTeX, Markdown and HTML."""
    exhibit, results = load_study(study).exhibit(name), load_study(study).results(preset)
    stem = str(Place(preset, study).results / name)
    write_table(stem, exhibit.make(results), exhibit.title, results.budget(exhibit.shows))


def summary_of(results: Results) -> pd.DataFrame:
    """Return the mean, deviation and best of every setting on every instance."""
    return summarise(results.successful, results.tags)


def make_statistics(preset: str, study: str) -> None:
    """Write summary.csv."""
    summary = summary_of(load_study(study).results(preset))
    write_csv(str(Place(preset, study).results / "summary.csv"), summary)
