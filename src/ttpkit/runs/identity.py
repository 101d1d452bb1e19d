"""What makes a run the run that it is, and the seed and key that follow from that."""

import functools
import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Any

from ttpkit.api.registry import Algorithm
from ttpkit.catalogue.names import find_name
from ttpkit.runs.inputs import Inputs
from ttpkit.runs.plan import Request, instance_name, is_bare_name, registry_entry
from ttpkit.runs.provenance import request_hash

_SEEDED = ("command", "algorithm", "instance_hash", "rule_hash", "parameters", "run", "start_hash")
_KEYED = (
    *_SEEDED,
    "seed",
    "seconds",
    "iterations",
    "keep",
    "linkern",
    "code_hash",
    "evaluations",
    "chosen_clock",
)
OPTIONAL = ("start", "start_hash", "evaluations", "series", "chosen_clock")
"""Most runs have none of these. They are then left out, so that older runs keep their keys."""


@dataclass(frozen=True, kw_only=True)
class Identity:
    """One run of a `Request`, with hashes of what it solves and of the code that solves it.
    `instance`, `rule` and `start` say where to find what their hashes stand for."""

    command: str
    algorithm: str
    instance: str
    rule: dict[str, Any]
    parameters: dict[str, Any]
    run: int
    seconds: float | None
    iterations: int | None
    keep: int | None
    linkern: str | None
    instance_hash: str
    rule_hash: str | None
    code_hash: str
    start: str | None = None
    start_hash: str | None = None
    evaluations: int | None = None
    series: int | None = None
    chosen_clock: str | None = None

    def _fields(self, names: Iterable[str]) -> dict[str, Any]:
        values = {name: getattr(self, name) for name in names}
        return {name: v for name, v in values.items() if v is not None or name not in OPTIONAL}

    def _digest(self, names: tuple[str, ...]) -> str:
        text = json.dumps(self._fields(names), sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()

    @functools.cached_property
    def seed(self) -> int:
        """It follows from what is run, not from how long or with which code, so that a longer run
        or an edited solver meets the same random numbers."""
        return int(self._digest(_SEEDED if self.series is None else ("series", "run"))[:7], 16)

    @functools.cached_property
    def key(self) -> str:
        """What the run is stored under."""
        return self._digest(_KEYED)[:24]

    @property
    def entry(self) -> Algorithm | None:
        """The algorithm's entry in the registry; None for a user's function or program."""
        return registry_entry(self.command, self.algorithm)

    @property
    def on_cpu_time(self) -> bool:
        """Whether it is charged its CPU time, and not the time on the wall."""
        return self.chosen_clock != "wall"

    @property
    def places(self) -> dict[str, Any]:
        """Where its inputs are. A copy of a file gives the same key, and so shares its runs."""
        return {"instance": self.instance, "rule": self.rule, "start": self.start}

    @property
    def source(self) -> str:
        """The instance's file."""
        return self.instance.replace("{run}", f"{self.run:02}")

    @property
    def base(self) -> str:
        """The TSPLIB base of a benchmark instance; any other instance stands for itself."""
        return _base(self.instance)

    @property
    def details(self) -> dict[str, Any]:
        """The identity as stored runs and committed rows give it."""
        own = self._fields(field.name for field in fields(Identity))
        return own | {"seed": self.seed, "key": self.key}

    def __str__(self) -> str:
        return f"run {self.run} of {self.algorithm} on {instance_name(self.instance)}"


@functools.cache
def _base(file: str) -> str:
    name = instance_name(file)
    benchmark = (name != file or is_bare_name(file)) and find_name(name)
    return benchmark.base if benchmark else name


def identify(request: Request, run: int, inputs: Inputs) -> Identity:
    """Return the identity of one run of a settled request, under today's code."""
    instance_hash, rule_hash, start_hash = inputs.hashes
    return Identity(
        command=request.command,
        algorithm=request.algorithm,
        instance=request.instance,
        rule=request.rule,
        parameters=request.parameters,
        run=run,
        seconds=request.seconds and float(request.seconds),
        iterations=request.iterations,
        keep=request.keep,
        linkern=request.tour_program,
        start=request.start,
        start_hash=start_hash,
        evaluations=request.evaluations,
        series=request.series,
        chosen_clock=request.chosen_clock,
        instance_hash=instance_hash,
        rule_hash=rule_hash,
        code_hash=request_hash(request),
    )
