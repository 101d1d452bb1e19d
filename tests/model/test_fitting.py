"""Solvers and the evaluator agree on what fits, however near the capacity a packing is."""

import math
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import naive
import numpy as np
import pytest

import ttpkit
from ttpkit.api.registry import ALGORITHMS
from ttpkit.errors import SearchWarning
from ttpkit.model.capacity import hidden_weight, summable

INPUTS = Path(__file__).parents[1] / "inputs"


def tight(seed, scale):
    """Six of seven items pay, and weigh the capacity but for rounding. The last is enormous."""
    rng = np.random.default_rng(seed)
    weights = np.append(np.round(scale * rng.uniform(0.1, 1, 6), 2), min(1e9 * scale + 0.3, 1e15))
    profits = rng.uniform(5000, 6000, 7)
    instance = naive.random_instance(seed, 5, 7, renting_ratio=0.5)
    return replace(instance, weights=weights, profits=profits, capacity=math.fsum(weights[:6]))


@pytest.mark.parametrize("scale", [1, 1e7, 1e14])
def test_summable_weights_add_up_exactly_in_any_order_and_are_never_heavier(scale):
    rng = np.random.default_rng(0)
    for instance in (tight(seed, scale) for seed in range(20)):
        weights = summable(instance, instance.weights)[:6]
        sums = {rng.permutation(weights).cumsum()[-1] for _ in range(20)}
        assert sums == {sum(map(Fraction, weights))}
        lost = instance.weights[:6] - weights
        assert lost.min() >= 0 and lost.max() < 1e-15 * instance.capacity
        assert scale == 1e14 or not hidden_weight(instance, None)


@pytest.mark.parametrize("capacity", [0, 1e-300, 7, 1e15])
def test_whole_weights_stay_as_they_are(capacity):
    weights = np.array([0, 1, 3, 10**15 - 1], float)
    instance = replace(naive.random_instance(0, 5, 4), weights=weights, capacity=capacity)
    assert summable(instance, weights).tolist() == weights.tolist()
    assert hidden_weight(instance, None) == 0


@pytest.mark.parametrize("entry", ALGORITHMS, ids=lambda entry: f"{entry.command}-{entry.name}")
@pytest.mark.filterwarnings("ignore:the weights have too many digits")
@pytest.mark.usefixtures("short_searches")
def test_what_a_solver_finds_fits_and_what_fits_is_within_its_bound(entry):
    small = {"ibea": {"population": 4}, "ndsbrkga": {"population": 20}}.get(entry.name)
    for instance in (tight(seed, scale) for seed in range(4) for scale in (1, 1e14)):
        tour = (np.arange(5),) * (entry.command == "pack")
        search = getattr(ttpkit, entry.command)
        limit = {"seconds": 0.02} if entry.name in ("rws", "cs2sa", "ma2b") else {"iterations": 3}
        found = search(instance, *tour, entry.name, parameters=small, **limit)
        assert found.status == "ok"
        for solution in found if entry.command == "front" else [found.solution]:
            assert ttpkit.evaluate(instance, solution).feasible
        if entry.name == "exact":
            full = ttpkit.Solution(found.solution.tour, [True] * 6 + [False])
            value = ttpkit.evaluate(instance, full)
            assert not value.feasible or value.objective <= found.objective + 1e-6


@pytest.mark.parametrize("name", ["tight-wrong", "tight-crash"])
@pytest.mark.parametrize("algorithm", ["exact", "tandem"])
def test_weights_with_too_many_digits_get_a_warning_and_no_proof(name, algorithm):
    with pytest.warns(SearchWarning, match="too many digits to be added exactly"):
        found = ttpkit.solve(INPUTS / f"{name}.ttp", algorithm, iterations=10)
    assert found.feasible and not found.optimal
    if name == "tight-wrong":
        known = ttpkit.evaluate(INPUTS / f"{name}.ttp", INPUTS / f"{name}.sol")
        assert known.feasible and known.objective == pytest.approx(32710.143, abs=1e-3)
        assert found.objective >= known.objective
