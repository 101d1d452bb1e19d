"""Shares out a budget, in seconds or in kicks, and the cores that spend it."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from ttpkit.budget import Budget

T = TypeVar("T")
KICKS_PER_ITERATION = 1000
_KICKS_PER_SECOND = 9000
"""Only for planning how many cities and tours a time can afford; deadlines go by the clock."""


class Effort:
    """Progress runs from 0 to 1: by the clock under a deadline, and otherwise by kicks."""

    def __init__(self, budget: Budget, threads: int) -> None:
        self.budget, self.threads = budget, threads
        self._began, self._done = budget.elapsed, 0.0
        self._seconds = max(budget.remaining, 1e-9)
        self.kicks = self._seconds * _KICKS_PER_SECOND * threads
        """About how many kicks the whole budget affords."""
        if budget.iterations:
            self.kicks = budget.iterations * KICKS_PER_ITERATION

    @property
    def progress(self) -> float:
        """The share that is spent."""
        if self.budget.spent:
            return 1.0
        if self.budget.iterations:
            return self._done / self.kicks
        return (self.budget.elapsed - self._began) / self._seconds

    def charge(self, kicks: float) -> None:
        """Count work that was done."""
        self._done += kicks

    def map(self, function: Callable[..., T], *arguments: Iterable) -> list[T]:
        """Call a function on the arguments side by side; kernels release the interpreter."""
        if self.threads == 1:
            return list(map(function, *arguments))
        with ThreadPoolExecutor(self.threads) as pool:
            return list(pool.map(function, *arguments))
