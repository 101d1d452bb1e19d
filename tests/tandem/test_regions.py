from functools import partial

import numpy as np
import pytest
from tandem_rig import propose, scattered, spelt_out, worker_on

import ttpkit
from ttpkit.tandem import pricing
from ttpkit.tandem.regions import Regions
from ttpkit.tandem.worker import Worker

N = 900


def cut_up(seed, count):
    instance = scattered(seed, N, 3 * N)
    worker = worker_on(instance, seed)
    return instance, worker, Regions(worker.work, count, np.random.default_rng(seed))


def untouched(regions, count):
    return [regions.order_of(k, regions.workspace(k)) for k in range(count)]


@pytest.mark.parametrize("count", [2, 3, 7])
def test_regions_share_out_the_cities_and_the_rent_and_join_to_the_same_tour(count):
    _, worker, regions = cut_up(count, count)
    orders, times = untouched(regions, count), np.diff(worker.work.base.sums["time"])
    assert sorted(np.concatenate([own for own, _ in orders])) == list(range(N))
    rents = [times[own].sum() for own, _ in orders]
    assert rents == pytest.approx([times.sum() / count] * count, rel=0.3)
    for done in range(count + 1):
        assert (regions.joined(orders[:done]) == worker.tour).all()


@pytest.mark.parametrize("seed", range(4))
def test_a_region_has_the_wholes_loads_prices_and_neighbours(seed):
    _, worker, regions = cut_up(seed, 3)
    whole, tour = worker.work, worker.tour
    for k in range(3):
        part, places = regions.workspace(k), regions._places(k)
        own = set(tour[regions.order_of(k, part)[0]].tolist())
        assert part.base.sums["load"][1:] == pytest.approx(whole.base.sums["load"][places + 1])
        assert part.base.sums["slope"][:-1] == pytest.approx(whole.base.sums["slope"][places])
        for local, city in enumerate(tour[places]):
            ours = part.near.city[part.near.first[local] : part.near.first[local + 1]]
            theirs = whole.near.city[whole.near.first[city] : whole.near.first[city + 1]]
            assert tour[places[ours]].tolist() == [c for c in theirs if {c, city} <= own]


@pytest.mark.parametrize("seed", range(6))
def test_a_move_in_a_region_is_priced_as_in_the_whole_unless_it_disturbs_a_gap(seed):
    instance, worker, regions = cut_up(seed, 3)
    worker.hold(picked := worker.packed(worker.tour, 8).picked)
    rng, before = worker.rng, ttpkit.evaluate(instance, ttpkit.Solution(worker.tour, picked))
    other, priced, weights = worker_on(instance, seed), 0, worker.work.base.stops["weight"].copy()
    for _ in range(120):
        other._work_on(part := regions.workspace(1))
        m = len(part.base.stops)
        a = rng.integers(1, m - 12)
        b, c = a + rng.integers(6), rng.integers(a + 7, m - 1)
        propose(other, [(0, a - 1), (b + 1, c), (b, a), (c + 1, m - 1)])
        gain = pricing.gain_of(part.base, part.pieces, pricing.WALK)[0]
        order, gaps = spelt_out(other).tolist(), np.flatnonzero(part.base.stops["gap"][:-1])
        kept = all(order[order.index(at) + 1] == at + 1 for at in gaps)
        assert (gain > -np.inf) == kept
        if kept:
            pricing.commit(part.base, part.pieces)
            tour = regions.joined([*untouched(regions, 1), regions.order_of(1, part)])
            after = ttpkit.evaluate(instance, ttpkit.Solution(tour, picked))
            true, priced = after.objective - before.objective, priced + 1
            # A gap's leg is right to first order in the change of speed.
            moved = weights[regions._places(1)[a : b + 1]].sum()
            change = worker.data.problem.slowdown * moved / instance.min_speed
            error = worker.leg_cost * (N * change**2 + 0.02)
            assert gain == pytest.approx(true, abs=error)
    assert priced > 50


@pytest.mark.parametrize("seed", range(4))
def test_searches_of_all_regions_join_to_one_better_tour_and_repeat_on_any_worker(seed):
    instance, worker, regions = cut_up(seed, 4)
    before, tours = worker.score, []
    for searcher in (worker, worker_on(instance, seed + 1)):
        searcher.rng = np.random.default_rng(0)
        kick = partial(Worker.kick, seconds=0.02)
        tours.append(regions.joined([searcher.within(regions, k, kick) for k in range(4)]))
    worker.reorder(tours[0])
    assert tours[0].tolist() == tours[1].tolist()
    assert (tours[0][0], sorted(tours[0])) == (0, list(range(N)))
    assert worker.score > before
