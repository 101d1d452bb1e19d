"""Runs a proof within a search's budget, and hands it what that finds."""

import math

from ttpkit.proof.layers import MEGABYTES
from ttpkit.proof.prove import prove
from ttpkit.search.single import Search, best_solution, limit_objective

STEPS_PER_ITERATION = 10_000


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
