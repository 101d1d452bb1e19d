"""The record of a run: all that is kept of it besides its solutions.

A stored run, a row and a line of runs.csv are each a way to write this one record.
docs/formats.md describes the first two.
"""

import math
import typing
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

import numpy as np

from ttpkit.arrays import Floats
from ttpkit.runs.identity import OPTIONAL, Identity
from ttpkit.runs.plan import Box, RunName, setting_of

FORMAT = 1
"""Of a row."""
_MEASURES = ("objective", "length", "solutions", "hypervolume")
_ALWAYS = ("status", "steps", "took", "clock", "cpu", "versions")
_SOMETIMES = ("commit", "optimal", "upper_bound", "error", "wall", "offers", "logged", "reads")


class KeptFront(NamedTuple):
    """A front's points. With a history, it also has the `alphas` that found them, if any did, and
    the `earlier` fronts as pairs of seconds and points."""

    points: Floats
    alphas: list[float] | None = None
    earlier: list[list[Any]] | None = None


@dataclass(frozen=True, kw_only=True)
class Record(Identity):
    """A run's identity, how it ended, where it was made, and what its solutions measure.

    `progress` has the best objective at each of `measure.SHARES` of the time limit. `box` and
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
        """Read the details of a stored run or a row. Raise ValueError if they are unsound."""
        names = (*(one.name for one in fields(Identity)), *_ALWAYS)
        given = {name: details[name] for name in names if name not in OPTIONAL} | measured
        given |= {name: details.get(name) for name in (*OPTIONAL, *_SOMETIMES)}
        for name, value in given.items():
            if not isinstance(value, _KINDS[name]):
                raise ValueError(f"its {name} cannot be {value!r}")
        record = cls(**given)
        if (record.seed, record.key) != (details["seed"], details["key"]):
            raise ValueError("its seed, budget or settings are not those of its key")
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
            raise ValueError("it has two objectives")
        return record

    @property
    def name(self) -> RunName:
        """What was asked for."""
        return setting_of(self, self.linkern), self.run, self.history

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
