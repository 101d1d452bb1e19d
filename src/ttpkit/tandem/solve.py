"""tandem: searches for the tour that is best together with its packing."""

import itertools
from functools import partial

import numpy as np

from ttpkit.packing.route import make_route
from ttpkit.packing.threshold import threshold_packing
from ttpkit.search.single import Search
from ttpkit.tandem import constants as c
from ttpkit.tandem.breeding import fresh_tour
from ttpkit.tandem.effort import Crew, Effort
from ttpkit.tandem.levels import finest
from ttpkit.tandem.records import Records
from ttpkit.tandem.rounds import round_ends, search_round
from ttpkit.tandem.surrogate import surrogate
from ttpkit.tandem.worker import Member, Worker, better
from ttpkit.tours.neighbours import neighbours


def tandem(search: Search) -> None:
    """An iteration is the work of about a thousand kicks. It ends early only when there is nothing
    left to search: with at most eight cities, or with no rent, which makes every tour as good."""
    problem, budget, n = search.problem, search.budget, search.instance.n_cities
    near = neighbours(problem.plane, c.NEAREST, budget)
    tour = search.start.tour if search.start else fresh_tour(problem.plane, near, search.rng)
    budget.before_set_up(n, len(problem.profit))
    if search.rule is not None:
        problem = surrogate(problem, tour, budget)
    crew = Crew(finest(problem, near), effort := Effort(budget, search.threads, search.rng))
    records, best = Records(search, crew), crew.alone(partial(Worker.taken_up, tour=tour))
    records.note(best)
    if n <= c.ENUMERATE_UP_TO or problem.rent == 0:
        if problem.rent:
            best = _enumerate(crew, records, best)
        records.finish(best, effort.seconds)
        return
    closing = c.PACKING_SHARE if search.rule is None else c.POLISHING_SHARE
    try:
        for end in round_ends(effort, n):
            seconds = closing * (end - effort.spent)
            best = search_round(crew, end - seconds, records.note, best)
            records.finish(best, seconds)
    finally:
        records.flush()


def _enumerate(crew: Crew, records: Records, best: Member) -> Member:
    """Bound every tour, and pack them exactly, most hopeful first, while any can still win."""
    problem, budget = crew.level.problem, crew.effort.budget
    orders = itertools.permutations(range(1, len(best.tour)))
    tours = np.array([(0, *order) for order in orders], np.int32)
    bounds = []
    for tour in itertools.takewhile(lambda _: not budget.spent, tours):
        bounds.append(threshold_packing(problem, make_route(problem, tour), 1e-4).bound)
    for index in np.argsort(bounds, kind="stable")[::-1]:
        if bounds[index] < best.score or budget.spent:
            break
        best = better(best, Member(records.pack_exactly(tours[index]), tours[index], 0.0))
    return best
