from functools import partial

import naive
import numba
import numpy as np
import pytest
from tandem_rig import edge_set, scattered, worker_on

import ttpkit
from ttpkit.control.budget import make_meter
from ttpkit.tandem import annealing, chain
from ttpkit.tandem.regions import Regions
from ttpkit.tandem.worker import Worker

N = 2000


@numba.njit
def attempt(links, base, middle, size, tolerance):
    return chain.attempt(links, base, middle, size, tolerance)


def held(seed, n=N):
    instance = scattered(seed, n, 3 * n)
    worker = worker_on(instance, seed)
    worker.hold(picked := worker.packed(worker.tour, 8).picked)
    return instance, worker, picked


def order_of(links):
    order = [0]
    while len(order) < len(links.cities):
        order.append(int(links.cities["links"][order[-1], 1]))
    return order


def plain_costs(worker, order, labels):
    """Equation 8 of docs/tandem.md for each city of an order, with the packing held."""
    stops, state, xy = worker.work.base.stops, worker.work.base.state, worker.data.problem.plane.xy
    speed = state["max_speed"] - state["slowdown"] * np.cumsum(stops["weight"])
    ahead = np.cumsum((stops["leg"] / speed**2)[::-1])[::-1]
    price = state["first_price"] + state["rent"] * state["slowdown"] * (ahead - ahead[0])
    cities, at = np.array(order[:-1]), np.array(labels[:-1]).astype(int)
    places = xy[np.append(worker.tour, 0)[order]]
    legs = np.ceil(np.hypot(*np.diff(places, axis=0).T))
    prizes = stops["profit"][cities] - price[at] * stops["weight"][cities]
    return state["rent"] / speed[at] * legs - prizes


def plain_move(order, labels, windows):
    """Return the order and its labels after each window has replaced what lay between its ends."""
    label = dict(zip(order, labels, strict=True))
    for window in sorted(windows, key=lambda one: -label[one[0]]):
        first, last = order.index(window[0]), order.index(window[-1])
        order = order[:first] + window + order[last + 1 :]
    for window in windows:
        ends = label[window[0]], label[window[-1]]
        label |= zip(window, np.linspace(*ends, len(window)), strict=True)
    return order, [label[city] for city in order]


