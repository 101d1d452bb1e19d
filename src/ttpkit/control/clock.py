"""The clock that a run is charged by, which stands still for work that is not the run's own."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_CHARGED: ContextVar[tuple["Clock", ...]] = ContextVar("charged", default=())
"""There are several when a user's function starts a search of its own."""


class Clock:
    """Counts from its construction: the time on the wall, or the process's `cpu` time."""

    def __init__(self, cpu: bool = False, used: float = 0.0) -> None:
        self.cpu, self._now = cpu, time.process_time if cpu else time.perf_counter
        self.compiling = 0
        """How many compilations the run is in the midst of."""
        self._pauses, self._lock = 0, threading.Lock()
        # One tuple, (start, paused since), so that other threads see both change at once.
        self._marks: tuple[float, float | None] = (self._now() - used, None)

    @property
    def elapsed(self) -> float:
        """The seconds charged so far."""
        now, (start, paused) = self._now(), self._marks
        return (now if paused is None else paused) - start

    def pause(self) -> None:
        """Stand still, until each pause has had its `resume`."""
        with self._lock:
            self._pauses += 1
            if self._pauses == 1:
                self._marks = (self._marks[0], self._now())

    def resume(self) -> None:
        """End one pause."""
        with self._lock:
            self._pauses -= 1
            if self._pauses == 0:
                self._marks = (self._now() - self.elapsed, None)

    def add_child_time(self, seconds: float) -> None:
        """Charge the CPU time of a program that the run waits for."""
        with self._lock:
            self._marks = (self._marks[0] - seconds, self._marks[1])

    @contextmanager
    def charged(self) -> Iterator[None]:
        """Mark what this thread does as the run's, so that `off_the_clock` finds this clock."""
        token = _CHARGED.set((*_CHARGED.get(), self))
        try:
            yield
        finally:
            _CHARGED.reset(token)


def charged_clocks() -> tuple[Clock, ...]:
    """Return the clocks of the runs that this thread works for."""
    return _CHARGED.get()


@contextmanager
def off_the_clock() -> Iterator[None]:
    """Charge no run for an import, a download or a compilation. Other threads' runs go on."""
    clocks = charged_clocks()
    for clock in clocks:
        clock.pause()
    try:
        yield
    finally:
        for clock in clocks:
            clock.resume()
