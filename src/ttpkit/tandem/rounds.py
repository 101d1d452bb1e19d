"""The search runs in rounds of growing length, each of which ends with a finished tour."""

from collections.abc import Callable, Iterator
from functools import partial

from ttpkit.tandem import constants as c
from ttpkit.tandem.annealing import anneal, descended
from ttpkit.tandem.breeding import postponed
from ttpkit.tandem.cells import Cells
from ttpkit.tandem.effort import Crew, Effort
from ttpkit.tandem.population import Population
from ttpkit.tandem.worker import Member, Worker, better

Note = Callable[[Member], None]


def round_ends(effort: Effort, cities: int) -> Iterator[float]:
    """Yield the moments at which rounds end. They are the same whatever the budget, but for the
    last, which takes what is left. On a fast machine, more follow."""
    pace, kick = c.pace_of(cities), c.PER_KICK / effort.threads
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
    n = crew.data.n_cities
    kicks = (until - crew.effort.spent) * crew.effort.threads / c.PER_KICK / n
    routed = n >= (c.MANY_CELLS if crew.data.near.price.any() else c.MANY_CITIES)
    return (_routed if routed and kicks < c.ROUTED_KICKS * n else _bred)(
        crew, until, note, best, settled
    )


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


def _routed(crew: Crew, until: float, note: Note, best: Member, settled: float) -> Member:
    """Search for a route through cells, and anneal a tour that follows it. A round that is too
    short to outdo the best tour anneals that instead."""
    effort, length, start = crew.effort, until - crew.effort.spent, best
    if length > settled or not settled:
        cells = Cells(crew.data, crew.data.n_cities // c.CELL, effort.rng)
        effort.spend(c.PER_MERGED_CITY * len(best.tour))
        coarse, end = Crew(cells.data, effort), effort.spent + c.ROUTE_SHARE * length
        route = descended(coarse, cells.route_of(best.tour), best.price)
        route = search_round(coarse, end, lambda member: None, route, 0.0)
        start = descended(crew, cells.tour_along(route.tour, best.tour), route.price)
        for _ in range(min(2 * len(crew.data.heavy_cities), c.POSTPONEMENTS)):
            start = better(start, crew.alone(partial(postponed, start)))
        note(start)
    gentle = min(1.0, length / settled) if settled else 1.0
    return better(best, _annealed(crew, start, until, c.ROUTED_TEMPERATURE * gentle, note)[0])
