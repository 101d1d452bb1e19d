"""Tour generators for a hundred cities or so, which hold all distances in a matrix."""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components, depth_first_order

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.compiling.jit import kernel
from ttpkit.control.budget import Meter
from ttpkit.errors import require_count
from ttpkit.model.problem import Plane, fill_distances, tour_length
from ttpkit.tours.neighbours import neighbours
from ttpkit.tours.two_opt import shorten

_MOST_CITIES = 1000
_ANTS, _ROUNDS, _GREED, _EVAPORATION = 10, 200, 0.9, 0.1


def _distances(plane: Plane) -> Floats:
    n = require_count("the number of cities", len(plane.xy), 4, _MOST_CITIES)
    matrix = np.empty((n, n))
    fill_distances(plane, matrix)
    return matrix


class OptimalTours:
    """Finds shortest tours by integer programming, adding subtour constraints as needed."""

    def __init__(self, plane: Plane) -> None:
        self._n = n = len(plane.xy)
        self._a, self._b = np.triu_indices(n, 1)
        self._length = _distances(plane)[self._a, self._b]
        ends = (np.concatenate((self._a, self._b)), np.tile(np.arange(len(self._a)), 2))
        self._constraints = [LinearConstraint(coo_array((np.ones(len(ends[0])), ends)), 2, 2)]

    def tour(self, rng: np.random.Generator) -> Ints:
        """Return one of the optimal tours. Noise too small to change a length picks which."""
        n, cost = self._n, self._length + rng.uniform(0, 0.5 / self._n, len(self._length))
        while True:
            found = milp(
                cost,
                integrality=1,
                bounds=Bounds(0, 1),
                constraints=self._constraints,
                options={"mip_rel_gap": 0},
            )
            used = found.x > 0.5
            graph = coo_array((np.ones(n), (self._a[used], self._b[used])), (n, n))
            parts, part = connected_components(graph, directed=False)
            if parts == 1:
                return depth_first_order(graph, 0, directed=False, return_predecessors=False)
            inside = [(part[self._a] == k) & (part[self._b] == k) for k in range(parts)]
            self._constraints.append(
                LinearConstraint(np.array(inside, float), 0, np.bincount(part) - 1)
            )


def ant_colony(plane: Plane, rng: np.random.Generator, meter: Meter) -> Ints:
    """Return the best tour of an ant colony system with 2-opt (Dorigo and Gambardella 1997)."""
    n, near = len(plane.xy), neighbours(plane, 8)
    appeal = 1 / np.maximum(_distances(plane), 0.5) ** 2
    best = shorten(plane, near, rng.permutation(n), meter)
    shortest = max(tour_length(plane, best), 1)
    faint = 1 / (n * shortest)
    scent, walk, visited = np.full((n, n), faint), np.empty(n, np.int32), np.empty(n, np.bool_)
    for _ in range(_ROUNDS):
        for _ in range(_ANTS):
            _walk(appeal, scent, faint, walk, visited, rng)
            tour = shorten(plane, near, walk, meter)
            if (length := max(tour_length(plane, tour), 1)) < shortest:
                best, shortest = tour, length
        for ends in ((best, np.roll(best, 1)), (np.roll(best, 1), best)):
            scent[ends] += _EVAPORATION * (1 / shortest - scent[ends])
    return best


@kernel
def _walk(
    appeal: Floats,
    scent: Floats,
    faint: float,
    walk: Ints,
    visited: Bools,
    rng: np.random.Generator,
) -> None:
    n = len(walk)
    visited[:] = False
    walk[0] = here = int(rng.random() * n)
    for step in range(1, n):
        visited[here] = True
        greedy, total, top, chosen = rng.random() < _GREED, 0.0, 0.0, 0
        for city in range(n):
            if not visited[city]:
                pull = scent[here, city] * appeal[here, city]
                total += pull
                if pull > top if greedy else rng.random() * total <= pull:
                    top, chosen = pull, city
        scent[here, chosen] += _EVAPORATION * (faint - scent[here, chosen])
        scent[chosen, here] = scent[here, chosen]
        walk[step] = here = chosen
