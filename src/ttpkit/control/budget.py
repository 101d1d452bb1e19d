"""How long a search may run, and the meter of its steps, which kernels and Python share.

A step is a point at which a search asks whether to go on, and is told that it may. The deadline
and Ctrl-C only lower the limit. So all that the clock can change is the number of steps, and a
run with that number as its limit from the start takes the same course. A search that plans by the
clock does so through `Budget.forecast`, which keeps that true.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ttpkit.control.clock import Clock
from ttpkit.errors import InputError, require_count, require_positive

Meter = NDArray[np.int64]
"""Its search writes only STEPS, and other threads only LIMIT."""
STEPS, LIMIT = range(2)
UNLIMITED = 2**63 - 1
_CACHE_LINE = 16
"""In entries. Threads that counted in the same line would slow each other down."""
_USED_UP, _ANOTHER_ROUND = 1 / 16, 1 / 2
"""When a plan has less than the first share of its seconds left, it goes on with the second."""
_MARK, _NOMINAL_MARK, _HIGHEST_MARK = 10**12, 30, 89
"""A forecast is the seconds asked for, times the square of a mark over the nominal mark. Two marks
of two digits lead the count of steps, which so stays exact as a float."""
_FEW_CITIES, _FEW_ITEMS = 10_000, 100_000


def make_meter(limit: int = UNLIMITED) -> Meter:
    """Return a meter with no step taken."""
    meter = np.zeros(_CACHE_LINE, np.int64)
    meter[LIMIT] = limit
    return meter


def take_step(meter: Meter) -> bool:
    """Count a step if the limit allows one, and say whether it did."""
    steps = meter.item(STEPS)
    if steps >= meter.item(LIMIT):
        return False
    meter[STEPS] = steps + 1
    return True


NEVER = make_meter()
"""For work that is not to be stopped. Its count means nothing."""


class Stopped(BaseException):
    """Unwinds a search that must stop and has nothing more to hand in. Like KeyboardInterrupt,
    it passes through `except Exception`."""


class Deadline(NamedTuple):
    """Stands in for `seconds` that are of `cpu` time, or of which some are `used` already."""

    seconds: float | None
    cpu: bool = False
    used: float = 0.0


class Plan:
    """Shares out the seconds that were asked for among the stages of a search.

    These are nominal seconds: each stage converts its work at a fixed rate, which was measured
    once (see docs/replay.md). A faster machine gets to further rounds; a slower one is cut short.
    """

    def __init__(self, seconds: float | None) -> None:
        self._seconds = self._left = math.inf if seconds is None else seconds
        self.spent = 0.0

    def share(self, share: float) -> float:
        """Return a share of the seconds that are left; infinity if none were asked for."""
        if self._left < _USED_UP * self._seconds:
            self._left = _ANOTHER_ROUND * self._seconds
        return share * self._left

    def spend(self, seconds: float) -> None:
        """Count work that was done."""
        self._left -= seconds
        self.spent += seconds


class Budget:
    """A limit in seconds, in iterations or in evaluations, or none. The clock starts on
    construction.

    Given `steps`, the search stops after so many, and its seconds serve only to plan. ttpkit's
    own algorithms may read `seconds`, `iterations` and `plan`, and ask `spent`, `forecast` or the
    `meter`. `elapsed` and `remaining` are for users' functions, which are not replayed.
    """

    def __init__(
        self,
        seconds: float | Deadline | None = None,
        iterations: int | None = None,
        steps: int | None = None,
        evaluations: int | None = None,
    ) -> None:
        seconds, cpu, used = seconds if isinstance(seconds, Deadline) else (seconds, False, 0.0)
        if seconds is not None and iterations is not None:
            raise InputError("give seconds or iterations, not both")
        if evaluations is not None and (seconds, iterations) != (None, None):
            raise InputError("give evaluations, or seconds or iterations, not both")
        self.evaluations = (
            None if evaluations is None else require_count("evaluations", evaluations)
        )
        self.clock = Clock(cpu, used)
        self.seconds = None if seconds is None else require_positive("seconds", seconds)
        self.iterations = None if iterations is None else require_count("iterations", iterations)
        self.steps_asked = steps
        limit = UNLIMITED if steps is None else require_count("steps", steps, 0) % _MARK
        self.meter = make_meter(limit)
        self.plan = Plan(self.seconds)
        self._deadline = math.inf if steps is not None or self.seconds is None else self.seconds
        self._meters = [self.meter]
        self._marks, self._place, self._since = 0, _MARK, (0.0, 0.0)
        self.heeded = False
        """Whether `spent` or `remaining` has told the search to stop."""

    @property
    def steps(self) -> int:
        """The steps taken so far, after the marks of any forecasts."""
        return self._marks + self.meter.item(STEPS)

    @property
    def elapsed(self) -> float:
        """Seconds used so far, not counting compilation."""
        return self.clock.elapsed

    @property
    def remaining(self) -> float:
        """Seconds left; infinite without a deadline."""
        left = self._deadline - self.clock.elapsed
        self.heeded |= left <= 0
        return left

    @property
    def spent(self) -> bool:
        """Whether the search must stop now. If it need not, that was a step."""
        if self.remaining > 0 and take_step(self.meter):
            return False
        self.halt()
        self.heeded = True
        return True

    def check(self) -> None:
        """Take a step, or raise `Stopped`."""
        if self.spent:
            raise Stopped

    def measure_from_now(self) -> None:
        """Leave the time and the work so far out of the speed that `forecast` finds."""
        self._since = self.elapsed, self.plan.spent

    def forecast(self) -> float:
        """Return the nominal seconds that the plan will have spent by the deadline, at its speed
        since the last forecast. A search may ask twice. The answer is written into the count of
        steps, from which a replay takes it."""
        self.check()  # So nothing before this was cut short.
        assert self.seconds
        if self.steps_asked is None:
            elapsed, spent = self._since
            speed = (self.plan.spent - spent) / max(self.elapsed - elapsed, 1e-6)
            total = self.plan.spent + speed * max(self.seconds - self.elapsed, 0.0)
            mark = min(int(_NOMINAL_MARK * math.sqrt(total / self.seconds)) or 1, _HIGHEST_MARK)
        else:
            mark = self.steps_asked // self._place % 100
        self._marks += mark * self._place
        self._place *= 100
        self.measure_from_now()
        return self.seconds * ((mark or _NOMINAL_MARK) ** 2 / _NOMINAL_MARK**2)

    def before_set_up(self, cities: int, items: int = 0) -> None:
        """Raise `Stopped` instead of starting on a stage that cannot be stopped half-way. On a
        small instance it goes ahead, since a first solution is only moments away."""
        if cities > _FEW_CITIES or items > _FEW_ITEMS:
            self.check()

    def halt(self) -> None:
        """Make every kernel and loop that watches this budget return."""
        for meter in self._meters:  # The search's own comes first; see `branch`.
            meter[LIMIT] = 0

    def branch(self) -> Meter:
        """Return a meter for another thread. It is halted with this budget, but its steps are
        not the run's. What was done under it may be used only if `spent` is false afterwards,
        which proves that it was not cut short."""
        self._meters.append(meter := make_meter())
        if self.meter[LIMIT] == 0:
            meter[LIMIT] = 0
        return meter

    def batches(self, size: int) -> Iterator[int]:
        """Yield numbers of iterations to do, at most `size` at a time, while the budget lasts."""
        left = math.inf if self.iterations is None else self.iterations
        while left > 0 and not self.spent:
            yield int(min(size, left))
            left -= size

    def __iter__(self) -> Iterator[int]:
        """Count the iterations from 0 while the budget lasts."""
        return (index for index, _ in enumerate(self.batches(1)))
