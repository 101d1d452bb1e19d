"""MA2B (El Yafrani and Ahiod 2016), a memetic algorithm, as its authors' program behaves."""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Ints
from ttpkit.model.problem import Problem
from ttpkit.model.trip import Trip, make_trip, value
from ttpkit.packing.flips import bit_flip
from ttpkit.packing.insertion import insert_items
from ttpkit.search.fresh_tours import rough_tours
from ttpkit.search.single import Search, offer_trip
from ttpkit.tours.genetic import kicked, mapped_crossover
from ttpkit.tours.loaded_moves import two_opt
from ttpkit.tours.neighbours import neighbours

_POPULATION, _CHILDREN, _TOURNAMENT, _SEARCH_RATE, _KICKS = 40, 30, 6, 0.2, 2
_FIRST_MOVES, _CHILD_MOVES = 50, 10
"""The most moves of one local search: on a first member, and on a child."""


class Member(NamedTuple):
    """A solution with its objective."""

    value: float
    tour: Ints
    picked: Bools


def ma2b(search: Search) -> None:
    """An iteration is a generation, whose children replace the worst members."""
    problem, rng, budget = search.problem, search.rng, search.budget
    near = neighbours(problem.plane, 0, budget)

    def packed(tour: Ints) -> Trip:
        trip = make_trip(problem, tour)
        insert_items(problem, trip)
        return trip

    def finished(trip: Trip, turns: int, flips: int) -> Member:
        if turns:
            two_opt(problem, trip, near, budget.meter, turns)
        while flips and (made := bit_flip(problem, trip, budget.meter, flips)):
            flips -= made
        offer_trip(search, trip)
        return Member(value(trip), trip.tour, trip.picked)

    members: list[Member] = []
    tours = rough_tours(search, share=0.25)
    while len(members) < _POPULATION and not budget.spent:
        members.append(finished(packed(next(tours)), 0, _FIRST_MOVES))
    for _ in budget:
        members.sort(key=lambda member: -member.value)
        children: list[Member] = []
        while len(children) < _CHILDREN and not budget.spent:
            moves = _CHILD_MOVES * (rng.random() < _SEARCH_RATE)
            child = finished(crossed(problem, *_parents(members, rng), rng), moves, moves)
            if any(_same(child, other) for other in members + children):
                tour = child.tour
                for _ in range(_KICKS):
                    tour = kicked(tour, rng)
                child = finished(packed(tour), _CHILD_MOVES, _CHILD_MOVES)
            children.append(child)
        members[_POPULATION - len(children) :] = children


def _same(one: Member, other: Member) -> bool:
    return abs(one.value - other.value) <= 1e-12 * abs(one.value)


def _parents(ranked: list[Member], rng: np.random.Generator) -> tuple[Member, Member]:
    """Hold two tournaments; the second among those who differ from the first's winner."""
    first = ranked[rng.integers(len(ranked), size=_TOURNAMENT).min()]
    others = [member for member in ranked if not _same(member, first)] or ranked
    return first, others[rng.integers(len(others), size=_TOURNAMENT).min()]


def crossed(problem: Problem, first: Member, second: Member, rng: np.random.Generator) -> Trip:
    """Give the first parent a stretch of the second's tour. Each city keeps the items that its
    parent picked there, along the tour up to the first that no longer fits."""
    start, last = np.sort(rng.integers(1, len(first.tour), size=2))
    tour = mapped_crossover(first.tour, second.tour, start, last + 1)
    at = np.argsort(tour)[problem.city]
    picked = np.where((start <= at) & (at <= last), second.picked, first.picked)
    if problem.weight[picked].sum() > problem.capacity:
        items = np.flatnonzero(picked)
        items = items[np.argsort(at[items], kind="stable")]
        picked[items[problem.weight[items].cumsum() > problem.capacity]] = False
    return make_trip(problem, tour, picked)
