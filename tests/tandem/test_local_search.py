import itertools

import naive
import numpy as np
import pytest
from tandem_rig import edge_set, lagrangian, scattered, spelt_out, worker_on

import ttpkit
from ttpkit.model.problem import make_problem
from ttpkit.tandem import moves
from ttpkit.tandem.constants import ELSEWHERE, LONGEST_STRETCH, MOST_PIECES
from ttpkit.tandem.worker import Worker, problem_data
from ttpkit.tours.neighbours import neighbour_lists


def is_one_tour(edges, n):
    reached = {0}
    for _ in range(n):
        reached |= {city for edge in edges if edge & reached for city in edge}
    return len(reached) == n


@pytest.mark.parametrize("seed", range(6))
def test_moves_in_a_row_cut_and_join_the_edges_that_they_name(seed):
    n, rng = 14, np.random.default_rng(seed)
    worker = worker_on(scattered(seed, n, 20))
    work, cities, made = worker.work, worker.tour, 0
    for _ in range(150):
        edges, count = edge_set(spelt_out(worker, "current")), rng.choice((4, 6))
        ports = [
            int(p) for port in rng.choice(2 * n, count // 2) for p in (port, work.pieces.mate[port])
        ]
        ends = [int(cities[port >> 1]) for port in ports]
        joined = {frozenset((ends[k], ends[(k + 1) % count])) for k in range(1, count, 2)}
        wanted = edges - {frozenset(ends[k : k + 2]) for k in range(0, count, 2)} | joined
        if len(set(ports)) < count or len(wanted) < n or min(map(len, joined)) < 2:
            continue
        found = moves.attempt(work, (*ports, 0, 0)[:6], -np.inf, False)
        assert (found > -np.inf) == is_one_tour(wanted, n)
        now = spelt_out(worker, "current")
        assert (now[0], edge_set(now)) == (0, wanted if found > -np.inf else edges)
        made += found > -np.inf
    assert made > 10


def three_opt_neighbours(tour):
    for a, b, c in itertools.combinations(range(1, len(tour) + 1), 3):
        first, second = list(tour[a:b]), list(tour[b:c])
        for x, y in itertools.product((first, first[::-1]), (second, second[::-1])):
            yield [*tour[:a], *x, *y, *tour[c:]]
            yield [*tour[:a], *y, *x, *tour[c:]]


def settled(worker):
    while True:
        before = worker.tour
        worker.descend()
        if (before == worker.tour).all():
            return before


@pytest.mark.parametrize("seed", range(10))
def test_without_items_a_descent_ends_where_no_3_opt_move_is_shorter(seed):
    instance = scattered(seed, 9, 0, renting_ratio=1)
    tour = settled(worker_on(instance, tour=naive.random_tour(seed, 9)))
    assert instance.tour_length(tour) == min(map(instance.tour_length, three_opt_neighbours(tour)))


@pytest.mark.parametrize("size", range(1, LONGEST_STRETCH + 1))
def test_or_opt_lengthens_the_tour_to_fetch_heavy_items_last(size):
    """Out along one line and back along another, with rich cities on the way out."""
    rich, lines = range(2, 2 + size), [(100 * k, 0) for k in range(20)]
    xy = [(200 + k, 0) if k in rich else place for k, place in enumerate(lines)]
    xy += [(x, 30) for x, _ in lines[::-1]]
    instance = ttpkit.Instance(
        coordinates=xy,
        profits=np.full(size, 1e6),
        weights=np.ones(size),
        item_cities=list(rich),
        capacity=size,
        renting_ratio=1,
    )
    tour = np.arange(40, dtype=np.int32)
    worker = worker_on(instance, tour=tour)
    before = worker.score
    worker.descend(tour[2:3])
    assert worker.score > before
    assert set(rich) <= set(worker.tour[20:].tolist())
    assert instance.tour_length(worker.tour) > instance.tour_length(tour)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.slow
def test_a_descent_leaves_no_city_that_would_gain_much_beside_a_neighbour_at_another_time(seed):
    instance = scattered(seed, 120, 240)
    worker = worker_on(instance, seed)
    picked = worker.packed(worker.tour, 8).picked
    worker.hold(picked)
    tour, near, state = settled(worker), worker.data.near, worker.work.base.state
    prices = (
        state["rent"] * state["slowdown"] * worker.work.base.sums["slope"] / state["first_price"]
    )
    values = []
    for at, city in enumerate(tour[1:], 1):
        rest = np.delete(tour, at).tolist()
        for other in near.city[near.first[city] : near.first[city + 1]]:
            if abs(prices[at] - prices[tour.tolist().index(other)]) >= ELSEWHERE:
                for slot in (rest.index(other) or len(rest), rest.index(other) + 1):
                    values.append(naive.objective(instance, np.insert(rest, slot, city), picked))
    assert len(values) > 50
    assert max(values) < naive.objective(instance, tour, picked) + 0.25 * worker.leg_cost


@pytest.mark.parametrize("seed", range(4))
def test_kicks_at_zero_temperature_gain_and_keep_the_sums_right(seed):
    instance = scattered(seed, 300, 900)
    worker = worker_on(instance, seed)
    before = worker.score
    worker.kick(0.02)
    assert worker.score > before
    assert sorted(worker.tour) == list(range(300))
    assert worker.work.base.state["value"] == pytest.approx(lagrangian(instance, worker))


def test_a_worker_forgets_its_last_job():
    instance = scattered(0, 200, 600)
    used, unused = worker_on(instance, 1), worker_on(instance, 2)
    used.hold(used.packed(used.tour, 8).picked)
    used.kick(0.01, 1.0)
    results = []
    for worker in (used, unused):
        worker.take_seconds()
        worker.rng = np.random.default_rng(5)
        worker.load(ttpkit.tour(instance, iterations=1))
        worker.kick(0.01, 1.0)
        results.append((worker.score, worker.tour.tolist(), worker.take_seconds()))
    assert results[0] == results[1]


def test_a_descent_on_many_cities_keeps_within_its_list_of_pieces():
    n, tangles = 400_000, 2000 + 500 * np.arange(300)
    line = np.column_stack((10 * np.arange(n), np.zeros(n)))
    problem = make_problem(naive.random_instance(0, n, 1, coordinates=line, renting_ratio=1))
    a, b = np.arange(n - 1), np.arange(1, n)
    near = neighbour_lists(problem.plane, np.r_[a, b], np.r_[b, a], np.zeros(n))
    worker = Worker(problem_data(problem, near), np.random.default_rng(0), naive.NEVER)
    tour = np.arange(n, dtype=np.int32)
    tour[tangles], tour[tangles + 1] = tangles + 1, tangles
    worker.load(tour)
    worker.descend(tangles)
    assert not worker.work.pieces.current[MOST_PIECES + 10 :]["start"].any()
    assert (worker.tour == np.arange(n)).all()
