import numpy as np
import pytest
from tandem_rig import edge_set, lagrangian, scattered, spelt_out, worker_on

from ttpkit.tandem import edge_assembly as eax


def two_tours(seed):
    instance = scattered(seed, 80, 240)
    worker, other = worker_on(instance, seed), worker_on(instance, seed)
    worker.kick(0.003, 30.0, 30.0)
    other.rng = np.random.default_rng(seed + 100)
    other.kick(0.003, 30.0, 30.0)
    return worker, other.tour


def cycles(worker, other, space):
    """Yield each cycle's place on the path, its edges in the worker's tour, and in the other."""
    eax.list_differences(worker.work.base, space, other)
    for city in other:
        space.path[0], start, end = city, 0, -1
        while end:
            start, end = eax.next_cycle(space, start, worker.rng)
            edges = {k: frozenset(space.path[k : k + 2].tolist()) for k in range(start, end)}
            if end:
                yield start, end, *({e for k, e in edges.items() if k % 2 == t} for t in (0, 1))


def subtours(edges):
    parts = []
    for edge in edges:
        touched = [part for part in parts if part & edge]
        parts = [part for part in parts if not part & edge] + [set(edge).union(*touched)]
    return len(parts)


@pytest.mark.parametrize("seed", range(8))
def test_the_ab_cycles_hold_each_edge_that_only_one_tour_has_once(seed):
    worker, other = two_tours(seed)
    found = list(cycles(worker, other, eax.make_assembly(80)))
    ours, theirs = edge_set(worker.tour), edge_set(other)
    assert ours != theirs
    for k, wanted in ((2, ours - theirs), (3, theirs - ours)):
        assert sorted(sorted(edge) for one in found for edge in one[k]) == sorted(
            map(sorted, wanted)
        )
    for _, _, cut, joined in found:
        assert sorted(c for e in cut for c in e) == sorted(c for e in joined for c in e)


def test_a_child_is_the_parent_with_a_cycle_swapped_and_two_new_edges_for_each_merge():
    merges = set()
    for seed in range(30):
        worker, other = two_tours(seed)
        space, mates = eax.make_assembly(80), worker.work.pieces.mate.copy()
        for start, end, cut, joined in cycles(worker, other, space):
            swapped = edge_set(worker.tour) - cut | joined
            assert eax.make_child(worker.work, space, start, end)
            child = spelt_out(worker)
            assert (child[0], sorted(child)) == (0, list(range(80)))
            assert len(edge_set(child) - swapped) <= 2 * (subtours(swapped) - 1)
            assert (worker.work.pieces.mate == mates).all()
            merges.add(subtours(swapped) - 1)
    assert merges >= {0, 1, 2}


@pytest.mark.parametrize("seed", range(6))
def test_assembly_takes_from_another_tour_just_the_changes_that_gain(seed):
    instance = scattered(seed, 300, 900)
    worker = worker_on(instance, seed)
    worker.kick(0.05)
    best, tours = worker.score, [worker.tour, worker.tour]
    for k, at in enumerate(range(10, 290, 20)):
        tours[k % 2][at : at + 6] = tours[k % 2][at : at + 6][::-1].copy()
    worker.load(tours[0])
    assert worker.score < best - worker.leg_cost
    worker.assemble(tours[0])
    assert (worker.tour == tours[0]).all()
    worker.assemble(tours[1])
    assert worker.score > best - 0.1 * worker.leg_cost
    assert worker.work.base.state["value"] == pytest.approx(lagrangian(instance, worker))
