"""Random changes to the tour that a descent cannot simply undo."""

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.compiling.jit import inlined, int64
from ttpkit.tandem.base import leg_between, rate_at
from ttpkit.tandem.constants import KICK_WALK, PAIR_ATTEMPTS, PAIR_OCTAVES, PAIR_WALK
from ttpkit.tandem.moves import Workspace
from ttpkit.tandem.pieces import append, orient
from ttpkit.tours.moves import add_cut, wander


@inlined
def _position_near(work: Workspace, city: int, steps: int, rng: np.random.Generator) -> int:
    return int64(work.base.position[wander(work.near, city, steps, rng)])


@inlined
def nearby_cuts(work: Workspace, centre: int, cuts: Ints, rng: np.random.Generator) -> bool:
    """Fill `cuts` with the positions of distinct legs, in order: one at a city, and others a
    random walk from it. Of a city's two legs, the longer is likelier to be cut."""
    stops, walk, found = work.base.stops, 1 + int(rng.random() * KICK_WALK), int64(0)
    for attempt in range(4 * len(cuts)):
        at = _position_near(work, centre, walk if attempt else 0, rng)
        if rng.random() * (stops[at - 1].leg + stops[at].leg) < stops[at - 1].leg:
            at = (at - 1) % len(stops)
        found = add_cut(cuts, found, at)
        if found == len(cuts):
            return True
    return False


@inlined
def paired_cuts(work: Workspace, centre: int, cuts: Ints, rng: np.random.Generator) -> bool:
    """Fill `cuts` with four positions, in order, for a double bridge that adds little length but
    can move a long stretch. The first and third are neighbours on the map, and so are the others.
    One pair is at the centre, and the other is some way along the tour."""
    stops, a = work.base.stops, int64(work.base.position[centre])
    c = _position_near(work, centre, 1 + int(rng.random() * PAIR_WALK), rng)
    back = rng.random() * (stops[a - 1].leg + stops[a].leg) < stops[a - 1].leg
    a, c = a - back, c - 1 + back
    low, high = min(a, c), max(a, c)
    for _ in range(PAIR_ATTEMPTS if 0 <= low < high - 1 else 0):
        reach = min(high - low - 1, 2 << int(rng.random() * PAIR_OCTAVES))
        b = a + (1 if c > a else -1) * (1 + int(rng.random() * reach))
        d = _position_near(work, stops[b].city, 1 + int(rng.random() * PAIR_WALK), rng)
        back = stops[b - 1].leg + stops[d].leg > stops[b].leg + stops[d - 1].leg
        b, d = b - back, d - 1 + back
        if low < b < high and (0 <= d < low or d > high):
            cuts[0], cuts[1], cuts[2] = low, b, high
            add_cut(cuts, int64(3), d)
            return True
    return False


@inlined
def shuffle(work: Workspace, cuts: Ints) -> float:
    """Write a kick to the candidate: reverse the one part between two cuts, or put the parts
    between more in reverse order. Return the rent of the length that it adds."""
    base, pieces, stops = work.base, work.pieces, work.base.stops
    n, cost, behind = len(stops), 0.0, cuts[0]
    base.state.candidate = 0
    append(base, pieces, 0, cuts[0])
    for i in range(len(cuts) - 1, -1, -1):
        head, tail = (cuts[i - 1] + 1, cuts[i]) if i else ((cuts[-1] + 1) % n, n - 1)
        if i and len(cuts) == 2:
            head, tail = tail, head
        if head > 0:
            append(base, pieces, head, tail)
        cut, joined = cuts[(i + 1) % len(cuts)], leg_between(base.plane, stops[behind], stops[head])
        cost, behind = cost + rate_at(base, cut) * (joined - stops[cut].leg), tail
    orient(base, pieces)
    return cost
