"""Cuts runs into jobs, says what each job needs, and carries one out."""

import contextlib
import functools
import json
import math
import os
import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from ttpkit.catalogue.names import find_name, find_random_name
from ttpkit.control.status import OK
from ttpkit.errors import require_number
from ttpkit.experiments.workers import make_apart
from ttpkit.files import write_file
from ttpkit.pipeline.changes import TOKEN, write_reads
from ttpkit.proof.layers import MEGABYTES
from ttpkit.runs.making import Run, make_run
from ttpkit.runs.plan import Request
from ttpkit.runs.provenance import request_hash
from ttpkit.runs.reads import read_token
from ttpkit.runs.rows import JOB_ROWS, rows_text
from ttpkit.sources import code_hash, digest

Planned = tuple[Request, int]
"""A request, and the number of one of its runs."""
_START_UP_SECONDS = 300
"""Allows for loading, checking, and compiling on a node with another kind of CPU."""
_MARGIN, _DAY = 1.25, 86_400
_SHAPING = ("ttpkit.runs.identity", "ttpkit.runs.making")
"""What gives a run its instance, its rule and its seed, and measures it."""
_JOB_LIST = "jobs.json"
_digest = functools.cache(digest)


@functools.cache
def size(instance: str) -> int:
    """Return the number of cities and items in a file, which need not be made yet."""
    if name := find_name(os.path.basename(instance)):
        return name.n_cities + name.n_items
    if random := find_random_name(os.path.basename(instance).removesuffix(".ttp")):
        return random.n_cities * (1 + random.per_city)
    return os.path.getsize(instance) // 12 if os.path.isfile(instance) else 400_000


def memory_mb(command: str, instance: str) -> int:
    """Return the memory to ask a cluster for."""
    per_entry = 6e-3 if command == "front" else 2e-3
    return 100 * math.ceil(10 + per_entry * size(instance) / 100)


def _memory_of(request: Request) -> int:
    usual = memory_mb(request.command, request.instance)
    if request.entry is None:  # It runs in a second process.
        return 2 * usual
    tables = request.parameters.get("megabytes", MEGABYTES) if request.entry.proves else 0
    return usual + math.ceil(require_number("megabytes", tables))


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


def code_label(request: Request) -> str:
    """Name the code that a request runs: one of our modules, or a user's algorithm."""
    if request.entry:
        return request.entry.module.removeprefix("solvers.").replace(".", "_")
    return re.sub(r"[^A-Za-z0-9]+", "_", str(request.tags["algorithm"]))[:40]


@dataclass(frozen=True)
class Job:
    """Some runs of one module, and the `studies` that ask for any of them."""

    runs: list[Planned]
    studies: frozenset[str] = frozenset()

    @functools.cached_property
    def requests(self) -> list[Request]:
        """Those that have a run here."""
        return list({id(request): request for request, _ in self.runs}.values())

    @property
    def seconds(self) -> float:
        """The planned time, including the check of each run's solutions."""
        return sum(r.cost + checking_seconds(r.instance, r.keep or 1) for r, _ in self.runs)

    @property
    def minutes(self) -> int:
        """The time limit. An estimate, unlike a deadline, may be well out on a slower machine."""
        return minutes(self.seconds + 3 * sum(r.cost for r, _ in self.runs if not r.seconds))

    @property
    def memory_mb(self) -> int:
        """The memory limit."""
        return max(map(_memory_of, self.requests))

    @property
    def inputs(self) -> list[str]:
        """The files that the runs read."""
        return list(dict.fromkeys(path for request in self.requests for path in request.inputs))

    @functools.cached_property
    def code(self) -> str:
        """A hash of all the code that shapes the runs and their records."""
        shared = code_hash(*_SHAPING, without=("ttpkit.runs", "ttpkit.api"))
        return digest(" ".join([*sorted(set(map(request_hash, self.requests))), shared]))

    def is_watched(self, home: str | None) -> bool:
        """Say whether `changes.py` follows it: it runs a user's algorithm or experiment."""
        return bool(home) or not all(request.entry for request in self.requests)

    def __str__(self) -> str:
        names = dict.fromkeys(str(request.tags["algorithm"]) for request in self.requests)
        named = ", ".join(names) if len(names) <= 3 else f"{len(names)} settings"
        count, seconds = len(self.runs), sum(request.cost for request, _ in self.runs)
        return f"{count:,} run{'s' * (count > 1)} of {named} (about {math.ceil(seconds):,} s)"


