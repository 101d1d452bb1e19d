"""The stream of short tours that the published algorithms start from."""

from collections.abc import Iterator

from ttpkit.arrays import Ints
from ttpkit.model.problem import make_plane
from ttpkit.search.task import Task
from ttpkit.tours.lin_kernighan import LinKernighan
from ttpkit.tours.linkern import Linkern


def tour_maker(task: Task) -> LinKernighan | Linkern:
    """Return our chained Lin-Kernighan, or Concorde's if the task names it."""
    if task.linkern:
        return Linkern(task.instance, task.linkern, task.budget)
    return LinKernighan(make_plane(task.instance), task.budget)


def fresh_tours(task: Task, share: float = 0.5) -> Iterator[Ints]:
    """Yield tours without end. None takes more than a `share` of what is left of the plan, so
    that there is time to pack it."""
    maker = tour_maker(task)
    while True:
        yield maker.tour(task.rng, share=share)
