"""What a run is given to solve."""

import functools
import hashlib
from typing import Any, NamedTuple

import numpy as np

from ttpkit.catalogue.rules import make_rule
from ttpkit.formats.solution import read_solution, solution_text
from ttpkit.formats.ttp import read_instance
from ttpkit.model.capacity import Rule, terms
from ttpkit.model.instance import Instance, fingerprint
from ttpkit.model.solution import Solution
from ttpkit.sources import digest


class Inputs(NamedTuple):
    """An instance, its rule if it has one, and any solution to start from."""

    instance: Instance
    rule: Rule = None
    start: Solution | None = None

    @property
    def hashes(self) -> tuple[str, str | None, str | None]:
        """A hash of each of the three that there is."""
        rule = None
        if self.rule is not None:
            parts = (np.asarray(part).tobytes() for part in terms(self.instance, self.rule))
            rule = hashlib.sha256(b"".join(parts)).hexdigest()[:16]
        start = None if self.start is None else digest(solution_text(self.start))
        return fingerprint(self.instance), rule, start


_instance = functools.lru_cache(maxsize=1)(read_instance)


def read_inputs(source: str, rule: dict[str, Any], start: str | None) -> Inputs:
    """Read the files that a request names."""
    instance = _instance(source)
    return Inputs(
        instance, make_rule(instance, **rule), read_solution(start, instance) if start else None
    )
