"""The search runs in rounds of growing length, each of which ends with a finished tour."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ttpkit.tandem import constants as c
from ttpkit.tandem.cells import Cells
from ttpkit.tandem.cooling import Note, annealed, descended, kick_a_city, kicked
from ttpkit.tandem.effort import Crew, Effort
from ttpkit.tandem.population import Population, postponed
from ttpkit.tandem.worker import Member, Worker, better


def round_ends(effort: Effort, cities: int) -> Iterator[float]:
    """Yield the moments at which rounds end. They are the same whatever the budget, but for the
    last, which takes what is left. A timed search learns the machine's speed from the others, and
    goes on if it has time left all the same."""
    # A large instance's first round is mostly set-up, which more threads do not shorten.
    serial = effort.timed and cities >= c.MANY_CITIES
    pace, kick = c.pace_of(cities), c.PER_KICK / (1 if serial else effort.threads)
    length, longest = (
        max(kicks * cities, c.SHORTEST_ROUND) * kick for kicks in (pace.first, pace.longest)
    )
    blind = effort.timed
    while blind or effort.seconds - effort.spent >= (1 + pace.last_growth) * length:
        yield effort.spent + length
        length = min(pace.growth * length, longest)
        if blind and effort.seconds - effort.spent < (1 + pace.last_growth) * length:
            effort.replan()
            blind = False
    yield max(effort.seconds, effort.spent)
    while effort.timed:
        yield effort.spent + min(c.FURTHER_ROUND * effort.spent, longest)


class Rounds:
    """Keeps the `best` tour from round to round, and tells `note` of what is found on the way."""

    def __init__(self, crew: Crew, best: Member, note: Note = lambda member: None) -> None:
        self._crew, self._effort, self.best, self._note = crew, crew.effort, best, note
        self._began, self._keeps_route = crew.effort.spent, False
        self._large = crew.data.n_cities >= c.MANY_CITIES

    def judge_start(self) -> None:
        """Keep to the route of a user's tour, unless a new one is better at first sight."""
        if self._large:
            self._take(descended(self._crew, self.best.tour, self.best.price))
            self._keeps_route = self._along_a_route(0.0).score < self.best.score
            self._began = self._effort.spent

    def search(self, until: float) -> Member:
        """Make a round that ends at a moment, and return the best tour then."""
        length, settled = until - self._effort.spent, self._effort.spent - self._began
        # A round that is shorter than what went into the best tour must not melt it.
        heat = min(1.0, length / settled) if settled else 1.0
        if not self._large:
            self._breed(until, heat)
        elif length < c.WORTH_MELTING * settled:
            self._kick(self.best, until, heat * c.POLISHING_TEMPERATURE)
        elif self._keeps_route:
            self._anneal(self.best, until - c.START_SHARE * length, c.WARM)
            self._kick(self.best, until, c.REHEATING)
        else:
            self._anneal(self._along_a_route(c.ROUTE_SHARE * length), until, c.HOT)
        return self.best

    def _take(self, member: Member) -> None:
        self._note(member)
        self.best = better(self.best, member)

    def _kick(self, start: Member, until: float, temperature: float) -> Member:
        best, last = kicked(self._crew, start, until, temperature, self._note)
        self._take(best)
        return last

    def _breed(self, until: float, heat: float) -> None:
        """Breed new tours, and kick the winner, or the best so far. That takes no part in the
        breeding: all would come to share its route."""
        effort, length, known = self._effort, until - self._effort.spent, self.best
        least, most = (share * length for share in c.KICKING_SHARES)
        bred = until - min(max(c.KICKS_AFTER_BREEDING * kick_a_city(self._crew), least), most)
        population = Population(self._crew, self._note)
        population.found(effort.spent + c.FOUNDING_SHARE * (bred - effort.spent))
        population.evolve(bred, c.SURVIVORS)
        start = better(known, population.members[0])
        last = self._kick(start, until, c.TEMPERATURE * (heat if start is known else 1.0))
        members = [self.best, *population.members, known, last]
        self._take(self._crew.alone(partial(Worker.merged, members=members)))

    def _along_a_route(self, seconds: float) -> Member:
        """Search for some seconds for a route through new cells, and return a tour along it."""
        crew, effort = self._crew, self._effort
        cells = Cells(crew.data, self.best.tour, effort.rng)
        effort.spend(c.PER_MERGED_CITY * crew.data.n_cities)
        seconds = max(seconds, c.ROUTE_KICKS * cells.data.n_cities * c.PER_KICK / effort.threads)
        coarse, end = Crew(cells.data, effort), effort.spent + seconds
        route = descended(coarse, np.arange(cells.data.n_cities, dtype=np.int32), self.best.price)
        route = Rounds(coarse, route).search(end)
        start = descended(crew, cells.tour_along(route.tour), route.price)
        for _ in range(min(2 * len(crew.data.heavy_cities), c.POSTPONEMENTS)):
            start = better(start, crew.alone(partial(postponed, start)))
        self._note(start)
        return start

    def _anneal(self, start: Member, until: float, temperature: float) -> None:
        """Anneal a tour if there is time for that, and then polish it by kicks."""
        kick = kick_a_city(self._crew)
        seconds = c.ANNEALING_SHARE * (until - self._effort.spent - c.POLISHING_KICKS * kick)
        if seconds > c.SHORTEST_ANNEALING * kick:
            start = annealed(self._crew, start, self._effort.spent + seconds, temperature)
        self._kick(start, until, c.POLISHING_TEMPERATURE)
