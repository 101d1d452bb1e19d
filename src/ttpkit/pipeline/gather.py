"""Joins a study's batches into the CSV files from which everything else is drawn."""

import json
from pathlib import Path

import pandas as pd

from ttpkit.analysis.tables import write_csv
from ttpkit.errors import InputError
from ttpkit.status import NOTHING_FOUND
from ttpkit.studies.results import tags_of
from ttpkit.studies.study import Place, Settings, part


def gather(*batches: str, preset: str, study: str, section: Settings) -> None:
    """Write runs.csv, and whatever else the study's `collect` module derives from stored runs."""
    runs = pd.DataFrame([row for path in batches for row in json.loads(Path(path).read_text())])
    place, lost = Place(preset, study), runs.status == NOTHING_FOUND
    if study != "comparison" or lost.all():
        _require_a_result_of_every_setting(runs, study)
    data = {"runs": runs[~lost]}
    if getattr(part(study, "protocol"), "DATA", None):
        data = part(study, "collect").collect(runs[~lost].infer_objects(), section, preset)
    runs = runs.assign(**data["runs"].drop(columns=runs.columns))  # What `collect` has added.
    last = ["cpu", "replay"]
    data["runs"] = runs[[*runs.columns.drop(last), *last]].astype({"steps": "Int64"})
    for name, table in data.items():
        write_csv(str(place.results / f"{name}.csv"), table.drop(columns="file", errors="ignore"))
    place.outdated.unlink(missing_ok=True)


def _require_a_result_of_every_setting(runs: pd.DataFrame, study: str) -> None:
    """A paper is not judged on a budget in which an algorithm does not get started."""
    for _, own in runs.groupby(list(tags_of(runs)), sort=False, dropna=False):
        if (own.status == NOTHING_FOUND).all():
            raise InputError(
                f"{study}: no run of {own.algorithm.iloc[0]} on {own.instance.iloc[0]} found a "
                "solution; give it more time"
            )