def random_windows(rng, order):
    """A reversal, or an exchange of two stretches, of which one may be empty."""
    a, c = rng.integers(N // 2 - 20), rng.integers(N // 2, N - 20)
    b, d = a + rng.integers(2, 9), c + rng.integers(1, 9)
    if rng.random() < 0.3:
        return [[order[a], *order[b - 1 : a : -1], order[b]]]
    one, other = (order[i + 1 : j][:: rng.choice([1, -1])] for i, j in ((a, b), (c, d)))
    return [[order[a], *other, order[b]], [order[c], *one, order[d]]]


def tried(links, worker, windows, tolerance):
    """A window may be written in either direction."""
    cities = [city for one in windows for city in one[:: worker.rng.choice([1, -1])]]
    links.windows[: len(cities)] = cities
    return attempt(links, worker.work.base, len(windows[0]), len(cities), tolerance)


@pytest.mark.parametrize("seed", range(3))
def test_a_move_is_made_just_if_its_plain_loss_is_tolerated(seed):
    _, worker, _ = held(seed)
    links = chain.make_chain(worker.work.base, worker.work.near)
    order, labels = list(range(N + 1)), list(range(N + 1))
    for _ in range(25):
        windows = random_windows(worker.rng, order)
        after = plain_move(order, labels, windows)
        loss = plain_costs(worker, *after).sum() - plain_costs(worker, order, labels).sum()
        # A label that rounding leaves just below a whole number has the position before it.
        slack = 1e-3 * abs(loss) + 0.01 * worker.leg_cost
        assert not tried(links, worker, windows, loss - slack) and order_of(links) == order
        assert tried(links, worker, windows, loss + slack)
        order, labels = order_of(links), links.cities["label"][order_of(links)]
        assert order == after[0] and labels == pytest.approx(after[1])
    assert links.cities["cost"][order[:-1]] == pytest.approx(plain_costs(worker, order, labels))


def test_windows_that_overlap_are_refused():
    _, worker, _ = held(0, 60)
    links = chain.make_chain(worker.work.base, worker.work.near)
    assert not tried(links, worker, [[10, 12, 13, 14], [12, 11, 15]], np.inf)
    assert order_of(links) == list(range(61))


@pytest.mark.parametrize("seed", range(3))
def test_the_chains_costs_follow_the_true_objective_and_never_rise_without_heat(seed):
    instance, worker, picked = held(seed)
    base, rng, tour = worker.work.base, worker.rng, np.append(worker.tour, 0)
    links, totals, values = chain.make_chain(base, worker.work.near), [], []
    for temperature in (0.0, 0.3, 0.0, 0.0):
        schedule = 0.004, temperature, temperature
        annealing.anneal(links, base, annealing.make_draws(rng), schedule, naive.NEVER)
        order = order_of(links)
        labels = links.cities["label"][order]
        assert sorted(order) == list(range(N + 1)) and (np.diff(labels) > 0).all()
        assert links.cities["links"][order[1:], 0].tolist() == order[:-1]
        totals.append(plain_costs(worker, order, labels).sum())
        assert links.cities["cost"][:N].sum() == pytest.approx(totals[-1])
        values.append(naive.objective(instance, tour[order[:-1]], picked))
    assert totals[1] > totals[2] >= totals[3]
    assert values[0] - values[1] == pytest.approx(totals[1] - totals[0], rel=0.1)


def edges_changed(reach):
    """Return how many edges single moves change. Most looks are made to tolerate nothing."""
    _, worker, _ = held(0, 250)
    base, changed = worker.work.base, set()
    draws = annealing.make_draws(worker.rng)
    draws["reach"], draws["tolerance"] = reach, -1e9
    for _ in range(1000):
        links, own = chain.make_chain(base, worker.work.near), draws.copy()
        own["tolerance"][(own["bits"][0] + 1 + worker.rng.integers(249)) % len(own)] = 4
        annealing.anneal(links, base, own, (1.0, 1.0, 1.0), make_meter(1))
        changed.add(int((np.abs(np.diff(order_of(links))) != 1).sum()))
    return changed - {0}


def test_each_kind_of_move_is_made():
    assert max(edges_changed(reach=0)) == 3  # Or-opt.
    assert max(edges_changed(reach=1000)) > 2  # Nothing is out of reach, so this is a ring.
    assert max(edges_changed(reach=2.5)) == 2  # No ring fits, and no cross exchange is scanned.
    assert 4 in edges_changed(reach=10)


@pytest.mark.parametrize("seed", range(3))
def test_annealing_regions_keeps_one_tour_and_repeats_on_any_worker(seed):
    instance = scattered(seed, 900, 2700)
    worker, tours = worker_on(instance, seed), []
    regions = Regions(worker.work, 3, worker.rng)
    anneal = partial(Worker.anneal, seconds=0.01, hot=1.0, cold=0.5)
    for searcher in (worker, worker_on(instance, seed + 1)):
        searcher.rng = np.random.default_rng(0)
        tours.append(regions.joined([searcher.within(regions, k, anneal) for k in range(3)]))
    assert tours[0].tolist() == tours[1].tolist()
    assert (tours[0][0], sorted(tours[0])) == (0, list(range(900)))
    assert len(edge_set(tours[0]) - edge_set(worker.tour)) > 100


def test_annealing_lengthens_a_short_tour_where_that_pays():
    instance = scattered(0, N, N)
    short = ttpkit.tour(instance, seed=0)
    worker = worker_on(instance, 0, short)
    before = worker.score
    for temperature in np.linspace(0.5, 0.05, 30):
        worker.anneal(0.015, temperature, temperature)
    worker.descend()
    worker.kick(0.1, 0.25)
    assert worker.score > before and instance.tour_length(worker.tour) > instance.tour_length(short)
