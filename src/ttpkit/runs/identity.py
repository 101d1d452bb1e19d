"""What makes a run the run that it is: its inputs, and the seed and key that follow."""

import functools
import hashlib
import json
import os
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.catalogue.names import find_name
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.catalogue.rules import make_rule
from ttpkit.formats.solution import read_solution, solution_text
from ttpkit.model.capacity import Rule, terms
from ttpkit.model.instance import Instance, fingerprint
from ttpkit.model.solution import Solution
from ttpkit.runs.plan import Request, Setting, instance_name, is_bare_name
from ttpkit.runs.provenance import request_hash
from ttpkit.sources import digest

_SEEDED = ("command", "algorithm", "instance_hash", "rule_hash", "parameters", "run", "start_hash")
_LIMITS = ("seconds", "iterations", "evaluations", "chosen_clock")
_KEYED = (*_SEEDED, *_LIMITS, "seed", "keep", "linkern", "code_hash")
OPTIONAL = ("start", "start_hash", "evaluations", "series", "chosen_clock")
"""Most runs have none of these. They are then left out, so that older runs keep their keys."""
REQUIRED = (
    *("command", "algorithm", "instance", "rule", "parameters", "run", "seconds", "iterations"),
    *("keep", "linkern", "instance_hash", "rule_hash", "code_hash"),
)


class Inputs(NamedTuple):
    """An instance, its rule if it has one, any solution to start from, and the pickled
    algorithm if it is a function in memory."""

    instance: Instance
    rule: Rule = None
    start: Solution | None = None
    function: bytes | None = None

    @property
    def tour(self) -> Ints:
        """The tour that a packer is given."""
        return self.start.tour if self.start else np.arange(self.instance.n_cities)

    @property
    def hashes(self) -> tuple[str, str | None, str | None]:
        """A hash of each of the three that there is."""
        rule = None
        if self.rule is not None:
            parts = (np.asarray(part).tobytes() for part in terms(self.instance, self.rule))
            rule = digest(b"".join(parts))
        start = None if self.start is None else digest(solution_text(self.start))
        return fingerprint(self.instance), rule, start


@functools.lru_cache(maxsize=1)
def _instance(source: str, version: object) -> Instance:
    """Runs come in the order of their instances, so the last is kept until its file changes."""
    return load_instance(source)


def read_inputs(source: str, rule: dict[str, Any], start: str | None) -> Inputs:
    """Read the files that a request names. Its instance may also go by its name."""
    file = os.stat(source) if os.path.exists(source) else None
    version = file and (file.st_dev, file.st_ino, file.st_mtime_ns, file.st_size)
    instance = _instance(source, version)
    solution = read_solution(start, instance) if start else None
    return Inputs(instance, make_rule(instance, **rule), solution)


@dataclass(frozen=True, kw_only=True)
class Identity(Setting):
    """One run of a `Request`, with hashes of what it solves and of the code that solves it.
    `instance`, `rule` and `start` say where to find what their hashes stand for."""

    run: int
    instance_hash: str
    rule_hash: str | None
    start_hash: str | None = None
    code_hash: str

    @classmethod
    def of(cls, request: Request, run: int, inputs: Inputs) -> "Identity":
        """Identify one run of a settled request, under today's code."""
        given = {one.name: getattr(request, one.name) for one in fields(Setting)}
        given |= zip(("instance_hash", "rule_hash", "start_hash"), inputs.hashes, strict=True)
        given["seconds"] = request.seconds and float(request.seconds)
        given["linkern"] = request.tour_program
        return cls(**given, run=run, code_hash=request_hash(request))

    def _fields(self, names: tuple[str, ...]) -> dict[str, Any]:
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
    def on_cpu_time(self) -> bool:
        """Whether it is charged its CPU time, and not the time on the wall."""
        return self.chosen_clock != "wall"

    @property
    def source(self) -> str:
        """The instance's file."""
        return self.files_of(self.run)[0]

    @property
    def base(self) -> str:
        """The TSPLIB base of a benchmark instance; any other instance stands for itself."""
        name = instance_name(self.instance)
        benchmark = (name != self.instance or is_bare_name(name)) and find_name(name)
        return benchmark.base if benchmark else name

    @property
    def details(self) -> dict[str, Any]:
        """The identity as stored runs and committed rows give it."""
        return self._fields(REQUIRED + OPTIONAL) | {"seed": self.seed, "key": self.key}

    def __str__(self) -> str:
        return f"run {self.run} of {self.algorithm} on {instance_name(self.instance)}"
