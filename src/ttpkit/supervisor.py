"""Runs a search in a thread, so that its deadline and Ctrl-C hold even inside a kernel."""

import atexit
import ctypes
import threading
import time
from collections.abc import Callable
from typing import Any

from llvmlite.binding import ffi
from numba.core import event

from ttpkit.budget import Budget

Watcher = Callable[[bool], None]
"""Called many times a second, with whether a kernel is being compiled."""

_TICK = 0.02
_GRACE = 0.35
"""Seconds that a halted search gets to hand in what it was working on."""
_EXIT_WAIT = 1.0
"""Seconds that the exit waits for searches that were left behind."""
_THREAD = "ttpkit-search"


class _Compiler(event.Listener):
    """Follows one kind of Numba event, which nest, and reports the outermost."""

    def __init__(self, begin: Callable[[], None], end: Callable[[], None]) -> None:
        self._begin, self._end = begin, end
        self._depth = 0
        self._lock = threading.Lock()

    def on_start(self, _: Any) -> None:
        with self._lock:
            self._depth += 1
            if self._depth == 1:
                self._begin()

    def on_end(self, _: Any) -> None:
        with self._lock:
            if self._depth == 1:
                self._end()
            self._depth = max(0, self._depth - 1)


def _end_searches() -> None:
    """End the searches that were left behind, before the interpreter shuts down.

    The exit frees LLVM's globals, so LLVM may finish the call that it is in, and admits no other.
    Python also kills a thread that then asks for the GIL, which aborts the process if the thread
    is in C++, as parts of NumPy are. So SystemExit is raised in each search. One that outlasts
    the wait is in a long kernel or is waiting for LLVM, and both are harmless.
    """
    ffi.lib._lock.__enter__()
    searches = [thread for thread in threading.enumerate() if thread.name == _THREAD]
    for thread in searches:
        ctypes.pythonapi.PyThreadState_SetAsyncExc(
            ctypes.c_ulong(thread.ident or 0), ctypes.py_object(SystemExit)
        )
    give_up = time.perf_counter() + _EXIT_WAIT
    for thread in searches:
        thread.join(max(0, give_up - time.perf_counter()))


def supervise(work: Callable[[], None], budget: Budget, watcher: Watcher | None = None) -> bool:
    """Run `work` until it returns or its budget ends; return whether Ctrl-C ended it.

    The clock stands still while Numba compiles or loads a kernel. An exception in `work` is
    raised here. Work that ignores the budget is left behind, and its result is whatever it had
    handed in.
    """
    failures: list[BaseException] = []
    finished, compiling = threading.Event(), threading.Event()

    def guarded() -> None:
        try:
            work()
        except BaseException as error:
            failures.append(error)
        finally:
            finished.set()

    def wait(remaining: float) -> None:
        while not finished.wait(_TICK) and budget.remaining > remaining:
            if watcher:
                watcher(compiling.is_set())

    interrupted = False
    with (
        event.install_listener("numba:compiler_lock", _Compiler(budget.pause, budget.resume)),
        event.install_listener("numba:compile", _Compiler(compiling.set, compiling.clear)),
    ):
        try:
            threading.Thread(target=guarded, name=_THREAD, daemon=True).start()
            wait(0)
            budget.halt()
            # The grace runs from now: a busy machine may have stalled well past the deadline.
            wait(budget.remaining - max(_GRACE, 0.04 * (budget.seconds or 0)))
        except KeyboardInterrupt:
            interrupted = True
            budget.halt()
            give_up = time.perf_counter() + _GRACE
            while not finished.is_set() and time.perf_counter() < give_up:
                time.sleep(_TICK)
        finally:
            budget.halt()
            if not finished.is_set():
                atexit.unregister(_end_searches)
                atexit.register(_end_searches)
    if failures:
        raise failures[0]
    return interrupted
