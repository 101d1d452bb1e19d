"""What the workflow looks at before it starts a job: which runs it would have to compute again, and
which batches are no longer those of the committed rows."""

import sys
from collections import defaultdict
from pathlib import Path

from ttpkit.pipeline.listing import itemised
from ttpkit.pipeline.schedule import Job, batch_file
from ttpkit.runs.line import read_lines
from ttpkit.runs.plan import Request
from ttpkit.runs.record import Record
from ttpkit.studies.base import Settings
from ttpkit.verify.kept import RESULTS, Code, Kept, committed, label, stored

_ALWAYS_KNOWN = ("rule", "start", "evaluations", "series", "chosen_clock")


def look_ahead(settings: Settings, jobs: dict[str, dict[str, Job]]) -> None:
    """Look at the runs that are kept, given each study's jobs by name."""
    preset, rows = settings["preset"], []
    if settings.get("committed_rows"):
        files = (Path(batch_file(preset, study, job)) for study in jobs for job in jobs[study])
        batches = [path for path in files if path.exists()]  # First, as a job writes this last.
        _forget_stale_batches(batches, rows := committed(RESULTS / preset))
    planned = (job for study in settings["studies"] for job in jobs[study].values())
    if notice := _outdated_notice(
        [one for job in planned for one in job.requests], rows + stored()
    ):
        print(notice, file=sys.stderr)


def _asks_for(request: Request, run: Record) -> bool:
    """What earlier steps will settle is not known yet, and so matches anything. For parameters
    that are to be tuned, that takes in the runs of the tuning."""
    limit = (run.seconds, run.iterations) == (request.seconds, request.iterations)
    settings = run.parameters == request.parameters and (limit or bool(request.timed_by))
    same = all(getattr(run, name) == getattr(request, name) for name in _ALWAYS_KNOWN)
    return same and (bool(request.tuned) or (settings and run.run in request.numbers))


def _outdated_notice(requests: list[Request], kept: list[Kept]) -> str:
    """Say which algorithms have planned runs that only older code has made, and what computing
    those again would cost; empty if none has."""
    planned = defaultdict(list)
    for request in requests:
        planned[request.command, request.algorithm, request.instance].append(request)
    current = {one.record.name for one in kept if one.current}
    seconds: dict[Code, dict[str, float]] = defaultdict(dict)
    for run in (one.record for one in kept if one.record.name not in current):
        if any(_asks_for(one, run) for one in planned[run.command, run.algorithm, run.instance]):
            seconds[run.command, run.algorithm, ""][run.name] = run.took or 0.0
    if not seconds:
        return ""
    hours = {code: sum(own.values()) / 3600 for code, own in seconds.items()}
    lines = [
        f"{label(code)}: {len(seconds[code]):,} runs, {_hours(hours[code])}"
        for code in sorted(hours, key=lambda code: -hours[code])
    ]
    return (
        "ttpkit: these algorithms are outdated, as their code has changed since their runs were "
        f"made:\n{itemised(lines, len(lines))}\nComputing those runs again costs "
        f"{_hours(sum(hours.values()))}. If the change should alter no result, `make adopt` may "
        "save them: it replays a sample, and keeps the runs if that comes out the same."
    )


def _hours(hours: float) -> str:
    return f"{hours:,.2f} core-hours" if hours >= 0.01 else "under 0.01 core-hours"


def _forget_stale_batches(batches: list[Path], rows: list[Kept]) -> None:
    """Delete each batch's file that has a run whose committed row has been deleted or replaced.
    Snakemake then runs its job again, which costs only the runs that are nowhere to be found."""
    there = {(one.record.key, one.record.steps, one.record.took) for one in rows}
    for path in batches:
        try:
            runs = [run for _, run in read_lines(str(path)) if run.steps is not None]
            stale = any((run.key, run.steps, run.took) not in there for run in runs)
        except (ValueError, LookupError, TypeError):  # It is damaged, or of an earlier release.
            stale = True
        if stale:
            path.unlink(missing_ok=True)
