"""Building blocks for your own algorithm. Call them from Python, or from your `@numba.njit` code.

docs/kernels.md describes them. Only `prepare` is for Python alone.
"""

# ruff: noqa: F401
from ttpkit.kernels.blocks import (
    bit_flip,
    distance,
    double_bridge,
    flip,
    flip_gain,
    make_trip,
    mapped_crossover,
    neighbours,
    objective,
    ordered_crossover,
    preserving_crossover,
    reversal_gain,
    reverse,
    spent,
    threshold_pack,
    two_opt,
)
from ttpkit.kernels.problem import Problem, prepare
from ttpkit.model.trip import Trip

__all__ = [name for name, value in vars().items() if callable(value)]
