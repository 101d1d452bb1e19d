"""The solution that moves start from: a tour, a relaxed packing, and their running sums.

The equations named here and in pricing.py are those of docs/tandem.md.
"""

from typing import Any, NamedTuple

import numpy as np

from ttpkit.arrays import Floats, Ints, ranking
from ttpkit.compiling.jit import inlined, int64, kernel
from ttpkit.model.problem import Plane, Problem, distance, profit_per_weight
from ttpkit.tandem.constants import (
    PENALTY,
    PER_SUMMED_STOP,
    PER_SWEPT_STOP,
    PRICE_PRECISION,
    QUANTILES,
    SLOWEST,
)

Records = Any
"""A NumPy array of records, or one of its records. Kernels pass a record as a single pointer."""


def records(count: int, floats: str = "", ints: str = "") -> Records:
    """Return zeroed records with the named fields."""
    fields = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in ints.split()]
    return np.zeros(count, np.dtype((np.record, np.dtype(fields, align=True))))


_CARGO = "weight profit adds_below drops_above"


class Supply(NamedTuple):
    """What the cities give at each price of weight.

    A city has one row of `cargoes` for each number of its best items, from row `lightest[city]`
    on: their weight and profit, and the prices between which that is the best choice. `typical`
    is the mean of that over all cities. `stock` is a city's total weight over the mean city's.
    """

    cargoes: Records
    lightest: Ints
    typical: Records
    stock: Floats


class Base(NamedTuple):
    """`stops` has a row for each position: its city, its `cargo` and the leg that leaves it. In a
    region, that leg may be a `gap`, and then stands for a stretch of the whole tour.

    Row i of `sums` covers the stops before position i: their load, profit, stock, length and
    gaps, and the sums over legs of length/v (`time`), length/v² (`slope`), length/v³ (`curvature`),
    length x load (`moment`) and length x load² (`square`). Row i of `expected` sums the typical
    cargo at the prices of those positions. `state` has the problem's numbers, and the nominal
    `seconds` of the kernels' work.
    """

    plane: Plane
    supply: Supply
    stops: Records
    position: Ints
    sums: Records
    expected: Records
    state: Records


