"""The search runs in rounds of growing length, each of which ends with a finished tour. A round
follows routes through cells, or it founds a population, which then breeds while it shrinks."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ttpkit.arrays import Bools, Ints
from ttpkit.model.problem import Plane
from ttpkit.model.solution import backwards, from_home
from ttpkit.packing.threshold import Priced
from ttpkit.tandem import constants as c
from ttpkit.tandem.cells import Cells
from ttpkit.tandem.effort import Crew, Effort, Job
from ttpkit.tandem.regions import Regions
from ttpkit.tandem.worker import Member, Worker, better
from ttpkit.tours.construct import greedy_tour
from ttpkit.tours.neighbours import Neighbours

Note = Callable[[Member], None]


class Population:
    """Its `members` are in order, best first. `note` is told of each newcomer."""

    def __init__(self, crew: Crew, note: Note) -> None:
        self._crew, self._effort, self._note = crew, crew.effort, note
        self.members: list[Member] = []

    def admit(self, member: Member, rival: Member | None = None, tolerance: float = 0.0) -> None:
        """Add a member, unless one has its score to within a tolerance. Given a `rival`, it must
        beat that and takes its place; or the last member's, if the rival has gone meanwhile."""
        members = self.members
        if any(abs(member.score - one.score) <= tolerance for one in members):
            return
        if rival:
            slot = next((k for k, one in enumerate(members) if one is rival), -1)
            if member.score < max(rival.score, members[slot].score):
                return
            del members[slot]
        members.append(member)
        members.sort(key=lambda one: -one.score)
        self._note(member)

    def found(self, until: float) -> None:
        """Add members until a moment, and at least one."""

        def jobs() -> Iterator[Job[Member]]:
            for k in range(c.MOST_MEMBERS):
                if k >= self._effort.threads and not self._effort.before(until):
                    return
                yield founded

        for member in self._crew.run(jobs()):
            self.admit(member)
        self._effort.budget.check()

    def evolve(self, until: float, size: int) -> None:
        """Breed until a moment, by which only `size` members are left."""
        effort, rng, members = self._effort, self._effort.rng, self.members
        began, first = effort.spent, max(len(members), size)

        def jobs() -> Iterator[Job[tuple[Member, Member, float]]]:
            while effort.before(until):
                left = (until - effort.spent) / (until - began)
                del members[math.ceil(size + (first - size) * left * left) :]
                one = int(len(members) * rng.random())
                other = (one + 1 + int((len(members) - 1) * rng.random())) % len(members)
                yield partial(_child, members[one], members[other])

        for child, rival, tolerance in self._crew.run(jobs(), c.JOBS_AHEAD):
            self.admit(child, rival if len(members) >= size else None, tolerance)
        del members[size:]


def _child(parent: Member, mate: Member, worker: Worker) -> tuple[Member, Member, float]:
    """A child competes only with its parent, which keeps the routes diverse."""
    return bred(parent, mate, worker), parent, c.SAME_SCORE * worker.leg_cost


def fresh_tour(plane: Plane, near: Neighbours, rng: np.random.Generator) -> Ints:
    """Return a greedy tour, in either direction."""
    tour = from_home(greedy_tour(plane, near, rng))
    return backwards(tour) if rng.random() < 0.5 else tour


def founded(worker: Worker) -> Member:
    """Bring a fresh tour to a local optimum, and anneal it briefly."""
    tour = fresh_tour(worker.data.problem.plane, worker.data.near, worker.rng)
    worker.charge(c.PER_FRESH_CITY * len(tour))
    worker.load(tour)
    worker.descend()
    if len(worker.data.heavy_cities) and worker.rng.random() < c.POSTPONED_FOUNDERS:
        _postpone(worker, None)
    worker.kick(c.FOUNDING_KICKS * len(tour) * c.PER_KICK, c.FOUNDING_TEMPERATURE)
    return worker.member()


def bred(parent: Member, mate: Member, worker: Worker) -> Member:
    """Return the parent with what it gains from the mate's edges, and from a few kicks."""
    worker.load(parent.tour, parent.price)
    if len(worker.data.heavy_cities) and worker.rng.random() < c.POSTPONED_CHILDREN:
        _postpone(worker, parent.packing)
    elif mate.packing and worker.rng.random() < c.HELD:
        worker.hold(_some_packing(worker, parent, mate))
    elif worker.rng.random() < c.HELD:
        worker.hold_if_misled(parent)
    worker.assemble(mate.tour)
    worker.kick(min(c.MUTATION_KICKS, len(parent.tour) / c.CITIES_PER_KICK) * c.PER_KICK)
    child = worker.member(min(parent.score, mate.score))
    if child.packing and child.packing.bound - child.score > c.LUMPY_GAP * worker.leg_cost:
        worker.hold(child.packing.picked)
        worker.descend()
        if not np.array_equal(worker.tour, child.tour):
            return worker.member()
    return child


def postponed(member: Member, worker: Worker) -> Member:
    """Return a member with some heavy cities moved to its end."""
    worker.load(member.tour, member.price)
    _postpone(worker, member.packing)
    return worker.member()


def _postpone(worker: Worker, packing: Priced | None) -> None:
    """Move a few heavy cities to the end, pack their heavy items and those of a `packing` that
    still fit, and fit the tour to that. An item may pay only there, and no small move leads that
    way while it is not packed."""
    data, rng, tour = worker.data, worker.rng, worker.tour
    late = rng.permutation(data.heavy_cities)[: rng.geometric(c.POSTPONED_ALONE)]
    at = worker.work.base.position[late]
    worker.load(np.append(np.delete(tour, at), tour[np.sort(at) if rng.random() < 0.5 else at]))
    items = rng.permutation(data.heavy_items)
    moved = np.isin(data.problem.city[items], late)
    items = np.append(items[moved], items[~moved & (packing.picked[items] if packing else False)])
    fitting = items[np.cumsum(data.problem.weight[items]) <= data.problem.capacity]
    worker.hold(worker.packed_around(fitting)[0])
    worker.descend()


def _some_packing(worker: Worker, parent: Member, mate: Member) -> Bools:
    """With few, heavy items the relaxed packing leads every search to the same tours, so a child
    is often made with a real one: the parent's, the mate's, or that with a flip."""
    problem, kind = worker.data.problem, worker.rng.integers(3)
    packing = (mate if kind else parent).packing or worker.packed(parent.tour, c.WIDTHS[0])
    picked = packing.picked.copy()
    if kind == 2:
        room = problem.capacity - problem.weight[picked].sum()
        if len(flippable := np.flatnonzero(picked | (problem.weight <= room))):
            picked[worker.rng.choice(flippable)] ^= True
    return picked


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
