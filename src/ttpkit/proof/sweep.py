"""Held-Karp on a grid of loads, from either end, pruned by bounds on the other end.

A state keeps the nodes at which a whole trip could still reach a floor, and one more on either
side, since a true load lies between two.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Floats, Ints
from ttpkit.compiling.jit import halted, inlined, kernel
from ttpkit.control.budget import Budget, Meter
from ttpkit.proof.grid import NONE, Cargoes, Grid, Rounding, pick, travel
from ttpkit.proof.layers import CHUNK, CITY_MASK, Bounds, Layer, Room, find_rests, predecessors


class Table(NamedTuple):
    """Bounds for each number of cities from one end, on a grid of so many cells."""

    bounds: list[Bounds]
    cells: int
    forwards: bool


class _Stage(NamedTuple):
    """What a layer is made from. The load changes by `heading` times a cargo, and the grid has
    2 ** `finer` times the cells of the `rest`. `arrived`, `packed` and `rests` are scratch."""

    grid: Grid
    cargoes: Cargoes
    before: Layer
    rest: Bounds
    floor: float
    heading: int
    finer: int
    arrived: Floats
    packed: Floats
    rests: Ints


def sweep(
    rounding: Rounding, other: Table, cells: int, floor: float, room: Room, budget: Budget
) -> Generator[float, None, Table | None]:
    """Make the table from the other end, on a grid that is as fine or finer. Yield bounds on the
    way, which hold if the optimum reaches the floor. Return None if it turns out not to."""
    n, grid, forwards = rounding.n, rounding.grid(cells), not other.forwards
    layer, bounds = room.first_layer(np.zeros(1 if forwards else cells + 1)), []
    fixed = (floor, 1 if forwards else -1, (cells // other.cells).bit_length() - 1)
    scratch = (np.empty(cells + 1), np.empty(cells + 1), np.empty(n, np.int64))
    for size in range(n):
        cargoes = rounding.cargoes(cells, size if forwards else n - size)
        stage = _Stage(grid, cargoes, layer, other.bounds[n - 1 - size], *fixed, *scratch)
        layer, progress = room.next_layer(layer, n), (0, 0, -np.inf)
        while progress[0] < len(layer.keys):
            if progress[1] + cells >= len(layer.values):
                layer = layer._replace(values=room.resized(layer.values, 2 * (progress[1] + cells)))
            progress = _fill_layer(stage, layer, progress, budget.meter)
            budget.check()
            yield np.inf
        layer = room.survivors(layer, progress[1])
        if not len(layer.keys):
            return None
        yield progress[2]
        bounds.append(Bounds(layer, np.full(n, -1), np.zeros(n)))
    return Table(bounds, cells, forwards)


@inlined
def _arrive(stage: _Stage, key: int) -> tuple[int, int]:
    """Fill in the values on arrival in a state, and return their lowest and highest node."""
    before, grid, city = stage.before, stage.grid, key & CITY_MASK
    start, stop = predecessors(before, key)
    low, high = len(grid.pace), -1
    for i in range(start, stop):
        if before.onward[i] >> city & 1:
            low = min(low, before.low[i])
            high = max(high, before.low[i] + before.last[i] - before.first[i])
    stage.arrived[low : high + 1] = NONE
    for i in range(start, stop):
        if before.onward[i] >> city & 1:
            left, at = before.values[before.first[i] : before.last[i] + 1], before.low[i]
            rent = grid.rent[before.keys[i] & CITY_MASK, city]
            travel(stage.arrived[at : at + len(left)], left, rent, grid.pace[at:])
    return low, high


@inlined
def _meet(
    stage: _Stage, rest: int, rent: float, span: tuple[int, int, float]
) -> tuple[int, int, float]:
    """Join the packed values in a span of nodes to a rest by a leg. Return the lowest and highest
    node at which the sum reaches the span's floor, and the greatest sum."""
    layer, finer, (low, high, floor) = stage.rest.layer, stage.finer, span
    origin, mask = layer.first[rest] - layer.low[rest], (1 << finer) - 1
    lowest, highest, best, fraction = 1 << 62, -1, NONE, 1 / (mask + 1)
    for k in range(
        max(low, layer.low[rest] << finer), min(high, (layer.last[rest] - origin) << finer) + 1
    ):
        at, node = np.uint64(origin + (k >> finer)), np.uint64(k)
        value = layer.values[at]
        if k & mask:
            part = (k & mask) * fraction
            value = (1 - part) * value + part * layer.values[at + np.uint64(1)]
        value += stage.packed[node] - rent * stage.grid.pace[node]
        if value >= floor:
            lowest, highest, best = min(lowest, k), k, max(best, value)
    return lowest, highest, best


@kernel
def _fill_layer(
    stage: _Stage, layer: Layer, progress: tuple[int, int, float], meter: Meter
) -> tuple[int, int, float]:
    """Go on with a layer for a chunk, or until its values are full. The progress is the states
    done, the values used, and the greatest bound on a whole trip."""
    (done, used, best), cargoes = progress, stage.cargoes
    for i in range(done, min(done + CHUNK, len(layer.keys))):
        if used + len(stage.packed) > len(layer.values) or halted(meter):
            break
        key, done, layer.onward[i] = layer.keys[i], i + 1, 0
        city, (came_low, came_high) = key & CITY_MASK, _arrive(stage, key)
        prize, low, high = find_rests(stage.rest, key, stage.rests)
        if high < 0:
            continue
        most = stage.heading * cargoes.cells[cargoes.first[city + 1] - 1]
        low = max(low << stage.finer, came_low + min(most, 0))
        high = min(high << stage.finer, came_high + max(most, 0))
        packed, arrived = stage.packed[low : high + 1], stage.arrived[came_low : came_high + 1]
        packed[:] = NONE
        for row in range(cargoes.first[city], cargoes.first[city + 1]):
            offset = came_low - low + stage.heading * cargoes.cells[row]
            pick(packed, arrived, offset, cargoes.profit[row])
        lowest, highest = high, low
        for onward in range(len(stage.rests)):
            if stage.rests[onward] >= 0:
                rent, span = stage.grid.rent[city, onward], (low, high, stage.floor + prize)
                first, last, value = _meet(stage, stage.rests[onward], rent, span)
                if last >= 0:
                    layer.onward[i] |= 1 << onward
                    lowest, highest = min(lowest, first), max(highest, last)
                    best = max(best, value - prize)
        if layer.onward[i]:
            layer.low[i], layer.first[i] = max(lowest - 1, low), used
            for k in range(layer.low[i], min(highest + 1, high) + 1):
                layer.values[used] = stage.packed[k]
                used += 1
            layer.last[i] = used - 1
    return done, used, best
