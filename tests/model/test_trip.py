import math

import naive
import numpy as np
import pytest

from ttpkit.model.problem import make_problem
from ttpkit.model.trip import make_trip, value
from ttpkit.packing.flips import bit_flip, evolve
from ttpkit.tours.end_reversals import reverse_loops
from ttpkit.tours.loaded_moves import best_reversal, insertion, two_opt
from ttpkit.tours.neighbours import neighbours


def cases(seed, n=9, m=10):
    instance, tour = naive.random_instance(seed, n, m), naive.random_tour(seed, n)
    for rule in naive.rules(instance, seed):
        problem = make_problem(instance, rule)
        trip = make_trip(problem, tour)
        yield problem, trip, lambda t, p, rule=rule: naive.objective(instance, t, p, rule)


def reversed_between(tour, i, j):
    return np.concatenate((tour[:i], tour[i : j + 1][::-1], tour[j + 1 :]))


@pytest.mark.parametrize("seed", range(8))
def test_bit_flip_keeps_exactly_the_flips_that_gain(seed):
    for problem, trip, objective in cases(seed):
        expected = trip.picked.copy()
        for _ in range(2):
            bit_flip(problem, trip, naive.NEVER)
            for item in range(len(expected)):
                flipped = expected ^ (np.arange(len(expected)) == item)
                if objective(trip.tour, flipped) > objective(trip.tour, expected) + 1e-9:
                    expected = flipped
            assert trip.picked.tolist() == expected.tolist()
            assert value(trip) == pytest.approx(objective(trip.tour, expected))


@pytest.mark.parametrize("seed", range(4))
def test_the_ea_takes_the_steps_of_an_ea_that_evaluates_every_child(seed):
    for problem, trip, objective in cases(seed):
        evolve(problem, trip, np.empty(10, np.uint32), 150, np.random.default_rng(1), naive.NEVER)
        rng, parent, rate = np.random.default_rng(1), np.zeros(10, bool), -math.log1p(-0.1)
        for _ in range(150):
            child, item = parent.copy(), int(rng.standard_exponential() / rate)
            while item < 10:
                child[item] ^= True
                item += 1 + int(rng.standard_exponential() / rate)
            if objective(trip.tour, child) >= objective(trip.tour, parent):
                parent = child
        assert trip.picked.tolist() == parent.tolist()


@pytest.mark.parametrize("seed", range(8))
def test_two_opt_leaves_no_reversal_that_gains(seed):
    for problem, trip, objective in cases(seed):
        bit_flip(problem, trip, naive.NEVER)
        two_opt(problem, trip, neighbours(problem.plane), naive.NEVER)
        assert value(trip) == pytest.approx(objective(trip.tour, trip.picked))
        others = (reversed_between(trip.tour, i, j) for j in range(9) for i in range(1, j))
        assert max(objective(tour, trip.picked) for tour in others) <= value(trip) + 1e-7


@pytest.mark.parametrize(("steepest", "most"), [(True, 2), (True, 999), (False, 3), (False, 999)])
@pytest.mark.parametrize("seed", range(3))
def test_loops_are_reversed_as_a_plain_scan_would(seed, steepest, most):
    instance, tour = naive.random_instance(seed, 25, 40), naive.random_tour(seed, 25)
    problem = make_problem(instance)
    trip, near = make_trip(problem, tour), neighbours(problem.plane, 0)
    bit_flip(problem, trip, naive.NEVER)

    def saving(one):
        return naive.objective(instance, one, trip.picked) / instance.renting_ratio

    for _ in range(most):
        best = tour
        for i in range(1, 24):
            for city in near.city[near.first[tour[i]] : near.first[tour[i] + 1]]:
                j = tour.tolist().index(city)
                if j > i and (steepest or best is tour):
                    other = reversed_between(tour, i, j)
                    best = other if saving(other) > saving(best) + 0.1 else best
        if best is tour:
            break
        tour = best
    reverse_loops(problem, trip, near, naive.NEVER, steepest, most)
    assert trip.tour.tolist() == tour.tolist() != naive.random_tour(seed, 25).tolist()


@pytest.mark.parametrize("seed", range(8))
def test_insertion_moves_each_city_to_its_best_later_place(seed):
    for problem, trip, objective in cases(seed):
        bit_flip(problem, trip, naive.NEVER)
        tour = trip.tour.tolist()
        for i in range(7, 1, -1):
            rest = tour[:i] + tour[i + 1 :]
            options = [[*rest[:j], tour[i], *rest[j:]] for j in range(i, 9)]
            tour = max(options, key=lambda t: round(objective(t, trip.picked), 7))
        insertion(problem, trip, naive.NEVER)
        assert trip.tour.tolist() == tour
        assert value(trip) == pytest.approx(objective(tour, trip.picked))


@pytest.mark.parametrize("slack", [0.0, 8.0, 1e9])
@pytest.mark.parametrize("seed", range(5))
def test_the_best_reversal_is_the_best_of_all_short_enough(seed, slack):
    instance = naive.random_instance(seed, 14, 20)
    problem = make_problem(instance)
    trip = make_trip(problem, naive.random_tour(seed, 14))
    bit_flip(problem, trip, naive.NEVER)
    xy = np.ascontiguousarray(instance.coordinates[np.append(trip.tour, 0)].T)
    others = [
        trip.tour,
        *(reversed_between(trip.tour, i, j) for j in range(14) for i in range(1, j)),
    ]
    times = [
        naive.travel_time(instance, tour, trip.picked, instance.weights)
        for tour in others
        if instance.tour_length(tour) <= instance.tour_length(trip.tour) + slack
    ]
    delay, _, _ = best_reversal(problem, trip, xy, slack, naive.NEVER)
    assert delay == pytest.approx(min(times) - times[0], abs=1e-9)
