"""What every algorithm is given."""

import functools
import math
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.control.budget import Budget
from ttpkit.model.capacity import Rule, hidden_weight
from ttpkit.model.instance import Instance
from ttpkit.model.problem import Problem, make_problem
from ttpkit.model.solution import Solution, from_home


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
    WARM_UP: ClassVar[dict[str, Any]] = {}
    """Further fields of the task on which an algorithm is rehearsed."""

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
