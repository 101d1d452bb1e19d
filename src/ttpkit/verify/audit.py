"""Checks an archive without running a solver: the rows against each other, and each study's CSV
files against those that its plan and its rows give."""

import io
import math
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from ttpkit.analysis.tables import csv_text, read_csv
from ttpkit.pipeline.gather import MissingRowsError, Rows, study_lines, tables_of
from ttpkit.runs.making import SHARES
from ttpkit.runs.record import Record
from ttpkit.runs.rows import Row
from ttpkit.studies.base import ARCHIVED, Place, Settings
from ttpkit.studies.study import Study
from ttpkit.verify.replay import same


def audit(study: Study, settings: Settings, rows: Rows) -> tuple[list[Row], list[str]]:
    """Return a study's rows, and what is wrong with them or with its files. Its rows are those in
    its folder, and those of other studies that its plan asks for."""
    place = Place(settings["preset"], study.name)
    files = {file for file in {row.file for row in rows.values()} if file.parent == place.archive}
    own = {name: row for name, row in rows.items() if row.file in files}
    try:
        lines = study_lines(study, settings, rows)
    except MissingRowsError as error:
        return list(own.values()), [str(error)]
    own |= {record.name: rows[record.name] for _, record in lines}
    faults = list(_row_faults(list(own.values())))
    if absent := [name for name in study.data if not (place.results / f"{name}.csv").exists()]:
        faults.append(f"{place.results} has no {', '.join(f'{name}.csv' for name in absent)}")
        return list(own.values()), faults
    for name, table in tables_of(study, lines, settings).items():
        faults += _differences(place.results / f"{name}.csv", table)
    if not faults and (path := place.results / "summary.csv").exists():
        faults += _differences(path, study.results(settings["preset"]).summary())
    return list(own.values()), faults


def _row_faults(rows: list[Row]) -> Iterator[str]:
    hashes, by_key = defaultdict(set), dict[str, Row]()
    for row in rows:
        hashes[row.record.source].add(row.record.instance_hash)
    for row in rows:
        run, other = row.record, by_key.setdefault(row.record.key, row)
        if run.took == other.record.took and run.checksum != other.record.checksum:
            yield f"{row}: a row of the same run in {other.file} has another checksum"
        if len(hashes[run.source]) > 1:
            yield f"{row}: the rows on this instance do not all have the same hash of it"
        if not _plausible_progress(run):
            yield f"{row}: its progress does not rise, in twelve samples, to at most its objective"


def _plausible_progress(run: Record) -> bool:
    if len(run.progress) != (len(SHARES) if run.seconds and run.command != "front" else 0):
        return False
    values = [-math.inf if value is None else value for value in (*run.progress, run.objective)]
    return all(isinstance(value, int | float) for value in values) and values == sorted(values)


def _differences(path: Path, table: pd.DataFrame) -> Iterator[str]:
    """Compare a file with the `table` that it should be, line by line."""
    stated = read_csv(str(path)).drop(columns=ARCHIVED, errors="ignore")
    made = read_csv(io.StringIO(csv_text(table.drop(columns=ARCHIVED, errors="ignore"))))
    if len(stated) != len(made):
        yield f"{path}: it has {len(stated):,} lines of data, but the rows give {len(made):,}"
    elif odd := sorted({*stated} ^ {*made}):
        yield f"{path}: either it or the rows lack the column {odd[0]}"
    else:
        unlike = stated[list(made)].ne(made) & (stated.notna() | made.notna())
        for k, name in unlike.stack().loc[lambda cells: cells].index:
            if not same(has := stated[name][k], right := made[name][k]):
                yield f"{path}, line {k + 2}: {name}: it has {has}, but the rows give {right}"
