"""A population that is founded, and then breeds while it shrinks."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from ttpkit.tandem import constants as c
from ttpkit.tandem.breeding import bred, founded
from ttpkit.tandem.effort import Crew, Job
from ttpkit.tandem.worker import Member, Worker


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
