"""The best known value of each benchmark instance, and how another value compares with it."""

import math
import os
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from ttpkit.catalogue.names import find_name, parse_name
from ttpkit.catalogue.rebuild import identify, load_instance, names_a_file
from ttpkit.catalogue.solutions import load
from ttpkit.catalogue.tables import rows, rows_by
from ttpkit.errors import InputError
from ttpkit.files import PathLike
from ttpkit.model.instance import Instance
from ttpkit.model.solution import Solution

TABLE = "best_known"
PUBLISHED = "published: "
"""Starts the source of a best value that is not ours."""
_ARITHMETIC = 1e-9
"""The relative difference that rounding may leave between two sums of one objective."""


class Printed(NamedTuple):
    """A number that stands for any within `rounding` of it."""

    value: float
    rounding: float = 0.0

    @classmethod
    def of(cls, text: str) -> "Printed":
        """Read a number that was rounded to its last digit.

        >>> Printed.of("4109"), Printed.of("1.25e3")
        (Printed(value=4109.0, rounding=0.5), Printed(value=1250.0, rounding=5.0))
        """
        return cls(float(text), 0.5 * 10.0 ** int(Decimal(text).as_tuple().exponent))

    def against(self, other: "Printed") -> int:
        """Return 1 if it is surely above another, -1 if it is surely below, and otherwise 0."""
        slack = self.rounding + other.rounding + _ARITHMETIC * max(1.0, abs(other.value))
        return int(self.value > other.value + slack) - int(self.value < other.value - slack)


@dataclass(frozen=True)
class BestKnown:
    """What is known of a benchmark instance's optimum, under the fixed capacity.

    Attributes:
        instance: its name.
        value: the higher of `ours` and `published`, unless that is above the `upper_bound`. Where
            the two are level to the published precision, it is ours.
        source: the algorithm or the people who found it, or "published: " and a label.
        optimal: whether it is proved that no solution is better than `ours`.
        upper_bound: the least proved bound on any solution; None if there is none.
        published: the highest value that we could find from anyone else.
        published_source: whose that is; docs/best-known.md explains the labels.
        published_rounding: half a unit of its last printed digit.
        ours: the objective of the `solution` that the package holds; None if it has none.
    """

    instance: str
    value: float
    source: str
    optimal: bool
    upper_bound: float | None
    published: float
    published_source: str
    published_rounding: float
    ours: float | None

    @property
    def solution(self) -> Solution:
        """The tour and the packing whose objective is `ours`."""
        stored = load(parse_name(self.instance).base, [self.instance]).get(self.instance)
        if stored is None:
            raise InputError(f"{self.instance}: no solution is stored")
        if self.ours is None or Printed(stored.value).against(Printed(self.ours)):
            raise InputError(f"{self.instance}: the table is out of date; run `make table`")
        return stored.solution

    @property
    def _published(self) -> Printed:
        return Printed(self.published, self.published_rounding)

    @property
    def _best(self) -> Printed:
        return self._published if self.source.startswith(PUBLISHED) else Printed(self.value)

    @property
    def lead(self) -> float | None:
        """The percentage by which `ours` is above the `published` value; 0 if they are level."""
        if self.ours is None or not self.against_published(self.ours):
            return None if self.ours is None else 0.0
        return 100 * (self.ours - self.published) / abs(self.published)

    def gap(self, objective: float, rounding: float = 0.0) -> float:
        """Return the percentage by which a value is below the best known. It is negative for one
        that is above, and 0 for one that is level. A printed value has a `rounding`: half a unit
        of its last digit."""
        if not math.isnan(objective) and Printed(objective, rounding).against(self._best) == 0:
            return 0.0
        return 100 * (self.value - objective) / abs(self.value) if self.value else math.nan

    def is_beaten_by(self, objective: float, rounding: float = 0.0) -> bool:
        """Say whether a value would be a new best: it is surely above ours and the published one,
        and no bound rules it out."""
        rivals = [self._best]
        if not self.rules_out(*self._published):
            rivals.append(self._published)
        above = all(Printed(objective, rounding).against(one) > 0 for one in rivals)
        return above and not self.rules_out(objective, rounding)

    def rules_out(self, objective: float, rounding: float = 0.0) -> bool:
        """Say whether a value is surely above the upper bound, so that no solution can have it."""
        bound = self.upper_bound
        return bound is not None and Printed(objective, rounding).against(Printed(bound)) > 0

    def against_published(self, objective: float) -> int:
        """Return 1 if a value is above the published one, -1 if it is below, and 0 if it is the
        same to the precision that was printed."""
        return Printed(objective).against(self._published)


def from_line(line: dict[str, str]) -> BestKnown:
    """Read a line of the table."""
    fields: dict[str, Any] = line | {"optimal": line["optimal"] == "yes"}
    for name in ("value", "upper_bound", "published", "ours"):
        fields[name] = float(line[name]) if line[name] else None
    return BestKnown(**fields, published_rounding=Printed.of(line["published"]).rounding)


def look_up(name: str) -> BestKnown:
    """Return the entry of an instance, given its name as the benchmark spells it."""
    return from_line(rows_by(TABLE, "instance")[name])


def everything() -> list[BestKnown]:
    """Return every entry, smallest base first."""
    return [from_line(line) for line in rows(TABLE)]


def best_known(instance: Instance | PathLike) -> BestKnown | None:
    """Look up the best known value of a benchmark instance, under the fixed capacity.

    Args:
        instance: a benchmark name, a `.ttp` file, or an `Instance`. The last two are recognised by
            their content, whatever they are called.

    Returns:
        A `BestKnown`, with the `value`, its `source`, whether it is `optimal`, any `upper_bound`,
        the `published` value, and our `solution`. None if the instance is not of the benchmark.

    >>> import ttpkit
    >>> known = ttpkit.best_known("eil51_n250_uncorr-similar-weights_05")
    >>> round(known.value, 3), known.optimal
    (14427.654, True)
    >>> round(known.gap(14000), 2)
    2.96
    """
    name = None
    if isinstance(instance, str | os.PathLike) and not names_a_file(instance):
        name = find_name(os.fspath(instance))  # It needs no coordinates, and so no download.
    name = name or identify(load_instance(instance))
    return look_up(str(name)) if name else None
