"""The greedy packers of Pathirage Don, Neumann and Neumann (2026), on the start's tour."""

import numpy as np

from ttpkit.errors import require_number
from ttpkit.model.trip import make_trip
from ttpkit.packing.hyper import HYPER_HEURISTICS, MUTATION_RATE, improvements
from ttpkit.packing.rewards import make_scoring, pack_by_rewards
from ttpkit.search.single import Search, offer_trip


def by_reward(name: str, search: Search, *, return_leg: bool = False) -> None:
    """Pack once, by one of the rewards r1 to r7."""
    assert search.start
    problem = search.problem
    trip = make_trip(problem, search.start.tour)
    rewards = np.full(len(trip.picked), int(name[1:]), np.int8)
    search.budget.before_set_up(len(trip.tour), len(trip.picked))
    scoring = make_scoring(problem, trip, return_leg)
    pack_by_rewards(problem, trip, scoring, rewards, search.budget.meter)
    offer_trip(search, trip)


def by_hyper_heuristic(
    name: str, search: Search, *, return_leg: bool = False, mutation_rate: float = MUTATION_RATE
) -> None:
    """Evolve a sequence of rewards; with no budget, for the paper's 1,000 iterations. Each place in
    the sequence changes with the probability `mutation_rate`."""
    require_number("mutation_rate", mutation_rate, 0, 1)
    assert search.start
    problem, budget = search.problem, search.budget
    trip = make_trip(problem, search.start.tour)
    budget.before_set_up(len(trip.tour), len(trip.picked))
    scoring, heuristic = make_scoring(problem, trip, return_leg), HYPER_HEURISTICS[name]
    for best in improvements(problem, trip, scoring, heuristic, mutation_rate, search.rng, budget):
        offer_trip(search, best)
