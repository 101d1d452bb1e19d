"""The stream of short tours that the published algorithms start from."""

from collections.abc import Iterator

from ttpkit.arrays import Ints
from ttpkit.search.single import Task
from ttpkit.tours.lin_kernighan import LinKernighan
from ttpkit.tours.linkern import Linkern


def tour_maker(task: Task) -> LinKernighan | Linkern:
    """Return our chained Lin-Kernighan, or Concorde's if the task names it."""
    if task.linkern:
        return Linkern(task.instance, task.linkern)
    return LinKernighan(task.problem.plane, task.budget)


def fresh_tours(task: Task, share: float = 0.5, kicks: float | None = None) -> Iterator[Ints]:
    """Yield tours without end. None takes more than a `share` of the time that is left, so that
    there is always time to pack it."""
    maker = tour_maker(task)
    while True:
        yield maker.tour(task.rng, kicks, share * task.budget.remaining)
