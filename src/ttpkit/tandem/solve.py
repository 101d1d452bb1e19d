"""tandem: searches for the tour that is best together with its packing."""

import itertools

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.model.capacity import Scenarios
from ttpkit.model.trip import make_trip
from ttpkit.packing.best_dp import best_packing
from ttpkit.packing.route import make_route
from ttpkit.packing.threshold import threshold_packing
from ttpkit.search.single import Search, best_solution, offer_trip
from ttpkit.tandem.breeding import fresh
from ttpkit.tandem.effort import Effort
from ttpkit.tandem.funnel import Deliver, Funnel
from ttpkit.tandem.levels import Level, finest
from ttpkit.tandem.recipe import TANDEM, Recipe
from ttpkit.tandem.stand_in import fitted, polish, stand_in
from ttpkit.tandem.walker import Found, Walker

_ENUMERATE_UP_TO = 8
_EXACT_UP_TO = 2000
"""The most items for which the last packing is proved optimal."""
_POLISH_SHARE, _LAST_PACKING_SHARE = 0.15, 0.015


def tandem(search: Search) -> None:
    """An iteration is about a thousand kicks. It ends early only when there is nothing left to
    search: with at most eight cities, or with no rent, which makes every tour as good."""
    follow(TANDEM, search)


def follow(recipe: Recipe, search: Search) -> None:
    """Run tandem, or a variant of it."""
    problem, budget, rule = search.problem, search.budget, search.rule
    level = finest(problem)
    tour = search.start.tour if search.start else fresh(level, search.rng)
    if rule is not None:
        level = level._replace(problem=stand_in(problem, tour))
    effort, walker = Effort(budget, search.threads), Walker(level, search.rng, budget.flag)

    def deliver(found: Found) -> None:
        if rule is not None:
            offer_trip(search, fitted(problem, found.tour, found.picked, budget.flag))
        elif found.value >= search.best_objective - 1e-9 * abs(found.value):
            search.offer(found.tour, found.picked, found.bound)

    best = walker.start(tour, search.start.picked if search.start and rule is None else None)
    deliver(best)
    if len(tour) <= _ENUMERATE_UP_TO and problem.rent > 0:
        best = _enumerate(level, effort, best, deliver)
    elif problem.rent > 0:
        until = 1 - _LAST_PACKING_SHARE - (0 if rule is None else _POLISH_SHARE)
        best = Funnel(level, effort, search.rng, deliver, recipe).run(
            until, best if search.start else None
        )
    if rule is None:  # Of tours that tie, the bound must be for the one that is returned.
        solution = best_solution(search)
        best = best._replace(tour=solution.tour, picked=solution.picked)
    _last_packing(walker, effort, best, deliver)
    if rule is not None:
        solution = best_solution(search)
        trip = make_trip(problem, solution.tour, solution.picked.copy())
        for better in polish(problem, trip, level.near, effort, search.rng):
            offer_trip(search, better)
            if not isinstance(rule, Scenarios):  # The fixed capacity's bound holds here too.
                bound = threshold_packing(problem, make_route(problem, better.tour)).bound
                search.offer(better.tour, better.picked, bound)


def _exactly(level: Level, tour: Ints, effort: Effort) -> Found:
    best = best_packing(level.problem, make_route(level.problem, tour), effort.budget.flag)
    return Found(best.value, tour, best.picked, best.bound)


def _enumerate(level: Level, effort: Effort, best: Found, deliver: Deliver) -> Found:
    """Bound every tour, and pack them exactly, most hopeful first, while any can still win."""
    orders = itertools.permutations(range(1, len(best.tour)))
    tours = np.array([(0, *order) for order in orders], np.int32)
    bounds = []
    for tour in itertools.takewhile(lambda _: not effort.budget.spent, tours):
        bounds.append(threshold_packing(level.problem, make_route(level.problem, tour), 1e-4).bound)
    for index in np.argsort(bounds)[::-1]:
        if bounds[index] < best.value or effort.budget.spent:
            break
        deliver(found := _exactly(level, tours[index], effort))
        best = max(best, found, key=lambda one: one.value)
    return best


def _last_packing(walker: Walker, effort: Effort, best: Found, deliver: Deliver) -> None:
    """Spend what is left on the best tour's packing, with ever wider programmes."""
    walker.start(best.tour, best.picked)
    for width in (64, 512, 4096):
        if effort.budget.spent or width * len(best.tour) > 5000 * effort.kicks:
            return
        deliver(walker.repack(width))
    if len(best.picked) <= _EXACT_UP_TO and not effort.budget.spent:
        deliver(_exactly(walker.level, best.tour, effort))
