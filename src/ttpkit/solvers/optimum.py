"""The optimal tour and packing of a small instance, with a proof."""

import math

from ttpkit.errors import require_positive
from ttpkit.proof.cheap import cheap_bound
from ttpkit.proof.layers import MOST_CITIES
from ttpkit.proof.prove import MEGABYTES, tours_matter, without_oversized_items
from ttpkit.search.proving import proving
from ttpkit.search.single import Search, best_solution, limit_objective
from ttpkit.search.task import Task, strip_tour
from ttpkit.tandem import constants
from ttpkit.tandem.solve import search_tours, tandem

STEPS_PER_ITERATION = 10_000
_START_SHARE = 0.3
"""The most of a budget that tandem gets, to find the solution that the proof starts from."""
_TOY_CITIES = 12


def toy_cities(task: Task) -> int | None:
    """Rehearse the proof if there will be one."""
    return _TOY_CITIES if task.instance.n_cities <= MOST_CITIES else None


def exact(search: Search, megabytes: float = MEGABYTES) -> None:
    """The proof's tables may take so many `megabytes`. An iteration is 10,000 of its steps."""
    megabytes = require_positive("megabytes", megabytes)
    problem, budget, n = search.problem, search.budget, search.instance.n_cities
    if not tours_matter(problem):
        tour = search.start.tour if search.start else strip_tour(search.instance)
    else:
        if n > MOST_CITIES:
            search.cautions.append(
                f"{n:,} cities are too many for exact, which searches up to {MOST_CITIES}; "
                "the solution is tandem's, and the upper bound is loose"
            )
        budget.before_set_up(n, len(problem.profit))
        limit_objective(search, cheap_bound(without_oversized_items(problem)))
        if n > MOST_CITIES:
            tandem(search)
            return
        kicks = min(n**3, (budget.iterations or math.inf) * constants.KICKS_PER_ITERATION)
        seconds = min(kicks * constants.PER_KICK, _START_SHARE * (budget.seconds or math.inf))
        search_tours(search, seconds)
        tour = best_solution(search).tour
    last = budget.steps + (budget.iterations or math.inf) * STEPS_PER_ITERATION
    for _ in proving(search, tour, megabytes):
        if budget.steps > last:
            return
