"""Lets compiled code give up Python's global lock for a while.

A user's kernel holds that lock unless it was compiled with `nogil`. The thread that stops a search
at its deadline would then never get its turn.
"""

from typing import Any

import numba
from numba.extending import intrinsic


def _call(builder: Any, name: str, returns: Any, *arguments: Any) -> Any:
    from llvmlite import ir

    kind = ir.FunctionType(returns or ir.VoidType(), [one.type for one in arguments])
    function = builder.module.globals.get(name) or ir.Function(builder.module, kind, name)
    return builder.call(function, arguments)


def _release(typing: Any) -> Any:
    """Give the lock up, if this thread holds it. Return what `take_gil` needs."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer, flag = (context.get_value_type(kind) for kind in (numba.types.voidptr, numba.intc))
        held, before = _call(builder, "PyGILState_Check", flag), builder.block
        with builder.if_then(builder.icmp_signed("!=", held, flag(0))):
            saved, after = _call(builder, "PyEval_SaveThread", pointer), builder.block
        state = builder.phi(pointer)
        state.add_incoming(pointer(None), before)
        state.add_incoming(saved, after)
        return state

    return numba.types.voidptr(), generate


def _take(typing: Any, state: Any) -> Any:
    """Take the lock again, if `release_gil` gave it up. Nothing may be raised between the two."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        (state,) = arguments
        with builder.if_then(builder.icmp_unsigned("!=", state, state.type(None))):
            _call(builder, "PyEval_RestoreThread", None, state)
        return context.get_dummy_value()

    return numba.void(state), generate


release_gil: Any = (lambda: None) if numba.config.DISABLE_JIT else intrinsic(_release)
take_gil: Any = (lambda state: None) if numba.config.DISABLE_JIT else intrinsic(_take)
