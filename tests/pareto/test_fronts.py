import itertools

import naive
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ttpkit
from ttpkit.catalogue.names import parse_name
from ttpkit.formats.front import read_points
from ttpkit.model.front import Packed
from ttpkit.pareto import surface
from ttpkit.pareto.archive import Archive, best_subset
from ttpkit.pareto.hypervolume import hypervolume
from ttpkit.studies.results import published

points = st.lists(st.tuples(st.integers(0, 25), st.integers(0, 25)), min_size=1, max_size=30)


@given(st.lists(points, min_size=1, max_size=5))
def test_the_archive_holds_the_non_dominated_points_with_their_own_solutions(batches):
    archive = Archive()
    for batch in batches:
        archive.add(np.array(batch, float), lambda k, batch=batch: Packed(*batch[k]))
    expected = naive.pareto(itertools.chain(*batches))
    assert list(map(tuple, archive.contents.points)) == expected
    assert [solution[:2] for solution in archive.contents.solutions] == expected


@given(points)
def test_hypervolume_is_the_area_of_the_staircase(front):
    assert hypervolume(front, (20, 3)) == pytest.approx(naive.area(front, (20, 3)))
    assert hypervolume(front, (20, 3), (0, 13)) == pytest.approx(naive.area(front, (20, 3)) / 200)


@pytest.mark.parametrize("seed", range(30))
def test_the_subset_is_the_best_of_all_subsets(seed):
    rng = np.random.default_rng(seed)
    front = np.column_stack([np.sort(rng.choice(40, 11, replace=False)) for _ in "xy"]).astype(
        float
    )
    for k in range(1, 12):
        chosen = best_subset(front, k, (36, 2))
        best = max(naive.area(subset, (36, 2)) for subset in itertools.combinations(front, k))
        assert len(set(chosen)) == len(chosen) <= k
        assert naive.area(front[chosen], (36, 2)) == best


def test_the_competitions_fronts_give_the_papers_table_3(data):
    boxes = published("competition_2019").set_index("instance")
    folders = {"NDSBRKGA": "NDS-BRKGA", "WSM": "wsm-18000"}
    for instance, entry, expected in published("competition_2019_table").itertuples(index=False):
        name, box = parse_name(instance), boxes.loc[instance]
        folder = data / "competition-2019" / folders.get(entry, entry)
        front = read_points(next(folder.glob(f"*{name.base}[-_]n{name.n_items}.f")))
        found = ttpkit.hypervolume(
            front, (box.nadir_time, box.nadir_profit), (box.ideal_time, box.ideal_profit)
        )
        assert round(found, 6) == expected, (instance, entry)


def population(seed):
    rng = np.random.default_rng(seed)
    fronts = [
        naive.pareto([(0, -9), *rng.integers((1, -8), (30, 12), (8, 2)).tolist()]) for _ in range(7)
    ]
    fronts += fronts[:2]
    table = np.zeros((2, 9, 10))
    for row, front in enumerate(fronts):
        table[:, row, : len(front)] = np.array(front).T
    return fronts, surface.Fronts(
        *table, np.array([len(front) for front in fronts]), np.ones(9, np.int64)
    )


@pytest.mark.parametrize("seed", range(15))
def test_a_printed_loss_is_that_of_a_fronts_points_on_the_surface(seed):
    lists, fronts = population(seed)
    envelope, area, share = surface.make_envelope(fronts), np.empty(9), np.empty(9)
    surface.envelop(fronts, envelope, 2)
    surface.printed_losses(fronts, envelope, 32.0, True, area)
    surface.printed_losses(fronts, envelope, 32.0, False, share)
    whole = naive.pareto(itertools.chain(*lists))
    for k in range(9):
        rest = [point for point in whole if point not in lists[k]]
        assert area[k] == pytest.approx(1 - naive.area(rest, (32, 0)) / naive.area(whole, (32, 0)))
        assert share[k] == pytest.approx(1 - len(rest) / len(whole))


@pytest.mark.parametrize("seed", range(15))
def test_a_loss_is_what_the_other_fronts_cannot_make_up(seed):
    lists, fronts = population(seed)
    envelope, area, share = surface.make_envelope(fronts), np.empty(9), np.empty(9)
    surface.envelop(fronts, envelope, 2)
    surface.hypervolume_losses(envelope, 32.0, area)
    surface.surface_losses(envelope, share)
    whole = naive.pareto(itertools.chain(*lists))
    for k in range(9):
        others = list(itertools.chain(*lists[:k], *lists[k + 1 :]))
        assert area[k] == pytest.approx(
            1 - naive.area(others, (32, 0)) / naive.area(whole, (32, 0))
        )
        assert share[k] == pytest.approx(len(set(whole) - set(others)) / len(whole))


@pytest.mark.parametrize("seed", range(15))
def test_redundant_fronts_go_as_they_would_one_at_a_time(seed):
    lists, fronts = population(seed)
    order, alive = np.random.default_rng(seed).permutation(9), set(range(9))
    for k in order:
        rest = itertools.chain(*(lists[i] for i in alive - {k}))
        if len(alive) > 4 and naive.pareto(rest) == naive.pareto(itertools.chain(*lists)):
            alive.remove(k)
    surface.envelop(fronts, envelope := surface.make_envelope(fronts), 1)
    surface.count_holders(fronts, envelope, -np.inf)
    dropped = 0
    for k in order:
        dropped += dropped < 5 and surface.release(fronts, k, envelope)
    assert (dropped, set(np.flatnonzero(fronts.copies))) == (9 - len(alive), alive)


@pytest.mark.parametrize("seed", range(15))
def test_an_envelope_that_is_kept_has_the_two_best_rewards_of_all_copies(seed):
    (lists, fronts), rng = population(seed), np.random.default_rng(seed)
    envelope = surface.make_envelope(fronts)
    for _ in range(20):
        fronts.copies[1 + rng.integers(8)] = rng.integers(4)
        surface.envelop(fronts, envelope, 1)
        fronts.copies[1 + rng.integers(8)] += 1
        surface.envelop(fronts, envelope, 2)
        row, size, _ = envelope.place
        for weight, *levels in zip(*(part[row, :size] for part in envelope[:3]), strict=True):
            own = [max((r for w, r in one if w <= weight), default=-np.inf) for one in lists]
            assert levels == sorted(np.repeat(own, fronts.copies), reverse=True)[:2]
