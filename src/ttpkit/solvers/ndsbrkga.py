"""NDS-BRKGA (Chagas, Blank, Wagner, Souza and Deb 2020): NSGA-II survival on random keys."""

from collections.abc import Iterator
from typing import NamedTuple

import moocore
import numpy as np

from ttpkit.arrays import Bools, Floats, Ints, ranking
from ttpkit.compiling.jit import kernel
from ttpkit.errors import InputError, require_count, require_number
from ttpkit.model.front import Packed
from ttpkit.model.problem import Problem, distance, make_route, pace, profit_per_weight
from ttpkit.model.solution import backwards
from ttpkit.model.trip import Trip, make_trip
from ttpkit.packing.threshold import knapsack_width, refine, threshold_packing
from ttpkit.pareto.archive import non_dominated
from ttpkit.search.fresh_tours import fresh_tours
from ttpkit.search.front import FrontSearch
from ttpkit.tours.loaded_moves import reversal_delay, reverse

_KEYS_PER_BLOCK = 500_000
_POLISHED_SHARE, _TRIES = 0.1, 100
WARM_UP = {"population": 10, "polish_every": 1}


class Member(NamedTuple):
    """A key per city after the first. An item's key only ever matters as above or below 0.5,
    and is passed on whole, so the solution's bits stand for those keys."""

    keys: np.ndarray
    solution: Packed
    point: tuple[float, float]


def ndsbrkga(
    search: FrontSearch,
    *,
    population: int = 1000,
    elite_share: float = 0.6,
    mutant_share: float = 0.0,
    bias: float = 0.8,
    seeded_share: float = 0.3,
    polish_every: int = 50,
) -> None:
    """An iteration is a generation. The front is that of all time, not only of the population."""
    require_count("population", population, 4, 100_000)
    require_count("polish_every", polish_every)
    elites = int(population * require_number("elite_share", elite_share, 0, 1))
    mutants = int(population * require_number("mutant_share", mutant_share, 0, 1))
    seeded = int(population * require_number("seeded_share", seeded_share, 0, 1))
    require_number("bias", bias, 0, 1)
    if not 0 < elites < population or elites + mutants > population:
        raise InputError("the shares must give at least one elite and one other, and at most all")
    members = _seeds(search, seeded)
    members += _random(search, population - len(members))
    _publish(search, members)
    for generation in search.budget:
        members = _ranked(members)
        if generation % polish_every == polish_every - 1:
            polished = _polished(search, members[:elites])
            _publish(search, polished)
            members[:elites] = _ranked(members[:elites] + polished)[:elites]
        children = _children(search, members, elites, population - elites - mutants, bias)
        members = members[:elites] + children + _random(search, mutants)
        _publish(search, members[elites:])


def _publish(search: FrontSearch, members: list[Member]) -> None:
    points = np.array([member.point for member in members]).reshape(-1, 2)
    search.archive.add(points, lambda index: members[index].solution)


def _ranked(members: list[Member]) -> list[Member]:
    """Sort by non-dominated rank, then by crowding distance; repeats of a point come last."""
    points = np.array([member.point for member in members]) * (1, -1)
    distinct = np.unique(points, axis=0, return_index=True)[1]
    rank, room = np.full(len(points), np.inf), np.full(len(points), np.inf)
    rank[distinct] = moocore.pareto_rank(points[distinct])
    for level in np.unique(rank[distinct]):
        layer = distinct[rank[distinct] == level]
        if len(layer) > 2:
            steps = np.abs(points[layer[2:]] - points[layer[:-2]])
            room[layer[1:-1]] = (steps / np.ptp(points[layer], axis=0)).sum(axis=1)
    return [members[index] for index in np.lexsort((-room, rank))]


