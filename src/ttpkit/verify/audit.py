"""Checks committed results without running a solver: the rows against each other, and each study's
CSV files against those that its plan and its rows give."""

import csv
import io
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ttpkit.analysis.tables import csv_text
from ttpkit.errors import InputError
from ttpkit.formats.text import decode
from ttpkit.pipeline.gather import tables_of
from ttpkit.pipeline.schedule import jobs
from ttpkit.pipeline.tabulate import summary_of
from ttpkit.runs.adopted import read_table
from ttpkit.runs.identity import name_of
from ttpkit.runs.line import Line
from ttpkit.runs.measure import SHARES
from ttpkit.runs.plan import Request, instance_name
from ttpkit.runs.record import Record
from ttpkit.studies.base import Place, Settings
from ttpkit.studies.results import runs_table
from ttpkit.studies.study import Study
from ttpkit.verify.kept import RESULTS, Kept, in_force
from ttpkit.verify.replay import same


class Audit(NamedTuple):
    """A study's rows, which are those in its folder and those of others that its plan asks for,
    what is wrong with them or with its files, and whether it also has runs that get no row."""

    rows: list[Kept]
    faults: list[str]
    has_rowless: bool


class _Planned(NamedTuple):
    """One run of a plan, and its row if it has one."""

    request: Request
    number: int
    kept: Kept | None


class Auditor:
    """Audits the studies of one preset, given all its rows."""

    def __init__(self, settings: Settings, rows: list[Kept]) -> None:
        self._settings, self._in_force = settings, in_force(rows)
        path = RESULTS / settings["preset"] / "seals.csv"
        self._seals = dict(read_table(path, ("key", "seal"), lambda *line: line))
        self._by_key: dict[str, list[Kept]] = defaultdict(list)
        self._by_name: dict[str, list[Kept]] = defaultdict(list)
        for one in rows:
            self._by_key[one.record.key].append(one)
            self._by_name[one.record.name].append(one)
        self._hashes: dict[str, set[str]] = defaultdict(set)
        for one in self._in_force:
            self._hashes[one.record.source].add(one.record.instance_hash)

    def audit(self, study: Study) -> Audit:
        """Check one study."""
        folder = Place(self._settings["preset"], study.name).results
        keys = {line.get("key") for _, line in _read(folder / "runs.csv", absent_is_empty=True)}
        planned = self._planned(study, keys)
        asked = {id(kept) for _, _, kept in planned}
        rows = [one for one in self._in_force if folder in one.file.parents or id(one) in asked]
        faults = [f"{one}: {fault}" for one in rows for fault in self._row_faults(one)]
        faults += self._file_faults(study, folder, planned)
        if not faults and (path := folder / "summary.csv").exists():
            summary = summary_of(study.results(self._settings["preset"]))
            faults += _differences(path, summary, (), whole=True)
        return Audit(rows, faults, not all(one.request.replayable for one in planned))

    def _planned(self, study: Study, keys: set[str | None]) -> list[_Planned]:
        """Find the row of each planned run. Of several, take the one whose key runs.csv gives."""

        def find(request: Request, number: int, files: dict[str, Any]) -> _Planned:
            try:
                name = name_of(request.settled(files.__getitem__), number)
            except KeyError:
                return _Planned(request, number, None)
            wishes = request.wishes(number)
            rows = [k for k in self._by_name[name] if (k.record.box, k.record.history) == wishes]
            rows.sort(key=lambda k: (k.record.key not in keys, k.file.parts[-3] != study.name))
            return _Planned(request, number, rows[0] if rows else None)

        requests = (one for job in jobs(self._settings, study).values() for one in job.requests)
        planned = [find(one, number, {}) for one in requests for number in one.numbers]
        if study.preparation and (lines := _lines(planned)):
            files = study.preparation.recall(self._settings, runs_table(lines))
            planned = [one if one.kept else find(one.request, one.number, files) for one in planned]
        return planned

    def _row_faults(self, one: Kept) -> Iterator[str]:
        run = one.record
        seal = None if run.sealed else self._seals.get(run.key[:12])
        if seal and not run.row["seal"].startswith(seal):
            yield "it has been edited, as seals.csv shows"
        for other in self._by_key[run.key]:
            if other is not one and (field := _disagreement(run, other.record)):
                yield f"a row of the same run in {other.file} has another {field}"
        if len(self._hashes[run.source]) > 1:
            yield "the rows on this instance do not all have the same hash of it"
        if not _plausible_progress(run):
            yield "its progress does not rise, in twelve samples, to at most its objective"

    def _file_faults(self, study: Study, folder: Path, planned: list[_Planned]) -> Iterator[str]:
        if lacking := [one for one in planned if one.request.replayable and not one.kept]:
            yield f"{len(lacking)} planned runs have no row, such as {_described(lacking[0])}"
        if absent := [name for name in study.data if not (folder / f"{name}.csv").exists()]:
            yield f"{folder} has no {', '.join(f'{name}.csv' for name in absent)}"
            return
        labels = [*dict.fromkeys(tag for one in planned for tag in one.request.tags), "run"]
        lines = _lines(planned)
        if whole := len(lines) == len(planned):
            tables = tables_of(study, lines, self._settings)
        else:  # What a study derives may need every run, so only each row's own figures are held.
            rowless = ({**one.request.tags, "run": one.number} for one in planned if not one.kept)
            tables = {"runs": pd.DataFrame([*(line.columns for line in lines), *rowless])}
        for name, table in tables.items():
            yield from _differences(folder / f"{name}.csv", table, labels * (name == "runs"), whole)


