"""tandem: searches for the tour that is best together with its packing."""

import contextlib
import math
from functools import partial

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.compiling.ahead import compiling_ahead
from ttpkit.errors import TooLargeError
from ttpkit.model.capacity import Scenarios
from ttpkit.model.problem import make_route
from ttpkit.model.trip import Trip, make_trip, value
from ttpkit.packing.threshold import Priced, best_packing, threshold_packing
from ttpkit.proof.layers import MEGABYTES
from ttpkit.proof.prove import prove, tours_matter
from ttpkit.search.single import Search, best_solution, limit_objective
from ttpkit.search.task import Task, strip_tour
from ttpkit.tandem import constants as c
from ttpkit.tandem.effort import Crew, Effort
from ttpkit.tandem.population import fresh_tour
from ttpkit.tandem.rounds import Rounds, round_ends
from ttpkit.tandem.surrogate import fitted, fitting_seconds, polish, surrogate
from ttpkit.tandem.worker import Member, Worker, candidate_edges, packing_seconds, problem_data

STEPS_PER_ITERATION = 10_000


def tandem(search: Search) -> None:
    """An iteration is the work of about a thousand kicks. It ends early only when there is nothing
    left to search: it has a proof, or every tour is as good, as when there is no rent."""
    if _provable(search):
        search_briefly(search)
        with contextlib.suppress(TooLargeError):
            prove_best(search)
            return
    search_tours(search)


def _provable(task: Task) -> bool:
    return task.rule is None and task.instance.n_cities <= c.PROVE_UP_TO


def toy_cities(task: Task) -> int | None:
    """Rehearse the proof if there will be one."""
    return c.PROVE_UP_TO if _provable(task) else None


def search_briefly(search: Search) -> None:
    """Find the solution that a proof starts from."""
    budget = search.budget
    kicks = min(
        search.instance.n_cities**3, (budget.iterations or math.inf) * c.KICKS_PER_ITERATION
    )
    search_tours(search, min(kicks * c.PER_KICK, c.BEFORE_PROOF * (budget.seconds or math.inf)))


@compiling_ahead("ttpkit.tandem.ahead")
def search_tours(search: Search, seconds: float | None = None) -> None:
    """Search in rounds: for the whole budget, or for some nominal seconds of it."""
    problem, budget, n = search.problem, search.budget, search.instance.n_cities
    if c.PER_TRIANGULATED_CITY * n > c.SLOW_SET_UP * (budget.seconds or math.inf):
        crude = strip_tour(search.instance)
        search.offer(crude, threshold_packing(problem, make_route(problem, crude), 1e-6).picked)
    near = candidate_edges(problem.plane, budget)
    budget.before_set_up(n)
    tour = search.start.tour if search.start else fresh_tour(problem.plane, near, search.rng)
    budget.before_set_up(n, len(problem.profit))
    if search.rule is not None:
        problem = surrogate(problem, tour, budget)
    effort = Effort(budget, search.threads, search.rng, seconds)
    crew = Crew(problem_data(problem, near), effort)
    records, best = Records(search, crew), crew.alone(partial(Worker.taken_up, tour=tour))
    records.note(best)
    if not tours_matter(problem):
        records.finish(best, effort.seconds)
        return
    closing = c.PACKING_SHARE if search.rule is None else c.POLISHING_SHARE
    rounds = Rounds(crew, best, records.note)
    try:
        if search.start:
            rounds.judge_start()
        for end in round_ends(effort, n):
            packing = closing * (end - effort.spent)
            records.finish(rounds.search(end - packing), packing)
    finally:
        records.flush()


class Records:
    """Hands the search's best members to the run, as solutions with whole items.

    Packing and evaluating a tour can cost as much as making it, so a record waits until the
    search has done enough work since the last one was offered.
    """

    def __init__(self, search: Search, crew: Crew) -> None:
        self._search, self._crew, self._effort = search, crew, crew.effort
        self._record = self._offered = self._due = -math.inf
        self._waiting: Member | None = None
        self._widened: Ints = np.empty(0, np.int32)
        self._widths: list[int] = []
        self._cost = c.PACKINGS_PER_OFFER * packing_seconds(search.problem)
        self._cost += 0 if search.rule is None else fitting_seconds(search.problem)

    def note(self, member: Member) -> None:
        """Take note of a member, which may be a record."""
        if member.score > self._record:
            self._record, self._waiting = member.score, member
        if not self._offered <= self._effort.spent < self._due:  # A plan may also go back.
            self.flush()

    def flush(self) -> None:
        """Offer the record that is waiting, if any."""
        if member := self._waiting:
            self._waiting, self._offered = None, self._effort.spent
            self.offer(member.tour, member.packing or self._packed(member.tour, c.WIDTHS[0]))
            self._due = self._offered + (self._effort.spent - self._offered) / c.OFFERING_SHARE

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


def prove_best(search: Search, megabytes: float = MEGABYTES) -> None:
    """Go on from the search's best solution until that, or a better one, is proved optimal."""
    budget, offered = search.budget, None
    last = budget.steps + (budget.iterations or math.inf) * STEPS_PER_ITERATION
    for known in prove(search.problem, best_solution(search).tour, budget, megabytes):
        if known.packing is not offered:
            offered = known.packing
            search.offer(known.tour, offered.picked, offered.bound)
        limit_objective(search, known.upper_bound, known.optimal)
        if budget.steps > last:
            return
