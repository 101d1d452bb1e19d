"""The greedy packers of Pathirage Don, Neumann and Neumann (2026), on the start's tour: Pack with
the rewards r1 to r7, and the hyper-heuristics HH1 to HH6 of their Algorithm 2.

These other readings of HH1 do not give the published means on eil51, pr152 and dsj1000: one reward
for each attempted pick or for each item; the k-th attempt takes the item ranked k-th; Pack stops at
the first item that does not fit; a mutation may draw the same reward, or its rate is 1/m; every
child replaces its parent.
"""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ttpkit.errors import InputError, require_choice, require_number
from ttpkit.model.capacity import Scenarios
from ttpkit.model.trip import COUNT, make_trip, value
from ttpkit.packing.own_rewards import Items, Reward, scores_of
from ttpkit.packing.rewards import OWN, make_scoring, pack_by_rewards
from ttpkit.search.single import Search, offer_trip
from ttpkit.search.users_code import users_function

MUTATION_RATE = 0.1
ITERATIONS = 1000


class HyperHeuristic(NamedTuple):
    """The rewards to choose from, and whether to start from the best of them or from r1."""

    rewards: tuple[int, ...]
    starts_from_best: bool


HYPER_HEURISTICS = {
    "hh1": HyperHeuristic((1, 2, 3), False),
    "hh2": HyperHeuristic((1, 2, 3), True),
    "hh3": HyperHeuristic((1, 2, 3, 4, 5), False),
    "hh4": HyperHeuristic((1, 2, 3, 4, 5), True),
    "hh5": HyperHeuristic((1, 6, 7), False),
    "hh6": HyperHeuristic((1, 6, 7), True),
}


def by_reward(name: str, search: Search, *, return_leg: bool = False) -> None:
    """Pack once, by one of the rewards r1 to r7."""
    _pack(search, HyperHeuristic((int(name[1:]),), True), [], return_leg, 0)


def by_hyper_heuristic(
    name: str, search: Search, *, return_leg: bool = False, mutation_rate: float = MUTATION_RATE
) -> None:
    """Evolve a sequence of rewards by a (1+1) scheme; with no budget, for the paper's 1,000
    iterations. Each place in the sequence changes with the probability `mutation_rate`."""
    _pack(search, HYPER_HEURISTICS[name], [], return_leg, mutation_rate)


def by_own_rewards(
    search: Search,
    *,
    rewards: Sequence[Reward | str],
    mix: str | None = None,
    return_leg: bool = False,
    mutation_rate: float = MUTATION_RATE,
) -> None:
    """Pack by a user's `rewards`, alone or added to those of the hyper-heuristic `mix`."""
    if search.start is None or isinstance(search.rule, Scenarios):
        raise InputError("a reward is for `pack`, with a fixed capacity or a TailBound")
    if mix is not None:
        require_choice("mix", mix, HYPER_HEURISTICS)
    theirs, from_best = HYPER_HEURISTICS[mix] if mix else ((), True)
    own: list = [users_function(one) if isinstance(one, str) else one for one in rewards]
    heuristic = HyperHeuristic((*theirs, *range(OWN, OWN + len(own))), from_best)
    _pack(search, heuristic, own, return_leg, mutation_rate)


def _pack(
    search: Search, heuristic: HyperHeuristic, own: list[Reward], return_leg: bool, rate: float
) -> None:
    """Run Algorithm 2. With a single reward there is nothing to mutate, so that is one Pack."""
    require_number("mutation_rate", rate, 0, 1)
    assert search.start
    problem, rng, budget = search.problem, search.rng, search.budget
    trip = make_trip(problem, search.start.tour)
    budget.before_set_up(len(trip.tour), len(trip.picked))
    scoring = make_scoring(problem, trip, return_leg, len(own))
    pool, m = np.array(heuristic.rewards, np.int8), len(trip.picked)
    parent, best = np.zeros(m, np.int8), -np.inf
    most = budget.iterations or (None if budget.seconds else ITERATIONS)

    def score(reward: int) -> Items:
        items = Items(search.instance, problem, trip, scoring)
        scoring.scores[:] = scores_of(own[reward - OWN], items)
        return items

    for reward in range(OWN, OWN + len(own)):
        scoring.fixed[reward - 1] = not score(reward)._changing
        scoring.order[reward - 1] = np.argsort(-scoring.scores, kind="stable")

    def candidates() -> Iterator[tuple[np.ndarray, bool]]:
        for choice in range(len(pool) if heuristic.starts_from_best else 1):
            yield np.full(m, choice, np.int8), False
        for _ in itertools.islice(budget, most if len(pool) > 1 else 0):
            child, mutated = parent.copy(), np.flatnonzero(rng.random(m) < rate)
            child[mutated] = (child[mutated] + rng.integers(1, len(pool), len(mutated))) % len(pool)
            yield child, True

    for sequence, wins_ties in candidates():
        rewards, waits = pool[sequence], False
        while waits := pack_by_rewards(problem, trip, scoring, rewards, budget.meter, waits):
            score(rewards[int(trip.sums[COUNT])])
        if value(trip) > best:
            parent, best = sequence, value(trip)
            offer_trip(search, trip)
        elif wins_ties and value(trip) == best:
            parent = sequence
