import itertools

import naive
import numpy as np
import pytest
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import Delaunay

from ttpkit.model.problem import Plane, make_plane
from ttpkit.tours.delaunay import quick_neighbours, triangulate

FRAME = [(-1e3, -1e3), (1e3, -1e3), (0, 1e3)]


def pairs(origin, target):
    return set(zip(np.asarray(origin).tolist(), np.asarray(target).tolist(), strict=True))


def listed(near):
    return pairs(np.repeat(np.arange(len(near.price)), np.diff(near.first)), near.city)


def edges_of_empty_circles(xy):
    found = set()
    for corners in itertools.combinations(range(len(xy)), 3):
        a, b, c = xy[list(corners)]
        centre = a + np.linalg.solve([b - a, c - a], [(b - a) @ (b - a) / 2, (c - a) @ (c - a) / 2])
        others = np.delete(xy, corners, axis=0)
        if (np.hypot(*(others - centre).T) > np.hypot(*(a - centre))).all():
            found |= set(itertools.permutations(corners, 2))
    return found


@pytest.mark.parametrize("seed", range(8))
def test_a_triangulation_has_the_edges_of_the_triangles_whose_circles_are_empty(seed):
    n = 3 + 2 * seed
    xy = np.random.default_rng(seed).uniform(-1, 1, (n, 2))
    wanted = {edge for edge in edges_of_empty_circles(np.r_[xy, FRAME]) if max(edge) < n}
    assert pairs(*triangulate(xy)) == wanted


def test_a_large_triangulation_is_qhulls():
    xy = np.random.default_rng(0).uniform(-1, 1, (2000, 2))
    first, target = Delaunay(np.r_[xy, FRAME]).vertex_neighbor_vertices
    theirs = pairs(np.repeat(np.arange(2003), np.diff(first)), target)
    assert pairs(*triangulate(xy)) == {edge for edge in theirs if max(edge) < 2000}


@pytest.mark.parametrize("seed", range(3))
def test_the_further_neighbours_are_the_closest_within_two_edges(seed):
    xy = np.random.default_rng(seed).uniform(0, 1e6, (150, 2))
    plain, full = (listed(quick_neighbours(Plane(xy, True), count)) for count in (0, 4))
    wanted = set(plain)
    for city in range(150):
        ring = {b for a, b in plain if a == city}
        reach = (ring | {b for a, b in plain if a in ring}) - {city}
        for other in sorted(reach, key=lambda k: np.hypot(*(xy[k] - xy[city])))[:4]:
            wanted |= {(city, other), (other, city)}
    assert full == wanted != plain


@pytest.mark.parametrize(
    "xy",
    [
        np.zeros((300, 2)),
        np.c_[np.arange(300.0), np.zeros(300)],
        np.indices((20, 20)).reshape(2, -1).T * 10.0,
        np.r_[np.random.default_rng(0).integers(0, 3, (299, 2)), [(1e9, 1e9)]],
        1e4 * np.c_[np.cos(np.arange(300)), np.sin(np.arange(300))],
        np.array([(0.0, 0), (5, 0), (0, 9)]),
    ],
    ids=["one place", "a line", "a grid", "an outlier", "a circle", "three"],
)
def test_degenerate_maps_are_connected_with_true_lengths_in_order(xy):
    instance = naive.random_instance(0, len(xy), 1, coordinates=xy)
    price = np.arange(len(xy)) % 3.0
    near = quick_neighbours(make_plane(instance), 4, price)
    origin = np.repeat(np.arange(len(xy)), np.diff(near.first))
    assert connected_components(coo_array((np.ones(len(origin)), (origin, near.city))))[0] == 1
    true = [naive.distance(instance, a, b) for a, b in zip(origin, near.city, strict=True)]
    assert (near.length == true + price[origin] + price[near.city]).all()
    assert (np.diff(near.length)[np.diff(origin) == 0] >= 0).all()