def _run_id(request: Request, number: int) -> str:
    return f"{_digest(request.setting)}-{number}{'h' * request.has_history(number)}"


def cut_into_jobs(
    planned: Mapping[str, Iterable[Planned]], seconds: float, earlier: Mapping[str, list[str]]
) -> dict[str, Job]:
    """Cut each study's runs into jobs of about so many `seconds`, and name each job by its runs.

    A run that several studies ask for is in one job. A job runs one module only, so that editing a
    solver leaves the jobs of the others alone. The `earlier` jobs whose runs are all still planned
    stay as they are, so that further runs make further jobs.
    """
    runs: dict[str, Planned] = {}
    studies: dict[str, list[str]] = defaultdict(list)
    for study, own in planned.items():
        for run in own:
            runs.setdefault(name := _run_id(*run), run)
            studies[name].append(study)
    members, left = {}, dict(runs)
    for job, names in earlier.items():
        if all(name in left for name in names):
            members[job] = names
            for name in names:
                del left[name]
    groups = defaultdict(list)
    for name, (request, _) in sorted(left.items(), key=lambda item: item[1][1]):
        groups[code_label(request), *dict.fromkeys(studies[name])].append(name)
    for (label, study, *_), group in groups.items():
        for names in _filled(group, [runs[name][0].cost for name in group], seconds):
            members[f"{study}/{label}-{digest(' '.join(names))[:8]}"] = names
    return {
        job: Job([runs[n] for n in names], frozenset(one for n in names for one in studies[n]))
        for job, names in members.items()
    }


def _filled(names: list[str], costs: list[float], seconds: float) -> list[list[str]]:
    batches: list[list[str]] = []
    filled = math.inf
    for name, cost in zip(names, costs, strict=True):
        if filled + cost > seconds:
            batches.append([])
            filled = 0.0
        batches[-1].append(name)
        filled += cost
    return batches


def listed_jobs(folder: str, only_begun: bool = True) -> dict[str, list[str]]:
    """Return the runs of each job that the workflow has been started with in a folder of runs."""
    path = Path(folder, _JOB_LIST)
    listed = json.loads(path.read_text()) if path.exists() else {}
    begun = {job: runs for job, runs in listed.items() if Path(folder, job).exists()}
    return begun if only_begun else listed


def list_jobs(folder: str, jobs: Mapping[str, Job]) -> None:
    """Note how the runs were cut, for a cluster's nodes and for the next start."""
    listed = {name: [_run_id(*run) for run in job.runs] for name, job in jobs.items()}
    others = {name: runs for name, runs in listed_jobs(folder).items() if name not in listed}
    write_file(Path(folder, _JOB_LIST), json.dumps(listed | others))


def make_runs(job: Job, folder: str, home: str | None = None) -> None:
    """Make a job's runs, and write their solutions and their rows into a folder. A user's algorithm
    runs in a process of its own, as under `compare`, and in the folder `home` if there is one."""
    records, store = [], Path(folder).absolute()
    for request, number in job.runs:
        source = os.path.abspath(request.instance) if home else request.instance
        placed = replace(request.settled(), instance=source)
        with contextlib.chdir(home or os.curdir):
            if request.entry:
                record = make_run(Run.of(placed, number), store)
            else:
                record = make_apart(placed, number, store, read_token(store.parents[1] / TOKEN))
        records.append(replace(record, instance=request.instance))
        if record.status != OK:
            ending = ": ".join(filter(None, (record.status, record.error)))
            who = request.tags["algorithm"]
            print(f"Run {number} of {who} on {record.source}: {ending}", file=sys.stderr)
    write_file(store / JOB_ROWS, rows_text(records))
    if job.is_watched(home):
        write_reads(store, records)
