"""Lets compiled code give up Python's global lock for a while.

A user's kernel holds that lock unless it was compiled with `nogil`. The thread that stops a search
at its deadline would then never get its turn.
"""

from typing import Any

from numba import config, types

from ttpkit.compiling.jit import inlined

_is_held: Any = types.ExternalFunction("PyGILState_Check", types.intc())
_save_thread: Any = types.ExternalFunction("PyEval_SaveThread", types.intp())
_restore_thread: Any = types.ExternalFunction("PyEval_RestoreThread", types.void(types.intp))
_IS_COMPILED = not config.DISABLE_JIT


@inlined
def release_gil() -> int:
    """Give the lock up, if this thread holds it. Return what `take_gil` needs."""
    return _save_thread() if _IS_COMPILED and _is_held() else 0


@inlined
def take_gil(state: int) -> None:
    """Take the lock again, if `release_gil` gave it up. Nothing may be raised between the two."""
    if state:
        _restore_thread(state)
