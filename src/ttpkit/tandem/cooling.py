"""The searches of a single tour. Each goes region by region where that pays."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from ttpkit.arrays import Ints
from ttpkit.tandem import constants as c
from ttpkit.tandem.effort import Crew
from ttpkit.tandem.regions import Regions
from ttpkit.tandem.worker import Member, Worker, better

Note = Callable[[Member], None]


def descended(crew: Crew, tour: Ints, price: float) -> Member:
    """Return a local optimum near a tour. Regions make most of the moves, at less cost."""
    crew.alone(partial(Worker.load, tour=tour, price=price))
    if _region_count(crew) > 1:
        _in_regions(crew, Worker.descend, _region_count(crew))
    crew.alone(Worker.descend)
    return crew.alone(Worker.member)


def annealed(crew: Crew, start: Member, until: float, temperature: float) -> Member:
    """Anneal a tour until a moment, and return a local optimum near where it ends. A chain is as
    fast at any length, so it needs only one region for each thread."""
    crew.alone(partial(Worker.load, tour=start.tour, price=start.price))
    crew.alone(partial(Worker.hold_if_misled, member=start))
    for epoch in _epochs(crew, until, c.ANNEALING_EPOCH, temperature, c.COLDEST):
        _search(crew, Worker.anneal, _threads(crew), *epoch)
    return descended(crew, crew.own.tour, start.price)


def kicked(
    crew: Crew, start: Member, until: float, temperature: float, note: Note
) -> tuple[Member, Member]:
    """Kick a tour until a moment, while the temperature falls to zero. Tell `note` of the tour
    after each epoch, and return the best one and the last."""
    best = last = start
    crew.alone(partial(Worker.load, tour=start.tour, price=start.price))
    for epoch in _epochs(crew, until, c.KICKING_EPOCH, temperature, 0.0):
        crew.alone(partial(Worker.hold_if_misled, member=last))
        _search(crew, Worker.kick, _region_count(crew), *epoch)
        note(last := crew.alone(Worker.member))
        best = better(best, last)
    return best, last


def kick_a_city(crew: Crew) -> float:
    """Return the seconds in which each city of one tour gets a kick."""
    return crew.data.n_cities * c.PER_KICK / _speed_up(crew)


def _threads(crew: Crew) -> int:
    return max(1, min(crew.effort.threads, crew.data.n_cities // c.CITIES_PER_THREAD))


def _speed_up(crew: Crew) -> int:
    return _threads(crew) if crew.effort.timed else crew.effort.threads


def _epochs(
    crew: Crew, until: float, kicks: float, hottest: float, coldest: float
) -> Iterator[tuple[float, float, float]]:
    """Yield the seconds of each epoch, of some kicks per city, and its first and last
    temperature."""
    effort, length = crew.effort, until - crew.effort.spent
    longest = min(kicks * kick_a_city(crew), length / c.FEWEST_EPOCHS)
    longest = max(longest, c.SHORTEST_EPOCH * c.PER_KICK)
    while effort.before(until):
        left = until - effort.spent
        fall = (hottest - coldest) / (length := max(length, left))
        seconds = left / math.ceil(left / longest)
        yield seconds, coldest + fall * left, coldest + fall * (left - seconds)
    effort.budget.check()


def _search(
    crew: Crew, search: Callable[..., None], regions: int, seconds: float, hot: float, cold: float
) -> None:
    effort, threads = crew.effort, _speed_up(crew)
    job = partial(search, seconds=seconds * threads / regions, hot=hot, cold=cold)
    if regions == 1:
        crew.alone(job)
    else:
        _in_regions(crew, job, regions)
        effort.spend(seconds * (1 - threads / effort.threads))  # For the idle threads.


def _region_count(crew: Crew) -> int:
    return _threads(crew) * math.ceil(crew.data.n_cities / c.REGION / _threads(crew))


def _in_regions(crew: Crew, search: Callable[[Worker], None], count: int) -> None:
    """Cut the crew's own tour into new regions, search each, and take up those that were done."""
    regions = Regions(crew.own.work, count, crew.effort.rng)
    jobs = (partial(Worker.within, regions=regions, k=k, search=search) for k in range(count))
    crew.alone(partial(Worker.reorder, tour=regions.joined(list(crew.run(jobs, count)))))
