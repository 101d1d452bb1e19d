"""MA2B (El Yafrani and Ahiod 2016): a memetic algorithm with 2-opt and bit-flip."""

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.model.trip import make_trip, value
from ttpkit.packing.flips import bit_flip
from ttpkit.packing.insertion import insert_items
from ttpkit.search.fresh_tours import fresh_tours
from ttpkit.search.single import Search, offer_trip
from ttpkit.tours.genetic import kicked, preserving_crossover
from ttpkit.tours.loaded_moves import two_opt
from ttpkit.tours.neighbours import neighbours

_POPULATION, _CHILDREN, _TOURNAMENT, _SEARCH_RATE, _KICKS = 40, 30, 6, 0.2, 2


def ma2b(search: Search) -> None:
    """An iteration is a generation, whose children replace the worst members."""
    problem, rng, budget = search.problem, search.rng, search.budget
    near, taken = neighbours(problem.plane, 0, budget), np.empty(search.instance.n_cities, np.bool_)

    def packed(tour: Ints, turns: bool, flips: bool) -> tuple[float, Ints]:
        trip = make_trip(problem, tour)
        insert_items(problem, trip)
        if turns:
            two_opt(problem, trip, near, budget.meter)
        while flips and bit_flip(problem, trip, budget.meter):
            pass
        offer_trip(search, trip)
        return value(trip), trip.tour

    members: list[tuple[float, Ints]] = []
    tours = fresh_tours(search, share=1 / _POPULATION)
    while len(members) < _POPULATION and not budget.spent:
        members.append(packed(next(tours), turns=False, flips=True))
    for _ in budget:
        members.sort(key=lambda member: -member[0])
        survivors = members[: _POPULATION - _CHILDREN]
        while len(survivors) < _POPULATION and not budget.spent:
            donor, receiver = rng.integers(_POPULATION, size=(2, _TOURNAMENT)).min(axis=1)
            tour: Ints = np.empty(len(taken), np.int32)
            polish = rng.random() < _SEARCH_RATE
            preserving_crossover(members[donor][1], members[receiver][1], tour, taken, rng)
            child = packed(tour, polish, polish)
            if any(child[0] == member[0] for member in survivors):
                for _ in range(_KICKS):
                    tour = kicked(tour, rng)
                child = packed(tour, polish, polish)
            survivors.append(child)
        members = survivors
