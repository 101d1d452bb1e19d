"""Turns settings into jobs, and says what each job, and all of them, will cost."""

import math
import os
from dataclasses import asdict, replace
from typing import Any, NamedTuple

from ttpkit.catalogue.names import find_name, find_random_name
from ttpkit.errors import require_number
from ttpkit.proof.limits import MEGABYTES
from ttpkit.runs.plan import Request, batches
from ttpkit.studies.base import Settings
from ttpkit.studies.registry import load_study
from ttpkit.studies.study import Study

_START_UP_SECONDS = 300
"""Allows for loading, checking, and compiling on a node with another kind of CPU."""
_MARGIN, _DAY = 1.25, 86_400


def size(instance: str) -> int:
    """Return the number of cities and items in a file, which need not be made yet."""
    name = find_name(os.path.basename(instance))
    if name:
        return name.n_cities + name.n_items
    if random := find_random_name(os.path.basename(instance).removesuffix(".ttp")):
        return random.n_cities * (1 + random.per_city)
    return os.path.getsize(instance) // 12 if os.path.isfile(instance) else 400_000


def memory_mb(command: str, instance: str) -> int:
    """Return the memory to ask a cluster for."""
    per_entry = 6e-3 if command == "front" else 2e-3
    return 100 * math.ceil(10 + per_entry * size(instance) / 100)


def _proof_mb(request: Request) -> int:
    asked = (
        request.parameters.get("megabytes", MEGABYTES)
        if request.entry and request.entry.proves
        else 0
    )
    return math.ceil(require_number("megabytes", asked))


def checking_seconds(instance: str, solutions: int) -> float:
    """Return the time that it takes to check what one run has found."""
    return solutions * (1e-4 + 2e-8 * size(instance))


def cuts(count: int, seconds_each: float) -> list[int]:
    """Return how much of some resumable work is done after each job, if none may ask for over a
    day. The last entry is the `count`."""
    each = max(1, int((_DAY - _START_UP_SECONDS) / _MARGIN / seconds_each))
    return [*range(each, count, each), count]


def minutes(seconds: float) -> int:
    """Return the time to ask a cluster for, given the time that the runs are planned to take."""
    return math.ceil((_MARGIN * seconds + _START_UP_SECONDS) / 60)


class Job(NamedTuple):
    """A batch of runs."""

    requests: list[Request]

    @property
    def seconds(self) -> float:
        """The planned time, including the check of each run's solutions."""
        checks = sum(c.runs * checking_seconds(c.instance, c.keep or 1) for c in self.requests)
        return checks + sum(request.cost for request in self.requests)

    @property
    def minutes(self) -> int:
        """The time limit. An estimate, unlike a deadline, may be well out on a slower machine."""
        return minutes(self.seconds + 3 * sum(c.cost for c in self.requests if not c.seconds))

    @property
    def memory_mb(self) -> int:
        """The memory limit."""
        return max(memory_mb(c.command, c.instance) + _proof_mb(c) for c in self.requests)

    @property
    def inputs(self) -> list[str]:
        """The files that the runs read."""
        return list(dict.fromkeys(path for request in self.requests for path in request.inputs))

    def fields(self) -> list[dict[str, Any]]:
        """The requests as JSON can carry them, without what is not set."""
        each = (asdict(request).items() for request in self.requests)
        return [{name: value for name, value in one if value is not None} for one in each]


def jobs(settings: Settings, study: Study) -> dict[str, Job]:
    """Return a study's batches by name."""
    named = batches(study.requests(settings), settings["job_seconds"])
    return {name: Job(requests) for name, requests in named.items()}


def batch_file(preset: str, study: str, job: str) -> str:
    """Return where a job leaves the lines of its runs."""
    return f"results/{preset}/{study}/work/{job}.json"


def _unseen(requests: list[Request], seen: dict[str, set[int]]) -> list[Request]:
    """Cut requests down to the number of their runs that are not yet in `seen`, and add those."""
    left = []
    for request in requests:
        setting = repr(replace(request, tags={}, first=0, runs=0, needs=[], estimate=0))
        known = seen.setdefault(setting, set())
        if new := set(request.numbers) - known:
            known |= new
            left.append(replace(request, runs=len(new)))
    return left


def cost_report(settings: Settings) -> str:
    """Return a small table of each study's runs and core-hours, tuning included. A run that
    several studies share is computed once, and so counts for the first of them."""
    rows = []
    seen: dict[str, set[int]] = {}
    for study in map(load_study, settings["studies"]):
        requests = _unseen(study.requests(settings), seen)
        seconds = Job(requests).seconds
        if study.preparation:
            seconds += study.preparation.seconds(settings)
        rows.append((study.name, sum(request.runs for request in requests), seconds / 3600))
    rows.append(("total", sum(row[1] for row in rows), sum(row[2] for row in rows)))
    lines = [f"{study:<12}{runs:>10,}{hours:>14,.2f}" for study, runs, hours in rows]
    return "\n".join([f"{settings['preset']:<12}{'runs':>10}{'core-hours':>14}", *lines])
