"""The exact programme of Wu et al. (2017), pruned by bounds on the rest of the trip.

A state has a list of labels: the loads and values that no other beats in both, by rising load.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Floats, Ints
from ttpkit.compiling.jit import halted, inlined, kernel
from ttpkit.control.budget import Budget, Meter
from ttpkit.model.problem import Problem, pace
from ttpkit.proof.grid import NONE, Grid, Rounding
from ttpkit.proof.layers import CHUNK, CITY_MASK, Bounds, Layer, Room, find_rests, predecessors
from ttpkit.proof.sweep import Table

LOAD, VALUE, PARENT = range(3)
"""The columns of a label. Its parent is a row of the layer before."""
_ON_NODE = 1e-9
"""In cells. Sums of weights differ in their last digits with the order of adding."""


class _Stage(NamedTuple):
    """What a layer is made from. `lists` and `rests` are scratch."""

    problem: Problem
    grid: Grid
    before: Layer
    rest: Bounds
    floor: float
    price: float
    lists: Floats
    rests: Ints


class _Screen(NamedTuple):
    """A label must have at most this `load`, and at least this `net` value at a price of weight."""

    load: float
    net: float


def best_tour(
    rounding: Rounding, rests: Table, floor: float, room: Room, budget: Budget
) -> Generator[float, None, tuple[Ints, float] | None]:
    """Return the optimal tour and value, or None if that is below the floor. Yield bounds on the
    way, which hold unless it is. The table must have been made backwards."""
    n, grid, lists = rounding.n, rounding.grid(rests.cells), room.array((2, 256, 3))
    layers, scratch = [room.first_layer(np.zeros((1, 3)))], np.empty(n, np.int64)
    for size in range(n):
        fixed = (layers[-1], rests.bounds[n - 1 - size], floor, float(rounding.prices[size]))
        layer, progress = room.next_layer(layers[-1], n), (0, 0, -np.inf, 0)
        while progress[0] < len(layer.keys):
            if (needed := progress[1] + lists.shape[1]) > len(layer.values):
                layer = layer._replace(values=room.resized(layer.values, 2 * needed))
            stage = _Stage(rounding.problem, grid, *fixed, lists, scratch)
            progress, cramped = _fill_layer(stage, layer, progress, budget.meter)
            budget.check()
            if cramped:
                lists = room.array((2, 4 * lists.shape[1], 3))
            yield np.inf
        layers.append(layer := room.survivors(layer, progress[1]))
        if not len(layer.keys):
            return None
        yield progress[2]
    tour, row = np.zeros(n, np.int32), progress[3]
    for position, layer in reversed(list(enumerate(layers[1:]))):
        tour[position] = layer.keys[np.searchsorted(layer.last, row)] & CITY_MASK
        row = int(layer.values[row, PARENT])
    return tour, progress[2]


@inlined
def _merge(
    stage: _Stage,
    side: int,
    size: int,
    new: Floats,
    change: tuple[float, float, float, int],
    screen: _Screen,
) -> int:
    """Merge one of the lists with `new` labels into the other, and return its size, or -1 if it
    might not fit. The change to them is a weight, a profit, the rent of a leg, and the row of the
    first if they become parents, or else -1."""
    old, merged, (weight, profit, rent, row) = stage.lists[side], stage.lists[1 - side], change
    if size + len(new) > len(merged):
        return -1
    i = k = count = 0
    best = -np.inf
    while i < size or k < len(new):
        if k < len(new) and (i == size or new[k, LOAD] + weight < old[i, LOAD]):
            load, parent = new[k, LOAD] + weight, new[k, PARENT] if row < 0 else row + k
            value = new[k, VALUE] + (profit - rent * pace(stage.problem, load) if rent else profit)
            k += 1
        else:
            load, value, parent = old[i, LOAD], old[i, VALUE], old[i, PARENT]
            i += 1
        if load > screen.load:
            break
        if value > best and value - stage.price * load >= screen.net:
            count -= count > 0 and merged[count - 1, LOAD] == load
            merged[count, LOAD], merged[count, VALUE], merged[count, PARENT] = load, value, parent
            best, count = value, count + 1
    return count


@inlined
def _screen(stage: _Stage, city: int, highest: int) -> _Screen:
    """Bound the rests by one line, whose slope is the price, and screen packed labels by that."""
    layer, grid, most = stage.rest.layer, stage.grid, NONE
    width = 1 / grid.per_weight if grid.per_weight else 0.0
    for onward, rest in enumerate(stage.rests):
        for row in range(layer.first[rest], layer.last[rest] + 1 if rest >= 0 else 0):
            node = layer.low[rest] + row - layer.first[rest]
            rent = grid.rent[city, onward] * grid.pace[node]
            most = max(most, layer.values[row] - rent + stage.price * width * node)
    return _Screen(min(stage.problem.capacity, width * (highest + _ON_NODE)), stage.floor - most)


@inlined
def _surplus(stage: _Stage, item: int) -> float:
    return max(0.0, stage.problem.profit[item] - stage.price * stage.problem.weight[item])


@inlined
def _pack(stage: _Stage, key: int, screen: _Screen, meter: Meter) -> tuple[int, int]:
    """Gather a state's labels, and try each of its city's items. Return which list has them then,
    and its size; that is -1 if the lists are too short or the search is halted."""
    problem, before, city = stage.problem, stage.before, key & CITY_MASK
    items, net = problem.items[problem.first[city] : problem.first[city + 1]], screen.net
    for item in items:
        net -= _surplus(stage, item)
    (start, stop), side, size = predecessors(before, key), 0, 0
    for i in range(start, stop):
        if before.onward[i] >> city & 1 and size >= 0:
            new = before.values[before.first[i] : before.last[i] + 1]
            change = (0.0, 0.0, stage.grid.rent[before.keys[i] & CITY_MASK, city], before.first[i])
            side, size = 1 - side, _merge(stage, side, size, new, change, _Screen(screen.load, net))
    for item in items:
        if size < 0 or halted(meter):
            return side, -1
        net += _surplus(stage, item)
        new = stage.lists[side, :size]
        change = (problem.weight[item], problem.profit[item], 0.0, -1)
        side, size = 1 - side, _merge(stage, side, size, new, change, _Screen(screen.load, net))
    return side, size


@inlined
def _rest_value(layer: Layer, rest: int, place: float) -> float:
    """Return a state's bound at a place on the grid."""
    node = int(place + _ON_NODE)
    row, part = layer.first[rest] + node - layer.low[rest], place - node
    if row < layer.first[rest] or row + (part > _ON_NODE) > layer.last[rest]:
        return NONE
    if part > _ON_NODE:
        return (1 - part) * layer.values[row] + part * layer.values[row + 1]
    return layer.values[row]


