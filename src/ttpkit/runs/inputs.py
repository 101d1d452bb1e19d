"""What a run is given to solve."""

import functools
import hashlib
import os
from typing import Any, NamedTuple

import numpy as np

from ttpkit.catalogue.rebuild import load_instance
from ttpkit.catalogue.rules import make_rule
from ttpkit.formats.solution import read_solution, solution_text
from ttpkit.model.capacity import Rule, terms
from ttpkit.model.instance import Instance, fingerprint
from ttpkit.model.solution import Solution
from ttpkit.sources import digest


class Inputs(NamedTuple):
    """An instance, its rule if it has one, any solution to start from, and the pickled
    algorithm if it is a function in memory."""

    instance: Instance
    rule: Rule = None
    start: Solution | None = None
    function: bytes | None = None

    @property
    def hashes(self) -> tuple[str, str | None, str | None]:
        """A hash of each of the three that there is."""
        rule = None
        if self.rule is not None:
            parts = (np.asarray(part).tobytes() for part in terms(self.instance, self.rule))
            rule = hashlib.sha256(b"".join(parts)).hexdigest()[:16]
        start = None if self.start is None else digest(solution_text(self.start))
        return fingerprint(self.instance), rule, start


@functools.lru_cache(maxsize=1)
def _read(source: str, version: tuple[int, ...] | None) -> Instance:
    return load_instance(source)


def _instance(source: str) -> Instance:
    """Runs come in the order of their instances, so the last is kept until its file changes."""
    if not os.path.exists(source):
        return _read(source, None)
    status = os.stat(source)
    return _read(source, (status.st_dev, status.st_ino, status.st_mtime_ns, status.st_size))


def read_inputs(source: str, rule: dict[str, Any], start: str | None) -> Inputs:
    """Read the files that a request names. Its instance may also go by its name."""
    instance = _instance(source)
    return Inputs(
        instance, make_rule(instance, **rule), read_solution(start, instance) if start else None
    )
