"""tandem: searches for the tour that is best together with its packing."""

import contextlib
import itertools

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.errors import TooLargeError
from ttpkit.model.capacity import Scenarios
from ttpkit.model.trip import Trip, make_trip, value
from ttpkit.packing.best_dp import ever_better_packings
from ttpkit.packing.route import make_route
from ttpkit.packing.threshold import threshold_packing
from ttpkit.search.single import Search, best_solution
from ttpkit.tandem.breeding import fresh
from ttpkit.tandem.effort import Effort
from ttpkit.tandem.funnel import Deliver, Funnel
from ttpkit.tandem.levels import Level, finest
from ttpkit.tandem.rates import offering_seconds
from ttpkit.tandem.recipe import TANDEM, Recipe
from ttpkit.tandem.stand_in import fitted, polish, stand_in
from ttpkit.tandem.walker import Found, Walker

_ENUMERATE_UP_TO = 8
_EXACT_UP_TO = 2000
"""The most items for which the last packing is proved optimal."""
_POLISH_SHARE, _LAST_PACKING_SHARE = 0.15, 0.015
_FURTHER_ROUND = 0.2
"""The share of the seconds asked for that is planned for each round after the first."""
_KICKS_PER_CITY_TO_SPARE = 10
"""With so many, a first descent is cheap, and insures against a stop on a coarse level."""


def tandem(search: Search) -> None:
    """An iteration is about a thousand kicks. It ends early only when there is nothing left to
    search: with at most eight cities, or with no rent, which makes every tour as good."""
    follow(TANDEM, search)


def follow(recipe: Recipe, search: Search) -> None:
    """Run tandem, or a variant of it."""
    problem, budget, rule = search.problem, search.budget, search.rule
    level, n = finest(problem, budget), search.instance.n_cities
    tour = search.start.tour if search.start else fresh(level, search.rng)
    budget.before_set_up(n, len(problem.profit))
    if rule is not None:
        level = level._replace(problem=stand_in(problem, tour, budget))
    effort = Effort(budget, search.threads)
    walker = Walker(level, search.rng, effort.main)

    def deliver(found: Found) -> None:
        effort.main.seconds += offering_seconds(problem)
        if rule is not None:
            _offer_under_rule(search, fitted(problem, found.tour, found.picked, budget.meter))
        elif found.value >= search.best_objective - 1e-9 * abs(found.value):
            search.offer(found.tour, found.picked, found.bound)

    def finish(best: Found, until: float) -> None:
        budget.check()
        solution = best_solution(search)
        if rule is None:  # Of tours that tie, the bound must be for the one that is returned.
            best = best._replace(tour=solution.tour, picked=solution.picked)
        _last_packing(walker, effort, best, deliver)
        if rule is not None:
            solution = best_solution(search)
            trip = make_trip(problem, solution.tour, solution.picked.copy())
            for better in polish(problem, trip, level.near, effort, search.rng, until):
                _offer_under_rule(search, better)

    best = walker.start(tour, search.start.picked if search.start and rule is None else None)
    deliver(best)
    if n <= _ENUMERATE_UP_TO or problem.rent == 0:
        finish(_enumerate(level, effort, best, deliver) if problem.rent else best, 1)
        return
    if budget.seconds and effort.kicks > _KICKS_PER_CITY_TO_SPARE * n:
        walker.descend()
        deliver(walker.repack())
    funnel = Funnel(level, effort, search.rng, deliver, recipe)
    share = 1 - _LAST_PACKING_SHARE - (0 if rule is None else _POLISH_SHARE)
    best = funnel.run(share, best if search.start else None)
    finish(best, 1)
    for _ in budget if budget.seconds else ():
        began = effort.progress
        found = funnel.again(best, began + share * _FURTHER_ROUND)
        if found.value > best.value or rule is not None:
            best = found
            finish(best, began + _FURTHER_ROUND)


def _offer_under_rule(search: Search, trip: Trip) -> None:
    """The fixed capacity's bound holds under a tail bound too, but not under scenarios."""
    if value(trip) >= search.best_objective - 1e-9 * abs(value(trip)):
        problem, bound = search.problem, None
        if not isinstance(search.rule, Scenarios):
            bound = threshold_packing(problem, make_route(problem, trip.tour)).bound
        search.offer(trip.tour, trip.picked, bound)


def _exactly(level: Level, tour: Ints, effort: Effort, deliver: Deliver) -> Found:
    route = make_route(level.problem, tour)
    for best in ever_better_packings(level.problem, route, effort.main.meter):
        deliver(found := Found(best.value, tour, best.picked, best.bound))
    return found


def _enumerate(level: Level, effort: Effort, best: Found, deliver: Deliver) -> Found:
    """Bound every tour, and pack them exactly, most hopeful first, while any can still win."""
    orders = itertools.permutations(range(1, len(best.tour)))
    tours = np.array([(0, *order) for order in orders], np.int32)
    bounds = []
    for tour in itertools.takewhile(lambda _: not effort.budget.spent, tours):
        bounds.append(threshold_packing(level.problem, make_route(level.problem, tour), 1e-4).bound)
    for index in np.argsort(bounds, kind="stable")[::-1]:
        if bounds[index] < best.value or effort.budget.spent:
            break
        best = max(best, _exactly(level, tours[index], effort, deliver), key=lambda one: one.value)
    return best


def _last_packing(walker: Walker, effort: Effort, best: Found, deliver: Deliver) -> None:
    """Improve the best tour's packing with ever wider programmes, for as long as they fit in
    memory. The bound says how much a wider one could still have gained."""
    walker.start(best.tour, best.picked)
    with contextlib.suppress(TooLargeError):
        for width in (64, 512, 4096):
            if effort.budget.spent or width * len(best.tour) > 5000 * effort.kicks:
                return
            deliver(walker.repack(width))
        if len(best.picked) <= _EXACT_UP_TO and not effort.budget.spent:
            _exactly(walker.level, best.tour, effort, deliver)
