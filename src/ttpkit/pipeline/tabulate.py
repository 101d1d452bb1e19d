"""Makes the statistics and the tables from a study's gathered results."""

import pandas as pd

from ttpkit.analysis.calibration import by_algorithm
from ttpkit.analysis.claims import claims_table
from ttpkit.analysis.tables import write_csv, write_table
from ttpkit.studies.results import Results, abbreviated, summarise, tags_of
from ttpkit.studies.study import CALIBRATION, CLAIMS, FINDINGS, Place, exhibits, part


def _shown(cells: pd.DataFrame) -> pd.DataFrame:
    table = abbreviated(cells.drop(columns=["runs", "published runs"]))
    table["calibrated"] = table.calibrated.map({True: "yes", False: "no"})
    table.attrs["digits"] = {"gap": 2, "errors": 1}
    if len(cells) and cells["mean"].abs().max() < 1:
        table.attrs["digits"] |= {"mean": 5, "std": 5}
    return table


def table_of(results: Results, study: str, name: str) -> pd.DataFrame:
    """Compute a table."""
    if name == CLAIMS.name:
        return claims_table(part(study, "claims").claims(results))
    if name == FINDINGS.name:
        rows = part(study, "findings").findings(results)
        return pd.DataFrame(list(rows), columns=["finding", "evidence"])
    if name in (one.name for one in CALIBRATION):
        cells = part(study, "evidence").evidence(results).calibration()
        return by_algorithm(cells) if name == CALIBRATION[0].name else _shown(cells)
    return getattr(part(study, "tables"), name)(results)


def make_table(preset: str, study: str, name: str) -> None:
    """Write a table as CSV, LaTeX, Markdown and HTML."""
    place, exhibit = Place(preset, study), exhibits(study)[name]
    results = Results(place)
    budget = results.budget(exhibit.shows)
    write_table(str(place.results / name), table_of(results, study, name), exhibit.title, budget)


def make_statistics(preset: str, study: str) -> None:
    """Write summary.csv: the mean, deviation and best of every setting on every instance."""
    place = Place(preset, study)
    runs = Results(place).successful
    write_csv(str(place.results / "summary.csv"), summarise(runs, tags_of(runs)))
