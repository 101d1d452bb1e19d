"""Descent, and iterated local search with a falling temperature. Its kicks are random changes to
the tour that a descent cannot simply undo."""

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.compiling.jit import boolean, halted, inlined, int64, kernel
from ttpkit.control.budget import Meter
from ttpkit.tandem.base import leg_between, rate_at
from ttpkit.tandem.constants import (
    HOPELESS_KICK,
    KICK_ATTEMPTS,
    KICK_WALK,
    LEAST_GAIN,
    LOOKS_PER_CITY,
    LOOKS_PER_KICK,
    MOST_PIECES,
    PAIR_ATTEMPTS,
    PAIR_OCTAVES,
    PAIR_WALK,
    PAIRED,
    PER_LOOK,
    REVERSALS,
    SWAPS,
)
from ttpkit.tandem.moves import Workspace, or_opt, three_opt
from ttpkit.tandem.pieces import across, adopt, append, discard, mate_of, orient
from ttpkit.tandem.pricing import ESTIMATE, checked_gain, commit, gain_of, recall
from ttpkit.tours.moves import add_cut, clear, pop, push, wander


@kernel
def improve(work: Workspace, gain: float, descent: bool, meter: Meter) -> float:
    """Make moves from the queued cities, and return what the tour then gains over the base.

    A `descent` checks each move and commits as it goes. Otherwise estimates will do, moves
    start only from edges that the base lacks, and the search stops if it gets back to the base.
    """
    base, pieces, queue, state = work.base, work.pieces, work.queue, work.base.state
    n = len(base.stops)
    for _ in range(LOOKS_PER_CITY * n if descent else LOOKS_PER_KICK):
        if queue.ends[1] == 0 or (descent and halted(meter)):
            break
        state.seconds += PER_LOOK
        city, needed, found = int64(pop(queue)), gain + LEAST_GAIN * state.leg_cost, -np.inf
        first, looked = 2 * int64(base.position[city]), False
        for port in range(first, first + 2):
            if found <= needed and (descent or mate_of(pieces, port) != across(port, n)):
                found, looked = three_opt(work, port, needed, descent), True
        if looked and found <= needed:
            found = or_opt(work, city, needed, descent)
        if found <= needed:
            continue
        gain, full = found, state.current > MOST_PIECES
        if descent and (full or 10 * state.current**2 > n):  # Pricing now costs what a commit does.
            commit(base, pieces)
            gain = 0.0
        elif full or (state.current == 1 and not descent):
            break
    clear(queue)
    recall(base, pieces)
    if descent:
        commit(base, pieces)
    return gain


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


@kernel
def kick(
    work: Workspace,
    centres: Ints,
    cuts: Ints,
    schedule: tuple[float, float, float],
    rng: np.random.Generator,
    meter: Meter,
) -> None:
    """Kick at one centre after another, and repair. The schedule is the nominal seconds, and the
    first and last temperature: a loss of x mean legs is kept with probability exp(-x / that)."""
    base, pieces, state = work.base, work.pieces, work.base.state
    seconds, hot, cold = schedule
    n, began, kicks = len(base.stops), state.seconds, 0
    while state.seconds < began + seconds and not halted(meter):
        temperature = hot + (cold - hot) * (state.seconds - began) / seconds
        centre, kicks = int64(centres[kicks % len(centres)]), kicks + 1
        paired = rng.random() < PAIRED and n > 4
        for _ in range(KICK_ATTEMPTS):
            state.seconds += PER_LOOK
            draw = 1.0 if paired else rng.random()
            count = 2 if draw < REVERSALS else 3 if draw < REVERSALS + SWAPS else 4
            own = cuts[: min(n - 1, count)]
            if not (
                paired_cuts(work, centre, own, rng)
                if paired
                else nearby_cuts(work, centre, own, rng)
            ):
                continue
            cost, gain = shuffle(work, own), gain_of(base, pieces, int64(ESTIMATE))[0]
            if gain + cost <= -HOPELESS_KICK * state.leg_cost:
                continue
            for at in own:
                push(work.queue, base.stops[at].city)
                push(work.queue, base.stops[(at + 1) % n].city)
            needed = -temperature * state.leg_cost * rng.standard_exponential()
            adopt(base, pieces)
            gain = improve(work, gain, boolean(False), meter)
            if state.current > 1 and gain > needed and checked_gain(base, pieces, needed) > needed:
                commit(base, pieces)
            else:
                discard(base, pieces)
            break
