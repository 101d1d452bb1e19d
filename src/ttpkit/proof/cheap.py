"""A bound for instances of any size, in O(n log n) and a packing."""

import numpy as np
from scipy.spatial import KDTree

from ttpkit.arrays import Floats
from ttpkit.model.problem import Plane, Problem
from ttpkit.packing.route import make_route
from ttpkit.packing.threshold import threshold_packing

_SAFE = 1 - 1e-12
"""For the rounding of a square root."""


def _least_ways(plane: Plane) -> tuple[Floats, float]:
    """Return lower bounds on each city's way home, and on the length of any tour.

    A tour leaves each distinct place twice, at best for its two nearest. Rounding to the nearest
    unit shortens a leg by at most half of one, so it can make a detour shorter than a direct leg.
    """
    places = np.unique(plane.xy, axis=0)
    if len(places) == 1:
        return np.zeros(len(plane.xy)), 0.0
    nearest = KDTree(places).query(places, 3)[0][:, 1:] * _SAFE
    x, y = (plane.xy - plane.xy[0]).T
    home, lost = np.sqrt(x * x + y * y) * _SAFE, 0.0 if plane.rounds_up else plane.unit / 2
    home = np.maximum(home * max(0.0, 1 - lost / max(nearest.min(), 1e-300)), home - lost * len(x))
    if len(places) < len(plane.xy):  # A tour may then come and go by the same neighbour.
        nearest = nearest[:, [0, 0]]
    legs = np.ceil(nearest) if plane.rounds_up else np.floor(nearest * plane.per_unit + 0.5)
    return home, max(
        float(legs.sum()) * plane.unit / 2 if len(x) > 2 else 0.0, 2 * float(home.max())
    )


def cheap_bound(problem: Problem) -> float:
    """Bound a trip that is as short as any, and on which each item is carried only straight home.
    No real trip with the same items has less load at any distance from its end."""
    home, length = _least_ways(problem.plane)
    order = np.concatenate(([0], 1 + np.argsort(-home[1:], kind="stable"))).astype(np.int32)
    to_go = np.concatenate(([length], home[order[1:]], [0.0]))
    return threshold_packing(
        problem, make_route(problem, order)._replace(leg=-np.diff(to_go))
    ).bound