def make_supply(problem: Problem) -> Supply:
    """Tabulate the items that fit in the knapsack at all."""
    n, items = (
        len(problem.plane.xy),
        problem.items[problem.weight[problem.items] <= problem.capacity],
    )
    city, weight, profit = problem.city[items], problem.weight[items], problem.profit[items]
    ratio, cargoes = profit_per_weight(profit, weight), records(len(items) + n, _CARGO)
    cargoes["adds_below"], cargoes["drops_above"] = -np.inf, np.inf
    _accumulate(cargoes, np.arange(len(items)) + city, weight, profit, ratio)
    order = ranking(ratio)
    ends = np.linspace(0, len(items), min(len(items), QUANTILES) + 1).astype(np.int64)
    typical = records(len(ends), _CARGO)
    typical["weight"][1:] = np.cumsum(weight[order])[ends[1:] - 1] / n
    typical["profit"][1:] = np.cumsum(profit[order])[ends[1:] - 1] / n
    typical["adds_below"] = [*ratio[order[(ends[:-1] + ends[1:]) // 2]], -np.inf]
    stock = np.bincount(city, weight, n) / (typical["weight"][-1] or 1.0)
    return Supply(cargoes, np.searchsorted(city, np.arange(n)) + np.arange(n), typical, stock)


@kernel
def _accumulate(
    cargoes: Records, rows: Ints, weight: Floats, profit: Floats, ratio: Floats
) -> None:
    for item in range(len(rows)):
        without, taken = cargoes[rows[item]], cargoes[rows[item] + 1]
        taken.weight, taken.profit = without.weight + weight[item], without.profit + profit[item]
        without.adds_below = taken.drops_above = ratio[item]


def make_stops(n: int) -> Records:
    """Return room for the stops of a tour."""
    return records(n, f"{_CARGO} leg stock service gap", "city cargo")


def make_sums(n: int) -> Records:
    """Return room for the running sums of a tour."""
    return records(n + 1, "load profit stock length time slope curvature moment square gaps")


def make_base(problem: Problem, supply: Supply, service: Floats) -> Base:
    """Return a base that is ready to be given a tour."""
    n = len(problem.plane.xy)
    stops = make_stops(n)
    stops["city"], stops["cargo"] = np.arange(n), supply.lightest
    stops["stock"], stops["service"] = supply.stock, service
    state = records(
        1,
        "rent slowdown max_speed least_speed capacity "
        "multiplier penalty first_price value packed_value leg_cost mean_leg seconds",
        "held current candidate laid_out",
    )[0]
    state.rent, state.slowdown, state.capacity = problem.rent, problem.slowdown, problem.capacity
    state.max_speed, state.least_speed = problem.max_speed, SLOWEST * problem.min_speed
    sums, expected = make_sums(n), records(n + 1, "weight profit")
    return Base(problem.plane, supply, stops, np.arange(n, dtype=np.int32), sums, expected, state)


@inlined
def leg_between(plane: Plane, a: Records, b: Records) -> float:
    """Return the length of a leg. Unsigned indices spare a test for negative ones."""
    apart = distance(plane, np.uint32(a.city), np.uint32(b.city))  # type: ignore[arg-type]
    return apart + (a.service + b.service)


@inlined
def pace(state: Records, load: float) -> float:
    """Return time per distance. It goes on rising past the capacity, which is a soft limit."""
    return 1.0 / max(state.max_speed - state.slowdown * load, state.least_speed)


@inlined
def price_at(base: Base, at: int) -> float:
    """Return what one more unit of weight costs if it is picked at a position: equation 2."""
    state = base.state
    return state.first_price - state.rent * state.slowdown * base.sums[np.uint32(at)].slope


@inlined
def rate_at(base: Base, at: int) -> float:
    """Return the rent per unit of distance on the leg that leaves a position."""
    return base.state.rent * pace(base.state, base.sums[np.uint32(at + 1)].load)


@inlined
def capacity_price(state: Records, load: float) -> float:
    """Return the price of capacity at a final load."""
    return max(0.0, state.multiplier + state.penalty * (load - state.capacity))


@inlined
def lagrangian(state: Records, profit: float, time: float, load: float) -> float:
    """Return the objective less the augmented Lagrangian's term for the capacity: equation 1."""
    price, multiplier = capacity_price(state, load), state.multiplier
    charge = (price - multiplier) * (price + multiplier) / (2 * state.penalty)
    return profit - state.rent * time - charge


@inlined
def give(stop: Records, cargoes: Records, row: int) -> None:
    """Give a stop another of its city's cargoes."""
    cargo = cargoes[row]
    stop.cargo, stop.weight, stop.profit = row, cargo.weight, cargo.profit
    stop.adds_below, stop.drops_above = cargo.adds_below, cargo.drops_above


@kernel
def sum_up(base: Base, start: int) -> None:
    """Recompute the running sums from a position on, then the first price and the value."""
    stops, sums, state = base.stops, base.sums, base.state
    n, known = len(stops), sums[start]
    state.seconds += PER_SUMMED_STOP * (n - start)
    load, profit, stock, length = known.load, known.profit, known.stock, known.length
    time, slope, curvature = known.time, known.slope, known.curvature
    moment, square, gaps = known.moment, known.square, known.gaps
    for i in range(max(start, 0), n):
        stop, row = stops[i], sums[i + 1]
        leg = stop.leg
        load, profit, stock = load + stop.weight, profit + stop.profit, stock + stop.stock
        slow = pace(state, load)
        length, time, slope = length + leg, time + leg * slow, slope + leg * slow * slow
        curvature += leg * slow * slow * slow
        moment, square = moment + leg * load, square + leg * load * load
        row.load, row.profit, row.stock, row.length = load, profit, stock, length
        row.time, row.slope, row.curvature = time, slope, curvature
        gaps += stop.gap
        row.moment, row.square, row.gaps = moment, square, gaps
    state.first_price = capacity_price(state, load) + state.rent * state.slowdown * slope
    state.value = lagrangian(state, profit, time, load)
    if gaps == 0:  # A region keeps that of the whole tour.
        state.leg_cost, state.mean_leg = state.rent * time / n, length / n


@kernel
def _sweep(base: Base, price: float) -> tuple[float, float]:
    """Pack by a first price. Return the price and the load at the end."""
    cargoes, state, load = base.supply.cargoes, base.state, 0.0
    state.seconds += PER_SWEPT_STOP * len(base.stops)
    fall = state.rent * state.slowdown
    for i in range(len(base.stops)):
        stop = base.stops[i]
        while price < stop.adds_below:
            give(stop, cargoes, stop.cargo + 1)
        while price >= stop.drops_above:
            give(stop, cargoes, stop.cargo - 1)
        load += stop.weight
        price -= fall * stop.leg * pace(state, load) ** 2
    return price, load


@kernel
def repack(base: Base) -> float:
    """Pack by the threshold rule, and return about the tour's value if items could be split.

    This is packing/threshold.py for a tour that has changed little: it starts from the last
    first price and the last cargoes, and so takes a few passes over the cities, not the items.
    """
    state, typical = base.state, base.supply.typical
    guess = state.first_price or 1.0
    low, high, step = -1.0, np.inf, 4 * PRICE_PRECISION * guess
    over_price = over_load = 0.0
    while high > 0 and not (low >= 0 and high - low <= PRICE_PRECISION * low):
        price, load = _sweep(base, guess)
        if price >= 0 and load <= state.capacity:
            high = guess
        else:
            low, over_price, over_load = guess, price, load
        guess = (
            low + step if high == np.inf else max(high - step, 0.0) if low < 0 else (low + high) / 2
        )
        step *= 4
        if guess in (low, high):  # The numbers have run out, as when every price is zero.
            break
    high = min(high, 1e300)  # At an infinite price, a sweep would drop even the empty cargo.
    price, load = _sweep(base, high)
    state.multiplier, state.penalty = price, PENALTY * max(high, 1e-12) / (state.capacity or 1.0)
    sum_up(base, int64(0))
    state.packed_value, row = state.value, 0
    for i in range(len(base.stops)):
        while price_at(base, i) < typical[row].adds_below:
            row += 1
        base.expected[i + 1].weight = base.expected[i].weight + typical[row].weight
        base.expected[i + 1].profit = base.expected[i].profit + typical[row].profit
    # The relaxed optimum lies between the packings at the two prices.
    part = price / (price - over_price) if over_price < 0 else 1.0
    if over_load > state.capacity:
        part = min(part, (state.capacity - load) / (over_load - load))
    rest = (
        part * (over_load - load) * (price + part * (over_price - price) / 2) if low >= 0 else 0.0
    )
    total = base.sums[len(base.stops)]
    return total.profit - state.rent * total.time + rest
