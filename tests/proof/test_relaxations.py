"""Each stage of the proof against a slow twin, and the proof without tandem's head start."""

import functools
import itertools

import naive
import numpy as np
import pytest

from ttpkit.control.budget import Budget
from ttpkit.model.problem import make_problem
from ttpkit.proof import prove as driver
from ttpkit.proof.grid import Rounding
from ttpkit.proof.labels import best_tour
from ttpkit.proof.layers import Room
from ttpkit.proof.sweep import Table, sweep
from ttpkit.proof.walks import Walks

pytestmark = pytest.mark.filterwarnings("ignore::ttpkit.errors.InputWarning")


def rounded(instance, seed):
    """Any prices must give a relaxation."""
    n, prices = instance.n_cities, np.random.default_rng(seed).uniform(0, 4, instance.n_cities + 1)
    return Rounding(make_problem(instance), naive.random_tour(seed, n), prices, Budget())


def on_grid(rounding, cells, walk):
    """Return the value of the best cargoes for a sequence of cities."""
    grid, values = rounding.grid(cells), {0: 0.0}
    for position, (city, onward) in enumerate(zip(walk, (*walk[1:], 0), strict=True)):
        cargoes, after = cargoes_of(rounding, cells, position), {}
        for row, node in itertools.product(range(*cargoes.first[city : city + 2]), values):
            if (new := node + cargoes.cells[row]) <= cells:
                value = (
                    values[node] + cargoes.profit[row] - grid.rent[city, onward] * grid.pace[new]
                )
                after[new] = max(after.get(new, -np.inf), value)
        values = after
    return max(values.values())


cargoes_of = functools.lru_cache(Rounding.cargoes)


def drained(generator):
    """Return the least that a generator yields, and what it returns."""
    least = np.inf
    try:
        while True:
            least = min(least, next(generator))
    except StopIteration as end:
        return least, end.value


def walk_table(rounding, cells, nearest, prize):
    walks = Walks(rounding, cells, nearest, Room(100))
    return *walks.solve(prize, Budget()), Table(walks.bounds(), cells, True)


@pytest.mark.parametrize("seed", range(20))
def test_on_any_grid_a_tour_is_worth_at_least_its_best_packing_and_on_a_fine_one_no_more(seed):
    instance = naive.odd_instance(seed)
    rounding, tour = rounded(instance, seed), naive.random_tour(seed + 1, instance.n_cities)
    best = naive.all_values(instance, tour)[1].max()
    assert all(on_grid(rounding, cells, tour) >= best - 1e-8 for cells in (1, 2, 16))
    plain = naive.random_instance(seed, 4, 3, capacity=500)
    best = naive.all_values(plain, np.arange(4))[1].max()
    assert on_grid(rounded(plain, seed), 2**14, range(4)) == pytest.approx(best, abs=0.2)


@pytest.mark.parametrize(("seed", "nearest"), list(itertools.product(range(3), (1, 2, 3))))
def test_the_best_walk_is_the_best_of_those_that_the_nearest_cities_allow(seed, nearest):
    instance = naive.random_instance(seed, 6, 6)
    rounding, prize = rounded(instance, seed), np.random.default_rng(seed).normal(0, 9, 6)
    prize[0], cities = 0, range(1, 6)
    near = {
        a: sorted(set(cities) - {a}, key=lambda b: naive.distance(instance, a, b))[:nearest]
        for a in cities
    }

    def allowed(walk):
        pairs = [(i, j) for i, j in itertools.combinations(range(5), 2) if walk[i] == walk[j]]
        return all(any(walk[i] not in (c, *near[c]) for c in walk[i:j]) for i, j in pairs)

    def value(walk):
        return on_grid(rounding, 4, (0, *walk)) + prize[list(walk)].sum() - prize.sum()

    bound, walk, _ = walk_table(rounding, 4, nearest, prize)
    assert bound == pytest.approx(
        max(map(value, filter(allowed, itertools.product(cities, repeat=5))))
    )
    assert allowed(walk[1:]) and value(walk[1:]) == pytest.approx(bound)


@pytest.mark.parametrize("seed", range(6))
def test_with_no_floor_a_sweep_from_either_end_finds_the_best_tour_on_its_grid(seed):
    rounding = rounded(naive.random_instance(seed, 6, 8, item_cities=np.arange(8) % 6), seed)
    table = walk_table(rounding, 8, 2, np.arange(6.0))[2]
    best = max(on_grid(rounding, 8, tour) for tour in naive.tours(6))
    for _ in ("backwards", "forwards"):
        least, table = drained(sweep(rounding, table, 8, -1e9, Room(100), Budget()))
        assert least == pytest.approx(best)


@pytest.mark.parametrize("seed", range(40))
def test_coarse_grids_and_poor_prices_prune_nothing_that_reaches_the_floor(seed):
    instance = naive.odd_instance(seed, least=3)
    rounding, best, room = rounded(instance, seed), naive.optimum(instance), Room(100)
    for floor in (best - 1e-7, best + 1e-7):
        table = walk_table(rounding, 2, 1, np.arange(instance.n_cities) * 3.0)[2]
        for cells in (2, 8, 16):
            table = table and drained(sweep(rounding, table, cells, floor, room, Budget()))[1]
        found = table and drained(best_tour(rounding, table, floor, room, Budget()))[1]
        if floor > best:
            assert found is None
        else:
            reached = naive.all_values(instance, found[0])[1].max()
            assert (found[1], reached) == pytest.approx((best, best), abs=1e-8)


@pytest.mark.parametrize("seed", range(8))
def test_from_a_random_tour_and_on_any_grids_the_proof_ends_alike(seed, monkeypatch):
    problem, ends = make_problem(naive.random_instance(seed, 11, 10 + 30 * seed)), []
    for walks in ((128, 6), (4, 1)):
        monkeypatch.setattr(driver, "_WALKS", walks)
        known = list(driver.prove(problem, naive.random_tour(seed + walks[1], 11), Budget()))
        assert [one.optimal for one in known] == [False] * (len(known) - 1) + [True]
        ends.append(known[-1].packing.value)
        assert min(one.upper_bound for one in known) >= ends[-1] - 1e-8 > known[0].packing.value
    assert ends[0] == pytest.approx(ends[1], abs=1e-8)
