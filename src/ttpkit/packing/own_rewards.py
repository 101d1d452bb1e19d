"""A user's reward: what the function is given, and the check of what it returns."""

import functools
import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ttpkit.arrays import Floats
from ttpkit.errors import AlgorithmError
from ttpkit.model.instance import Instance
from ttpkit.model.problem import Problem
from ttpkit.model.trip import COUNT, Trip
from ttpkit.packing.rewards import Scoring


class Items:
    """The argument of a reward, which `by_reward` describes. Each call gets its own copies of the
    arrays. `_changing` says that the reward has read something that changes with each pick."""

    def __init__(self, instance: Instance, problem: Problem, trip: Trip, scoring: Scoring) -> None:
        self.instance, self.distance = instance, scoring.to_go.copy()
        self.profit, self.weight = problem.profit.copy(), problem.weight.copy()
        self._trip, self._position, self._margin = trip, scoring.position, problem.rule.margin
        self._changing = False

    @functools.cached_property
    def load(self) -> Floats:
        """The weight picked so far in each item's city and in the cities after it."""
        self._changing, carried = True, self._trip.load[0]
        return (carried[-1] - np.concatenate(([0.0], carried[:-1]))).take(self._position)

    @functools.cached_property
    def extra_weight(self) -> float:
        """The further room that a tail bound reserves when one more item is picked."""
        self._changing |= self._margin > 0
        picks = self._trip.sums[COUNT]
        return self._margin * (math.sqrt(picks + 1) - math.sqrt(picks))


Reward = Callable[[Items], ArrayLike]


def name_of(function: object) -> str:
    """Return what a user calls a function, which may be partial or be "file.py:name"."""
    if isinstance(function, str):
        return function.rpartition(":")[2]
    inner = function if hasattr(function, "__name__") else getattr(function, "func", function)
    return getattr(inner, "__name__", type(inner).__name__)


def scores_of(reward: Reward, items: Items) -> Floats:
    """Call a reward. Its scores may be infinite, since the last city's distance is 0."""
    who, count = f"the reward {name_of(reward)}", items.instance.n_items
    try:
        with np.errstate(all="ignore"):
            scores = np.asarray(returned := reward(items))
    except Exception as error:
        failure = AlgorithmError(f"{who} raised {type(error).__name__}: {error}")
        raise failure.with_traceback(error.__traceback__) from None
    if scores.shape != (count,) or scores.dtype.kind not in "biuf":
        found = "None" if returned is None else f"{scores.dtype} of shape {scores.shape}"
        raise AlgorithmError(f"{who} must return a number for each of {count} items, not {found}")
    if (unknown := np.isnan(scores)).any():
        raise AlgorithmError(f"{who} gave NaN for item {unknown.argmax() + 1} (counting from 1)")
    return scores
