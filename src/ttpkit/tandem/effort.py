"""Shares out a budget, in nominal seconds or in kicks, and the cores that spend it."""

import contextvars
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import TypeVar

from ttpkit.budget import Budget
from ttpkit.meter import Meter
from ttpkit.tandem.rates import PER_ROUND_OF_THREADS

T = TypeVar("T")
KICKS_PER_ITERATION = 1000
_KICKS_PER_SECOND = 9000
"""Only for planning how many cities and tours a time can afford."""
_OVERLAP = 0.5
"""The share of the other threads' work that is done while the busiest one does its own."""


@dataclass
class Lane:
    """What one thread polls, and the nominal seconds of work that it has yet to account for."""

    meter: Meter
    seconds: float = 0.0


class Effort:
    """Progress runs from 0 to 1: by the budget's plan if it is timed, and otherwise by kicks.

    With one thread, its lane is the `main` one, whose polls are the run's steps. Several threads
    would take their steps in no fixed order, so their `lanes` are not counted, and whatever
    comes from them is dropped unless it is `whole`.
    """

    def __init__(self, budget: Budget, threads: int) -> None:
        self.budget, self.threads, self._done = budget, threads, 0.0
        self.main = Lane(budget.meter)
        self.lanes = [Lane(budget.branch()) for _ in range(threads)] if threads > 1 else [self.main]
        self.kicks = (
            budget.seconds * _KICKS_PER_SECOND * threads
            if budget.seconds
            else (budget.iterations or 1) * KICKS_PER_ITERATION
        )
        """About how many kicks the whole budget affords."""

    @property
    def progress(self) -> float:
        """The share that is spent. It passes 1 on a fast machine, and is infinite once stopped."""
        if self.budget.spent:
            return float("inf")
        self._account()
        seconds = self.budget.seconds
        return self.budget.plan.spent / seconds if seconds else self._done / self.kicks

    @property
    def whole(self) -> bool:
        """Whether a replay would have got the same from the lanes."""
        return self.threads == 1 or not self.budget.spent

    def charge(self, kicks: float) -> None:
        """Count work that was done, towards a limit of iterations."""
        self._done += kicks

    def _account(self, overlap: float = 0.0) -> None:
        lanes = [self.main, *self.lanes] if self.threads > 1 else self.lanes
        total, most = sum(lane.seconds for lane in lanes), max(lane.seconds for lane in lanes)
        self.budget.plan.spend(total - overlap * (total - most))
        for lane in lanes:
            lane.seconds = 0.0

    def map(self, function: Callable[..., T], *arguments: Iterable) -> list[T]:
        """Call a function on the arguments side by side; kernels release the interpreter."""
        if self.threads == 1:
            return list(map(function, *arguments))
        self._account()
        with ThreadPoolExecutor(self.threads) as pool:
            calls = [
                pool.submit(contextvars.copy_context().run, function, *one)
                for one in zip(*arguments, strict=False)
            ]
        self._account(_OVERLAP)
        self.budget.plan.spend(PER_ROUND_OF_THREADS)
        return [call.result() for call in calls]
