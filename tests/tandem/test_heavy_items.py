import importlib.util
import itertools
from pathlib import Path

import naive
import numpy as np
import pytest
from tandem_rig import worker_on

import ttpkit
from ttpkit.tandem.population import postponed

_SPEC = importlib.util.spec_from_file_location(
    "shapes", Path(__file__).parents[2] / "benchmarks/shapes.py"
)
shapes = importlib.util.module_from_spec(_SPEC)
_SPEC.loader.exec_module(shapes)


@pytest.mark.parametrize("shape", shapes.SHAPES)
@pytest.mark.slow
def test_it_finds_the_optimum_of_every_awkward_shape(shape):
    instance = shapes.awkward(shape, 13, 1)
    proof = ttpkit.solve(instance, "exact", iterations=10**6)
    assert proof.optimal
    assert ttpkit.solve(instance, iterations=10).objective == pytest.approx(proof.objective)


@pytest.mark.parametrize("shape", shapes.SHAPES[:3])
@pytest.mark.parametrize("cities", [100, 3000])
@pytest.mark.slow
def test_it_beats_a_short_tour_with_the_valuable_cities_at_its_end(shape, cities):
    instance = shapes.awkward(shape, cities, 1)
    assert ttpkit.solve(instance, iterations=20).objective >= shapes.valuable_last(instance)


@pytest.mark.parametrize("seed", range(4))
def test_a_packing_around_heavy_items_has_just_those_and_its_true_value(seed):
    instance = shapes.awkward("a few heavy items", 80, seed)
    worker = worker_on(instance, seed)
    heavy, values = worker.data.heavy_items, []
    for count in range(3):
        for taken in map(list, itertools.combinations(heavy, count)):
            if instance.weights[taken].sum() <= instance.capacity:
                picked, value = worker.packed_around(np.array(taken, np.int64))
                assert heavy[picked[heavy]].tolist() == taken
                assert value == pytest.approx(naive.objective(instance, worker.tour, picked))
                values.append(value)
    assert len(values) > 5


def test_a_member_with_a_rich_city_moved_has_the_score_of_its_own_tour():
    worker = worker_on(shapes.awkward("one rich city", 600, 0))
    assert len(worker.data.heavy_cities) and not worker.data.lumpy
    member = postponed(worker.member(), worker)
    true = worker.taken_up(member.tour).score
    assert member.score == pytest.approx(true, abs=0.05 * worker.leg_cost)
