"""The array types that kernels exchange, and a fast sort."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Bytes = NDArray[np.uint8]
Flag = Bytes
"""One byte that another thread sets to make a running kernel return."""


def ranking(scores: Floats) -> Ints:
    """Return the indices from the highest score down, in single precision, ties by index.

    Sorting keys that carry their own index is several times faster than `argsort`.
    """
    with np.errstate(over="ignore"):
        bits = (-scores).astype(np.float32).view(np.int32)
    keys = (bits ^ ((bits >> 31) & 0x7FFFFFFF)).astype(np.int64) << 32
    keys |= np.arange(len(keys))
    keys.sort()
    return keys.astype(np.uint32)
