import naive
import numpy as np
import pytest

from ttpkit.control.budget import Budget
from ttpkit.model.problem import make_plane
from ttpkit.tours.genetic import (
    kick,
    mapped_crossover,
    mutate,
    ordered_crossover,
    preserving_crossover,
)
from ttpkit.tours.inver_over import inver_over
from ttpkit.tours.neighbours import neighbours
from ttpkit.tours.small import OptimalTours, ant_colony
from ttpkit.tours.two_opt import shorten, tree_tour


@pytest.mark.parametrize("seed", range(3))
def test_each_generator_solves_eight_cities(seed):
    instance, rng = naive.random_instance(seed, 8), np.random.default_rng(seed)
    plane, shortest = make_plane(instance), min(map(instance.tour_length, naive.tours(8)))
    found = (
        OptimalTours(plane).tour(rng),
        ant_colony(plane, rng, naive.NEVER),
        inver_over(plane, rng, Budget()),
    )
    for tour in found:
        assert (tour[0], sorted(tour), instance.tour_length(tour)) == (0, list(range(8)), shortest)


@pytest.mark.parametrize("n", [2, 3, 5, 40])
def test_crossovers_and_mutations_give_tours_from_city_0(n):
    rng = np.random.default_rng(n)
    for seed in range(50):
        first, second = naive.random_tour(seed, n), naive.random_tour(seed + 99, n)
        child, mutant = np.empty(n, np.int32), first.copy()
        preserving_crossover(first, second, child, np.empty((n, 2), np.int32), rng)
        mutate(mutant, rng, True)
        mapped, kicked = np.empty(n, np.int32), first.copy()
        mapped_crossover(first, second, 1 + n // 3, n - n // 4, mapped, np.empty(n, np.int32))
        kick(kicked, rng)
        assert mapped[1 + n // 3 : n - n // 4].tolist() == second[1 + n // 3 : n - n // 4].tolist()
        for tour in (
            child,
            mapped,
            mutant,
            ordered_crossover(first, second, rng),
            kicked,
        ):
            assert (tour[0], sorted(tour)) == (0, list(range(n)))
        assert n == 2 or mutant.tolist() != first.tolist()
        shared = set(zip(first, np.roll(first, -1), strict=True)) & set(
            zip(child, np.roll(child, -1), strict=True)
        )
        assert len(shared) >= n // 5 - 1


@pytest.mark.parametrize("seed", range(5))
def test_two_opt_shortens_a_tree_tour_which_is_at_most_twice_the_best(seed):
    instance, rng = naive.random_instance(seed, 40), np.random.default_rng(seed)
    plane = make_plane(instance)
    near, best = neighbours(plane, 0), instance.tour_length(OptimalTours(plane).tour(rng))
    walk = tree_tour(near, rng)
    tour = shorten(plane, near, walk, naive.NEVER)
    assert sorted(tour) == sorted(walk) == list(range(40))
    assert instance.tour_length(tour) < instance.tour_length(walk) <= 2 * best
    assert instance.tour_length(tour) <= 1.15 * best


@pytest.mark.parametrize("seed", range(20))
def test_the_preserving_crossover_is_the_plain_one(seed):
    n, draws = 23, np.random.default_rng(seed).random(2)
    donor, receiver = (naive.random_tour(seed + k, n).tolist() for k in (0, 99))
    expected = (donor * 2)[int(draws[1] * n) :][: int(n * (0.2 + 0.5 * draws[0]))]
    while len(expected) < n:
        successors = [tour[(tour.index(expected[-1]) + 1) % n] for tour in (receiver, donor)]
        expected.append(next(city for city in successors + receiver if city not in expected))
    parents, child = np.array([donor, receiver], np.int32), np.empty(n, np.int32)
    preserving_crossover(*parents, child, np.empty((n, 2), np.int32), np.random.default_rng(seed))
    assert child.tolist() == np.roll(expected, -expected.index(0)).tolist()
