import naive
import numpy as np
import pytest
from tandem_rig import lagrangian, propose, scattered, spelt_out, worker_on

import ttpkit
from ttpkit.model.problem import make_route
from ttpkit.packing.threshold import threshold_packing
from ttpkit.tandem import pricing


def gain(worker, mode):
    return pricing.gain_of(worker.work.base, worker.work.pieces, mode)


def shuffled(rng, n, longest):
    a = rng.integers(1, n - 2 * longest - 2)
    b = a + rng.integers(1, longest)
    c = rng.integers(b + 1, n - 1)
    return [(0, a - 1), (b, c - 1), (b - 1, a), (c, n - 1)]


@pytest.mark.parametrize("seed", range(8))
def test_repacking_gives_the_threshold_rules_bound_from_any_first_price(seed):
    instance = scattered(seed, 150, 600)
    worker = worker_on(instance, seed)
    problem, tour = worker.data.problem, worker.tour
    best = threshold_packing(problem, make_route(problem, tour))
    for price in (0.0, 1e-9, best.price[0], 1e6):
        worker.load(tour, price)
        assert worker.score == pytest.approx(best.bound, abs=0.05 * worker.leg_cost)
        assert worker.work.base.stops["weight"].sum() <= instance.capacity
        assert worker.work.base.state["value"] == pytest.approx(lagrangian(instance, worker))


@pytest.mark.parametrize("name", naive.awkward_instances())
def test_the_bound_is_no_less_than_the_best_packing(name):
    instance = naive.awkward_instances()[name]
    worker = worker_on(instance)
    best = ttpkit.pack(instance, worker.tour, "exact")
    assert best.objective - 1e-9 <= worker.bound < np.inf


@pytest.mark.parametrize("held", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_the_price_of_a_move_is_the_change_in_the_lagrangian(seed, held):
    instance, rng = scattered(seed, 400, 1500), np.random.default_rng(seed)
    worker = worker_on(instance, seed)
    base = worker.work.base
    if held:
        worker.hold(worker.packed(worker.tour, 8).picked)
    cargoes = base.stops["weight"][base.position]
    for _ in range(15):
        propose(worker, shuffled(rng, 400, 60))
        before, expected, tour = (
            lagrangian(instance, worker),
            gain(worker, pricing.WALK)[0],
            spelt_out(worker),
        )
        base.state["packed_value"] = before + expected  # So that the commit does not pack afresh.
        pricing.commit(base, worker.work.pieces)
        assert (worker.tour == tour).all()
        assert (base.position[tour] == np.arange(400)).all()
        assert base.state["value"] == pytest.approx(lagrangian(instance, worker))
        assert expected == pytest.approx(base.state["value"] - before, abs=0.02 * worker.leg_cost)
    assert (base.stops["weight"][base.position] == cargoes).all() == held


@pytest.mark.parametrize("seed", range(4))
def test_an_estimate_is_nearer_to_the_walk_than_a_fixed_packing_is(seed):
    instance, rng = scattered(seed, 600, 3000), np.random.default_rng(seed)
    worker, errors = worker_on(instance, seed), []
    for _ in range(20):
        a, b = rng.integers(1, 100), rng.integers(400, 599)
        propose(worker, [(0, a - 1), (b, a), (b + 1, 599)])
        walked, (estimate, estimated) = (
            gain(worker, pricing.WALK)[0],
            gain(worker, pricing.ESTIMATE),
        )
        worker.work.base.state["held"] = True
        errors.append((abs(estimate - walked), abs(gain(worker, pricing.ESTIMATE)[0] - walked)))
        worker.work.base.state["held"] = False
        assert estimated
    typical, fixed = np.mean(errors, axis=0)
    assert typical < fixed / 2
