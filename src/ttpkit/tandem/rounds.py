"""The search runs in rounds of growing length, each of which ends with a finished tour."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from ttpkit.arrays import Ints
from ttpkit.tandem import constants as c
from ttpkit.tandem.cells import Cells
from ttpkit.tandem.effort import Crew, Effort
from ttpkit.tandem.population import Population, postponed
from ttpkit.tandem.regions import Regions
from ttpkit.tandem.worker import Member, Worker, better

Note = Callable[[Member], None]


def _ignore(member: Member) -> None:
    pass


def round_ends(effort: Effort, cities: int) -> Iterator[float]:
    """Yield the moments at which rounds end. They are the same whatever the budget, but for the
    last, which takes what is left. On a fast machine, more follow."""
    # A large instance's first round is mostly set-up, which more threads do not shorten.
    pace, kick = c.pace_of(cities), c.PER_KICK / (effort.threads if cities < c.MANY_CITIES else 1)
    length, longest = (
        max(kicks * cities, c.SHORTEST_ROUND) * kick for kicks in (pace.first, c.LONGEST_ROUND)
    )
    while effort.seconds - effort.spent >= (1 + pace.last_growth) * length:
        yield effort.spent + length
        length = min(pace.growth * length, longest)
    yield max(effort.seconds, effort.spent)
    while effort.timed:
        yield effort.spent + min(c.FURTHER_ROUND * effort.spent, longest)


def search_round(crew: Crew, until: float, note: Note, best: Member, settled: float) -> Member:
    """Search until a moment, given the `best` tour so far and the nominal seconds that have
    `settled` it. Tell `note` of what is found on the way, and return the best tour then."""
    work = (until - crew.effort.spent) * crew.effort.threads
    routed = is_routed(crew.data.n_cities, work, crew.data.of_cells)
    return (_routed if routed else _bred)(crew, until, note, best, settled)


def is_routed(cities: int, work: float, of_cells: bool = False) -> bool:
    """Say whether a round with so many nominal seconds of work goes by a route through cells."""
    many = cities >= (c.MANY_CELLS if of_cells else c.MANY_CITIES)
    return many and work / c.PER_KICK / cities < c.ROUTED_KICKS * cities


def reheated(crew: Crew, until: float, note: Note, best: Member) -> Member:
    """Anneal a tour that may be well settled, and so must not be melted."""
    start = descended(crew, best.tour, best.price)
    note(start)
    return better(best, _annealed(crew, start, until, c.REHEATING, note)[0])


def _annealed(
    crew: Crew, start: Member, until: float, temperature: float, note: Note
) -> tuple[Member, Member]:
    """Return the best tour of an annealing, and the last."""
    best = last = start
    for last in anneal(crew, start, until, temperature):
        note(last)
        best = better(best, last)
    crew.effort.budget.check()
    return best, last


def _bred(crew: Crew, until: float, note: Note, best: Member, settled: float) -> Member:
    """Breed new tours, and anneal the winner, or the best so far. That takes no part in the
    breeding: all would come to share its route."""
    effort, length = crew.effort, until - crew.effort.spent
    kick_a_city = len(best.tour) * c.PER_KICK / effort.threads
    least, most = (share * length for share in c.ANNEALING_SHARES)
    bred = until - min(max(c.ANNEALING_KICKS * kick_a_city, least), most)
    population = Population(crew, note)
    population.found(effort.spent + c.FOUNDING_SHARE * (bred - effort.spent))
    population.evolve(bred, c.SURVIVORS)
    start, others = better(best, population.members[0]), [*population.members, best]
    # A round that is shorter than what went into the best tour must not melt it.
    gentle = min(1.0, length / settled) if start is best and settled else 1.0
    best, last = _annealed(crew, start, until, c.TEMPERATURE * gentle, note)
    best = better(best, crew.alone(partial(Worker.merged, members=[best, *others, last])))
    note(best)
    return best


def _along_a_route(crew: Crew, seconds: float, known: Member) -> Member:
    """Search for some seconds for a route through new cells, and return a tour that follows it."""
    effort = crew.effort
    cells = Cells(crew.data, crew.data.n_cities // c.CELL, effort.rng)
    effort.spend(c.PER_MERGED_CITY * crew.data.n_cities)
    coarse, end = Crew(cells.data, effort), effort.spent + seconds
    route = descended(coarse, cells.route_of(known.tour), known.price)
    route = search_round(coarse, end, _ignore, route, 0.0)
    start = descended(crew, cells.tour_along(route.tour, known.tour), route.price)
    for _ in range(min(2 * len(crew.data.heavy_cities), c.POSTPONEMENTS)):
        start = better(start, crew.alone(partial(postponed, start)))
    return start


def _trial(crew: Crew, seconds: float, end: float, note: Note, known: Member) -> Member:
    start = _along_a_route(crew, c.ROUTE_SHARE * seconds, known)
    return _annealed(crew, start, end, c.ROUTED_TEMPERATURE, note)[0]


def _trials(
    crew: Crew, turns: int, lanes: int, seconds: float, note: Note, best: Member
) -> list[Member]:
    """Make trials in some turns, `lanes` of them side by side in each. Return them best first.
    Only the search's own thread may call `note`."""
    began, each, trials = crew.effort.spent, seconds / turns, []
    during, after = (note, _ignore) if lanes == 1 else (_ignore, note)
    for done in range(turns):
        trial = partial(
            _trial, seconds=each, end=began + (done + 1) * each, note=during, known=best
        )
        for member in crew.apart(trial, lanes):
            after(member)
            trials.append(member)
            best = better(best, member)
    return sorted(trials, key=lambda one: -one.score)


def _routed(crew: Crew, until: float, note: Note, best: Member, settled: float) -> Member:
    """Anneal a tour along a route. If there is time, anneal several briefly first, and go on with
    the best, and what it gains from the others. A round that is too short to outdo the best tour so
    far anneals that instead."""
    effort, length = crew.effort, until - crew.effort.spent
    if settled and length <= settled:
        temperature = c.ROUTED_TEMPERATURE * length / settled
        return _annealed(crew, best, until, temperature, note)[0]
    kicks = c.TRIAL_SHARE * length * effort.threads / c.PER_KICK / crew.data.n_cities
    count = min(int(kicks / c.TRIAL_KICKS), c.MOST_TRIALS)
    lanes = min(effort.threads, c.MOST_TRIALS)
    if count < max(2, lanes) or crew.data.of_cells:
        along = partial(_along_a_route, seconds=c.ROUTE_SHARE * length, known=best)
        start = max(crew.apart(along, lanes), key=lambda one: one.score)
    else:
        trials = _trials(crew, count // lanes, lanes, c.TRIAL_SHARE * length, note, best)
        best = better(best, trials[0])
        start = crew.alone(partial(Worker.merged, members=[best, *trials]))
    note(start)
    return better(best, _annealed(crew, start, until, c.ROUTED_TEMPERATURE, note)[0])


def descended(crew: Crew, tour: Ints, price: float) -> Member:
    """Return a local optimum near a tour. Regions make most of the moves, at less cost."""
    crew.alone(partial(Worker.load, tour=tour, price=price))
    if _region_count(crew) > 1:
        _in_regions(crew, Worker.descend)
    crew.alone(Worker.descend)
    return crew.alone(Worker.member)


def anneal(crew: Crew, start: Member, until: float, temperature: float) -> Iterator[Member]:
    """Cool from a temperature to zero at a moment, and yield the solution after each epoch. A long
    tour is searched region by region, on as many threads as there are."""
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
