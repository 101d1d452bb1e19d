"""A preset's archive: which runs the workflow takes from it, and how runs are added to it."""

import os
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from ttpkit.analysis.tables import read_csv, write_csv
from ttpkit.errors import InputError
from ttpkit.files import write_file
from ttpkit.pipeline.gather import Rows, lines_of
from ttpkit.pipeline.jobs import Planned
from ttpkit.runs.plan import Request, RunName
from ttpkit.runs.provenance import commit
from ttpkit.runs.record import Record
from ttpkit.runs.rows import (
    JOB_ROWS,
    algorithm_of,
    archive_file,
    read_records,
    read_rows,
    row_files,
    rows_text,
)
from ttpkit.studies.base import ARCHIVED, Place, Settings, reuses
from ttpkit.studies.study import STUDIES, Study, study_named


class Sources(NamedTuple):
    """Where a study's runs come from: those that are to be `computed`, and the `archived` files
    that have the others."""

    computed: list[Planned]
    archived: list[str]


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
    rows, again = read_rows(files), settings.get("recompute", ())
    if settings.get("redraw"):
        lines_of(requests, rows)  # Refuse now, before Snakemake has deleted the committed files.
        return Sources([], list(map(str, files)))
    computed = [
        (request, number)
        for request, number in runs
        if request.name(number) not in rows
        or request.algorithm in again
        or _reads_a_users_file(request)
    ]
    timed_here = any(request.seconds for request, _ in computed)
    if study.same_machine and timed_here and not settings.get("archiving"):
        return Sources(runs, [])
    return Sources(computed, list(map(str, files)))


def require_archivable(runs: Iterable[Planned], jobs: Iterable[str]) -> None:
    """Refuse runs that nobody could replay: planned ones, or those that some `jobs` have made."""
    for request, _ in runs:
        if not request.replayable:
            who = request.tags["algorithm"]
            raise InputError(f"the runs of {who} cannot be replayed, so they cannot be archived")
    cause = "an archived run must name the commit at which it replays"
    if not _is_clean(commit()):
        raise InputError(f"{cause}. Commit your edits to src first")
    made = (path for job in jobs if (path := Path(job, JOB_ROWS)).exists())
    dirty = [str(p.parent) for p in made if not all(_is_clean(r.commit) for r in read_records(p))]
    if dirty:
        raise InputError(f"{cause}. These do not, so delete them: {' '.join(dirty)}")


def _is_clean(name: str | None) -> bool:
    return bool(name) and not str(name).endswith("-dirty")


def merge(settings: Settings, results: str, jobs: Mapping[str, list[str]]) -> str:
    """Add the runs in the folders of each study's `jobs` to the archive, and say what was done.
    Its prepared tables are in the folder `results`. The rows that are there stay as they are, but
    for the algorithms under `recompute`."""
    preset, new = settings["preset"], dict[RunName, tuple[Record, Path]]()
    require_archivable([], [folder for folders in jobs.values() for folder in folders])
    for study, folders in jobs.items():
        for folder in folders:
            for record in read_records(Path(folder, JOB_ROWS)):
                if record.steps is None:
                    raise InputError(f"{record} ended with {record.status}; see {folder}")
                file = Place(preset, study).archive / archive_file(record)
                new.setdefault(record.name, (record, file))
    for study in jobs:
        preparation = study_named(study).preparation
        for data in preparation.data if preparation else ():
            made = read_csv(f"{results}/{study}/{data}.csv").drop(columns=ARCHIVED, errors="ignore")
            write_csv(str(Place(preset, study).archive / f"{data}.csv"), made)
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
    return (
        f"Added {sum(map(len, added.values())):,} rows. Removed {len(replaced & new.keys()):,} "
        f"that they replace, and {len(replaced - new.keys()):,} that are no longer planned."
    )


def _replaced(settings: Settings, there: Rows, new: Container[RunName]) -> set[RunName]:
    """Return the rows of the algorithms to recompute that have a successor, or that lie in one of
    the chosen studies and are in no study's plan."""
    studies = (study_named(name) for name in STUDIES if name in settings)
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
