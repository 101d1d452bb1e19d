"""The objective of many solutions at once. `objective.py` is its plain twin."""

import math
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.compiling.jit import inlined, int64, kernel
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
    found, scratch = np.empty((4, count)), (np.empty((4, n + 1)), np.empty((2, len(rounded))))
    seen, picked = np.full(n, -1, np.int64), np.empty(instance.n_items, np.uint32)
    _evaluate(data, tours, packings.view(np.uint8), found, seen, picked, *scratch)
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
        dx, dy = x[np.uint64(i + 1)] - x[i], y[np.uint64(i + 1)] - y[i]
        exact = math.sqrt(dx * dx + dy * dy)
        nearest = np.floor(exact + 0.5) if data.metric == _NEAREST else exact
        legs[i] = np.ceil(exact) if data.metric == _UP else nearest
    return tour[0] == 0


@inlined
def _list_picked(flags: Ints, picked: Ints) -> int:
    """List the picked items without a branch, which would be mispredicted. Return their number."""
    count = np.uint64(0)
    for item in range(len(flags)):
        picked[count] = item
        count += np.uint64(flags[item] != 0)
    return int64(count)


@inlined
def _stow(data: _Data, s: int, picked: Ints, cargo: Floats) -> tuple[float, float, float]:
    """Fill in each city's cargo in one scenario. Return the profit, the weight and its exact
    sum."""
    cargo[:] = 0.0
    profit = weight = load = 0.0
    for item in picked:
        cargo[np.uint32(data.city[item])] += data.rule.weights[s, item]
        profit, weight = profit + data.profit[item], weight + data.rule.weights[s, item]
        load += data.summable[s, item]
    return profit, weight, load


@inlined
def _time(data: _Data, tour: Ints, legs: Floats, cargo: Floats) -> float:
    load = time = 0.0
    for i in range(len(tour)):
        load += cargo[np.uint64(tour[i])]
        speed = max(data.max_speed - data.slowdown * load, data.min_speed)
        time += legs[i] / (data.min_speed if load > data.capacity else speed)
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
    packings: Ints,
    found: Floats,
    seen: Ints,
    picked: Ints,
    work: Floats,
    by_case: Floats,
) -> None:
    rule, loads, times, whole = data.rule, by_case[0], by_case[1], False
    for k in range(found.shape[1]):
        tour, flags = tours[k if len(tours) > 1 else 0], packings[k if len(packings) > 1 else 0]
        if k < len(tours):
            whole = _find_legs(data, tour, k, seen, work)
        count = _list_picked(flags, picked)
        profit = weight = fitting = time = in_all = 0.0
        reserve = rule.margin * math.sqrt(count)
        for s in range(len(loads)):
            profit, own, loads[s] = _stow(data, s, picked[:count], work[3])
            weight += rule.chance[s] * own
            times[s] = _time(data, tour, work[2], work[3]) if whole else np.nan
            chance = rule.chance[s] * (loads[s] <= data.limit - reserve)
            fitting, time = fitting + chance, time + chance * times[s]
            in_all += rule.chance[s] * times[s]
        violation = 0.0
        if fitting < rule.confidence:
            time, violation = in_all, _needed_room(loads, rule) + reserve - data.capacity
        elif rule.average:
            time /= fitting
        found[PROFIT, k], found[WEIGHT, k] = profit, weight
        found[TIME, k], found[VIOLATION, k] = time, violation if whole else np.inf
