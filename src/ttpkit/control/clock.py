"""The clock that a run is charged by, which stands still for work that is not the run's own."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

CHARGED: ContextVar[tuple["Clock", ...]] = ContextVar("charged", default=())
"""The clocks that this thread works for: several if a user's function starts its own search."""


class Clock:
    """Counts from its construction: the time on the wall, or the process's `cpu` time."""

    def __init__(self, cpu: bool = False, used: float = 0.0) -> None:
        self.cpu, self._now = cpu, time.process_time if cpu else time.perf_counter
        self.compiling = 0
        """How many compilations the run is in the midst of."""
        self.on_resuming: Callable[[], None] = lambda: None
        self._pauses, self._lock = 0, threading.Lock()
        # One tuple, (start, paused since), so that other threads see both change at once.
        self._marks: tuple[float, float | None] = (self._now() - used, None)

    @property
    def elapsed(self) -> float:
        """The seconds charged so far."""
        now, (start, paused) = self._now(), self._marks
        return (now if paused is None else paused) - start

    @property
    def paused(self) -> bool:
        """Whether it stands still."""
        return self._marks[1] is not None

    def stand_at(self, seconds: float) -> None:
        """Show the time of another process's clock."""
        self._marks = (0.0, seconds)

    def pause(self, change: int) -> None:
        """Begin a pause with 1, or end one with -1. The clock stands still while any lasts."""
        with self._lock:
            now, elapsed = self._now(), self.elapsed
            self._pauses += change
            self._marks = (now - elapsed, now if self._pauses else None)
        if not self._pauses:
            self.on_resuming()

    def add_child_time(self, seconds: float) -> None:
        """Charge the CPU time of a program that the run waits for."""
        with self._lock:
            self._marks = (self._marks[0] - seconds, self._marks[1])

    @contextmanager
    def charged(self) -> Iterator[None]:
        """Mark what this thread does as the run's, so that `off_the_clock` finds this clock."""
        token = CHARGED.set((*CHARGED.get(), self))
        try:
            yield
        finally:
            CHARGED.reset(token)


def pause_clocks(change: int) -> None:
    """Begin or end a pause of the runs that this thread works for. Other threads' runs go on."""
    for clock in CHARGED.get():
        clock.pause(change)


@contextmanager
def off_the_clock() -> Iterator[None]:
    """Charge no run for an import, a download or a compilation."""
    pause_clocks(1)
    try:
        yield
    finally:
        pause_clocks(-1)
