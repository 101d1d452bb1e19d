"""How long a search may run."""

import math
import time
from collections.abc import Iterator

import numpy as np

from ttpkit.arrays import Flag
from ttpkit.errors import InputError, require_count, require_positive


class Budget:
    """A limit in seconds or in iterations, or none. The clock starts on construction.

    Kernels poll `flag`, which is raised at the deadline and on Ctrl-C. Under an iteration
    limit nothing depends on the clock, so a seed fixes the result.
    """

    def __init__(self, seconds: float | None = None, iterations: int | None = None) -> None:
        if seconds is not None and iterations is not None:
            raise InputError("give seconds or iterations, not both")
        self.seconds = None if seconds is None else require_positive("seconds", seconds)
        self.iterations = None if iterations is None else require_count("iterations", iterations)
        self.flag: Flag = np.zeros(1, np.uint8)
        # One tuple, (start, paused since), so that other threads see both change at once.
        self._clock: tuple[float, float | None] = (time.perf_counter(), None)

    def pause(self) -> None:
        """Stop the clock, while a kernel is compiled."""
        self._clock = (self._clock[0], time.perf_counter())

    def resume(self) -> None:
        """Start the clock again."""
        self._clock = (time.perf_counter() - self.elapsed, None)

    @property
    def elapsed(self) -> float:
        """Seconds used so far, not counting compilation."""
        start, paused = self._clock
        return (paused or time.perf_counter()) - start

    @property
    def remaining(self) -> float:
        """Seconds left; infinite without a deadline."""
        return math.inf if self.seconds is None else self.seconds - self.elapsed

    @property
    def spent(self) -> bool:
        """Whether the search must stop now."""
        return bool(self.flag[0]) or self.remaining <= 0

    def halt(self) -> None:
        """Make every kernel and loop that watches this budget return."""
        self.flag[0] = 1

    def batches(self, size: int) -> Iterator[int]:
        """Yield numbers of iterations to do, at most `size` at a time, while the budget lasts."""
        left = math.inf if self.iterations is None else self.iterations
        while left > 0 and not self.spent:
            yield int(min(size, left))
            left -= size

    def __iter__(self) -> Iterator[int]:
        """Count the iterations from 0 while the budget lasts."""
        return (index for index, _ in enumerate(self.batches(1)))
