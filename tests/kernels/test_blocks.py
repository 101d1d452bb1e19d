import os
import shutil
import subprocess
import sys
from pathlib import Path

import naive
import numba
import numpy as np
import pytest

import ttpkit
from ttpkit import InputError
from ttpkit import kernels as k

CROSSOVERS = (k.ordered_crossover, k.mapped_crossover, k.preserving_crossover)
INSTANCE = naive.random_instance(0)


def cases():
    for seed in range(12):
        instance = naive.odd_instance(seed, 3) if seed % 2 else naive.random_instance(seed)
        for rule in naive.rules(instance, seed):
            tour = naive.random_tour(seed, instance.n_cities)
            picked = np.random.default_rng(seed).random(instance.n_items) < 0.3
            yield instance, rule, k.prepare(instance, rule), tour, picked


def close(value):
    return pytest.approx(value, rel=1e-9, abs=1e-6)


def test_a_trip_and_the_gain_of_each_move_are_exact():
    for instance, rule, problem, tour, picked in cases():
        trip, now = (
            k.make_trip(problem, tour, picked),
            naive.objective(instance, tour, picked, rule),
        )
        assert k.objective(problem, trip) == close(now)
        for item in range(instance.n_items):
            after = naive.objective(instance, tour, picked ^ (np.arange(len(picked)) == item), rule)
            assert k.flip_gain(problem, trip, item) == close(
                after if after == -np.inf else after - now
            )
        for i, j in ((1, len(tour) - 1), (1, 1), (2, len(tour) - 1), (1, 2)):
            other = np.concatenate((tour[:i], tour[i : j + 1][::-1], tour[j + 1 :]))
            after = naive.objective(instance, other, picked, rule)
            gain = k.reversal_gain(problem, trip, i, j)
            assert gain == close(after if after == -np.inf else after - now)
        k.reverse(problem, trip, 1, 2)
        if instance.n_items:
            k.flip(problem, trip, 0)
        assert trip.tour.tolist() == other.tolist()
        assert k.objective(problem, trip) == close(
            naive.objective(instance, other, trip.picked, rule)
        )


def test_the_searches_end_where_no_move_gains():
    for instance, rule, problem, tour, _ in cases():
        trip = k.make_trip(problem, tour, np.ones(instance.n_items, bool))
        k.bit_flip(problem, trip)
        packed = naive.objective(instance, tour, trip.picked, rule)
        assert packed > -np.inf
        assert all(k.flip_gain(problem, trip, item) < 1e-6 for item in range(instance.n_items))
        k.two_opt(problem, trip)
        assert naive.objective(instance, trip.tour, trip.picked, rule) >= packed - 1e-6
        n = len(tour)  # So few cities are all neighbours.
        gains = [k.reversal_gain(problem, trip, i, j) for j in range(n) for i in range(1, j)]
        assert max(gains) < 1e-6
        k.threshold_pack(problem, trip)
        value = naive.objective(instance, trip.tour, trip.picked, rule)
        assert -np.inf < value == close(k.objective(problem, trip))


def test_the_threshold_packer_is_near_the_optimum():
    name = "eil51_n500_uncorr_05"
    problem, tour = k.prepare(name), ttpkit.tour(name, iterations=10)
    k.threshold_pack(problem, trip := k.make_trip(problem, tour))
    best = ttpkit.pack(name, tour, "exact").objective
    assert 0.99 * best < k.objective(problem, trip) <= best + 1e-6


def test_distances_and_neighbours():
    instance = naive.random_instance(1, 40)
    problem = k.prepare(instance, nearest=4)
    for city in range(40):
        row = [naive.distance(instance, city, other) for other in range(40)]
        assert [k.distance(problem, city, other) for other in range(40)] == row
        near = [row[other] for other in k.neighbours(problem, city)]
        assert near == sorted(near) and near[:4] == sorted(row)[1:5]


def edges(tour):
    return {frozenset(pair) for pair in zip(tour, np.roll(tour, 1), strict=True)}


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 30])
def test_the_operators_give_new_tours_of_their_kind(n):
    rng, most = np.random.default_rng(n), 0
    for seed in range(40):
        first, second = naive.random_tour(seed, n), naive.random_tour(seed + 99, n)
        kicked, children = k.double_bridge(first, rng), [f(first, second, rng) for f in CROSSOVERS]
        for child in (kicked, *children):
            assert child[0] == 0 and sorted(child) == list(range(n))
        assert all(edges(f(first, first, rng)) == edges(first) for f in CROSSOVERS)
        assert (kicked != first).any() == (n >= 4)
        most = max(most, len(edges(kicked) - edges(first)))
        stretches = [(a, b) for a in range(1, n) for b in range(a + 1, n + 1)] or [(1, 1)]
        assert any(plain_ordered(first, second, *one) == children[0].tolist() for one in stretches)
    assert most == 4 or n < 30


