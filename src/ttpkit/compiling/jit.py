"""Decorators that compile kernels, and the one question that kernels ask: may I go on?"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numba
import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import intrinsic

from ttpkit.compiling import numba_internals
from ttpkit.control.budget import LIMIT, STEPS, Meter

F = TypeVar("F", bound=Callable[..., Any])

# Kernels cast with these to keep one type for a variable, and one compilation for a callee that
# would otherwise be compiled anew for each constant. To a type checker they are plain Python.
if TYPE_CHECKING:
    int64, boolean = int, bool
else:
    int64, boolean = np.int64, np.bool_


def _compile(
    function: F, inline: bool = False, from_python: bool = True, counted: bool = False
) -> F:
    if numba.config.DISABLE_JIT:
        # Compiled, division by zero and overflow pass in silence, and kernels rely on that.
        return np.errstate(all="ignore")(function) if from_python else function
    options = {"nogil": True, "error_model": "numpy", "forceinline": inline}
    return cast(F, numba_internals.lean_and_cached(function, from_python, counted, options))


def kernel(function: F) -> F:
    """Compile a function that allocates nothing, so that it need not count references."""
    return _compile(function)


def allocating(function: F) -> F:
    """Compile a function that makes arrays, and so must count references."""
    return _compile(function, counted=True)


def inlined(function: F) -> F:
    """Compile a small kernel into its callers. Only other kernels may call it."""
    return _compile(function, inline=True, from_python=False)


@intrinsic
def _load_limit(typing: Any, meter: Any) -> Any:
    """Read the limit atomically, so that the compiler cannot lift the read out of a loop."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        place = builder.gep(array.data, [context.get_constant(numba.intp, LIMIT)])
        return builder.load_atomic(place, "monotonic", 8)

    return numba.int64(meter), generate


_limit: Any = (lambda meter: meter[LIMIT]) if numba.config.DISABLE_JIT else _load_limit
lowest_bit: Any = (lambda x: int(np.log2(x & -x))) if numba.config.DISABLE_JIT else trailing_zeros


def _halted(meter: Meter) -> bool:
    """Take a step, or say that the search must stop: `budget.take_step`, for kernels."""
    if meter[STEPS] >= _limit(meter):
        return True
    meter[STEPS] += 1
    return False


halted = _compile(_halted, inline=True)
