"""A population that is founded and then breeds while it shrinks, and the jobs that do that."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ttpkit.arrays import Bools, Ints
from ttpkit.model.problem import Plane
from ttpkit.model.solution import backwards, from_home
from ttpkit.packing.threshold import Priced
from ttpkit.tandem import constants as c
from ttpkit.tandem.effort import Crew, Job
from ttpkit.tandem.worker import Member, Worker
from ttpkit.tours.construct import greedy_tour
from ttpkit.tours.neighbours import Neighbours


class Population:
    """Its `members` are in order, best first. `note` is told of each newcomer."""

    def __init__(self, crew: Crew, note: Callable[[Member], None]) -> None:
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
                yield partial(founded, may_scramble=k > 0)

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


def founded(worker: Worker, may_scramble: bool = False) -> Member:
    """Bring a fresh tour to a local optimum, and kick it briefly."""
    data, rng = worker.data, worker.rng
    if may_scramble and data.n_cities <= c.SCRAMBLED_UP_TO and rng.random() < c.SCRAMBLED:
        tour = from_home(rng.permutation(data.n_cities).astype(np.int32))
    else:
        tour = fresh_tour(data.problem.plane, data.near, rng)
    worker.charge(c.PER_FRESH_CITY * len(tour))
    worker.load(tour)
    worker.descend()
    if len(data.heavy_cities) and rng.random() < c.POSTPONED_FOUNDERS:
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
