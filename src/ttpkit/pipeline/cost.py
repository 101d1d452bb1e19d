"""What a preset will cost."""

from collections.abc import Mapping

from ttpkit.pipeline.jobs import Job, Planned
from ttpkit.runs.plan import RunName
from ttpkit.studies.base import Settings
from ttpkit.studies.study import study_named


def cost_report(settings: Settings, computed: Mapping[str, list[Planned]]) -> str:
    """Return a small table of the runs that each study has to compute, and of their core-hours,
    tuning included. A run that several studies share counts for the first of them."""
    rows, seen = [], set[RunName]()
    for study in map(study_named, settings["studies"]):
        runs = {one.name(k): (one, k) for one, k in computed[study.name]}
        job = Job([run for name, run in runs.items() if name not in seen])
        seen |= runs.keys()
        seconds = job.seconds + (study.preparation.seconds(settings) if study.preparation else 0)
        rows.append((study.name, len(job.runs), seconds / 3600))
    rows.append(("total", sum(row[1] for row in rows), sum(row[2] for row in rows)))
    lines = [f"{study:<12}{runs:>10,}{hours:>14,.2f}" for study, runs, hours in rows]
    return "\n".join([f"{settings['preset']:<12}{'runs':>10}{'core-hours':>14}", *lines])
