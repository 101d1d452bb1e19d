"""A preset's archive: which runs the workflow takes from it, and how runs are added to it."""

import functools
import os
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from ttpkit.analysis.tables import read_csv, write_csv
from ttpkit.errors import InputError
from ttpkit.files import write_file
from ttpkit.pipeline.jobs import Planned
from ttpkit.runs.plan import Request, RunName
from ttpkit.runs.provenance import commit
from ttpkit.runs.record import Record
from ttpkit.runs.rows import (
    JOB_ROWS,
    Row,
    algorithm_of,
    archive_file,
    read_records,
    read_rows,
    row_files,
    rows_text,
)
from ttpkit.studies.base import ARCHIVED, Place, Settings, results_name, reuses
from ttpkit.studies.registry import STUDIES, load_study
from ttpkit.studies.study import Study

_NEUTRAL = {"preset", "studies", "reuse", "recompute", "job_seconds", "data", "mirrors"}
"""The settings that change no run."""


class Sources(NamedTuple):
    """Where a study's runs come from: those that are to be `computed`, and the `archived` files
    that have the others."""

    computed: list[Planned]
    archived: list[str]


@functools.cache
def _names(file: Path, version: int) -> set[RunName]:
    return {record.name for record in read_records(file)}


def _reads_a_users_file(request: Request) -> bool:
    """A run's name says which file it read, but not what was in it."""
    files = filter(None, (request.instance, request.start, request.rule.get("scenarios")))
    return any(os.path.isfile(file) and not file.startswith("instances/") for file in files)


def sources(settings: Settings, study: Study) -> Sources:
    """Divide a study's runs between the jobs and the archive."""
    requests = study.requests(settings)
    runs = [(request, number) for request in requests for number in request.numbers]
    if not reuses(settings, study.name):
        return Sources(runs, [])
    algorithms = {request.algorithm for request in requests}
    files = row_files(Path("results", settings["preset"]))
    files = [file for file in files if algorithm_of(file) in algorithms]
    if settings.get("redraw"):
        return Sources([], list(map(str, files)))
    names = set().union(*(_names(file.absolute(), file.stat().st_mtime_ns) for file in files))
    there = [one.name(k) in names and not _reads_a_users_file(one) for one, k in runs]
    if study.same_machine and _has_a_new_timed_algorithm(runs, there):
        return Sources(runs, [])
    again = settings.get("recompute", ())
    computed = [
        run for run, has in zip(runs, there, strict=True) if not has or run[0].algorithm in again
    ]
    return Sources(computed, list(map(str, files)))


def _has_a_new_timed_algorithm(runs: list[Planned], archived: list[bool]) -> bool:
    known = {run[0].tags["algorithm"] for run, has in zip(runs, archived, strict=True) if has}
    return any(request.seconds and request.tags["algorithm"] not in known for request, _ in runs)


def require_own_settings(changes: Iterable[str], preset: str) -> None:
    """The archive is the record of a preset, and not of a variant of it."""
    if others := sorted(set(changes) - _NEUTRAL - {"redraw", "file"}):
        raise InputError(
            f"the archive holds the runs of config/{preset}.yaml, so set {others[0]} in that file"
        )


def require_archivable(settings: Settings, computed: Iterable[Planned]) -> None:
    """Refuse, before any run is made, to archive runs that nobody could replay."""
    if set(settings["studies"]) - set(settings.get("reuse", ())):
        raise InputError("adding to the archive needs reuse=all, which `make archive` sets")
    for request, _ in computed:
        if not request.replayable:
            who = request.tags["algorithm"]
            raise InputError(f"the runs of {who} cannot be replayed, so they cannot be archived")
    _require_a_commit(commit(), "Commit your edits to src first")


def _require_a_commit(name: str | None, remedy: str) -> None:
    if not name or name.endswith("-dirty"):
        raise InputError(f"an archived run must name the commit at which it replays. {remedy}")


def merge(settings: Settings, jobs: Mapping[str, Iterable[str]]) -> str:
    """Add the runs in the folders of each study's `jobs` to the archive, and say what was done.
    The rows that are there stay as they are, but for the algorithms under `recompute`."""
    preset, new = settings["preset"], dict[RunName, tuple[Record, Path]]()
    for study, folders in jobs.items():
        for folder in folders:
            for record in read_records(Path(folder, JOB_ROWS)):
                _require_a_commit(record.commit, f"Delete {folder}, which does not, and try again")
                if record.steps is None:
                    raise InputError(f"{record} ended with {record.status}; see {folder}")
                file = Place(preset, study).archive / archive_file(record)
                new.setdefault(record.name, (record, file))
    there = read_rows(row_files(Path("results", preset)))
    replaced = _replaced(settings, there, new)
    added = defaultdict(list)
    for name, (record, file) in new.items():
        if name in replaced or name not in there:
            added[file].append(record)
    for file in {there[name].file for name in replaced}:
        _drop(file, replaced)
    for file, records in added.items():
        write_file(file, "".join(_lines(file)) + rows_text(records))
    for study in jobs:
        _archive_prepared_tables(settings, load_study(study))
    return f"Added {sum(map(len, added.values())):,} rows, and removed {len(replaced):,}."


def _replaced(
    settings: Settings, there: Mapping[RunName, Row], new: Mapping[RunName, object]
) -> set[RunName]:
    """Return the rows of the algorithms to recompute that have a successor, or that lie in one of
    the chosen studies and are in no study's plan."""
    studies = (load_study(name) for name in STUDIES if name in settings)
    requests = (request for study in studies for request in study.requests(settings))
    planned = {request.name(number) for request in requests for number in request.numbers}
    return {
        name
        for name, (record, file) in there.items()
        if record.algorithm in settings.get("recompute", ())
        and (name in new or (name not in planned and file.parts[-3] in settings["studies"]))
    }


def _lines(file: Path) -> list[str]:
    text = file.read_text(encoding="utf-8-sig") if file.exists() else ""
    return [f"{line}\n" for line in text.split("\n") if line.strip()]


def _drop(file: Path, names: set[RunName]) -> None:
    pairs = zip(_lines(file), read_records(file), strict=True)
    if kept := "".join(line for line, record in pairs if record.name not in names):
        write_file(file, kept)
    else:
        file.unlink()


def _archive_prepared_tables(settings: Settings, study: Study) -> None:
    gathered = Place(results_name(settings), study.name).results
    for name in study.preparation.data if study.preparation else ():
        table = read_csv(str(gathered / f"{name}.csv")).drop(columns=ARCHIVED, errors="ignore")
        write_csv(str(Place(settings["preset"], study.name).archive / f"{name}.csv"), table)
