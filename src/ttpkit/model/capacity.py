"""Capacity rules: when a packing fits, and what rent it pays. `None` is the fixed capacity."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Floats, ReadOnlyArrays
from ttpkit.errors import InputError, require_choice, require_number, require_positive
from ttpkit.model.instance import MAX_VALUE, Instance, checked_array

OVERFLOWS = ("conditional", "forbid", "literal")
PROBABILITY_TOLERANCE = 1e-9


@dataclass(frozen=True)
class TailBound:
    """Each weight is uniform within `delta` of its stated value; the load must fit with
    probability `alpha`. The objective uses the stated weights.

    `inequality` is "chebyshev" or "hoeffding". By default it is the one that reserves less
    room, which is Chebyshev's at alpha = 0.9 and Hoeffding's at 0.999.
    """

    alpha: float
    delta: float = 20.0
    inequality: str | None = None

    def __post_init__(self) -> None:
        if require_positive("alpha", self.alpha, 1) == 1:
            raise InputError("alpha must be below 1 for a tail bound")
        require_number("delta", self.delta, 0, MAX_VALUE)
        if self.inequality is not None:
            require_choice("inequality", self.inequality, ("chebyshev", "hoeffding"))

    @property
    def margin(self) -> float:
        """The room that k picked items must leave free, divided by the square root of k."""
        margins = {
            "chebyshev": self.delta * math.sqrt(self.alpha / (1 - self.alpha) / 3),
            "hoeffding": self.delta * math.sqrt(-2 * math.log(1 - self.alpha)),
        }
        return margins[self.inequality] if self.inequality else min(margins.values())


@dataclass(frozen=True, eq=False)
class Scenarios(ReadOnlyArrays):
    """Alternative weights, one row per scenario and one column per item, with probabilities.

    `overflow` says what a scenario that does not fit means. Under "forbid" every scenario must
    fit. Otherwise those that fit must have probability `alpha` together, and the rent is their
    average ("conditional") or their unnormalised sum ("literal").
    """

    weights: Floats = field(repr=False)
    probabilities: Floats
    alpha: float = 0.8
    overflow: str = "conditional"

    def __post_init__(self) -> None:
        weights = checked_array("scenario weights", self.weights, 0, MAX_VALUE)
        chances = checked_array("probabilities", self.probabilities, 0, 1)
        if weights.ndim != 2 or chances.shape != weights.shape[:1]:
            raise InputError("scenarios need one row of weights and one probability each")
        if abs(chances.sum() - 1) > 1e-5:
            raise InputError(f"the probabilities sum to {chances.sum():.6g}, not to 1")
        require_positive("alpha", self.alpha, 1)
        require_choice("overflow", self.overflow, OVERFLOWS)
        self._freeze(weights=weights, probabilities=chances / chances.sum())


Rule = TailBound | Scenarios | None


class Terms(NamedTuple):
    """Any rule in one form. Scenario s fits if its weight plus `margin` times the square root
    of the number of items is within the capacity. The scenarios that fit need a `chance` of
    `confidence` together; their rents are summed by chance, and normalised if `average`."""

    weights: Floats
    chance: Floats
    confidence: float
    margin: float
    average: bool


def terms(instance: Instance, rule: Rule) -> Terms:
    """Put a rule into the one form that the evaluators use."""
    if rule is None or isinstance(rule, TailBound):
        margin = rule.margin if rule else 0.0
        return Terms(instance.weights[None].copy(), np.ones(1), 0.5, margin, False)
    if not isinstance(rule, Scenarios):
        raise InputError(f"a rule is a TailBound, Scenarios or None, not {type(rule).__name__}")
    if rule.weights.shape[1] != instance.n_items:
        raise InputError(
            f"the scenarios have {rule.weights.shape[1]} items, the instance {instance.n_items}"
        )
    possible = rule.probabilities > 0
    needed = 1.0 if rule.overflow == "forbid" else rule.alpha
    return Terms(
        rule.weights[possible],
        rule.probabilities[possible],
        max(needed - PROBABILITY_TOLERANCE, needed / 2),
        0.0,
        rule.overflow == "conditional",
    )


def weight_limit(instance: Instance) -> float:
    """The capacity, plus what rounding may add to a sum of fractional weights."""
    return instance.capacity + min(1e-10 * instance.capacity, 1e-3)


def summable(instance: Instance, weights: Floats) -> Floats:
    """Round weights down to multiples of a power of two, about 10⁻¹⁵ of the most that can be
    carried. Their sums are then exact in any order, up to four times that load. Solvers and the
    evaluator decide with these what fits, and so agree. Whole numbers stay as they are."""
    most = min(instance.capacity, float(weights.sum(axis=-1).max()))
    exponent = max(math.frexp(most)[1] + 2 - 53, -900) if most else -900
    return np.floor(weights * math.ldexp(1.0, -exponent)) * math.ldexp(1.0, exponent)


def hidden_weight(instance: Instance, rule: Rule) -> float:
    """Return the most that `summable` can hide of a packing's weight, if that is more than the
    `weight_limit` allows for in any case, and else 0."""
    weights = terms(instance, rule).weights
    rounded, limit = summable(instance, weights), weight_limit(instance)
    most = float(np.where(rounded <= limit, weights - rounded, 0).sum(axis=1).max())
    return most if most > limit - instance.capacity else 0.0
