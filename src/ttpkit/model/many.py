"""The objective of many solutions at once. `objective.py` is its plain twin."""

import math
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.compiling.jit import inlined, kernel
from ttpkit.model.capacity import Rule, Terms, weight_limit
from ttpkit.model.instance import METRICS, Instance, slowdown
from ttpkit.model.objective import prepared

_UP, _NEAREST = METRICS.index("CEIL_2D"), METRICS.index("EUC_2D")
PROFIT, WEIGHT, TIME, VIOLATION = range(4)


class _Data(NamedTuple):
    xy: Floats
    metric: int
    profit: Floats
    city: Ints
    rule: Terms
    summable: Floats
    capacity: float
    limit: float
    max_speed: float
    min_speed: float
    slowdown: float


def evaluate_all(instance: Instance, tours: Ints, packings: Bools, rule: Rule) -> Floats:
    """Return a row each of `PROFIT`, `WEIGHT`, `TIME` and `VIOLATION`, with a column for each
    solution. A single tour or packing serves all. Any whole numbers may stand in the tours."""
    form, rounded = prepared(instance, rule)
    data = _Data(
        instance.coordinates,
        METRICS.index(instance.edge_weight_type),
        instance.profits,
        instance.item_cities,
        form,
        rounded,
        instance.capacity,
        weight_limit(instance),
        instance.max_speed,
        instance.min_speed,
        slowdown(instance),
    )
    n, count = instance.n_cities, len(tours) if len(packings) == 1 else len(packings)
    found, scratch = np.empty((4, count)), (np.empty((5, n + 1)), np.empty((2, len(rounded))))
    _evaluate(data, tours, packings, found, np.full(n, -1, np.int64), *scratch)
    return found


@inlined
def _find_legs(data: _Data, tour: Ints, mark: int, seen: Ints, work: Floats) -> bool:
    """Fill in the legs' lengths, unless this is no round trip from city 0."""
    n, x, y, legs = len(tour), work[0], work[1], work[2]
    for i in range(n):
        city = np.uint64(tour[i])
        if city >= np.uint64(n) or seen[city] == mark:
            return False
        seen[city], x[i], y[i] = mark, data.xy[city, 0], data.xy[city, 1]
    x[n], y[n] = x[0], y[0]
    for i in range(n):
        exact = math.sqrt((x[i + 1] - x[i]) ** 2 + (y[i + 1] - y[i]) ** 2)
        nearest = np.floor(exact + 0.5) if data.metric == _NEAREST else exact
        legs[i] = np.ceil(exact) if data.metric == _UP else nearest
    return tour[0] == 0


@inlined
def _total(values: Floats, flags: Bools) -> float:
    """Four sums run side by side, as one would wait for each addition."""
    a = b = c = d = 0.0
    for quarter in range(len(flags) // 4):
        k = 4 * quarter
        a, b = a + values[k] * flags[k], b + values[k + 1] * flags[k + 1]
        c, d = c + values[k + 2] * flags[k + 2], d + values[k + 3] * flags[k + 3]
    for k in range(len(flags) // 4 * 4, len(flags)):
        a += values[k] * flags[k]
    return (a + b) + (c + d)


@inlined
def _time(data: _Data, tour: Ints, picked: Bools, weights: Floats, work: Floats) -> float:
    n, legs, cargo, loads = len(tour), work[2], work[3], work[4]
    for city in range(n):
        cargo[city] = 0.0
    for item in range(len(picked)):
        cargo[np.uint32(data.city[item])] += weights[item] * picked[item]
    load = time = 0.0
    for i in range(n):
        load += cargo[np.uint64(tour[i])]
        loads[i] = load
    for i in range(n):
        speed = max(data.max_speed - data.slowdown * loads[i], data.min_speed)
        loads[i] = legs[i] / (data.min_speed if loads[i] > data.capacity else speed)
    for i in range(n):
        time += loads[i]
    return time


@inlined
def _needed_room(loads: Floats, rule: Terms) -> float:
    least = np.inf
    for room in loads:
        fitting = 0.0
        for s in range(len(loads)):
            fitting += rule.chance[s] * (loads[s] <= room)
        least = min(least, room) if fitting >= rule.confidence else least
    return least


@kernel
def _evaluate(
    data: _Data,
    tours: Ints,
    packings: Bools,
    found: Floats,
    seen: Ints,
    work: Floats,
    by_case: Floats,
) -> None:
    rule, loads, times, whole = data.rule, by_case[0], by_case[1], False
    for k in range(found.shape[1]):
        tour, picked = tours[k if len(tours) > 1 else 0], packings[k if len(packings) > 1 else 0]
        if k < len(tours):
            whole = _find_legs(data, tour, k, seen, work)
        count, weight, fitting, time, in_all = 0, 0.0, 0.0, 0.0, 0.0
        for flag in picked:
            count += flag
        reserve = rule.margin * math.sqrt(count)
        for s in range(len(loads)):
            weight += rule.chance[s] * _total(rule.weights[s], picked)
            loads[s] = _total(data.summable[s], picked)
            times[s] = _time(data, tour, picked, rule.weights[s], work) if whole else np.nan
            chance = rule.chance[s] * (loads[s] <= data.limit - reserve)
            fitting, time = fitting + chance, time + chance * times[s]
            in_all += rule.chance[s] * times[s]
        violation = 0.0
        if fitting < rule.confidence:
            time, violation = in_all, _needed_room(loads, rule) + reserve - data.capacity
        elif rule.average:
            time /= fitting
        found[PROFIT, k], found[WEIGHT, k] = _total(data.profit, picked), weight
        found[TIME, k], found[VIOLATION, k] = time, violation if whole else np.inf
