"""Tail bounds and scenarios: the search runs on surrogate weights that mimic the rule, and
its solutions are then fitted and polished under the rule itself."""

import math
from collections.abc import Iterator

import numpy as np

from ttpkit.arrays import Bools, Ints, weighted_sum
from ttpkit.control.budget import Budget, Meter
from ttpkit.model.capacity import Terms
from ttpkit.model.problem import Problem, items_by_city, make_route, profit_per_weight
from ttpkit.model.trip import Trip, distance_to_go, make_trip, value
from ttpkit.packing.flips import bit_flip, evolve
from ttpkit.packing.threshold import threshold_packing
from ttpkit.tandem import constants as c
from ttpkit.tandem.effort import Effort
from ttpkit.tandem.worker import packing_seconds
from ttpkit.tours.loaded_moves import two_opt
from ttpkit.tours.neighbours import Neighbours


def _with_weights(problem: Problem, weight: np.ndarray, **changes: float) -> Problem:
    order = items_by_city(problem.profit, weight, problem.city)
    rule = Terms(weight[None].copy(), np.ones(1), 0.5, 0.0, False)
    return problem._replace(weight=weight, items=order, rule=rule, **changes)  # type: ignore[arg-type]


def fitting_seconds(problem: Problem) -> float:
    """Return the nominal time of fitting a packing to the rule."""
    return packing_seconds(problem) * (c.PACKINGS_PER_FITTING + len(problem.rule.chance))


def surrogate(problem: Problem, tour: Ints, budget: Budget) -> Problem:
    """Return a problem with one weight per item that behaves like this one near its optimum.

    An item has a mean weight, which slows the thief, and a weight against the capacity: that of
    the heaviest scenario that must fit, or the mean plus the tail bound's slope. They are mixed
    in the proportion of the two prices, which a few trial packings of the tour reveal.
    """
    rule, model = problem.rule, _with_weights(problem, problem.weight)
    for _ in range(c.CALIBRATIONS):
        budget.before_set_up(len(tour), len(problem.profit))
        budget.plan.spend(fitting_seconds(problem))
        trial = threshold_packing(model, make_route(model, tour), 1e-6)
        picked = trial.picked if trial.picked.any() else np.ones_like(trial.picked)
        lightest = np.argsort(rule.weights[:, picked].sum(axis=1), kind="stable")
        kept = lightest[: np.searchsorted(np.cumsum(rule.chance[lightest]), rule.confidence) + 1]
        chance, root = rule.chance[kept], math.sqrt(max(picked.sum(), 1))
        mean = weighted_sum(chance, rule.weights[kept]) / chance.sum()
        bulk = rule.weights[kept[-1]] + rule.margin / (2 * root)
        scarce = trial.price[-1] / trial.price.mean() if trial.price.mean() > 0 else 1.0
        weight = mean + scarce * (bulk - mean)
        mixed, slowing, filling = (max(w[picked].sum(), 1e-30) for w in (weight, mean, bulk))
        room = max(problem.capacity - rule.margin * root / 2, 1e-3 * problem.capacity, 1e-30)
        capacity = room * mixed / filling
        slowdown = min(
            problem.slowdown * slowing / mixed, (problem.max_speed - problem.min_speed) / capacity
        )
        rent = problem.rent * (1.0 if rule.average else chance.sum())
        model = _with_weights(
            problem, weight, capacity=float(capacity), slowdown=float(slowdown), rent=float(rent)
        )
    budget.before_set_up(len(tour), len(problem.profit))
    return model


def fitted(problem: Problem, tour: Ints, picked: Bools, meter: Meter) -> Trip:
    """Drop the poorest items until a packing fits under the rule; then flip what gains."""
    trip = make_trip(problem, tour, picked)
    if value(trip) == -math.inf:
        delay = (
            problem.rent
            * problem.slowdown
            * distance_to_go(trip)[problem.city]
            / problem.max_speed**2
        )
        items = np.flatnonzero(picked)
        items = items[
            np.argsort(
                (delay - profit_per_weight(problem.profit, problem.weight))[items], kind="stable"
            )
        ]
        rule = problem.rule
        room = problem.capacity - rule.margin * np.sqrt(np.arange(1, len(items) + 1))
        fits = rule.weights[:, items].cumsum(axis=1) <= room
        fitting = np.flatnonzero(
            weighted_sum(rule.chance, fits.astype(np.float64)) >= rule.confidence
        )
        kept = np.zeros_like(picked)
        kept[items[: fitting[-1] + 1 if len(fitting) else 0]] = True
        trip = make_trip(problem, tour, kept)
    bit_flip(problem, trip, meter)
    return trip


def polish(
    problem: Problem, trip: Trip, near: Neighbours, effort: Effort, until: float
) -> Iterator[Trip]:
    """Alternate 2-opt with flips of several items at once; yield the trip at first and on gains."""
    flips, meter, best = np.empty(len(trip.picked), np.uint32), effort.budget.meter, -math.inf
    while True:
        if value(trip) > best:
            best = value(trip)
            yield trip
            two_opt(problem, trip, near, meter)
        elif not effort.before(until):
            return
        evolve(problem, trip, flips, c.POLISHING_CHILDREN, effort.rng, meter)
        effort.spend(c.POLISHING_CHILDREN * c.PER_POLISHING_CHILD)
        if not effort.before(until):
            yield trip
            return
