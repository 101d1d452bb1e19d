"""Stand-ins for NumPy's random whole numbers, from the same stream, and for its sort. Numba's own
versions of these allocate, which a kernel may not."""

import numpy as np
from numba.np.random import generator_core

from ttpkit.arrays import Floats, Ints
from ttpkit.compiling.jit import inlined, int64, kernel


@inlined
def _bits(rng: np.random.Generator) -> int:
    return int64(generator_core.next_uint32(rng.bit_generator))


@kernel
def below(rng: np.random.Generator, count: int) -> int:
    """Return `rng.integers(count)`, for a count from 2 to 2^31, by Lemire's method."""
    while True:
        product = _bits(rng) * count
        if product % 2**32 >= 2**32 % count:
            return product >> 32


@kernel
def shuffle(rng: np.random.Generator, values: Ints) -> None:
    """Do as `rng.shuffle(values)`."""
    for i in range(len(values) - 1, 0, -1):
        mask = int64(1)
        while mask < i:
            mask = 2 * mask + 1
        j = _bits(rng) & mask
        while j > i:
            j = _bits(rng) & mask
        values[i], values[j] = values[j], values[i]


@kernel
def sort_descending(order: Ints, scores: Floats, ties: Floats) -> None:
    """Heapsort some indices by their scores, and those with equal scores by `ties`."""
    size, unheaped = len(order), len(order) // 2
    while size > 1:
        if unheaped:
            unheaped -= 1
        else:
            size -= 1
            order[0], order[size] = order[size], order[0]
        at, item = unheaped, order[unheaped]
        while 2 * at + 1 < size:
            child = 2 * at + 1
            left, right = order[child], order[min(child + 1, size - 1)]
            child += (scores[right], ties[right]) < (scores[left], ties[left])
            if (scores[order[child]], ties[order[child]]) >= (scores[item], ties[item]):
                break
            order[at], at = order[child], child
        order[at] = item
