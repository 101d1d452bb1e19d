"""Joins a study's plan and the rows of its runs into the CSV files from which all else is drawn."""

import statistics
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd

from ttpkit.analysis.tables import write_csv
from ttpkit.control.status import EMPTY_HANDED, FAILED, NOTHING_FOUND
from ttpkit.errors import InputError
from ttpkit.pipeline.jobs import Planned, code_label
from ttpkit.runs.plan import Request, RunName, instance_name
from ttpkit.runs.record import Line, Record
from ttpkit.runs.rows import JOB_ROWS, Row, changed_on_purpose, code_of, read_rows
from ttpkit.studies.base import ARCHIVED, EARLIER, Place, Settings, results_name
from ttpkit.studies.results import runs_table
from ttpkit.studies.study import Study, Tables, study_named

Rows = Mapping[RunName, Row]
_LAST = ["clock", "cpu", "key", "replay"]


class MissingRowsError(InputError):
    """A plan asks for runs that have no row."""


def itemised(lines: list[str], most: int = 20) -> str:
    """Indent the first lines, and count the rest.

    >>> itemised(["a", "b", "c"], 2).splitlines(), itemised(["a", "b"], 2).splitlines()
    (['  a', '  b', '  and 1 more'], ['  a', '  b'])
    """
    more = [f"and {len(lines) - most} more"] if len(lines) > most else []
    return "\n".join(f"  {line}" for line in lines[:most] + more)


def rows_of(jobs: Iterable[str], archived: Iterable[str] = ()) -> Rows:
    """Read the rows in some jobs' folders, and in some files of the archive."""
    return read_rows(archived) | read_rows(Path(job, JOB_ROWS) for job in jobs)


def lines_of(requests: list[Request], rows: Rows) -> list[Line]:
    """Return the line of each run of some requests, in their order."""
    timing = [request for request in requests if request.sets_time]
    times = mean_times(timing, rows) if any(request.timed_by for request in requests) else None
    runs = [(one, k) for one in (r.settled(times) for r in requests) for k in one.numbers]
    if missing := [(one, k) for one, k in runs if one.name(k) not in rows]:
        first, number = missing[0]
        limit = f" for {first.seconds:g} s" if first.seconds else ""
        limit += f" for {first.iterations:,} iterations" if first.iterations else ""
        raise MissingRowsError(
            f"{len(missing):,} planned runs have no row, such as run {number} of "
            f"{first.tags['algorithm']} on {instance_name(first.instance)}{limit}; "
            "`make archive` computes and adds them"
        )
    return [Line(one.tags, rows[one.name(k)].record) for one, k in runs]


def mean_times(requests: list[Request], rows: Rows) -> dict[str, float]:
    """Return the mean time of some requests' runs on each instance, to three digits."""
    took = defaultdict(list)
    for _, record in lines_of(requests, rows):
        took[record.instance].append(record.took or 0.0)
    return {name: float(f"{statistics.fmean(own):.3g}") for name, own in took.items()}


def study_lines(study: Study, settings: Settings, rows: Rows) -> list[Line]:
    """Return the lines of a study's runs.csv. Those of one module stand together."""
    groups = defaultdict(list)
    for request in study.requests(settings):
        groups[code_label(request)].append(request)
    return lines_of([request for group in groups.values() for request in group], rows)


def tables_of(study: Study, lines: list[Line], settings: Settings) -> Tables:
    """Return runs.csv, and the study's other data."""
    runs, tables = runs_table(lines), Tables()
    if study.collect:
        found = runs[~runs.status.isin(EMPTY_HANDED)].infer_objects()
        tables = study.collect(found, settings)
        runs = runs.assign(**tables["runs"].drop(columns=runs.columns))  # What it has added.
    if study.preparation:
        tables |= study.preparation.gather(settings)
    columns = [*runs.columns.drop([*_LAST, "record"]), *_LAST]
    changed = changed_on_purpose(Path("results", settings["preset"]))
    if any(earlier := [code_of(record) in changed for _, record in lines]):
        runs, columns = runs.assign(**{EARLIER: earlier}), [*columns, EARLIER]
    return tables | {"runs": runs[columns].astype({"steps": "Int64"})}


def gather(name: str, settings: Settings, jobs: Iterable[str], archived: Iterable[str]) -> None:
    """Write all the data of a study, from the folders of its `jobs` and some `archived` files."""
    study, rows = study_named(name), rows_of(jobs, archived)
    lines = study_lines(study, settings, rows)
    all_lost = all(record.status in EMPTY_HANDED for _, record in lines)
    if study.paper or all_lost:
        if failures := _failures(lines, rows):
            cause = "no run gave a result" if all_lost else "a paper's tables need every run"
            raise InputError(f"{name}: {cause}.\n{failures}")
        _require_a_result_of_every_setting(runs_table(lines), study)
    tables = tables_of(study, lines, settings)
    tables["runs"][ARCHIVED] = [rows[record.name].file.name != JOB_ROWS for _, record in lines]
    for file, table in tables.items():
        if ARCHIVED in table and (settings.get("redraw") or not table[ARCHIVED].any()):
            table = table.drop(columns=ARCHIVED)
        write_csv(str(Place(results_name(settings), name).results / f"{file}.csv"), table)


def require_no_failure(rows: Rows, runs: Iterable[Planned]) -> None:
    """End the workflow with an error if a user's algorithm failed, once all else has been made."""
    lines = [Line(request.tags, rows[request.name(number)].record) for request, number in runs]
    if failures := _failures(lines, rows):
        raise InputError(f"some runs failed, and the tables say so.\n{failures}")


def _failures(lines: list[Line], rows: Rows) -> str:
    causes: dict[str, Record] = {}
    for tags, record in lines:
        if record.status == FAILED:
            causes.setdefault(f"{tags['algorithm']} on {tags['instance']}", record)
    if not causes:
        return ""
    folders = sorted({str(rows[run.name].file.parent) for _, run in lines if run.status == FAILED})
    listed = itemised([f"{who}: {record.error}" for who, record in causes.items()])
    return f"{listed}\nTo try them again, edit the algorithm, or delete:\n{itemised(folders)}"


def _require_a_result_of_every_setting(runs: pd.DataFrame, study: Study) -> None:
    """A paper is not judged on a budget in which an algorithm does not get started."""
    tags = [tag for tag in study.tags if tag in runs]
    for _, own in runs.groupby(tags, sort=False, dropna=False):
        if (own.status == NOTHING_FOUND).all():
            raise InputError(
                f"{study.name}: no run of {own.algorithm.iloc[0]} on {own.instance.iloc[0]} found "
                "a solution; give it more time"
            )
