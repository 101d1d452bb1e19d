"""tandem: searches for the tour that is best together with its packing."""

import contextlib
import math
from functools import partial

from ttpkit.compiling.ahead import compiling_ahead
from ttpkit.errors import TooLargeError
from ttpkit.proof.prove import tours_matter
from ttpkit.search.proving import prove_best
from ttpkit.search.single import Search
from ttpkit.search.task import Task
from ttpkit.tandem import constants as c
from ttpkit.tandem.breeding import fresh_tour
from ttpkit.tandem.effort import Crew, Effort
from ttpkit.tandem.problem_data import candidate_edges, problem_data
from ttpkit.tandem.records import Records
from ttpkit.tandem.rounds import is_routed, reheated, round_ends, search_round
from ttpkit.tandem.surrogate import surrogate
from ttpkit.tandem.worker import Worker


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


def _planned_share(search: Search) -> float:
    """Under a rule, the polishing at the end of a round must not be cut off. Several threads share
    caches and often cores, so that each is no faster than nominal."""
    work = c.PLANNED_IF_ROUTED * (search.budget.seconds or 0.0)
    plain = search.rule is None and search.threads == 1
    routed = plain and is_routed(search.instance.n_cities, work)
    return c.PLANNED_IF_ROUTED if routed else c.PLANNED_SHARE


@compiling_ahead("ttpkit.tandem.ahead")
def search_tours(search: Search, seconds: float | None = None) -> None:
    """Search in rounds: for the whole budget, or for some nominal seconds of it."""
    problem, budget, n = search.problem, search.budget, search.instance.n_cities
    near = candidate_edges(problem.plane, budget)
    tour = search.start.tour if search.start else fresh_tour(problem.plane, near, search.rng)
    budget.before_set_up(n, len(problem.profit))
    if search.rule is not None:
        problem = surrogate(problem, tour, budget)
    effort = Effort(budget, search.threads, search.rng, seconds, _planned_share(search))
    crew = Crew(problem_data(problem, near), effort)
    records, best = Records(search, crew), crew.alone(partial(Worker.taken_up, tour=tour))
    records.note(best)
    if not tours_matter(problem):
        records.finish(best, effort.seconds)
        return
    closing = c.PACKING_SHARE if search.rule is None else c.POLISHING_SHARE
    began = effort.spent
    try:
        for end in round_ends(effort, n):
            packing = closing * (end - effort.spent)
            until, length = end - packing, end - packing - effort.spent
            revisits = search.start is not None and is_routed(n, length * effort.threads)
            own = until - c.START_SHARE * length if revisits else until
            best = search_round(crew, own, records.note, best, effort.spent - began)
            if revisits:
                best = reheated(crew, until, records.note, best)
            records.finish(best, packing)
    finally:
        records.flush()
