"""Checks an archive without running a solver: the rows against each other, and each study's CSV
files against those that its plan and its rows give."""

import csv
import io
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ttpkit.analysis.tables import csv_text
from ttpkit.errors import InputError
from ttpkit.formats.text import read_text
from ttpkit.pipeline.exhibits import summary_of
from ttpkit.pipeline.gather import MissingRowsError, Rows, study_lines, tables_of
from ttpkit.runs.measure import SHARES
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
    labels = [*dict.fromkeys(tag for tags, _ in lines for tag in tags), "run"]
    for name, table in tables_of(study, lines, settings).items():
        faults += _differences(place.results / f"{name}.csv", table, labels * (name == "runs"))
    if not faults and (path := place.results / "summary.csv").exists():
        faults += _differences(path, summary_of(study.results(settings["preset"])), ())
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


def _parsed(text: str) -> list[tuple[int, dict[str, str]]]:
    """Return each line of a CSV file, with its number."""
    lines = csv.DictReader(io.StringIO(text, newline=""), restkey="beyond its titles", restval="")
    return [(lines.line_num, line) for line in lines]


def _value(text: Any) -> Any:
    try:
        return float(text)
    except (ValueError, TypeError):
        return text


def _differences(path: Path, table: pd.DataFrame, labels: Sequence[str]) -> Iterator[str]:
    """Compare a file with the `table` that it should be. Lines are matched by their `labels`, or
    without any, by their place."""

    def label(place: int, line: dict[str, str]) -> tuple[Any, ...]:
        return tuple(_value(line.get(name)) for name in labels) or (place,)

    try:
        given = _parsed(read_text(path))
    except csv.Error as error:
        raise InputError(f"{path}: this is not a table: {error}") from None
    expected = {label(k, line): line for k, (_, line) in enumerate(_parsed(csv_text(table)))}
    for k, (number, line) in enumerate(given):
        where = f"{path}, line {number}"
        if (right := expected.pop(label(k, line), None)) is None:
            yield f"{where}: it repeats an earlier line, or the preset plans nothing like it"
            continue
        for name in (name for name in right | line if name != ARCHIVED):
            stated, made = line.get(name, ""), right.get(name, "")
            is_text = name in ("key", "instance", "algorithm")
            if stated != made and (is_text or not same(_value(stated), _value(made))):
                yield f"{where}: {name}: it has {stated!r}, but the rows give {made!r}"
    if expected:
        example = ", ".join(list(next(iter(expected.values())).values())[: len(labels) or 3])
        yield f"{path}: it lacks {len(expected)} lines, such as that of {example}"
