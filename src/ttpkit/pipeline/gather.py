"""Joins a study's batches into the CSV files from which everything else is drawn."""

import json
from pathlib import Path

import pandas as pd

from ttpkit.analysis.tables import write_csv
from ttpkit.studies.study import Place, Settings, part


def gather(*batches: str, preset: str, study: str, section: Settings) -> None:
    """Write runs.csv, and whatever else the study's `collect` module derives from stored runs."""
    runs = pd.DataFrame([row for path in batches for row in json.loads(Path(path).read_text())])
    data = {"runs": runs}
    if getattr(part(study, "protocol"), "DATA", None):
        data = part(study, "collect").collect(runs, section, preset)
    for name, table in data.items():
        path = Place(preset, study).results / f"{name}.csv"
        write_csv(str(path), table.drop(columns="file", errors="ignore"))
