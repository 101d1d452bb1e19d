import sys

import naive
import numba
import numpy as np
import pytest
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

import ttpkit
from ttpkit.catalogue.names import Name
from ttpkit.catalogue.tables import rows
from ttpkit.control.budget import Budget
from ttpkit.model.problem import make_plane
from ttpkit.tours import lin_kernighan, pieces
from ttpkit.tours.neighbours import edges, neighbours


@pytest.mark.parametrize("n", range(2, 10))
def test_it_finds_the_shortest_tour_of_a_few_cities(n):
    instance = naive.random_instance(n, n)
    shortest = min(map(instance.tour_length, naive.tours(n)))
    assert instance.tour_length(ttpkit.tour(instance, iterations=100)) == shortest


@pytest.mark.parametrize("base", ["eil51", "pr152", "a280", "fl417", "u724"])
def test_it_comes_within_half_a_percent_of_the_optimum(base):
    instance = ttpkit.load_instance(str(Name(base, 1, "uncorr", 1)))
    optimum = next(
        int(row["ceil_2d_length"]) for row in rows("optimal_tour_lengths") if row["base"] == base
    )
    assert (
        optimum <= instance.tour_length(ttpkit.tour(instance, iterations=2000)) <= 1.005 * optimum
    )


@pytest.mark.parametrize(
    "instance", [*naive.awkward_instances().values(), naive.random_instance(0, 900)]
)
def test_the_tour_is_whole_and_its_gains_add_up(instance):
    search = lin_kernighan.LinKernighan(make_plane(instance), Budget())
    tour = search.tour(np.random.default_rng(0), 300)
    assert tour[0] == 0
    assert sorted(tour) == list(range(instance.n_cities))
    slack = 1e-10 * (instance.edge_weight_type == "EXACT_2D")
    assert instance.n_cities <= 6 or abs(search.length - instance.tour_length(tour)) <= slack


def test_seeds_repeat_and_give_different_tours_in_both_directions():
    instance = ttpkit.load_instance("a280_n279_uncorr_01")
    tours = [ttpkit.tour(instance, seed=seed) for seed in (0, *range(8))]
    assert tours[0].tolist() == tours[1].tolist()
    assert len({tour.tobytes() for tour in tours}) == 8
    corners = [instance.coordinates[tour].T for tour in tours]
    assert {np.sign(x @ np.roll(y, 1) - y @ np.roll(x, 1)) for x, y in corners} == {-1, 1}


def test_the_neighbours_join_distant_clusters():
    rng = np.random.default_rng(0)
    xy = (rng.random((6, 1, 2)) * 1e6 + rng.random((6, 40, 2))).reshape(-1, 2)
    instance = naive.random_instance(0, 240, coordinates=xy, edge_weight_type="CEIL_2D")
    a, b, _ = edges(neighbours(make_plane(instance)))
    assert (
        connected_components(coo_array((np.ones(len(a)), (a, b)), (240, 240)), directed=False)[0]
        == 1
    )


@numba.njit
def _step(state, at, entry, side):
    pieces.rotate(state, pieces.CURRENT, 1, at[0], at[1])
    if side < 0:
        pieces.exchange(state, 1, at[2])
    else:
        pieces.splice(state, 1, at[2], entry, side)
    pieces.adopt(state, 2)


def spelled_out(state):
    spans = state.span[pieces.CURRENT, : state.used[pieces.CURRENT]]
    return [
        int(state.order[k])
        for a, b in spans
        for k in (range(a, b + 1) if a <= b else range(a, b - 1, -1))
    ]


def edge_set(tour):
    return {frozenset(pair) for pair in zip(tour, np.roll(tour, 1), strict=True)}


@pytest.mark.parametrize("seed", range(10))
def test_steps_on_pieces_equal_steps_on_a_list(seed):
    rng, n = np.random.default_rng(seed), 25
    tour = rng.permutation(n).tolist()
    state = pieces.make_pieces(np.array(tour))
    for turn in range(40):
        start, way, side = rng.integers(n), rng.integers(2), rng.integers(-1, 2)
        path = tour[start:] + tour[:start]
        path = path if way else path[:1] + path[:0:-1]
        i, j = np.sort(rng.choice(range(1, n - 1), 2, replace=False))
        at = state.position[[path[0], path[i], path[j]]].astype(np.int64)
        _step(state, (at[0], way, at[1]), at[2], side)
        if side < 0:
            tour = path[: i + 1] + path[:i:-1]
        else:
            tour = path[:i] + (path[j:] + path[i:j] if side else path[j : i - 1 : -1] + path[:j:-1])
        assert spelled_out(state) == tour
        if turn % 7 == 6:
            pieces.rebase(state)
            assert edge_set(state.order) == edge_set(tour)
            assert state.order[state.position].tolist() == list(range(n))
            tour = state.order.tolist()


def test_a_users_linkern_is_run_in_place_of_ours(tmp_path):
    program = tmp_path / "my linkern"
    program.write_text(
        f"#!{sys.executable}\nimport sys\nassert 'DIMENSION : 4' in open(sys.argv[-1]).read()\n"
        "open(sys.argv[sys.argv.index('-o') + 1], 'w')"
        ".write('4 4\\n0 2 9\\n2 1 9\\n1 3 9\\n3 0 9\\n')"
    )
    program.chmod(0o755)
    instance = naive.random_instance(0, 4)
    assert ttpkit.tour(instance, linkern=str(program)).tolist() == [0, 2, 1, 3]
    assert ttpkit.solve(
        instance, "s5", iterations=1, linkern=str(program)
    ).solution.tour.tolist() == [0, 2, 1, 3]
    with pytest.raises(ttpkit.InputError, match="not a program"):
        ttpkit.tour(instance, linkern=str(tmp_path / "absent"))


def test_a_short_budget_triangulates_a_sample_and_leaves_no_city_alone(monkeypatch):
    plane = make_plane(naive.random_instance(0, 900))
    monkeypatch.setattr(sys.modules[neighbours.__module__], "_ALWAYS_AFFORDABLE", 200)
    sampled = neighbours(plane, 0, Budget(1e-3, steps=100))
    assert np.diff(sampled.first).min() >= 3
    assert len(sampled.city) < len(neighbours(plane, 0).city)
