"""The objective in plain NumPy. Every reported value comes from here, not from a search."""

import functools
import math
from dataclasses import dataclass, field

import numpy as np

from ttpkit.arrays import Floats, weighted_sum
from ttpkit.errors import InputError
from ttpkit.model.capacity import Rule, TailBound, Terms, summable, terms, weight_limit
from ttpkit.model.instance import Instance, leg_lengths, slowdown
from ttpkit.model.solution import FROM_ONE, Solution, tour_fault


@dataclass(frozen=True)
class Evaluation:
    """The objective (profit less rent) and its parts; `reason` says why it is not feasible.

    Under scenarios, `weight` and `time` are expected values. An overloaded thief is timed at
    the minimum speed. A broken tour has no time, and so no objective: both are NaN.

    `violation` is the capacity that the packing lacks to be feasible under its rule: 0 if it is,
    and infinite for a broken tour.
    """

    objective: float
    profit: float
    weight: float
    time: float
    feasible: bool
    reason: str | None
    violation: float = field(default=0.0, kw_only=True)


def loads_along(instance: Instance, solution: Solution, weights: Floats) -> Floats:
    """Return the load on the leg that leaves each position of the tour."""
    picked = np.flatnonzero(solution.picked)
    cargo = np.bincount(instance.item_cities[picked], weights[picked], instance.n_cities)
    return np.cumsum(cargo[solution.tour], dtype=np.float64)


def speeds(instance: Instance, loads: Floats) -> Floats:
    """Return the thief's speed under each load."""
    slowed = np.maximum(instance.max_speed - slowdown(instance) * loads, instance.min_speed)
    return np.where(loads > instance.capacity, instance.min_speed, slowed)


def prepared(instance: Instance, rule: Rule) -> tuple[Terms, Floats]:
    """Return a rule's terms, and its `summable` weights. The last few are remembered."""
    return (
        _prepared(instance, rule)
        if isinstance(rule, Rule)
        else _prepared.__wrapped__(instance, rule)
    )


@functools.lru_cache(maxsize=2)
def _prepared(instance: Instance, rule: Rule) -> tuple[Terms, Floats]:
    form = terms(instance, rule)
    return form, summable(instance, form.weights)


def needed_room(loads: Floats, chance: Floats, confidence: float) -> float:
    """Return the least room in which scenarios of enough probability fit."""
    order = np.argsort(loads, kind="stable")
    enough = int(np.searchsorted(chance[order].cumsum(), confidence))
    return float(loads[order[min(enough, len(loads) - 1)]])


def evaluate(instance: Instance, solution: Solution, rule: Rule = None) -> Evaluation:
    """Evaluate a solution under a capacity rule, in O(cities + items) per scenario."""
    if not isinstance(solution, Solution):
        raise InputError(f"expected a Solution, not {type(solution).__name__}")
    picked, flags = np.flatnonzero(solution.picked), len(solution.picked)
    if flags != instance.n_items:
        raise InputError(f"the packing has {flags} items, the instance {instance.n_items}")
    (weights, chance, confidence, margin, average), rounded = prepared(instance, rule)
    profit = float(instance.profits[picked].sum())
    weight = float(weighted_sum(chance, weights[:, picked].sum(axis=1)))
    fault = tour_fault(solution.tour, instance.n_cities)
    if not fault and solution.tour[0] != 0:
        fault = f"the tour starts at city {solution.tour[0] + 1}, not at city 1{FROM_ONE}"
    if fault:
        return Evaluation(math.nan, profit, weight, math.nan, False, fault, violation=math.inf)

    legs = leg_lengths(instance, solution.tour)
    times = np.array(
        [(legs / speeds(instance, loads_along(instance, solution, row))).sum() for row in weights]
    )
    reserve = margin * math.sqrt(len(picked))
    loads = rounded[:, picked].sum(axis=1)
    fitting = chance * (loads <= weight_limit(instance) - reserve)
    reason, violation = None, 0.0
    if fitting.sum() < confidence:
        reason = _overload(instance, rule, weight, reserve, float(fitting.sum()), confidence)
        violation = float(needed_room(loads, chance, confidence) + reserve - instance.capacity)
        fitting = chance
    time = float(weighted_sum(fitting, times) / (fitting.sum() if average else 1))
    return Evaluation(
        profit - instance.renting_ratio * time,
        profit,
        weight,
        time,
        reason is None,
        reason,
        violation=violation,
    )


def _overload(
    instance: Instance, rule: Rule, weight: float, reserve: float, fitting: float, needed: float
) -> str:
    capacity = f"exceeds the capacity {instance.capacity:.12g}"
    if rule is None:
        return f"the weight {weight:.12g} {capacity}"
    if isinstance(rule, TailBound):
        return f"the weight {weight:.12g} plus the tail bound's reserve {reserve:.6g} {capacity}"
    return f"the packing fits with probability {fitting:.6g}, but must with {needed:.6g}"
