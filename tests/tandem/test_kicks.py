import numba
import numpy as np
import pytest
from tandem_rig import scattered, worker_on

from ttpkit.tandem import constants, local_search


@numba.njit
def choose(work, centre, cuts, rng, paired):
    if paired:
        return local_search.paired_cuts(work, centre, cuts, rng)
    return local_search.nearby_cuts(work, centre, cuts, rng)


def within(near, cities, steps):
    for _ in range(steps):
        cities = cities.union(*(near.city[near.first[c] : near.first[c + 1]] for c in cities))
    return cities


@pytest.mark.parametrize("n", [5, 6, 12, 400])
@pytest.mark.parametrize("paired", [False, True])
def test_cuts_are_distinct_legs_in_order_and_pairs_are_neighbours(n, paired):
    worker, cuts, made = worker_on(scattered(n, n, n)), np.zeros(4, np.int64), 0
    tour, near = worker.tour, worker.data.near
    for centre in worker.rng.integers(n, size=300):
        if not choose(worker.work, centre, cuts, worker.rng, paired):
            continue
        legs, made = [{tour[at], tour[(at + 1) % n]} for at in cuts], made + 1
        assert 0 <= cuts[0] < cuts[1] < cuts[2] < cuts[3] < n
        assert any(centre in leg for leg in legs)
        for k in range(2 * paired):
            assert within(near, legs[k], constants.PAIR_WALK) & legs[k + 2]
    assert made > 10
