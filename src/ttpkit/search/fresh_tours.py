"""The streams of short tours that the published algorithms start from."""

from collections.abc import Iterator

from ttpkit.arrays import Ints
from ttpkit.model.problem import make_plane
from ttpkit.search.task import Task
from ttpkit.sources import digest
from ttpkit.tours.lin_kernighan import LinKernighan
from ttpkit.tours.linkern import Linkern

_FEW_KICKS = ((30_000, 800), (10_000, 500), (1000, 80), (100, 10), (0, 1))
"""Above so many cities, so many kicks."""
_DRAWS = 20


def tour_maker(task: Task) -> LinKernighan | Linkern:
    """Return our chained Lin-Kernighan, or Concorde's if the task names it."""
    if task.linkern:
        return Linkern(task.instance, task.linkern, task.budget)
    return LinKernighan(make_plane(task.instance), task.budget)


def fresh_tours(task: Task, share: float = 0.5) -> Iterator[Ints]:
    """Yield tours without end, the start's first if there is one. None takes more than a `share`
    of what is left of the plan, so that there is time to pack it."""
    if task.start:
        yield task.start.tour
    maker = tour_maker(task)
    while True:
        yield maker.tour(task.rng, share=share)


def rough_tours(task: Task, share: float = 0.5) -> Iterator[Ints]:
    """Yield one good tour, the start's if there is one, and then tours of very few kicks from a
    random start, as the programs behind RWS and MA2B make them. These vary far more.

    A tour that was yielded before is drawn again, for as long as that soon gives a new one.
    """
    maker, n = tour_maker(task), task.instance.n_cities
    kicks = next(kicks for cities, kicks in _FEW_KICKS if n > cities)
    tour = task.start.tour if task.start else maker.tour(task.rng, share=share)
    used: set[str] = set()
    while True:
        used.add(digest(tour.tobytes()))
        yield tour
        for _ in range(_DRAWS):
            tour = maker.tour(task.rng, kicks, share, from_random=True)
            if digest(tour.tobytes()) not in used or task.budget.spent:
                break
