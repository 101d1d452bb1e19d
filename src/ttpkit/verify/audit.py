"""Sorts a study's committed rows into current and outdated, and holds its runs.csv to them."""

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ttpkit.control.status import EMPTY_HANDED
from ttpkit.errors import InputError
from ttpkit.runs.committed import FOLDER, Record, read_records
from ttpkit.runs.identity import key_of
from ttpkit.runs.plan import Cell
from ttpkit.runs.replay import cell_of, differences, is_outdated
from ttpkit.runs.row import PRIVATE, row_of
from ttpkit.studies.results import Results
from ttpkit.studies.study import STUDIES, Place, Settings, part


class Audit(NamedTuple):
    """The rows that today's code should give again, and words on the rest."""

    current: list[Record]
    outdated: list[str]
    faults: list[str]


def _gathered(place: Place) -> pd.DataFrame | None:
    """Return the lines of runs.csv, if there is one."""
    if not (place.results / "runs.csv").exists():
        return None
    runs = Results(place).attempts
    if lacking := [name for name in ("algorithm", "run", "steps", "key") if name not in runs]:
        raise InputError(f"{place.results / 'runs.csv'}: it has no column {lacking[0]}")
    return runs


def _label(values: Iterable[Any]) -> tuple[Any, ...]:
    """Return a run's tags and number, alike from a cell and from a CSV file."""
    return tuple(None if pd.isna(value) else value for value in values)


def _is_of(details: dict[str, Any], cell: Cell) -> bool:
    names = ("command", "algorithm", "instance", "rule")
    parameters = details["parameters"]
    return all(details[name] == getattr(cell, name) for name in names) and (
        parameters.items() >= cell.parameters.items()
        if cell.tuned
        else parameters == cell.parameters
    )


def _against_the_plan(
    runs: pd.DataFrame, cells: list[Cell], records: dict[str, Record]
) -> Iterator[tuple[int | None, str]]:
    """Yield the index of each line that is not the run which it says it is, or None for runs that
    have no line. Only a run that cannot be replayed may lack a row."""
    planned = {
        _label((*cell.tags.values(), run)): cell for cell in cells for run in range(cell.runs)
    }
    ours = {cell.tags["algorithm"] for cell in cells if cell.entry and not cell.tour_program}
    labels = map(_label, runs.reindex(columns=[*cells[0].tags, "run"]).itertuples(index=False))
    seen = set()
    for index, (line, label) in enumerate(zip(runs.itertuples(), labels, strict=True)):
        if label in seen:
            yield index, "it repeats an earlier run"
        elif line.key not in records:
            if line.algorithm in ours or pd.notna(line.steps):
                yield index, "it has no committed row"
        elif label in planned and not _is_of(records[line.key]["details"], planned[label]):
            yield index, "its row is of another instance, algorithm or setting"
        seen.add(label)
    if absent := [label for label in planned if label not in seen]:
        yield None, f"it lacks {len(absent)} of the preset's runs, such as {absent[0]}"


def _against_the_rows(
    place: Place, runs: pd.DataFrame, records: dict[str, Record]
) -> Iterator[tuple[int, str]]:
    """Yield the index of each line with a figure that does not follow from its row."""
    if (runs := runs[runs.key.isin(records.keys())]).empty:
        return
    own = [records[key] for key in runs.key]
    rows = [row_of(cell_of(one), one["details"], one["measured"]) for one in own]
    expected = pd.DataFrame(rows, runs.index).drop(columns=PRIVATE, errors="ignore")
    if getattr(part(place.study, "protocol"), "DATA", None) and (
        derive := getattr(part(place.study, "collect"), "derived", None)
    ):
        found = runs.assign(front=[one.get("front") for one in own])
        expected = expected.assign(**derive(found[~found.status.isin(EMPTY_HANDED)]))
    pairs = zip(runs.index, runs.to_dict("records"), expected.to_dict("records"), strict=True)
    yield from ((index, fault) for index, *both in pairs for fault in differences(*both))


def _faults(
    place: Place, runs: pd.DataFrame, settings: Settings, records: dict[str, Record]
) -> list[str]:
    cells = part(place.study, "protocol").plan(settings)
    faults = (*_against_the_plan(runs, cells, records), *_against_the_rows(place, runs, records))
    return [
        f"{place.results / 'runs.csv'}{'' if index is None else f', line {index + 2}'}: {fault}"
        for index, fault in faults
    ]


def _files(preset: str, study: str) -> list[Path]:
    return sorted((Place(preset, study).results / FOLDER).glob("*.jsonl"))


def _rows_of(place: Place, keys: set[str]) -> dict[Path, list[Record]]:
    """Return the study's own rows by file, and other studies' rows for the keys that it lacks."""
    rows = {path: read_records(path) for path in _files(*place)}
    keys = keys - {row["details"]["key"] for own in rows.values() for row in own}
    for path in (path for study in STUDIES for path in _files(place.preset, study)):
        if keys and path not in rows:
            rows[path] = [row for row in read_records(path) if row["details"]["key"] in keys]
            keys -= {row["details"]["key"] for row in rows[path]}
    return rows


def audit(settings: Settings, study: str) -> Audit:
    """Check a study without running anything. Its rows are those in its own folder, and those of
    other studies that its runs.csv shares."""
    place = Place(settings["preset"], study)
    runs = _gathered(place)
    current, outdated = [], []
    files = _rows_of(place, set() if runs is None else set(runs.key))
    for path, rows in files.items():
        current += (fresh := [row for row in rows if not is_outdated(row)])
        if stale := len(rows) - len(fresh):
            outdated.append(f"{path}: its {stale} rows are of other code than today's")
    # A run may have two rows, of which only one keeps its front.
    fronts_last = sorted(chain(*files.values()), key=lambda row: "front" in row)
    records = {row["details"]["key"]: row for row in fronts_last}
    altered = [
        f"the row with the key {key}: its seed, budget or settings are not those of that key"
        for key, row in records.items()
        if key_of(row["details"]) != key
    ]
    faults = [] if runs is None else _faults(place, runs, settings, records)
    return Audit(current, outdated, altered + faults)
