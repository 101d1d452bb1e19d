"""Shares out a budget, in nominal seconds, and the cores that spend it."""

import contextvars
import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from ttpkit.control.budget import Budget, Meter
from ttpkit.tandem import constants as c
from ttpkit.tandem.worker import ProblemData, Worker

T = TypeVar("T")
Job = Callable[[Worker], T]


class Effort:
    """Counts nominal seconds on the wall: the work of all threads, divided by their number.

    A budget of iterations is so much work in all. A timed one is planned for a share of its time,
    at the nominal speed until `replan` is called. `work` is a part of a budget, in nominal seconds.
    """

    def __init__(
        self, budget: Budget, threads: int, rng: np.random.Generator, work: float | None = None
    ) -> None:
        self.budget, self.threads, self.rng = budget, threads, rng
        self.timed = work is None and budget.iterations is None and budget.seconds is not None
        work = work or (budget.iterations or 1) * c.KICKS_PER_ITERATION * c.PER_KICK
        planned = c.PLANNED_SHARE * (budget.seconds or 0.0)
        self.seconds = planned if self.timed else budget.plan.spent + work / threads
        self._meters: list[Meter] = []
        self._reading = math.inf
        budget.measure_from_now()

    @property
    def spent(self) -> float:
        """The nominal seconds so far."""
        return self.budget.plan.spent

    def _affordable(self) -> float:
        """Return the moment that the plan can reach, at the speed since the last reading."""
        return self.spent + c.PLANNED_SHARE * (self.budget.forecast() - self.spent)

    def replan(self) -> None:
        """Plan the rest of a timed budget for the machine's speed, and read that again later."""
        self.seconds = self._affordable()
        self._reading = self.spent + c.SECOND_READING * (self.seconds - self.spent)

    def before(self, moment: float) -> bool:
        """Whether the search may go on, and has not yet reached a moment. A search that turns out
        to be late skips a part of its plan, and an early one goes back. Both then end on time."""
        if self.spent >= self._reading:
            self._reading = math.inf
            self.spend(self.seconds - self._affordable())
        return self.spent < moment and not self.budget.spent

    def spend(self, seconds: float) -> None:
        """Count work that one thread did while the others waited. Waiting costs time, but none of
        a budget of iterations."""
        self.budget.plan.spend(seconds if self.timed else seconds / self.threads)

    def meter(self, index: int) -> Meter:
        """Return a meter for one of the threads. Their steps come in no fixed order, and so are
        not the run's."""
        while len(self._meters) <= index:
            self._meters.append(self.budget.branch())
        return self._meters[index]


class Crew:
    """The workers. `own` is for the search's own thread."""

    def __init__(self, data: ProblemData, effort: Effort) -> None:
        self.data, self.effort = data, effort
        self.own = Worker(data, effort.rng, effort.budget.meter)
        self._idle: deque[Worker] = deque()
        self._hired = 0

    def alone(self, job: Job[T]) -> T:
        """Do a job in the search's own thread."""
        self.own.data, self.own.rng = self.data, self.effort.rng
        result = job(self.own)
        self.effort.spend(self.own.take_seconds())
        return result

    def run(self, jobs: Iterable[Job[T]], ahead: int = 1) -> Iterator[T]:
        """Yield the jobs' results in order, until the search is stopped.

        Several threads are given `ahead` jobs each before the first result is taken, and then
        one more for each result. So what a job can know does not depend on which thread is faster.
        """
        effort = self.effort
        if effort.threads == 1:
            yield from map(self.alone, jobs)
            return
        pending: deque[Future[tuple[T, float]]] = deque()
        waiting = iter(jobs)
        with ThreadPoolExecutor(effort.threads) as pool:
            while True:
                while len(pending) < ahead * effort.threads and (job := next(waiting, None)):
                    if self._hired < min(len(pending) + 1, effort.threads):
                        self._idle.append(Worker(self.data, effort.rng, effort.meter(self._hired)))
                        self._hired += 1
                    call = contextvars.copy_context().run
                    pending.append(pool.submit(call, self._do, job, effort.rng.spawn(1)[0]))
                if not pending:
                    return
                result, seconds = pending.popleft().result()
                if effort.budget.spent:  # Then a replay might not have got the same result.
                    pool.shutdown(cancel_futures=True)
                    return
                effort.budget.plan.spend(seconds / effort.threads)
                yield result

    def _do(self, job: Job[T], rng: np.random.Generator) -> tuple[T, float]:
        worker = self._idle.pop()
        try:
            worker.data, worker.rng = self.data, rng
            return job(worker), worker.take_seconds()
        finally:
            self._idle.append(worker)
