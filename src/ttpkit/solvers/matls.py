"""MATLS (Mei, Li and Yao 2014): a memetic algorithm with a two-stage local search."""

from ttpkit.arrays import Ints
from ttpkit.errors import require_count
from ttpkit.model.trip import make_trip, value
from ttpkit.packing.insertion import insert_items
from ttpkit.search.fresh_tours import fresh_tours
from ttpkit.search.single import Search, offer_trip
from ttpkit.tours.genetic import ordered_crossover
from ttpkit.tours.neighbours import neighbours
from ttpkit.tours.two_opt import shorten, tree_tour


def matls(search: Search, *, population: int = 30) -> None:
    """An iteration is one child. A third of the first tours are from Lin-Kernighan."""
    require_count("population", population, 2, 10_000)
    problem, rng, budget = search.problem, search.rng, search.budget
    near = neighbours(problem.plane, 0, budget)

    def improved(tour: Ints) -> tuple[float, Ints]:
        trip = make_trip(problem, shorten(problem.plane, near, tour, budget.meter))
        insert_items(problem, trip)
        offer_trip(search, trip)
        return value(trip), trip.tour

    members: list[tuple[float, Ints]] = []
    short_tours = fresh_tours(search, share=min(0.5, 4 / population))
    while len(members) < population and not budget.spent:
        first_third = 3 * len(members) < population
        members.append(improved(next(short_tours) if first_third else tree_tour(near, rng)))
    for _ in budget:
        first, second = (members[k][1] for k in rng.choice(population, 2, replace=False))
        child = improved(ordered_crossover(first, second, rng))
        worst = min(range(population), key=lambda k: members[k][0])
        if child[0] > members[worst][0] and all(child[0] != member[0] for member in members):
            members[worst] = child
