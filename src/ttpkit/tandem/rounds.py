"""The search runs in rounds of growing length, each of which ends with a finished tour."""

from collections.abc import Callable, Iterator
from functools import partial

from ttpkit.tandem import constants as c
from ttpkit.tandem.annealing import anneal
from ttpkit.tandem.effort import Crew, Effort
from ttpkit.tandem.population import Population
from ttpkit.tandem.worker import Member, Worker, better


def round_ends(effort: Effort, cities: int) -> Iterator[float]:
    """Yield the moments at which rounds end. They are the same whatever the budget, but for the
    last, which takes what is left. On a fast machine, more follow."""
    kick = c.PER_KICK / effort.threads
    length, longest = (max(kicks * cities, c.SHORTEST_ROUND) * kick for kicks in c.ROUND_KICKS)
    while effort.seconds - effort.spent >= (1 + c.LAST_GROWTH) * length:
        yield effort.spent + length
        length = min(c.GROWTH * length, longest)
    yield max(effort.seconds, effort.spent)
    while effort.timed:
        yield effort.spent + min(c.FURTHER_ROUND * effort.spent, longest)


def search_round(crew: Crew, until: float, note: Callable[[Member], None], best: Member) -> Member:
    """Breed new tours, and anneal the winner, or the `best` so far, until a moment. Tell `note` of
    what is found on the way, and return the best tour then.

    The best tour takes no part in the breeding: all would come to share its route.
    """
    effort, began = crew.effort, crew.effort.spent
    length, kick_a_city = until - began, len(best.tour) * c.PER_KICK / effort.threads
    least, most = (share * length for share in c.ANNEALING_SHARES)
    bred = until - min(max(c.ANNEALING_KICKS * kick_a_city, least), most)
    population = Population(crew, note)
    population.found(effort.spent + c.FOUNDING_SHARE * (bred - effort.spent))
    population.evolve(bred, c.SURVIVORS)
    start, others = better(best, population.members[0]), [*population.members, best]
    # A round that is shorter than what went into the best tour must not melt it.
    gentle = min(1.0, length / began) if start is best and began else 1.0
    best = last = start
    for last in anneal(crew, start, until, c.TEMPERATURE * gentle):
        note(last)
        best = better(best, last)
    effort.budget.check()
    best = better(best, crew.alone(partial(Worker.merged, members=[best, *others, last])))
    note(best)
    return best
