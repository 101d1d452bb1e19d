"""The record of a run: all that is kept of it besides its solutions.

A stored run, a row and a line of runs.csv are each a way to write this one record.
docs/formats.md describes the first two.
"""

import math
import os
import typing
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ttpkit.arrays import Floats
from ttpkit.catalogue.names import find_name
from ttpkit.control.status import NOTHING_FOUND, OUT_OF_MEMORY
from ttpkit.errors import InputError
from ttpkit.model.solution import with_objective
from ttpkit.runs.identity import OPTIONAL, REQUIRED, Identity
from ttpkit.runs.plan import IN_ORDER, PROGRAM, Box, RunName
from ttpkit.search.calls import command_line

FORMAT = 1
"""Of a row."""
_MEASURES = ("objective", "length", "solutions", "hypervolume")
_ALWAYS = ("status", "steps", "took", "clock", "cpu", "versions")
_SOMETIMES = ("commit", "optimal", "upper_bound", "error", "wall", "offers", "logged", "reads")
_ADDED_LATER = (
    *("rule", "hypervolume", "benchmark", "record", "thorough", "version", "archived"),
    *("best_known", "gap", "new_best"),
)
"""Columns that a user's own measures must leave free too."""


class KeptFront(NamedTuple):
    """A front's points. With a history, it also has the `alphas` that found them, if any did, and
    the `earlier` fronts as pairs of seconds and points."""

    points: Floats
    alphas: list[float] | None = None
    earlier: list[list[Any]] | None = None


@dataclass(frozen=True, kw_only=True)
class Record(Identity):
    """A run's identity, how it ended, where it was made, and what its solutions measure.

    `progress` has the best objective at each of `making.SHARES` of the time limit. `box` and
    `history` are as in its `Request`. The rows of release 0.1.0 may have a `tour_code`. A run on a
    chosen clock has its seconds on the `wall` too. A user's function has the number of its
    `offers`, what it `logged`, and the state of each of its `reads`.
    """

    status: str
    steps: int | None
    took: float | None
    optimal: bool | None = None
    upper_bound: float | None = None
    error: str | None = None
    wall: float | None = None
    offers: int | None = None
    logged: dict[str, Any] | None = None
    reads: dict[str, str] | None = None

    clock: str
    cpu: str
    versions: dict[str, str]
    commit: str | None = None

    objective: float | None = None
    length: float | None = None
    solutions: int | None = None
    hypervolume: float | None = None
    checksum: str = ""
    progress: list[float | None] = field(default_factory=list)
    box: Box = None
    history: bool = False
    front: KeptFront | None = field(default=None, compare=False)
    tour_code: str | None = None

    @classmethod
    def from_details(cls, details: dict[str, Any], **measured: Any) -> "Record":
        """Read the details of a stored run or a row. Raise InputError if they are unsound."""
        given = {name: details[name] for name in (*REQUIRED, *_ALWAYS)} | measured
        given |= {name: details.get(name) for name in (*OPTIONAL, *_SOMETIMES)}
        for name, value in given.items():
            if not isinstance(value, _KINDS[name]):
                raise InputError(f"its {name} cannot be {value!r}")
        record = cls(**given)
        if (record.seed, record.key) != (details["seed"], details["key"]):
            raise InputError("its seed, budget or settings are not those of its key")
        return record

    @classmethod
    def from_row(cls, row: dict[str, Any]) -> "Record":
        """Read what `row` gave. Raise ValueError, LookupError or TypeError if it is unsound."""
        if front := row.get("front"):
            front = KeptFront(**front | {"points": np.array(front["points"], float)})
        record = cls.from_details(
            row["details"],
            **row["measured"],
            **row["asked"],
            checksum=row["checksum"],
            progress=row["progress"],
            front=front,
            tour_code=row.get("tour_code"),
        )
        stated = row["details"].get("objective")
        if stated is not None and not math.isclose(stated, row["measured"]["objective"]):
            raise InputError("it has two objectives")
        return record

    @property
    def name(self) -> RunName:
        """What was asked for."""
        return self._spelt(self.box, self.linkern), self.run, self.history

    @property
    def measures(self) -> dict[str, float | None]:
        """The figures that such a run has: a tour's length, or a front's size."""
        own = ("objective", "solutions" if self.command == "front" else "length")
        values = {name: getattr(self, name) for name in _MEASURES}
        return {name: value for name, value in values.items() if name in own or value is not None}

    @property
    def row(self) -> dict[str, Any]:
        """The record as JSON can carry it."""
        details = self.details | {name: getattr(self, name) for name in _ALWAYS}
        details |= _given({name: getattr(self, name) for name in _SOMETIMES})
        front = None
        if self.command != "front":
            details["objective"] = self.objective
        elif self.front:
            front = self.front._asdict() if self.history else {}
            front["points"] = self.front.points.tolist()
        return {
            "format": FORMAT,
            "details": details,
            "measured": self.measures,
            "checksum": self.checksum,
            "asked": _given({"box": self.box, "history": self.history or None}),
            "progress": self.progress,
            **_given({"front": front, "tour_code": self.tour_code}),
        }


def _given(values: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def _classes(annotation: Any) -> tuple[type, ...]:
    """Return the classes of the JSON values that an annotation allows."""
    parts = typing.get_args(annotation) if type(annotation) is type(int | None) else (annotation,)
    classes = tuple(typing.get_origin(part) or part for part in parts)
    return (*classes, int) if float in classes else classes


_KINDS = {one.name: _classes(one.type) for one in fields(Record)}


class Line(NamedTuple):
    """The `tags` that a plan gives a run, and the run's `record`."""

    tags: dict[str, Any]
    record: Record

    @property
    def columns(self) -> dict[str, Any]:
        """Its value in each column."""
        run, names = self.record, ("run", "seed", "seconds", "iterations", "steps", "status")
        others = ("evaluations", "offers", "wall", "optimal", "upper_bound", "error")
        columns = {
            **self.tags,
            **{name: getattr(run, name) for name in names},
            **(dict.fromkeys(run.measures) if run.status == NOTHING_FOUND else run.measures),
            "took": round(run.took, 3) if run.took else None,
            **_given({name: getattr(run, name) for name in others}),
            "clock": run.clock,
            "cpu": run.cpu,
            "key": run.key,
            "replay": _replay_command(run),
        }
        taken = {*columns, *others, *_ADDED_LATER}
        logged = (run.logged or {}).items()
        return columns | {f"logged {name}" if name in taken else name: one for name, one in logged}


def _replay_command(run: Record) -> str:
    """Return a command line for the workflow's folder, or else why there is none."""
    if run.steps is None:
        if run.entry and run.status == OUT_OF_MEMORY and not run.linkern:
            return "not replayable: the machine ran out of memory"
        users = "a program" if run.algorithm == PROGRAM else "a user's function"
        return f"not replayable: {'linkern' if run.entry else users} may read the clock"
    path, start = run.files_of(run.run)
    tour = start or os.path.join(os.path.dirname(path), IN_ORDER)
    name, is_front = find_name(Path(path).stem), run.command == "front"
    options = {
        "algorithm": run.algorithm,
        "tour": tour if run.command == "pack" else None,
        **run.rule,
        "start": None if run.command == "pack" else start,
        "max_solutions": run.keep or run.solutions,
        **{key: getattr(run, key) for key in ("seed", "seconds", "iterations", "steps")},
        "checksum": run.checksum if is_front else with_objective(run.checksum, run.objective or 0),
    }
    instance = str(name) if path == f"instances/{name}.ttp" else path
    return command_line(run.command, instance, options, run.parameters)
