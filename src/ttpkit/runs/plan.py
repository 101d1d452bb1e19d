"""What a study asks to be run, and how that is split into jobs."""

import itertools
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ttpkit.api.registry import Algorithm, find
from ttpkit.catalogue.names import find_name, find_random_name

_MAX_CELLS = 60
"""A job's cells travel on its command line."""
IN_ORDER = "in-order.tour"
"""The tour that "pack" is given, in a file beside the instance, for those who replay a run."""


@dataclass(frozen=True)
class Cell:
    """Runs number `first` to `first + runs - 1` of one setting on one instance.

    `instance` is a file; "{run}" in it stands for the run's number. For "pack", the tour is the
    cities in file order. `rule` holds the options of `make_rule`. `tags` label the rows in the
    results and are no part of a run's identity. `needs` lists other files to be made first;
    `tuned` is one that holds further parameters, and `timed_by` one that holds the seconds for each
    instance. `keep` limits the solutions stored of a front. A `box`, of a nadir and an ideal point,
    asks for a front's hypervolume instead of its points, and `history` for how that of run 0 grew.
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
    tuned: str | None = None
    timed_by: str | None = None
    keep: int | None = None
    box: list[list[float]] | None = None
    history: bool = False
    first: int = 0
    needs: list[str] = field(default_factory=list)
    estimate: float = 0.0
    """The seconds that one run takes, if no time limit says so."""

    def source(self, index: int) -> str:
        """Return the instance file of one run."""
        return self.instance.replace("{run}", f"{index:02}")

    @property
    def entry(self) -> Algorithm | None:
        """The algorithm's entry in the registry; None for a user's function or program."""
        users = self.algorithm == "external" or ":" in self.algorithm
        return None if users else find(self.command, self.algorithm)

    @property
    def tour_program(self) -> str | None:
        """`linkern`, unless the algorithm is one of ours that makes its own tours."""
        return None if self.entry and "linkern" not in self.entry.options else self.linkern

    @property
    def cost(self) -> float:
        """The core-seconds that these runs take."""
        return self.runs * (self.seconds or self.estimate)

    @property
    def inputs(self) -> list[str]:
        """The files and folders that must exist before the runs."""
        instance = str(Path(self.instance).parent) if "{run}" in self.instance else self.instance
        return [instance, *self.needs, *filter(None, (self.tuned, self.timed_by))]


def instance_file(instance: str) -> str:
    """Return the workflow's file for an instance's name; a user's file stays as it is."""
    name = instance if find_random_name(instance) else find_name(instance)
    return f"instances/{name}.ttp" if name and not Path(instance).exists() else instance


def solver_module(cell: Cell) -> str | None:
    """Return the module under ttpkit that a cell runs; None for a user's algorithm."""
    return cell.entry.module if cell.entry else None


def batches(cells: Iterable[Cell], seconds: float) -> dict[str, list[Cell]]:
    """Split cells into named jobs of about `seconds` each. A job runs one module only, so
    that editing one solver leaves the jobs of the others alone."""
    jobs: dict[str, list[Cell]] = {}
    groups: dict[str, list[Cell]] = {}
    for cell in cells:
        module = solver_module(cell)
        label = module.removeprefix("solvers.") if module else str(cell.tags["algorithm"])
        groups.setdefault(re.sub(r"[^A-Za-z0-9]+", "_", label)[:40], []).append(cell)
    for label, group in groups.items():
        numbers, filled = itertools.count(), 0.0
        job: list[Cell] = []
        for part in (part for cell in group for part in _parts(cell, seconds)):
            if not job or filled + part.cost > seconds or len(job) == _MAX_CELLS:
                job, filled = jobs.setdefault(f"{label}-{next(numbers)}", []), 0.0
            job.append(part)
            filled += part.cost
    return jobs


def _parts(cell: Cell, seconds: float) -> list[Cell]:
    size = max(1, int(cell.runs * seconds / cell.cost)) if cell.cost > seconds else cell.runs
    return [
        replace(cell, first=cell.first + done, runs=min(size, cell.runs - done))
        for done in range(0, cell.runs, max(size, 1))
    ]