def _lines(planned: list[_Planned]) -> list[Line]:
    return [Line(request.tags, kept.record) for request, _, kept in planned if kept]


def _described(one: _Planned) -> str:
    request = one.request
    limit = f" for {request.seconds:g} s" if request.seconds else ""
    limit += f" for {request.iterations:,} iterations" if request.iterations else ""
    who = request.tags.get("algorithm", request.algorithm)
    return f"run {one.number} of {who} on {instance_name(request.instance)}{limit}"


def _disagreement(one: Record, other: Record) -> str | None:
    """Name a field in which two rows of one run differ, and must not. A front may have been run
    again to ask something else of it, and then stopped at other steps."""
    names = ["steps", "status", "checksum", "objective", "length", "solutions", "took", "progress"]
    if (one.box, one.history) == (other.box, other.history):
        if one.row.get("front") != other.row.get("front"):
            return "front"
        names += ["hypervolume", "optimal", "upper_bound"]
    elif one.took != other.took:
        return None
    return next((name for name in names if getattr(one, name) != getattr(other, name)), None)


def _plausible_progress(run: Record) -> bool:
    if len(run.progress) != (len(SHARES) if run.seconds and run.command != "front" else 0):
        return False
    values = [-math.inf if value is None else value for value in (*run.progress, run.objective)]
    return all(isinstance(value, int | float) for value in values) and values == sorted(values)


def _parsed(text: str) -> list[tuple[int, dict[str, str]]]:
    lines = csv.DictReader(io.StringIO(text, newline=""), restkey="beyond its titles", restval="")
    return [(lines.line_num, line) for line in lines]


def _read(path: Path, absent_is_empty: bool = False) -> list[tuple[int, dict[str, str]]]:
    """Return each line of a CSV file, with its number."""
    if absent_is_empty and not path.exists():
        return []
    try:
        return _parsed(decode(path.read_bytes()).removeprefix("\ufeff"))
    except csv.Error as error:
        raise InputError(f"{path}: this is not a table: {error}") from None


def _value(text: Any) -> Any:
    try:
        return float(text)
    except (ValueError, TypeError):
        return text


def _differences(
    path: Path, table: pd.DataFrame, labels: Sequence[str], whole: bool
) -> Iterator[str]:
    """Compare a file with the `table` that it should be, or unless that is `whole`, should include.
    Lines are matched by their `labels`, or without any, by their place."""

    def label(place: int, line: dict[str, str]) -> tuple[Any, ...]:
        return tuple(_value(line.get(name)) for name in labels) or (place,)

    expected = {label(k, line): line for k, (_, line) in enumerate(_parsed(csv_text(table)))}
    for k, (number, line) in enumerate(_read(path)):
        where = f"{path}, line {number}"
        if (right := expected.pop(label(k, line), None)) is None:
            yield f"{where}: it repeats an earlier line, or the preset plans nothing like it"
        elif whole or right.get("key"):
            for name in dict.fromkeys([*right, *line] if whole else filter(right.get, right)):
                stated, made = line.get(name, ""), right.get(name, "")
                is_text = name in ("key", "instance", "algorithm")
                if stated != made and (is_text or not same(_value(stated), _value(made))):
                    yield f"{where}: {name}: it has {stated!r}, but the rows give {made!r}"
        elif line.get("steps"):
            yield f"{where}: it has no committed row"
    if expected:
        example = ", ".join(list(next(iter(expected.values())).values())[: len(labels) or 3])
        yield f"{path}: it lacks {len(expected)} lines, such as that of {example}"
