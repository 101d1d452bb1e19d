import naive
import numpy as np
import pytest
from tandem_rig import data_of, edge_set, scattered, worker_on

from ttpkit.tandem import cells, constants
from ttpkit.tandem.worker import Worker


@pytest.mark.parametrize("seed", range(3))
def test_cells_are_stretches_and_a_tour_along_a_route_takes_them_in_turn(seed):
    instance, rng = scattered(seed, 1500, 3000), np.random.default_rng(seed)
    known = worker_on(instance, seed).tour
    merged = cells.Cells(data_of(instance), known, rng)
    count = merged.data.n_cities
    assert (merged.of == 0).sum() == 1 and count == pytest.approx(1500 / constants.CELL, abs=3)
    tour = merged.tour_along(route := np.r_[0, 1 + rng.permutation(count - 1)]).tolist()
    for cell in route:
        stretch = known[merged.of == cell].tolist()
        assert tour[: len(stretch)] in (stretch, stretch[::-1])
        del tour[: len(stretch)]
    same = merged.tour_along(np.arange(count))
    assert not tour and len(edge_set(known) - edge_set(same)) < count / 3


@pytest.mark.parametrize("seed", range(3))
def test_the_cells_stand_for_the_cities_in_items_and_length(seed):
    instance = scattered(seed, 1500, 6000, capacity=10**9)
    worker = worker_on(instance, seed)
    merged = cells.Cells(worker.data, worker.tour, np.random.default_rng(seed))
    small, cell = merged.data.problem, merged.of[np.argsort(worker.tour)]
    for own, true in ((small.profit, instance.profits), (small.weight, instance.weights)):
        wanted = np.bincount(cell[instance.item_cities], true, merged.data.n_cities)
        assert np.bincount(small.city, own, len(wanted)) == pytest.approx(wanted)
    coarse = Worker(merged.data, worker.rng, naive.NEVER)
    coarse.load(np.arange(merged.data.n_cities, dtype=np.int32))
    coarse.descend()
    length = coarse.work.base.stops["leg"].sum()
    assert length == pytest.approx(instance.tour_length(worker.tour), rel=0.2)
