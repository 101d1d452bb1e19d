"""Plain 2-opt for length, and tours from the minimum spanning tree."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import depth_first_order, minimum_spanning_tree

from ttpkit.arrays import Ints
from ttpkit.compiling.jit import halted, int64, kernel
from ttpkit.control.budget import Meter
from ttpkit.model.problem import Plane, distance
from ttpkit.model.solution import from_home
from ttpkit.tours.moves import Queue, make_queue, pop, push, queue_all
from ttpkit.tours.neighbours import Neighbours, edges


def tree_tour(near: Neighbours, rng: np.random.Generator) -> Ints:
    """Walk round the minimum spanning tree from a random city, taking branches in random order."""
    n = len(near.first) - 1
    a, b, length = edges(near)
    label = rng.permutation(n).astype(np.int32)
    tree = minimum_spanning_tree(coo_array((length + 1, (label[a], label[b])), (n, n)))
    walk = depth_first_order(tree, 0, directed=False, return_predecessors=False)
    return from_home(np.argsort(label)[np.concatenate((walk, np.setdiff1d(label, walk)))])


def shorten(plane: Plane, near: Neighbours, tour: Ints, meter: Meter) -> Ints:
    """Return the tour after first-improvement 2-opt on the neighbours, with don't-look bits."""
    order, queue = tour.astype(np.int32), make_queue(len(tour))
    queue_all(queue, order)
    _shorten(plane, near, order, np.argsort(order).astype(np.int32), queue, meter)
    return from_home(order)


@kernel
def _shorten(
    plane: Plane, near: Neighbours, order: Ints, position: Ints, queue: Queue, meter: Meter
) -> None:
    n = len(order)
    while queue.ends[1] > 0 and not halted(meter):
        a = pop(queue)
        for edge in range(near.first[a], near.first[a + 1]):
            c = near.city[edge]
            for step in (1, -1):
                b, d = order[(position[a] + step) % n], order[(position[c] + step) % n]
                cut = distance(plane, a, b) + distance(plane, c, d)
                if b == c or d == a or cut <= near.length[edge] + distance(plane, b, d):
                    continue
                i, j = (position[b], position[c]) if step == 1 else (position[a], position[d])
                size = (j - i) % n + 1
                if 2 * size > n:  # The shorter side turns, so most of the tour keeps its direction.
                    i, j, size = j + 1, i - 1, n - size
                for k in range(size // 2):
                    x, y = (i + k) % n, (j - k) % n
                    order[x], order[y] = order[y], order[x]
                    position[order[x]], position[order[y]] = x, y
                for city in (int64(a), int64(b), int64(c), int64(d)):
                    push(queue, city)
