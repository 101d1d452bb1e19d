"""What every algorithm is given."""

import functools
import math
import threading
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.control.budget import Budget, Stopped
from ttpkit.errors import InputError
from ttpkit.model.capacity import Rule, hidden_weight
from ttpkit.model.instance import Instance
from ttpkit.model.problem import Problem, make_problem
from ttpkit.model.solution import Solution, from_home
from ttpkit.search.calls import Call


@dataclass(eq=False)
class Task:
    """An instance, a source of randomness and a budget."""

    instance: Instance
    rng: np.random.Generator
    budget: Budget
    rule: Rule = None
    start: Solution | None = None
    threads: int = 1
    linkern: str | None = None
    cautions: list[str] = field(default_factory=list, init=False)
    """What the caller is to be warned of when the search ends."""
    call: Call | None = field(default=None, init=False)
    evaluations: int = field(default=0, init=False)
    """The number of solutions that have been offered."""
    logged: dict[str, Any] = field(default_factory=dict, init=False)
    _found_at: list[int] = field(default_factory=list, init=False)
    _closed: bool = field(default=False, init=False)
    _lock: threading.Lock = field(default_factory=threading.Lock, init=False)
    WARM_UP: ClassVar[dict[str, Any]] = {}
    """Further fields of the task on which an algorithm is rehearsed."""

    def log(self, **measures: float | bool | str | None) -> None:
        """Note measures of your own. The last value of each is in the result's `logged`, and
        becomes a column of an experiment's runs."""
        for name, value in measures.items():
            plain = value.item() if isinstance(value, np.generic) else value
            if not isinstance(plain, float | int | str | None):
                raise InputError(
                    f"log: {name} must be a number or a text, not {type(value).__name__}"
                )
            self.logged[name] = plain

    def _so_far(self) -> float:
        """Return the figure that shows progress. It is finite once there is a solution."""
        raise NotImplementedError

    def _result(self, steps: int | None, status: str) -> Any:
        """Close the search and sum it up."""
        raise NotImplementedError

    def _count_offer(self) -> None:
        """Raise `Stopped` unless one more offer may count. The caller holds the lock."""
        if self._closed or self.evaluations == self.budget.evaluations:
            raise Stopped
        self.evaluations += 1
        if self.evaluations == self.budget.evaluations:
            self.budget.halt()

    def _close(self) -> dict[str, Any]:
        """Take no more offers, and return what every result says of its search."""
        with self._lock:
            self._closed = True
        return {"call": self.call, "evaluations": self.evaluations, "logged": dict(self.logged)}

    @functools.cached_property
    def problem(self) -> Problem:
        """The instance and the rule in the form that ttpkit's own kernels take."""
        if hidden := self.hidden_weight:
            self.cautions.append(
                "the weights have too many digits to be added exactly, so a packing that exceeds "
                f"the capacity by up to {hidden:.2g} may count as fitting, and nothing is proved "
                "optimal; round the weights to fewer digits"
            )
        return make_problem(self.instance, self.rule)

    @functools.cached_property
    def hidden_weight(self) -> float:
        """How far over the capacity a packing may be that counts as fitting; usually 0."""
        return hidden_weight(self.instance, self.rule)


def strip_tour(instance: Instance) -> Ints:
    """Sweep up and down vertical strips: a poor tour, but one that needs no kernel."""
    x, y = instance.coordinates.T
    strip = np.argsort(np.argsort(x, kind="stable")) // math.ceil(math.sqrt(3 * len(x)))
    return from_home(np.lexsort((np.where(strip % 2, y, -y), strip)))
