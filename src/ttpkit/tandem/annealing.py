"""Improves one tour. A long one is searched region by region, on as many threads as there are."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from ttpkit.arrays import Ints
from ttpkit.tandem import constants as c
from ttpkit.tandem.effort import Crew
from ttpkit.tandem.regions import Regions
from ttpkit.tandem.worker import Member, Worker


def descended(crew: Crew, tour: Ints, price: float) -> Member:
    """Return a local optimum near a tour. Regions make most of the moves, at less cost."""
    crew.alone(partial(Worker.load, tour=tour, price=price))
    if _region_count(crew) > 1:
        _in_regions(crew, Worker.descend)
    crew.alone(Worker.descend)
    return crew.alone(Worker.member)


def anneal(crew: Crew, start: Member, until: float, temperature: float) -> Iterator[Member]:
    """Cool from a temperature to zero at a moment, and yield the solution after each epoch."""
    effort, current, began = crew.effort, start, crew.effort.spent
    count, threads = _region_count(crew), _threads(crew)
    epoch = min(
        c.EPOCH_KICKS * len(start.tour) * c.PER_KICK / threads, (until - began) / c.FEWEST_EPOCHS
    )
    epoch = max(epoch, c.SHORTEST_EPOCH * c.PER_KICK)
    crew.alone(partial(Worker.load, tour=start.tour, price=start.price))
    while effort.before(until):
        left = until - effort.spent
        seconds = left / math.ceil(left / epoch)
        hot, cold = (temperature * rest / (until - began) for rest in (left, left - seconds))
        kick = partial(Worker.kick, seconds=seconds * threads / count, hot=hot, cold=cold)
        crew.alone(partial(Worker.hold_if_misled, member=current))
        if count == 1:
            crew.alone(kick)
        else:
            _in_regions(crew, kick)
            effort.spend(seconds * (1 - threads / effort.threads))  # For the idle threads.
        yield (current := crew.alone(Worker.member))


def _threads(crew: Crew) -> int:
    return max(1, min(crew.effort.threads, crew.data.n_cities // c.CITIES_PER_THREAD))


def _region_count(crew: Crew) -> int:
    return _threads(crew) * math.ceil(crew.data.n_cities / c.REGION / _threads(crew))


def _in_regions(crew: Crew, search: Callable[[Worker], None]) -> None:
    """Cut the crew's own tour into new regions, search each, and take up those that were done."""
    count = _region_count(crew)
    regions = Regions(crew.own.work, count, crew.effort.rng)
    jobs = (partial(Worker.within, regions=regions, k=k, search=search) for k in range(count))
    crew.alone(partial(Worker.reorder, tour=regions.joined(list(crew.run(jobs, count)))))
