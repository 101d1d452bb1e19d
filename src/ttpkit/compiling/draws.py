"""Random whole numbers for kernels, from the same stream as NumPy's. Numba's own versions of these
allocate, which a kernel may not."""

import numba
import numpy as np
from numba.np.random import generator_core

from ttpkit.arrays import Ints
from ttpkit.compiling.jit import inlined, int64, kernel

if numba.config.DISABLE_JIT:

    @inlined
    def _bits(rng: np.random.Generator) -> int:
        return int64(rng.integers(0, 2**32, dtype=np.uint32))

else:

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
