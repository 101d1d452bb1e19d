"""Lets compiled code give up Python's global lock for a while.

A user's kernel holds that lock unless it was compiled with `nogil`. The thread that stops a search
at its deadline would then never get its turn.
"""

from typing import Any

import numba
from numba.core import cgutils
from numba.extending import intrinsic


def _release(typing: Any) -> Any:
    """Give the lock up, if this thread holds it. Return what `take_gil` needs."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = cgutils.ir.FunctionType(cgutils.int32_t, [])
        is_held = cgutils.get_or_insert_function(builder.module, kind, "PyGILState_Check")
        state = cgutils.alloca_once_value(builder, cgutils.voidptr_t(None))
        with builder.if_then(cgutils.is_true(builder, builder.call(is_held, []))):
            builder.store(context.get_python_api(builder).save_thread(), state)
        return builder.load(state)

    return numba.types.voidptr(), generate


def _take(typing: Any, state: Any) -> Any:
    """Take the lock again, if `release_gil` gave it up. Nothing may be raised between the two."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        with builder.if_then(cgutils.is_not_null(builder, arguments[0])):
            context.get_python_api(builder).restore_thread(arguments[0])
        return context.get_dummy_value()

    return numba.void(state), generate


release_gil: Any = (lambda: None) if numba.config.DISABLE_JIT else intrinsic(_release)
take_gil: Any = (lambda state: None) if numba.config.DISABLE_JIT else intrinsic(_take)
