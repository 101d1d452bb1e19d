"""Joins a study's batches into the CSV files from which everything else is drawn."""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from ttpkit.analysis.tables import write_csv
from ttpkit.control.status import EMPTY_HANDED, FAILED, NOTHING_FOUND
from ttpkit.errors import InputError
from ttpkit.files import write_file
from ttpkit.pipeline.listing import itemised
from ttpkit.runs.line import Line, read_lines
from ttpkit.studies.base import Place, Settings
from ttpkit.studies.registry import load_study
from ttpkit.studies.results import runs_table
from ttpkit.studies.study import Study, Tables

_LAST = ["clock", "cpu", "key", "replay"]


def tables_of(study: Study, lines: list[Line], settings: Settings) -> Tables:
    """Return runs.csv, and the other files that follow from the plan and the records alone."""
    runs, tables = runs_table(lines), Tables()
    if study.collector:
        found = runs[~runs.status.isin(EMPTY_HANDED)].infer_objects()
        tables = study.collector.collect(found, settings)
        runs = runs.assign(**tables["runs"].drop(columns=runs.columns))  # What it has added.
    columns = [*runs.columns.drop([*_LAST, "record"]), *_LAST]
    return tables | {"runs": runs[columns].astype({"steps": "Int64"})}


def gather(*batches: str, name: str, settings: Settings) -> None:
    """Write all the data of a study."""
    study, lines = load_study(name), read_lines(*batches)
    all_lost = all(record.status in EMPTY_HANDED for _, record in lines)
    if all_lost and (failures := _failures(lines)):
        _forget_failures(batches)
        raise InputError(f"{name}: no run gave a result.\n{failures}")
    if study.paper or all_lost:
        _require_a_result_of_every_setting(runs_table(lines), study)
    tables = tables_of(study, lines, settings)
    if study.preparation:
        tables |= study.preparation.gather(settings)
    for file, table in tables.items():
        write_csv(str(Place(settings["preset"], name).results / f"{file}.csv"), table)


def require_no_failure(*batches: str, output: str) -> None:
    """End the workflow with an error if a user's algorithm failed, once all else has been made."""
    if failures := _failures(read_lines(*batches)):
        _forget_failures(batches)
        raise InputError(
            f"some runs failed. The tables say so, and the next start tries them again.\n{failures}"
        )
    write_file(output, "")


def _failures(lines: list[Line]) -> str:
    causes: dict[str, str | None] = {}
    for tags, record in lines:
        if record.status == FAILED:
            causes.setdefault(f"{tags['algorithm']} on {tags['instance']}", record.error)
    return itemised([f"{who}: {cause}" for who, cause in causes.items()])


def _forget_failures(batches: Iterable[str]) -> None:
    """Without its file a batch is due again, and then reuses the runs that did not fail."""
    for path in batches:
        if _failures(read_lines(path)):
            Path(path).unlink()


def _require_a_result_of_every_setting(runs: pd.DataFrame, study: Study) -> None:
    """A paper is not judged on a budget in which an algorithm does not get started."""
    tags = [tag for tag in study.tags if tag in runs]
    for _, own in runs.groupby(tags, sort=False, dropna=False):
        if (own.status == NOTHING_FOUND).all():
            raise InputError(
                f"{study.name}: no run of {own.algorithm.iloc[0]} on {own.instance.iloc[0]} found "
                "a solution; give it more time"
            )
