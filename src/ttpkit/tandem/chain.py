"""The tour as a linked list, in which a move costs only as much as the cities that it shifts.

The prices of weight and the rates of rent stay those of the base. Each city has a *label*, which
is the base position whose price and rate it pays, and labels rise along the tour. To first order,
the objective is then a sum over the cities: equation 8 of docs/tandem.md.

A move rewrites one or two *windows*. Each is a list of cities, whose first and last stay in place.
"""

import math
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Floats, Ints
from ttpkit.compiling.jit import inlined, int64, kernel
from ttpkit.model.problem import rounded
from ttpkit.tandem.base import Base, Records, rate_at
from ttpkit.tandem.constants import BREADTH, PER_SHIFTED_CITY
from ttpkit.tandem.pricing import prize_at
from ttpkit.tours.neighbours import Neighbours

_CROWDED = 1e-7
"""Labels are never closer than this, so that rounding keeps them in order."""
_FACTS = [(name, "f8") for name in ("x", "y", "label", "rate", "cost")]
_CITY = np.dtype((np.record, [*_FACTS, ("links", "u4", 2)]))
_EDGE = np.dtype((np.record, [("city", "u4"), ("length", "f4")]))


class Chain(NamedTuple):
    """Cities are numbered by their position in the base, and home is both 0 and n.

    Each of the `cities` has `links` to its predecessor and successor, a label, a `rate`, and a
    `cost`: the rent of the leg that leaves it, less the prize of its items. Its row of `near` has
    its candidate edges, and ends with an infinite length. `windows` and `costs` hold a move.
    """

    cities: Records
    near: Records
    rates: Floats
    windows: Ints
    costs: Floats


def make_chain(base: Base, near: Neighbours) -> Chain:
    """Return a base's tour as a chain."""
    n = len(base.stops)
    cities, edges = np.empty(n + 1, _CITY), np.empty((n + 1, BREADTH + 1), _EDGE)
    cities["x"], cities["y"] = base.plane.xy.take(np.append(base.stops["city"], 0), axis=0).T
    chain = Chain(cities, edges, np.empty(n), np.empty(2 * n + 4, np.uint32), np.empty(2 * n + 4))
    _fill(chain, base, near)
    return chain


@kernel
def _fill(chain: Chain, base: Base, near: Neighbours) -> None:
    """No window may hold a region's gap, so the cost of one is minus infinity."""
    n = len(base.stops)
    for at in range(n + 1):
        stop, city, count = base.stops[at % n], chain.cities[at], 0
        city.links[0], city.links[1] = max(at - 1, 0), min(at + 1, n)
        city.label, city.rate = at, rate_at(base, min(at, n - 1))
        if at < n:
            chain.rates[at] = city.rate
            city.cost = -np.inf if stop.gap else _cost(chain, base, at, at + 1, at)
        for edge in range(near.first[stop.city], near.first[stop.city + 1]):
            if count < BREADTH and near.city[edge] > 0:
                own, other = chain.near[at, count], int64(base.position[near.city[edge]])
                own.city, own.length, count = other, leg(chain, at, other), count + 1
        for spare in range(count, BREADTH + 1):
            chain.near[at, spare].city, chain.near[at, spare].length = 0, np.inf


@kernel
def read_order(chain: Chain, order: Ints) -> None:
    """Write down the chain's cities, from home on."""
    city = int64(0)
    for at in range(len(order)):
        order[at], city = city, beside(chain, city, int64(1))


@inlined
def beside(chain: Chain, city: int, side: int) -> int:
    """Return a city's predecessor (side 0) or successor (side 1)."""
    return int64(facts(chain, city).links[np.uint32(side)])


@inlined
def facts(chain: Chain, city: int) -> Records:
    """Return a city's row. Unsigned indices spare a test for negative ones."""
    return chain.cities[np.uint32(city)]


@inlined
def leg(chain: Chain, a: int, b: int) -> float:
    """Return the length of an edge before rounding, which is enough to suggest a move."""
    dx, dy = facts(chain, a).x - facts(chain, b).x, facts(chain, a).y - facts(chain, b).y
    return math.sqrt(dx * dx + dy * dy)


@inlined
def _cost(chain: Chain, base: Base, city: int, onward: int, at: int) -> float:
    stop = base.stops[np.uint32(city)]
    length = rounded(base.plane, leg(chain, city, onward)) + 2 * stop.service
    return chain.rates[np.uint32(at)] * length - prize_at(base, stop, at)


@inlined
def ahead(chain: Chain, a: int, b: int, side: int) -> float:
    """Return about how many steps to one side lead from one city to another."""
    return (facts(chain, b).label - facts(chain, a).label) * (2 * side - 1)


@inlined
def put(chain: Chain, size: int, city: int) -> int:
    """Add a city to the windows, and return their size."""
    chain.windows[np.uint32(size)] = city
    return size + 1


@inlined
def put_stretch(chain: Chain, size: int, first: int, last: int, side: int) -> int:
    """Add the cities from one to another, going to one side."""
    while first != last:
        size, first = put(chain, size, first), beside(chain, first, side)
    return put(chain, size, last)


@inlined
def _spread(chain: Chain, start: int, end: int) -> tuple[int, int, float, float]:
    """Return where a window begins in the tour's order, its heading from there, and the labels of
    its earlier and its later end."""
    a = facts(chain, int64(chain.windows[np.uint32(start)])).label
    b = facts(chain, int64(chain.windows[np.uint32(end - 1)])).label
    return (start, 1, a, b) if a < b else (end - 1, -1, b, a)


@inlined
def _loss(chain: Chain, base: Base, start: int, end: int) -> float:
    """Return what a window loses if its labels are spread evenly between those of its ends."""
    k, heading, first, last = _spread(chain, start, end)
    step, loss = (last - first) / (end - start - 1), 0.0
    for place in range(end - start - 1):
        city, onward = chain.windows[np.uint32(k)], chain.windows[np.uint32(k + heading)]
        cost = _cost(chain, base, int64(city), int64(onward), int64(first + place * step))
        chain.costs[np.uint32(k)] = cost
        loss, k = loss + (cost - facts(chain, city).cost), k + heading
    return loss if step > _CROWDED else np.inf


@inlined
def _relink(chain: Chain, start: int, end: int) -> None:
    k, heading, first, last = _spread(chain, start, end)
    step = (last - first) / (end - start - 1)
    for place in range(end - start - 1):
        city, onward = chain.windows[np.uint32(k)], chain.windows[np.uint32(k + heading)]
        own, label = chain.cities[city], first + place * step
        own.label, own.rate = label, chain.rates[np.uint32(label)]
        own.cost = chain.costs[np.uint32(k)]
        own.links[1], chain.cities[onward].links[0] = onward, city
        k += heading


@inlined
def attempt(chain: Chain, base: Base, middle: int, size: int, tolerance: float) -> bool:
    """Make the move in the windows unless it loses a tolerance or more, and say whether it was
    made. The second window, if there is one, starts at `middle`, and must not overlap the first."""
    base.state.seconds += PER_SHIFTED_CITY * size
    loss = _loss(chain, base, int64(0), middle)
    if middle < size:
        one, other = _spread(chain, int64(0), middle), _spread(chain, middle, size)
        if max(one[2], other[2]) < min(one[3], other[3]):
            return False
        loss += _loss(chain, base, middle, size)
    if not loss < tolerance:
        return False
    _relink(chain, int64(0), middle)
    if middle < size:
        _relink(chain, middle, size)
    return True
