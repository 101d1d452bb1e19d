import naive
import numpy as np
import pytest
from tandem_rig import data_of, edge_set, scattered, worker_on

from ttpkit.model.problem import Plane
from ttpkit.tandem import cells, constants
from ttpkit.tandem.worker import Worker


def random_edges(rng, n, count):
    a, b = rng.integers(1, n, (2, count))
    return a[a != b], b[a != b]


def plain_cells(a, b, most, bulk):
    cell, used = [{city} for city in range(len(bulk))], np.zeros(len(a), bool)
    for least in (0, most / 3):
        for edge, ends in enumerate(zip(a, b, strict=True)):
            one, other = (cell[city] for city in ends)
            sizes = bulk[list(one)].sum(), bulk[list(other)].sum()
            if one != other and (sum(sizes) <= most or min(sizes) < least):
                used[edge] = True
                for city in one | other:
                    cell[city] = one | other
    return [min(own) for own in cell], used.tolist()


@pytest.mark.parametrize("seed", range(6))
def test_cells_grow_as_the_plain_rule_says(seed):
    rng = np.random.default_rng(seed)
    (a, b), bulk = random_edges(rng, 80, 200), rng.integers(1, 4, 80) / 2
    root, used = np.arange(80), np.zeros(len(a), bool)
    cells.grow_cells(a, b, 9.0, root, bulk.copy(), used)
    assert (root.tolist(), used.tolist()) == plain_cells(a, b, 9.0, bulk)


def plain_paths(a, b, span, turn):
    paths = [[city] for city in range(len(turn))]
    for one, other in zip(a, b, strict=True):
        first, second = (next(path for path in paths if city in path) for city in (one, other))
        at_ends = one in (first[0], first[-1]) and other in (second[0], second[-1])
        if first != second and at_ends and np.ptp(turn[first + second]) <= span:
            paths = [path for path in paths if path not in (first, second)]
            paths.append(first[:: 1 if first[-1] == one else -1])
            paths[-1] += second[:: 1 if second[0] == other else -1]
    return paths


def plain_tour(xy, paths, turn):
    tour, ways = [0], [way for path in paths if path != [0] for way in (path, path[::-1])]
    while ways:
        tour += min(ways, key=lambda way: (turn[way[0]], np.hypot(*(xy[way[0]] - xy[tour[-1]]))))
        ways = [way for way in ways if way[0] not in tour]
    return tour


@pytest.mark.parametrize("seed", range(6))
def test_paths_are_linked_and_followed_as_the_plain_rules_say(seed):
    rng, span = np.random.default_rng(seed), seed % 3
    (a, b), xy = random_edges(rng, 60, 250), rng.uniform(0, 1e9, (60, 2))
    turn, links = np.r_[0, rng.integers(1, 7, 59)], np.full((60, 2), -1)
    cells.link_paths(a, b, span, np.c_[turn, turn], np.arange(60), links)
    ends, tour = np.flatnonzero(links[:, 1] < 0), np.empty(60, np.int32)
    ends = ends[np.argsort(turn[ends])]
    cells.follow_paths(Plane(xy, True), links, ends, turn, np.zeros(60, bool), tour)
    assert tour.tolist() == plain_tour(xy, plain_paths(a, b, span, turn), turn)


@pytest.mark.parametrize("seed", range(3))
def test_a_tour_follows_its_route_and_keeps_most_of_a_known_tours_edges(seed):
    instance, rng = scattered(seed, 1500, 3000), np.random.default_rng(seed)
    known = worker_on(instance, seed).tour
    merged = cells.Cells(data_of(instance), 50, rng)
    route = merged.route_of(known)
    tour = merged.tour_along(route, known)
    turns = np.argsort(route)[merged.of[tour]]
    assert (merged.of == 0).sum() == 1 and 30 < len(route) < 80
    assert (tour[0], route[0], sorted(tour)) == (0, 0, list(range(1500)))
    assert (np.maximum.accumulate(turns) - turns).max() <= 2 * constants.PATH_SPAN
    assert len(edge_set(tour) & edge_set(known)) > 0.8 * 1500


@pytest.mark.parametrize("seed", range(3))
def test_the_cells_stand_for_the_cities_in_items_and_length(seed):
    instance = scattered(seed, 1500, 6000, capacity=10**9)
    worker = worker_on(instance, seed)
    merged = cells.Cells(worker.data, 150, np.random.default_rng(seed))
    small = merged.data.problem
    for own, true in ((small.profit, instance.profits), (small.weight, instance.weights)):
        wanted = np.bincount(merged.of[instance.item_cities], true, merged.data.n_cities)
        assert np.bincount(small.city, own, len(wanted)) == pytest.approx(wanted)
    coarse = Worker(merged.data, worker.rng, naive.NEVER)
    coarse.load(merged.route_of(worker.tour))
    coarse.descend()
    length = coarse.work.base.stops["leg"].sum()
    assert length == pytest.approx(instance.tour_length(worker.tour), rel=0.2)