def plain_ordered(first, second, start, stop):
    kept = first[start:stop].tolist()
    rest = [city for city in np.roll(second, -stop).tolist() if city and city not in kept]
    return [0, *rest[len(first) - stop :], *kept, *rest[: len(first) - stop]]


@pytest.mark.parametrize(
    "call",
    [
        lambda p, t: k.distance(p, 0, 7),
        lambda p, t: k.distance(p, -1, 0),
        lambda p, t: k.distance(p, 0.5, 0),
        lambda p, t: k.distance(INSTANCE, 0, 1),
        lambda p, t: k.neighbours(p, 10**30),
        lambda p, t: k.flip(p, t, 9),
        lambda p, t: k.flip_gain(p, t.tour, 0),
        lambda p, t: k.reverse(p, t, 0, 3),
        lambda p, t: k.reversal_gain(p, t, 3, 7),
        lambda p, t: k.make_trip(p, [0, 1, 2]),
        lambda p, t: k.make_trip(p, [0, 1, 2, 3, 4, 5, 5]),
        lambda p, t: k.make_trip(p, t.tour[::-1]),
        lambda p, t: k.make_trip(p, t.tour, [1, 0]),
        lambda p, t: k.make_trip(p, t.tour, [2] * 9),
        lambda p, t: k.two_opt(k.prepare(naive.random_instance(1, 8)), t),
        lambda p, t: (t.tour.fill(99), k.bit_flip(p, t)),
        lambda p, t: k.double_bridge([], np.random.default_rng()),
        lambda p, t: k.double_bridge(t.tour, 3),
        lambda p, t: k.mapped_crossover(t.tour, t.tour[:4], np.random.default_rng()),
    ],
)
def test_bad_arguments_get_an_error(call):
    problem = k.prepare(INSTANCE)
    with pytest.raises(InputError):
        call(problem, k.make_trip(problem, range(7)))


@pytest.mark.slow
def test_compiled_code_gets_the_same_results_and_stops_at_the_deadline():
    def improve(problem, tour, rng):
        trip = k.make_trip(problem, k.ordered_crossover(tour, k.double_bridge(tour, rng), rng))
        k.threshold_pack(problem, trip)
        k.two_opt(problem, trip)
        k.bit_flip(problem, trip)
        return k.objective(problem, trip) + k.flip_gain(problem, trip, k.neighbours(problem, 1)[0])

    problem, tour = k.prepare(INSTANCE), np.arange(7)
    both = [f(problem, tour, np.random.default_rng(1)) for f in (improve, numba.njit(improve))]
    assert both[0] == both[1]

    @numba.njit  # It holds Python's lock, which the deadline must get past.
    def spin(problem):
        while not k.spent(problem):
            pass

    def mine(search):
        spin(k.prepare(search))
        search.offer(tour, np.zeros(9, bool))

    assert ttpkit.solve(INSTANCE, mine, seconds=0.05).status == "ok"


USER = """import numba, ttpkit
from ttpkit.kernels import distance
@numba.njit(cache=True)
def inner(problem):
    return distance(problem, 0, 1)
@numba.njit(cache=True)
def outer(problem):
    return inner(problem)
print(outer(ttpkit.kernels.prepare("eil51_n50_uncorr_01")), len(outer.stats.cache_hits))
"""


@pytest.mark.slow
def test_a_users_cached_kernel_does_not_keep_an_old_version_of_ours(tmp_path):
    shutil.copytree(Path(ttpkit.__file__).parent, tmp_path / "src/ttpkit")
    (tmp_path / "mine.py").write_text(USER)

    def printed():
        environment = {**os.environ, "PYTHONPATH": str(tmp_path / "src")}
        words = [sys.executable, "mine.py"]
        return subprocess.check_output(words, cwd=tmp_path, env=environment, text=True).split()

    assert [printed(), printed()] == [["13.0", "0"], ["13.0", "1"]]
    blocks = tmp_path / "src/ttpkit/kernels/blocks.py"
    blocks.write_text(blocks.read_text().replace("return rounded_d", "return 2 * rounded_d"))
    assert printed() == ["26.0", "0"]