def _blocks(search: FrontSearch, count: int) -> Iterator[range]:
    """Split a number of new members into blocks that fit in the cache, while time lasts.
    The first is always made, so that a stop does not waste the tour before it."""
    size = max(1, _KEYS_PER_BLOCK // (search.instance.n_cities + search.instance.n_items))
    for done in range(0, count, size):
        if done and search.budget.spent:
            return
        yield range(done, min(done + size, count))


def _decoded(search: FrontSearch, keys: np.ndarray, picked: Bools) -> list[Member]:
    tours = np.zeros((len(keys), keys.shape[1] + 1), np.int32)
    for tour, row in zip(tours, keys, strict=True):
        tour[1:] = ranking(-row) + 1
    points = np.empty((len(keys), 2))
    shares = search.rng.random(len(keys))
    _repair_and_time(search.problem, tours, picked, shares, np.empty((tours.shape[1], 2)), points)
    return [
        Member(row.copy(), Packed.of(tour.copy(), flags), (time, profit))
        for row, tour, flags, (time, profit) in zip(
            keys, tours, picked, points.tolist(), strict=True
        )
    ]


def _keys_of(tour: Ints) -> np.ndarray:
    return (np.argsort(tour)[1:] / len(tour)).astype(np.float32)


def _random(search: FrontSearch, count: int) -> list[Member]:
    n, m, rng = search.instance.n_cities, search.instance.n_items, search.rng
    members = []
    for block in _blocks(search, count):
        keys = rng.random((len(block), n - 1), np.float32)
        members += _decoded(search, keys, rng.random((len(block), m), np.float32) >= 0.5)
    return members


def _seeds(search: FrontSearch, count: int) -> list[Member]:
    """Pair parts of a good knapsack solution with one good tour, each in its faster direction."""
    if not count:
        return []
    tour, knapsack = next(fresh_tours(search, share=0.3)), search.problem._replace(rent=0.0)
    route = make_route(knapsack, tour)
    rough = threshold_packing(knapsack, route)
    chosen = refine(knapsack, route, rough, knapsack_width(route), search.budget.meter)
    rank = np.full(len(chosen.picked), np.inf)
    by_ratio = ranking(profit_per_weight(knapsack.profit, knapsack.weight))
    rank[by_ratio[chosen.picked[by_ratio]]] = np.arange(chosen.picked.sum())
    sizes = search.rng.integers(chosen.picked.sum() + 1, size=count)
    keys = np.array([_keys_of(tour), _keys_of(backwards(tour))])
    members = []
    for block in _blocks(search, count):
        picked = rank < sizes[block, None]
        ways = (_decoded(search, keys[[way] * len(block)], picked) for way in (0, 1))
        members += [min(pair, key=lambda one: one.point[0]) for pair in zip(*ways, strict=True)]
    return members


def _children(
    search: FrontSearch, members: list[Member], elites: int, count: int, bias: float
) -> list[Member]:
    """Cross an elite with any other member; each key comes from the elite with chance `bias`."""
    rng, m, children = search.rng, search.instance.n_items, []
    for block in _blocks(search, count):
        elite, mate = (rng.integers(high, size=len(block)) for high in (elites, len(members) - 1))
        sides = [[members[k] for k in side] for side in (elite, mate + (mate >= elite))]
        keys, other_keys = (np.array([parent.keys for parent in side]) for side in sides)
        bits, other_bits = (np.array([parent.solution.bits for parent in side]) for side in sides)
        keys = np.where(rng.random(keys.shape, np.float32) < bias, keys, other_keys)
        mask = np.packbits(rng.random((len(block), m), np.float32) < bias, axis=1)
        picked = np.unpackbits(bits & mask | other_bits & ~mask, axis=1, count=m).view(np.bool_)
        children += _decoded(search, keys, picked)
    return children


def _polished(search: FrontSearch, elites: list[Member]) -> list[Member]:
    """Try random 2-opt moves and flips on some elites; return the non-dominated outcomes."""
    rng, m, found = search.rng, search.instance.n_items, []
    for index in rng.choice(len(elites), max(1, int(_POLISHED_SHARE * len(elites))), replace=False):
        if search.budget.spent:
            break
        solution = elites[index].solution.unpack(m)
        trip = make_trip(search.problem, solution.tour, solution.picked.copy())
        _try_reversals(search.problem, trip, rng)
        keys, items = _keys_of(trip.tour), rng.choice(m, min(m, _TRIES), replace=False)
        tried = _decoded(search, keys[None], trip.picked[None].copy())
        for block in _blocks(search, len(items)):
            picked = np.tile(trip.picked, (len(block), 1))
            picked[np.arange(len(block)), items[block]] ^= True
            tried += _decoded(search, np.tile(keys, (len(block), 1)), picked)
        found += tried
        found = [found[k] for k in non_dominated(np.array([member.point for member in found]))]
    return found


@kernel
def _try_reversals(problem: Problem, trip: Trip, rng: np.random.Generator) -> None:
    n = len(trip.tour)
    for _ in range(_TRIES):
        a, b = 1 + int(rng.random() * (n - 1)), 1 + int(rng.random() * (n - 1))
        if a != b and reversal_delay(problem, trip, min(a, b), max(a, b), True) < 0:
            reverse(problem, trip, min(a, b), max(a, b))


@kernel
def _repair_and_time(
    problem: Problem, tours: Ints, picked: Bools, shares: Floats, cargo: Floats, points: Floats
) -> None:
    """Empty cities from the start of each tour whose packing does not fit, down to its share of
    the capacity; then evaluate it."""
    n = tours.shape[1]
    for k in range(len(tours)):
        total = load = time = profit = 0.0
        for city in range(n):
            cargo[city, 0] = cargo[city, 1] = 0.0
        for item in range(picked.shape[1]):
            cargo[problem.city[item], 0] += problem.weight[item] * picked[k, item]
            cargo[problem.city[item], 1] += problem.profit[item] * picked[k, item]
            total += problem.weight[item] * picked[k, item]
        allowed = problem.capacity * (shares[k] if total > problem.capacity else 1.0)
        for i in range(n):
            city = tours[k, i]
            # The total may be too large to be exact, and the load is not.
            if total > allowed or load + cargo[city, 0] > problem.capacity:
                total -= cargo[city, 0]
                for slot in range(problem.first[city], problem.first[city + 1]):
                    picked[k, problem.items[slot]] = False
            else:
                load, profit = load + cargo[city, 0], profit + cargo[city, 1]
            time += distance(problem.plane, city, tours[k, (i + 1) % n]) * pace(problem, load)
        points[k, 0], points[k, 1] = time, profit
