"""Candidate edges from a compiled Delaunay triangulation, for searches that must start at once.

They are those of neighbours.py, which takes about five times as long, but for a few on the hull.
The replicated algorithms keep to that one, as their committed runs depend on its ties.
"""

import numpy as np

from ttpkit.arrays import Floats, Ints
from ttpkit.compiling.jit import inlined, int64, kernel
from ttpkit.model.problem import Plane
from ttpkit.tours.neighbours import ALL_PAIRS_UP_TO, Neighbours, jittered, neighbour_lists

_FRAME = ((-1e3, -1e3), (1e3, -1e3), (0.0, 1e3))
"""A triangle around the map, which is scaled to lie between -1 and 1."""


def quick_neighbours(plane: Plane, nearest: int, price: Floats | None = None) -> Neighbours:
    """Join each city to its Delaunay neighbours, and to the `nearest` closest of the cities that
    are at most two such edges away. Edges are longer by the `price` of both their ends."""
    n = len(plane.xy)
    price = np.zeros(n) if price is None else price
    if n <= ALL_PAIRS_UP_TO:
        pairs = np.arange(n * n)
        return neighbour_lists(plane, pairs // n, pairs % n, price)
    rng = np.random.default_rng(0)
    xy = jittered(plane, rng)
    order = _insertion_order(xy, rng)
    origin, target = triangulate(xy := xy.take(order, axis=0))
    first = np.searchsorted(origin, np.arange(n + 1))
    own = np.repeat(np.arange(n), nearest)
    close = own.copy()
    rows = close.reshape(n, nearest)
    _find_closest(xy, first, target, rows, np.full(n, -1), np.empty(nearest))
    origin, target = np.concatenate((origin, own, close)), np.concatenate((target, close, own))
    return neighbour_lists(plane, order[origin], order[target], price)


def _insertion_order(xy: Floats, rng: np.random.Generator) -> Ints:
    """Order the cities in random samples that grow eightfold, each along a Z-curve. A city is then
    near the one before it, and changes few triangles."""
    bits = ((xy + 1.5) * 2**22).astype(np.int64)
    for shift in (16, 8, 4, 2, 1):
        bits = (bits | bits << shift) & (2**64 - 1) // (2**shift + 1)
    sample = 100 - np.minimum(rng.geometric(7 / 8, len(xy)), 100)
    return np.argsort(sample << 48 | bits[:, 0] << 1 | bits[:, 1], kind="stable")


def triangulate(xy: Floats) -> tuple[Ints, Ints]:
    """Return the Delaunay edges, both ways and sorted, of points in general position that lie
    between -1 and 1. Each should be near the one before it."""
    n = len(xy)
    corner, twin = np.empty((2, 6 * n + 3), np.int64)
    corner[:3], twin[:3] = np.arange(n, n + 3), -1
    _insert_all(np.concatenate((xy, _FRAME)), corner, twin, np.empty(n + 3, np.int64))
    onward = np.roll(corner.reshape(-1, 3), -1, axis=1).ravel()
    return np.divmod(np.sort((corner * n + onward)[np.maximum(corner, onward) < n]), n)


# Triangle t has the sides 3t, 3t + 1 and 3t + 2, anticlockwise. A side starts at its `corner`, and
# its `twin` is the same edge in the triangle beyond, or -1.


@inlined
def _next(side: int) -> int:
    return side - 2 if side % 3 == 2 else side + 1


@inlined
def _is_right_of(xy: Floats, a: int, b: int, point: int) -> bool:
    x, y = xy[point, 0], xy[point, 1]
    return (xy[a, 0] - x) * (xy[b, 1] - y) < (xy[a, 1] - y) * (xy[b, 0] - x)


@inlined
def _in_circle(xy: Floats, a: int, b: int, c: int, point: int) -> bool:
    x, y = xy[point, 0], xy[point, 1]
    ax, ay, bx, by = xy[a, 0] - x, xy[a, 1] - y, xy[b, 0] - x, xy[b, 1] - y
    cx, cy = xy[c, 0] - x, xy[c, 1] - y
    depth = (ax * ax + ay * ay) * (bx * cy - cx * by) + (bx * bx + by * by) * (cx * ay - ax * cy)
    return depth + (cx * cx + cy * cy) * (ax * by - bx * ay) > 0


@inlined
def _pair(twin: Ints, side: int, other: int) -> None:
    twin[side] = other
    if other >= 0:
        twin[other] = side


@kernel
def _insert_all(xy: Floats, corner: Ints, twin: Ints, suspects: Ints) -> None:
    """Split the triangle that holds each point in three, and flip the sides that face the point
    while their circles are not empty."""
    side = int64(0)
    for point in range(len(xy) - 3):
        passed = 0
        for _ in range(len(twin) + 3):  # Rounding could lead a walk round in circles.
            if twin[side] >= 0 and _is_right_of(xy, corner[side], corner[_next(side)], point):
                side, passed = twin[side], 0
            side, passed = _next(side), passed + 1
            if passed == 4:
                break
        second, third, new = _next(side), _next(_next(side)), 6 * point + 3
        for own, old in ((new, second), (new + 3, third)):
            corner[own], corner[own + 1], corner[own + 2] = corner[old], corner[_next(old)], point
            _pair(twin, own, twin[old])
        corner[third] = point
        for one, other in ((second, new + 2), (new + 1, new + 5), (new + 4, third)):
            _pair(twin, one, other)
        suspects[0], suspects[1], suspects[2], left = side, new, new + 3, 3
        while left:
            left -= 1
            near, far = suspects[left], twin[suspects[left]]
            if far < 0:
                continue
            near_next, far_next = _next(near), _next(far)
            opposite = corner[_next(far_next)]
            if _in_circle(xy, corner[far], corner[far_next], opposite, point):
                corner[near_next], corner[far_next] = opposite, point
                _pair(twin, near, twin[far_next])
                _pair(twin, far, twin[near_next])
                _pair(twin, near_next, far_next)
                suspects[left + 1], left = _next(far_next), left + 2


@kernel
def _find_closest(
    xy: Floats, first: Ints, target: Ints, close: Ints, seen: Ints, squares: Floats
) -> None:
    """Fill each city's row of `close`, nearest first."""
    for city in range(len(close)):
        seen[city] = city
        for slot in range(len(squares)):
            squares[slot] = np.inf
        for edge in range(first[city], first[city + 1]):
            via = target[edge]
            for step in range(first[via], first[via + 1]):
                other = via if target[step] == city else target[step]
                if seen[other] == city:
                    continue
                seen[other], slot = city, len(squares)
                dx, dy = xy[other, 0] - xy[city, 0], xy[other, 1] - xy[city, 1]
                while slot > 0 and squares[slot - 1] > dx * dx + dy * dy:
                    slot -= 1
                    if slot + 1 < len(squares):
                        squares[slot + 1], close[city, slot + 1] = squares[slot], close[city, slot]
                    squares[slot], close[city, slot] = dx * dx + dy * dy, other
