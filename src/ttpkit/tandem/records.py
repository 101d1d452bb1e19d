"""Hands the search's best members to the run, as solutions with whole items."""

import contextlib
import math

from ttpkit.arrays import Ints
from ttpkit.errors import TooLargeError
from ttpkit.model.capacity import Scenarios
from ttpkit.model.trip import Trip, make_trip, value
from ttpkit.packing.best_dp import ever_better_packings
from ttpkit.packing.route import make_route
from ttpkit.packing.threshold import Priced, threshold_packing
from ttpkit.search.single import Search, best_solution
from ttpkit.tandem import constants as c
from ttpkit.tandem.effort import Crew
from ttpkit.tandem.surrogate import fitted, polish
from ttpkit.tandem.worker import Member, packing_seconds


class Records:
    """Packing and evaluating a tour can cost as much as making it, so a record waits until the
    search has done enough work since the last one was offered."""

    def __init__(self, search: Search, crew: Crew) -> None:
        self._search, self._crew, self._effort = search, crew, crew.effort
        self._record = self._due = -math.inf
        self._waiting: Member | None = None
        self._finished: Member | None = None
        scenarios = 0 if search.rule is None else 2 + len(search.problem.rule.chance)
        self._cost = packing_seconds(search.problem) * (0.4 + scenarios)

    def note(self, member: Member) -> None:
        """Take note of a member, which may be a record."""
        if member.score > self._record:
            self._record, self._waiting = member.score, member
        if self._effort.spent >= self._due:
            self.flush()

    def flush(self) -> None:
        """Offer the record that is waiting, if any."""
        if member := self._waiting:
            self._waiting, began = None, self._effort.spent
            self.offer(member.tour, member.packing or self._packed(member.tour, c.WIDTHS[0]))
            self._due = began + (self._effort.spent - began) / c.OFFERING_SHARE

    def _packed(self, tour: Ints, width: int, known: Priced | None = None) -> Priced:
        return self._crew.alone(lambda worker: worker.packed(tour, width, known))

    def offer(self, tour: Ints, packing: Priced) -> None:
        """Offer a solution of the searched problem; under a rule, fit it to that first."""
        search = self._search
        if search.rule is not None:
            self._offer_trip(fitted(search.problem, tour, packing.picked, search.budget.meter))
        elif self._may_lead(packing.value):
            search.offer(tour, packing.picked, packing.bound)
        self._effort.spend(self._cost)

    def _may_lead(self, objective: float) -> bool:
        return objective >= self._search.best_objective - 1e-9 * abs(objective)

    def _offer_trip(self, trip: Trip) -> None:
        """The fixed capacity's bound holds under a tail bound too, but not under scenarios."""
        if self._may_lead(value(trip)):
            problem, bound = self._search.problem, None
            if not isinstance(self._search.rule, Scenarios):
                bound = threshold_packing(problem, make_route(problem, trip.tour)).bound
            self._search.offer(trip.tour, trip.picked, bound)

    def pack_exactly(self, tour: Ints) -> float:
        """Offer ever better packings of a tour, and return the value of the last."""
        problem = self._crew.level.problem
        for best in ever_better_packings(
            problem, make_route(problem, tour), self._effort.budget.meter
        ):
            self.offer(tour, best)
        return best.value

    def finish(self, best: Member, until: float) -> None:
        """End a round. Pack its best tour by ever wider programmes, for as long as time and
        memory last, and under a rule, polish the best solution until a moment."""
        search, effort = self._search, self._effort
        self.flush()
        effort.budget.check()
        if best is not self._finished:
            self._finished, packing = best, best.packing
            if search.rule is None and search.best_objective >= best.score:
                # Of tours that tie, the bound must be for the one that is returned.
                best, packing = best._replace(tour=best_solution(search).tour), None
            with contextlib.suppress(TooLargeError):
                for width in c.WIDTHS[1:]:
                    if width * len(best.tour) * c.PER_PROGRAMME_STATE > until - effort.spent:
                        break
                    self.offer(best.tour, packing := self._packed(best.tour, width, packing))
                else:
                    if len(search.problem.profit) <= c.EXACT_UP_TO:
                        self.pack_exactly(best.tour)
        if search.rule is not None:
            solution = best_solution(search)
            trip = make_trip(search.problem, solution.tour, solution.picked.copy())
            for better in polish(search.problem, trip, self._crew.level.near, effort, until):
                self._offer_trip(better)
