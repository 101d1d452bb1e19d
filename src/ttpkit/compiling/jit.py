"""Decorators that compile kernels, and the one question that kernels ask: may I go on?"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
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


@intrinsic
def _compare_32(typing: Any, numbers: Any, start: Any, limit: Any) -> Any:
    """Give a bit for each of 32 `int32`, from a flat index on: is it below the limit? That takes a
    few vector instructions, which the compiler does not find for a loop."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(numbers)(context, builder, arguments[0]).data
        zeros = ir.VectorType(word := ir.IntType(32), 32)(None)
        place = builder.bitcast(builder.gep(data, [arguments[1]]), zeros.type.as_pointer())
        first = builder.insert_element(zeros, arguments[2], word(0))
        limits = builder.shuffle_vector(first, zeros, zeros)
        return builder.bitcast(builder.icmp_signed("<", builder.load(place, align=4), limits), word)

    return numba.uint32(numbers, numba.intp, numba.int32), generate


def _compare_plainly(numbers: Any, start: int, limit: int) -> int:
    return sum(int(numbers.flat[start + k] < limit) << k for k in range(32))


bits_below: Any = _compare_plainly if numba.config.DISABLE_JIT else _compare_32
_limit: Any = (lambda meter: meter[LIMIT]) if numba.config.DISABLE_JIT else _load_limit
lowest_bit: Any = (lambda x: int(np.log2(x & -x))) if numba.config.DISABLE_JIT else trailing_zeros


def _halted(meter: Meter) -> bool:
    """Take a step, or say that the search must stop: `budget.take_step`, for kernels."""
    if meter[STEPS] >= _limit(meter):
        return True
    meter[STEPS] += 1
    return False


halted = _compile(_halted, inline=True)