@kernel
def _fill_layer(
    stage: _Stage, layer: Layer, progress: tuple[int, int, float, int], meter: Meter
) -> tuple[tuple[int, int, float, int], bool]:
    """Go on with a layer for a chunk, or until its rows are full, and say if the lists were too
    short. The progress is the states done, the rows used, the greatest bound, and its row."""
    done, used, best, best_row = progress
    for i in range(done, min(done + CHUNK, len(layer.keys))):
        if used + stage.lists.shape[1] > len(layer.values) or halted(meter):
            break
        key, layer.onward[i], layer.first[i] = layer.keys[i], 0, used
        city, highest = key & CITY_MASK, find_rests(stage.rest, key, stage.rests)[2]
        side, size = _pack(stage, key, _screen(stage, city, highest), meter)
        if size < 0:
            return (done, used, best, best_row), True
        for k in range(size):
            label, hopeful = stage.lists[side, k], False
            slow, place = pace(stage.problem, label[LOAD]), label[LOAD] * stage.grid.per_weight
            for onward, rest in enumerate(stage.rests):
                if rest >= 0:
                    bound = label[VALUE] - stage.grid.rent[city, onward] * slow
                    bound += _rest_value(stage.rest.layer, rest, place)
                    if bound >= stage.floor:
                        layer.onward[i] |= 1 << onward
                        hopeful = True
                        best, best_row = (bound, used) if bound > best else (best, best_row)
            for column in range(3):
                layer.values[used, column] = label[column]
            used += hopeful
        done, layer.last[i] = i + 1, used - 1
    return (done, used, best, best_row), False
