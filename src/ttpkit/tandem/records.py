"""Hands the search's best members to the run, as solutions with whole items."""

import contextlib
import math

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.errors import TooLargeError
from ttpkit.model.capacity import Scenarios
from ttpkit.model.trip import Trip, make_trip, value
from ttpkit.packing.best_dp import best_packing
from ttpkit.packing.route import make_route
from ttpkit.packing.threshold import Priced, threshold_packing
from ttpkit.search.single import Search, best_solution
from ttpkit.tandem import constants as c
from ttpkit.tandem.effort import Crew
from ttpkit.tandem.surrogate import fitted, fitting_seconds, polish
from ttpkit.tandem.worker import Member, packing_seconds


class Records:
    """Packing and evaluating a tour can cost as much as making it, so a record waits until the
    search has done enough work since the last one was offered."""

    def __init__(self, search: Search, crew: Crew) -> None:
        self._search, self._crew, self._effort = search, crew, crew.effort
        self._record = self._due = -math.inf
        self._waiting: Member | None = None
        self._widened: Ints = np.empty(0, np.int32)
        self._widths: list[int] = []
        self._cost = c.PACKINGS_PER_OFFER * packing_seconds(search.problem)
        self._cost += 0 if search.rule is None else fitting_seconds(search.problem)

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
        elif self._may_lead(packing.bound):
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

    def finish(self, best: Member, seconds: float) -> None:
        """End a round within some seconds. Pack its best tour by ever wider programmes, as far
        as time and memory allow, and under a rule, polish the best solution."""
        search, effort = self._search, self._effort
        until = effort.spent + seconds
        self.flush()
        effort.budget.check()
        # The tour that is returned may tie with the round's, or be that of a well-packed start.
        leads = search.rule is None and search.best_objective >= best.score
        # A solution's tour is read-only, which would have the kernels compiled a second time.
        tour = best_solution(search).tour.copy() if leads else best.tour
        with contextlib.suppress(TooLargeError):
            self._pack_wider(tour, seconds, best)
        if search.rule is not None:
            solution = best_solution(search)
            trip = make_trip(search.problem, solution.tour, solution.picked.copy())
            for better in polish(search.problem, trip, self._crew.data.near, effort, until):
                self._offer_trip(better)

    def _pack_wider(self, tour: Ints, seconds: float, best: Member) -> None:
        """Go on with the programmes that this tour has not had yet. After the widest, and on few
        enough items, comes the exact one."""
        if not np.array_equal(tour, self._widened):
            self._widened, self._widths = tour, list(c.WIDTHS[1:])
        packing = best.packing if np.array_equal(tour, best.tour) else None
        problem, widths = self._crew.data.problem, len(self._widths)
        while self._widths and self._widths[0] * len(tour) * c.PER_PROGRAMME_STATE <= seconds:
            self.offer(tour, packing := self._packed(tour, self._widths.pop(0), packing))
        if packing and widths and not self._widths and len(problem.profit) <= c.EXACT_UP_TO:
            route, meter = make_route(problem, tour), self._effort.budget.meter
            self.offer(tour, best_packing(problem, route, packing, meter))
