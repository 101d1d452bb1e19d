"""tandem: searches for the tour that is best together with its packing."""

from functools import partial

import numpy as np

from ttpkit.proof.prove import tours_matter
from ttpkit.search.proving import proving
from ttpkit.search.single import Search
from ttpkit.search.task import Task
from ttpkit.tandem import constants as c
from ttpkit.tandem.breeding import fresh_tour
from ttpkit.tandem.effort import Crew, Effort
from ttpkit.tandem.problem_data import problem_data
from ttpkit.tandem.records import Records
from ttpkit.tandem.rounds import round_ends, search_round
from ttpkit.tandem.surrogate import surrogate
from ttpkit.tandem.worker import Worker
from ttpkit.tours.neighbours import neighbours


def tandem(search: Search) -> None:
    """An iteration is the work of about a thousand kicks. It ends early only when there is nothing
    left to search: it has a proof, or every tour is as good, as when there is no rent."""
    if _provable(search):
        tour = search.start.tour if search.start else np.arange(search.instance.n_cities)
        for _ in proving(search, tour.astype(np.int32)):
            pass
    else:
        search_tours(search)


def _provable(task: Task) -> bool:
    return task.rule is None and task.instance.n_cities <= c.PROVE_UP_TO


def toy_cities(task: Task) -> int | None:
    """Rehearse the proof if there will be one."""
    return c.PROVE_UP_TO if _provable(task) else None


def search_tours(search: Search, seconds: float | None = None) -> None:
    """Search in rounds: for the whole budget, or for some nominal seconds of it."""
    problem, budget, n = search.problem, search.budget, search.instance.n_cities
    near = neighbours(problem.plane, c.NEAREST, budget)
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
    try:
        for end in round_ends(effort, n):
            packing = closing * (end - effort.spent)
            best = search_round(crew, end - packing, records.note, best)
            records.finish(best, packing)
    finally:
        records.flush()
