"""Stops a search at its deadline or on Ctrl-C, by lowering the limit on its steps.

The search has a thread, so that the caller's stays free for Ctrl-C and progress while a kernel
runs. Nothing is ever done to that thread: it ends because it hears "stop".
"""

import atexit
import contextlib
import contextvars
import threading
import time
import weakref
from collections.abc import Callable
from typing import NamedTuple

from ttpkit.control.budget import Budget, Stopped, take_step
from ttpkit.control.status import OK, OUT_OF_MEMORY, OVERRAN
from ttpkit.errors import TooLargeError

_TICK, _SHORTEST_WAIT = 0.02, 0.001
_GRACE, _GRACE_SHARE = 0.35, 0.04
"""A user's function has the longer of these, seconds or a share of its budget, to hand in."""

_overrunning: weakref.WeakSet[threading.Thread] = weakref.WeakSet()
"""The threads of users' functions that `solve` has stopped waiting for."""


class Ending(NamedTuple):
    """Whether Ctrl-C was pressed, whether the work is still running, and what it raised."""

    interrupted: bool
    overran: bool
    failure: BaseException | None

    def status(self, found: bool) -> str:
        """Raise the work's failure, unless it only ran out of memory with a solution `found`."""
        if self.failure is None:
            return OVERRAN if self.overran else OK
        if found and isinstance(self.failure, MemoryError | TooLargeError):
            return OUT_OF_MEMORY
        raise self.failure


def grace(seconds: float) -> float:
    """Return how long after a deadline of so many seconds a user's algorithm may still hand in."""
    return max(_GRACE, _GRACE_SHARE * seconds)


def supervise(
    work: Callable[[], None],
    budget: Budget,
    watcher: Callable[[], None] = lambda: None,
    trusted: bool = True,
) -> Ending:
    """Run `work` until it returns or its budget ends, and call `watcher` many times a second.

    Starting is the first step, so with a limit of none the work never starts. `trusted` work,
    which is ttpkit's own, is waited for. Other work is waited for only during its grace.
    """
    failures: list[BaseException] = []
    finished = threading.Event()

    def guarded() -> None:
        try:
            with contextlib.suppress(Stopped):
                if take_step(budget.meter):
                    work()
        except BaseException as error:
            failures.append(error)
        finally:
            finished.set()

    context, interrupted = contextvars.copy_context(), False
    thread = threading.Thread(target=context.run, args=(guarded,), daemon=True)
    try:
        thread.start()
        while not finished.wait(min(max(budget.remaining, _SHORTEST_WAIT), _TICK)):
            if threading.current_thread() in _overrunning:  # Such a function has begun this search.
                raise Stopped
            if budget.remaining <= 0 and budget.steps:
                break
            watcher()
    except KeyboardInterrupt:
        interrupted = True
    finally:
        budget.halt()
        if not trusted:
            interrupted |= _grant_grace(finished, budget, interrupted)
        if trusted or finished.is_set():
            interrupted |= _wait_out(thread, finished)
        else:
            _overrunning.add(thread)
    return Ending(interrupted, thread in _overrunning, failures[0] if failures else None)


def _wait_out(thread: threading.Thread, finished: threading.Event) -> bool:
    """Wait for the bounded work that follows a stop; say if Ctrl-C was pressed meanwhile."""
    interrupted = False
    while thread in threading.enumerate():  # Ctrl-C may have kept it from starting.
        try:
            if finished.wait(_TICK):
                thread.join()
        except KeyboardInterrupt:
            interrupted = True
    return interrupted


def _grant_grace(finished: threading.Event, budget: Budget, in_haste: bool) -> bool:
    """Wait a little, from now, since a busy machine may have stalled well past the deadline.
    Compilation does not count, except after Ctrl-C. Say if that was pressed meanwhile."""
    now = time.perf_counter if in_haste else lambda: budget.elapsed
    end = now() + grace(0 if in_haste else budget.seconds or 0)
    try:
        while not finished.wait(_TICK) and now() < end:
            pass
    except KeyboardInterrupt:
        return True
    return False


@atexit.register
def wait_for_overruns(seconds: float = 1.0) -> bool:
    """Give users' functions that outlived their runs some time to end; say if all have. Python
    kills threads at exit, which can abort the process if one is in C++ just then."""
    end = time.perf_counter() + seconds
    with contextlib.suppress(KeyboardInterrupt):
        for thread in list(_overrunning):
            thread.join(max(0, end - time.perf_counter()))
    return not any(thread.is_alive() for thread in _overrunning)
