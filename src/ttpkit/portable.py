"""Logarithms and exponentials that give the same bits on every CPU.

NumPy's depend on the CPU's vector instructions, and the C library's on its version. These use
only the four operations, which IEEE 754 fixes. They are good to a few units in the last place.
"""

import math

import numpy as np

from ttpkit.arrays import Floats
from ttpkit.compiling.jit import kernel

_LN2_HIGH, _LN2_LOW = 0.6931471803691238, 1.9082149292705877e-10
"""The first has so few digits that its product with an exponent is exact."""
_UNDERFLOW = -800.0


def log(values: Floats) -> Floats:
    """Return the natural logarithms of a row of positive numbers."""
    fractions, exponents = np.frexp(values)
    _log(fractions, exponents)
    return fractions


@kernel
def _log(fractions: Floats, exponents: np.ndarray) -> None:
    for k in range(len(fractions)):
        small = fractions[k] < math.sqrt(0.5)
        x, twos = (
            (2 * fractions[k], exponents[k] - 1.0) if small else (fractions[k], exponents[k] + 0.0)
        )
        s = (x - 1) / (x + 1)  # log x = 2 (s + s³/3 + s⁵/5 + ...), and |s| < 0.172.
        series = 0.0
        for odd in range(21, 0, -2):
            series = series * (s * s) + 1 / odd
        fractions[k] = twos * _LN2_HIGH + (2 * s * series + twos * _LN2_LOW)


def exp(values: Floats) -> Floats:
    """Return e to the power of each of a row of numbers."""
    values = np.maximum(values, _UNDERFLOW)
    twos = np.rint(values / _LN2_HIGH)
    rest, series = values - twos * _LN2_HIGH - twos * _LN2_LOW, np.ones(len(values))
    for order in range(13, 0, -1):
        series = 1 + series * rest / order
    return np.ldexp(series, twos.astype(np.int32))
