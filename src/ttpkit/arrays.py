"""The array types that kernels exchange, and operations on them that no CPU changes."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Bytes = NDArray[np.uint8]


def weighted_sum(weights: Floats, rows: Floats) -> Any:
    """Return `weights @ rows`, without BLAS, whose order of adding depends on the CPU."""
    return (rows * (weights if rows.ndim == 1 else weights[:, None])).sum(axis=0)


class ReadOnlyArrays:
    """Keeps an object's arrays read-only in its copies and pickles, where NumPy would not."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._freeze(**state)

    def _freeze(self, **fields: Any) -> None:
        """Set fields of a frozen dataclass."""
        vars(self).update(fields)
        for array in fields.values():
            if isinstance(array, np.ndarray):
                array.setflags(write=False)


def ranking(scores: Floats) -> Ints:
    """Return each row's indices from the highest score down, in single precision, ties by index.

    Sorting keys that carry their own index is several times faster than `argsort`.
    """
    with np.errstate(over="ignore"):
        bits = (-scores).astype(np.float32).view(np.int32)
    keys = (bits ^ ((bits >> 31) & 0x7FFFFFFF)).astype(np.int64) << 32
    keys |= np.arange(keys.shape[-1])
    keys.sort()
    return keys.astype(np.uint32)
