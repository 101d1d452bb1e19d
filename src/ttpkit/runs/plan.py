"""What a study asks to be run, and how that is split into jobs."""

import itertools
import json
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ttpkit.api.registry import Algorithm, find
from ttpkit.catalogue.names import find_name, find_random_name

_MAX_REQUESTS = 120
"""A job's requests travel on its command line."""
Box = list[list[float]] | None
PROGRAM, FUNCTION = "external", "function"
"""The algorithm of a user's program, and of a function that is in memory and not in a file."""
IN_ORDER = "in-order.tour"
"""The tour that "pack" is given, in a file beside the instance, for those who replay a run."""


def registry_entry(command: str, algorithm: str) -> Algorithm | None:
    """Return an algorithm's entry in the registry; None for a user's function or program."""
    return (
        None if algorithm in (PROGRAM, FUNCTION) or ":" in algorithm else find(command, algorithm)
    )


def _read_json(path: str) -> Any:
    return json.loads(Path(path).read_text())


@dataclass(frozen=True)
class Request:
    """Runs number `first` to `first + runs - 1` of one setting on one instance.

    `instance` is a file, in which "{run}" stands for the run's number, or a benchmark name, which
    needs no file. For "pack", the tour is the
    cities in file order. `rule` holds the options of `make_rule`. `tags` label the lines of
    runs.csv and are no part of a run's identity. `needs` lists other files to be made first;
    `tuned` is one that holds further parameters, and `timed_by` one that holds the seconds for each
    instance. `keep` limits the solutions stored of a front. A `box`, of a nadir and an ideal point,
    asks for a front's hypervolume instead of its points, and `history` for how that of run 0 grew.
    `start` is a file with the solution to start from.

    In a `series`, run k has one seed for every algorithm; otherwise each setting has its own. The
    `chosen_clock`, "cpu" or "wall", overrules the usual one. `code` is the hash of a `FUNCTION`.
    """

    command: str
    algorithm: str
    instance: str
    runs: int
    tags: dict[str, Any]
    seconds: float | None = None
    iterations: int | None = None
    parameters: dict[str, Any] = field(default_factory=dict)
    rule: dict[str, Any] = field(default_factory=dict)
    linkern: str | None = None
    start: str | None = None
    evaluations: int | None = None
    series: int | None = None
    chosen_clock: str | None = None
    code: str | None = None
    tuned: str | None = None
    timed_by: str | None = None
    keep: int | None = None
    box: Box = None
    history: bool = False
    first: int = 0
    needs: list[str] = field(default_factory=list)
    estimate: float = 0.0
    """The seconds that one run takes, if no time limit says so."""

    def source(self, index: int) -> str:
        """Return the instance file of one run."""
        return self.instance.replace("{run}", f"{index:02}")

    @property
    def numbers(self) -> range:
        """The numbers of its runs."""
        return range(self.first, self.first + self.runs)

    def wishes(self, number: int) -> tuple[Box, bool]:
        """Return the `box` and the `history` that are asked of one run."""
        return self.box, self.history and number == 0

    def settled(self, read: Callable[[str], Any] = _read_json) -> "Request":
        """Fill in the parameters and seconds that earlier steps have left in files."""
        parameters = {**read(self.tuned), **self.parameters} if self.tuned else self.parameters
        seconds = read(self.timed_by)[self.instance] if self.timed_by else self.seconds
        return replace(self, parameters=parameters, seconds=seconds, tuned=None, timed_by=None)

    @property
    def entry(self) -> Algorithm | None:
        """The algorithm's entry in the registry; None for a user's function or program."""
        return registry_entry(self.command, self.algorithm)

    @property
    def tour_program(self) -> str | None:
        """`linkern`, unless the algorithm is one of ours that makes its own tours."""
        return None if self.entry and "linkern" not in self.entry.options else self.linkern

    @property
    def replayable(self) -> bool:
        """Whether steps replay its runs. Users' algorithms and linkern may read the clock."""
        return self.entry is not None and not self.tour_program

    @property
    def cost(self) -> float:
        """The core-seconds that these runs take."""
        return self.runs * (self.seconds or self.estimate)

    @property
    def inputs(self) -> list[str]:
        """The files and folders that must exist before the runs."""
        instance = str(Path(self.instance).parent) if "{run}" in self.instance else self.instance
        files = (
            None if is_bare_name(instance) else instance,
            self.start,
            self.tuned,
            self.timed_by,
        )
        return [*filter(None, files), *self.needs]


def is_bare_name(instance: str) -> bool:
    """Say whether a request's instance is a benchmark name, and not a file."""
    return str(find_name(instance)) == instance and not Path(instance).exists()


def instance_file(instance: str) -> str:
    """Return the workflow's file for an instance's name; a user's file stays as it is."""
    name = instance if find_random_name(instance) else find_name(instance)
    return f"instances/{name}.ttp" if name and not Path(instance).exists() else instance


def instance_name(file: str) -> str:
    """Return the name of the instance that one of the workflow's files is, or was made from. A
    user's file stays as it is.

    >>> instance_name("instances/fixed-tour/quick/eil51_n50_uncorr_01/07.ttp")
    'eil51_n50_uncorr_01'
    """
    top, *parts = file.removesuffix(".ttp").split("/")
    names = (part for part in parts if find_name(part) or find_random_name(part))
    return next(names, file) if top == "instances" else file


def solver_module(request: Request) -> str | None:
    """Return the module under ttpkit that a request runs; None for a user's algorithm."""
    return request.entry.module if request.entry else None


def batches(requests: Iterable[Request], seconds: float) -> dict[str, list[Request]]:
    """Split requests into named jobs of about `seconds` each. A job runs one module only, so
    that editing one solver leaves the jobs of the others alone."""
    jobs: dict[str, list[Request]] = {}
    groups: dict[str, list[Request]] = {}
    for request in requests:
        module = solver_module(request)
        label = module.removeprefix("solvers.") if module else str(request.tags["algorithm"])
        groups.setdefault(re.sub(r"[^A-Za-z0-9]+", "_", label)[:40], []).append(request)
    for label, group in groups.items():
        numbers, filled = itertools.count(), 0.0
        job: list[Request] = []
        for part in (part for request in group for part in _parts(request, seconds)):
            if not job or filled + part.cost > seconds or len(job) == _MAX_REQUESTS:
                job, filled = jobs.setdefault(f"{label}-{next(numbers)}", []), 0.0
            job.append(part)
            filled += part.cost
    return jobs


def _parts(request: Request, seconds: float) -> list[Request]:
    size = (
        max(1, int(request.runs * seconds / request.cost))
        if request.cost > seconds
        else request.runs
    )
    return [
        replace(request, first=request.first + done, runs=min(size, request.runs - done))
        for done in range(0, request.runs, max(size, 1))
    ]
