"""The states of the Held-Karp programmes, by layers, and the memory that they may take.

A state is a set of cities and the last of them, packed in one key. City 0 is in no set. It is the
last city of the first state, from whichever end of the trip a programme starts.
"""

import weakref
from typing import Any, NamedTuple

import numpy as np

from ttpkit.arrays import Floats, Ints
from ttpkit.compiling.jit import inlined, int64
from ttpkit.errors import TooLargeError

MEGABYTES = 2000
"""The default limit on a proof's tables."""
MOST_CITIES = 57
"""A state's key has 63 bits: one for each city, and six for the last of them."""
CITY_BITS = 6
CITY_MASK = 2**CITY_BITS - 1
CHUNK = 4096
"""States, after which a programme returns to Python."""
_BYTES_PER_ARC = 24
"""What it takes to sort the arcs into the next layer's states."""


class Layer(NamedTuple):
    """States with as many cities each, by rising key. State i has the rows `first[i]` to `last[i]`
    of `values`, both included; on a grid, these are at the nodes from `low[i]` on. `onward[i]` is
    the set of cities that may come next."""

    keys: Ints
    first: Ints
    last: Ints
    low: Ints
    onward: Ints
    values: Floats


class Bounds(NamedTuple):
    """Upper bounds on one end of a trip, by the load with which it meets the other end. A state's
    key has only the cities in the `memory` of its last one, and its values include a `prize` for
    each of its cities."""

    layer: Layer
    memory: Ints
    prize: Floats


class Room:
    """Hands out arrays and layers, as long as those that are still in use stay within a limit."""

    def __init__(self, megabytes: float) -> None:
        self._megabytes, self._used = megabytes, 0

    def require(self, size: int) -> None:
        """Refuse if there is no room for so many further bytes."""
        if self._used + size > self._megabytes * 2**20:
            raise TooLargeError(f"the proof needs more than its {self._megabytes:,g} MB of memory")

    def array(self, shape: tuple[int, ...], dtype: Any = np.float64) -> Any:
        """Return an array that is not initialised."""
        size = int(np.prod(shape)) * np.dtype(dtype).itemsize
        self.require(size)
        self._count(size)
        weakref.finalize(array := np.empty(shape, dtype), self._count, -size)
        return array

    def _count(self, size: int) -> None:
        self._used += size

    def resized(self, array: Any, rows: int) -> Any:
        """Return a copy with more rows, or fewer."""
        copy = self.array((rows, *array.shape[1:]), array.dtype)
        copy[: len(array)] = array[:rows]
        return copy

    def first_layer(self, values: Floats) -> Layer:
        """Return the layer before the first, whose one state leads to city 0."""
        zero = np.zeros(1, np.int64)
        return Layer(zero, zero, zero + len(values) - 1, zero, zero + 1, values)

    def next_layer(self, layer: Layer, n: int) -> Layer:
        """Return the states that a layer leads to, with some room for their values."""
        cities = [np.int64(1) << city for city in range(n)]
        arcs = sum(int(np.count_nonzero(layer.onward & bit)) for bit in cities)
        self.require(_BYTES_PER_ARC * arcs)
        parts = [
            (layer.keys[layer.onward & bit != 0] >> CITY_BITS | bit & ~1) << CITY_BITS | city
            for city, bit in enumerate(cities)
        ]
        keys = np.sort(np.concatenate(parts))
        keys = keys[np.flatnonzero(np.diff(keys, prepend=-1))]
        columns = self.array((5, len(keys)), np.int64)
        columns[0] = keys
        return Layer._make((*columns, self.array((len(keys), *layer.values.shape[1:]))))

    def survivors(self, layer: Layer, used: int) -> Layer:
        """Return a layer's states that lead anywhere, and the rows of values that are `used`."""
        alive = np.flatnonzero(layer.onward)
        columns = self.array((5, len(alive)), np.int64)
        for new, old in zip(columns, layer[:5], strict=True):
            new[:] = old[alive]
        return Layer._make((*columns, self.resized(layer.values, used)))


@inlined
def predecessors(before: Layer, key: int) -> tuple[int, int]:
    """Return the range of states that have the cities of a key, but for its last."""
    earlier = ((key >> CITY_BITS) & ~(1 << (key & CITY_MASK))) << CITY_BITS
    start = stop = int64(np.searchsorted(before.keys, earlier))
    while stop < len(before.keys) and before.keys[stop] <= earlier + CITY_MASK:
        stop += 1
    return start, stop


@inlined
def find_rests(bounds: Bounds, key: int, rests: Ints) -> tuple[float, int, int]:
    """For each city that could follow a state, put the state of the rest of the trip in `rests`;
    for any other, -1. Return the prizes in their values, and their lowest and highest node."""
    layer, n = bounds.layer, len(rests)
    rest, prize, low, high = ((1 << n) - 2) & ~(key >> CITY_BITS), 0.0, 1 << 62, -1
    for city in range(n):
        rests[city] = -1
        if (rest or 1) >> city & 1:
            prize += bounds.prize[city]
            wanted = (rest & bounds.memory[city]) << CITY_BITS | city
            at = np.searchsorted(layer.keys, wanted)
            if at < len(layer.keys) and layer.keys[at] == wanted:
                rests[city], low = at, min(low, layer.low[at])
                high = max(high, layer.low[at] + layer.last[at] - layer.first[at])
    return prize, low, high
