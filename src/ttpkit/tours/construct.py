"""First tours, from the candidate edges."""

import numpy as np

from ttpkit.arrays import Floats, Ints
from ttpkit.compiling.jit import inlined, kernel
from ttpkit.model.problem import Plane, distance
from ttpkit.tours.neighbours import Neighbours, edges

_NOISE = 0.3


def greedy_tour(plane: Plane, near: Neighbours, rng: np.random.Generator) -> Ints:
    """Match the shortest edges, with noise on their lengths, then chain the fragments."""
    n = len(plane.xy)
    origin, target, length = edges(near)
    bare = length - near.price[origin] - near.price[target]
    order = np.argsort(
        length + (bare + 1e-3 * plane.unit) * rng.uniform(0, _NOISE, len(length)), kind="stable"
    )
    links = np.full((n, 2), -1, np.int32)
    _match(origin[order], target[order], links, np.arange(n, dtype=np.int32))
    tour = np.empty(n, np.uint32)
    ends = rng.permutation(np.flatnonzero(links[:, 1] < 0)).astype(np.int32)
    _chain(plane, links, ends, plane.xy[ends, 0], np.empty(n, np.int32), tour)
    return tour


@inlined
def root_of(parent: Ints, city: int) -> int:
    """Return the root of a city's tree in a union-find forest, and halve the path to it."""
    while parent[city] != city:
        parent[city] = parent[parent[city]]
        city = parent[city]
    return city


@kernel
def _match(origin: Ints, target: Ints, links: Ints, far_end: Ints) -> None:
    for edge in range(len(origin)):
        a, b = origin[edge], target[edge]
        if links[a, 1] < 0 and links[b, 1] < 0 and far_end[a] != b:
            links[a, 0 if links[a, 0] < 0 else 1] = b
            links[b, 0 if links[b, 0] < 0 else 1] = a
            far_a, far_b = far_end[a], far_end[b]
            far_end[far_a], far_end[far_b] = far_b, far_a


@kernel
def _chain(plane: Plane, links: Ints, ends: Ints, x: Floats, slot: Ints, tour: Ints) -> None:
    """Walk each fragment, then go to the nearest end of one that is left. Most ends are
    ruled out by their `x` alone."""
    left, done, city = len(ends), 0, ends[0]
    for i in range(left):
        slot[ends[i]] = i
    while True:
        previous = -1
        while city >= 0:
            tour[done] = city
            done += 1
            if links[city, 1] < 0:
                left -= 1
                x[slot[city]] = x[left]
                ends[slot[city]], slot[ends[left]] = ends[left], slot[city]
            onward = links[city, 0] if links[city, 0] != previous else links[city, 1]
            previous, city = city, onward
        if left == 0:
            return
        shortest, here = np.inf, plane.xy[previous, 0]
        for i in range(left):
            if abs(x[i] - here) <= shortest + plane.unit:
                length = distance(plane, previous, ends[i])
                if length < shortest:
                    shortest, city = length, ends[i]
