"""Makes the statistics and the tables from a study's gathered results."""

import pandas as pd

from ttpkit.analysis.claims import claims_table
from ttpkit.analysis.tables import write_csv, write_table
from ttpkit.studies.results import Results, summarise, tags_of
from ttpkit.studies.study import CLAIMS, FINDINGS, Place, exhibits, part


def table_of(results: Results, study: str, name: str) -> pd.DataFrame:
    """Compute a table."""
    if name == CLAIMS.name:
        return claims_table(part(study, "claims").claims(results))
    if name == FINDINGS.name:
        rows = part(study, "findings").findings(results)
        return pd.DataFrame(rows.items(), columns=["finding", "evidence"])
    return getattr(part(study, "tables"), name)(results)


def make_table(preset: str, study: str, name: str) -> None:
    """Write a table as CSV, LaTeX and HTML."""
    place, exhibit = Place(preset, study), exhibits(study)[name]
    results = Results(place)
    budget = results.budget(exhibit.shows)
    write_table(str(place.results / name), table_of(results, study, name), exhibit.title, budget)


def make_statistics(preset: str, study: str) -> None:
    """Write summary.csv: the mean, deviation and best of every setting on every instance."""
    place = Place(preset, study)
    runs = Results(place).everything
    write_csv(str(place.results / "summary.csv"), summarise(runs, tags_of(runs)))
