"""Joins a study's batches into the CSV files from which everything else is drawn."""

import json
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from ttpkit.analysis.tables import write_csv
from ttpkit.control.status import EMPTY_HANDED, FAILED, NOTHING_FOUND
from ttpkit.errors import InputError
from ttpkit.files import write_file
from ttpkit.pipeline.listing import itemised
from ttpkit.runs.row import PRIVATE
from ttpkit.studies.results import tags_of
from ttpkit.studies.study import Place, Settings, part


def gather(*batches: str, preset: str, study: str, section: Settings) -> None:
    """Write runs.csv, and whatever else the study's `collect` module derives from the runs."""
    runs = _rows(batches)
    place, lost = Place(preset, study), runs.status.isin(EMPTY_HANDED)
    if lost.all() and (failures := _failures(runs)):
        _forget_failures(batches)
        raise InputError(f"{study}: no run gave a result.\n{failures}")
    if study != "comparison" or lost.all():
        _require_a_result_of_every_setting(runs, study)
    data = {"runs": runs[~lost]}
    if getattr(part(study, "protocol"), "DATA", None):
        data = part(study, "collect").collect(runs[~lost].infer_objects(), section, preset)
    runs = runs.assign(**data["runs"].drop(columns=runs.columns))  # What `collect` has added.
    last = ["cpu", "key", "replay"]
    data["runs"] = runs[[*runs.columns.drop(last), *last]].astype({"steps": "Int64"})
    for name, table in data.items():
        write_csv(str(place.results / f"{name}.csv"), table.drop(columns=PRIVATE, errors="ignore"))


def require_no_failure(*batches: str, output: str) -> None:
    """End the workflow with an error if a user's algorithm failed, once all else has been made."""
    if failures := _failures(_rows(batches)):
        _forget_failures(batches)
        raise InputError(
            f"some runs failed. The tables say so, and the next start tries them again.\n{failures}"
        )
    write_file(output, "")


def _rows(batches: Iterable[str]) -> pd.DataFrame:
    return pd.DataFrame([row for path in batches for row in json.loads(Path(path).read_text())])


def _failures(runs: pd.DataFrame) -> str:
    failed = runs[runs.status == FAILED].drop_duplicates(["algorithm", "instance"])
    return itemised([f"{r.algorithm} on {r.instance}: {r.error}" for r in failed.itertuples()])


def _forget_failures(batches: Iterable[str]) -> None:
    """Without its file a batch is due again, and then reuses the runs that did not fail."""
    for path in batches:
        if (_rows([path]).status == FAILED).any():
            Path(path).unlink()


def _require_a_result_of_every_setting(runs: pd.DataFrame, study: str) -> None:
    """A paper is not judged on a budget in which an algorithm does not get started."""
    for _, own in runs.groupby(list(tags_of(runs)), sort=False, dropna=False):
        if (own.status == NOTHING_FOUND).all():
            raise InputError(
                f"{study}: no run of {own.algorithm.iloc[0]} on {own.instance.iloc[0]} found a "
                "solution; give it more time"
            )
