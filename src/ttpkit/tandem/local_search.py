"""Descent, and iterated local search with the acceptance rule of simulated annealing."""

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.compiling.jit import boolean, halted, inlined, int64, kernel
from ttpkit.control.meter import Meter
from ttpkit.tandem.base import Records, leg_between, rate_at
from ttpkit.tandem.constants import (
    HOPELESS_KICK,
    KICK_ATTEMPTS,
    KICK_WALK,
    LEAST_GAIN,
    LOOKS_PER_CITY,
    LOOKS_PER_KICK,
    MOST_PIECES,
    PER_COPIED_STOP,
    PER_LOOK,
    PER_PRICED_PIECE,
    PER_SCANNED_CITY,
    PER_SUMMED_STOP,
    PER_SWEPT_STOP,
    PER_WALKED_STOP,
    REVERSALS,
    SWAPS,
)
from ttpkit.tandem.moves import Workspace, or_opt, three_opt
from ttpkit.tandem.pieces import adopt, append, discard, orient
from ttpkit.tandem.pricing import ESTIMATE, checked_gain, commit, gain_of, recall
from ttpkit.tours.moves import add_cut, clear, pop, push, wander


@kernel
def seconds_of(state: Records) -> float:
    """Return the nominal seconds of the work that a state has counted."""
    moving = PER_LOOK * state.looks + PER_PRICED_PIECE * state.priced
    passes = PER_SUMMED_STOP * state.summed + PER_SWEPT_STOP * state.swept
    passes += PER_WALKED_STOP * state.walked + PER_COPIED_STOP * state.copied
    return moving + passes + PER_SCANNED_CITY * state.scanned


@kernel
def improve(work: Workspace, gain: float, descent: bool, meter: Meter) -> float:
    """Make moves from the queued cities, and return what the tour then gains over the base.

    A `descent` checks each move and commits as it goes. Otherwise estimates will do, the base
    stays as it is, and the search stops if it gets back there.
    """
    base, pieces, queue, state = work.base, work.pieces, work.queue, work.base.state
    n = len(base.stops)
    for _ in range(LOOKS_PER_CITY * n if descent else LOOKS_PER_KICK):
        if queue.ends[1] == 0 or (descent and halted(meter)):
            break
        state.looks += 1
        city, needed, found = int64(pop(queue)), gain + LEAST_GAIN * state.leg_cost, -np.inf
        for side in range(2):
            if found <= needed:
                found = three_opt(work, 2 * int64(base.position[city]) + side, needed, descent)
        if found <= needed:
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
def _settle(work: Workspace, gain: float, needed: float, meter: Meter) -> None:
    """Repair the candidate, which has some `gain`; keep it if it then gains more than `needed`."""
    base, pieces = work.base, work.pieces
    adopt(base, pieces)
    gain = improve(work, gain, boolean(False), meter)
    if base.state.current > 1 and gain > needed and checked_gain(base, pieces, needed) > needed:
        commit(base, pieces)
    else:
        discard(base, pieces)


@inlined
def _choose_cuts(work: Workspace, centre: int, cuts: Ints, rng: np.random.Generator) -> bool:
    """Fill `cuts` with the positions of distinct legs, in order: one at a city, more often its
    longer one, and others a random walk from it."""
    stops, position = work.base.stops, work.base.position
    n, at, walk = len(stops), int64(position[centre]), 1 + int(rng.random() * KICK_WALK)
    if rng.random() * (stops[at - 1].leg + stops[at].leg) < stops[at - 1].leg:
        at = (at - 1) % n
    found = int64(0)
    for _ in range(4 * len(cuts)):
        found = add_cut(cuts, found, at)
        if found == len(cuts):
            return True
        at = int64(position[wander(work.near, centre, walk, rng)])
    return False


@inlined
def _shuffle(work: Workspace, cuts: Ints) -> float:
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
    base, state = work.base, work.base.state
    seconds, hot, cold = schedule
    n, began, kicks = len(base.stops), seconds_of(state), 0
    while seconds_of(state) < began + seconds and not halted(meter):
        temperature = hot + (cold - hot) * (seconds_of(state) - began) / seconds
        centre, kicks = int64(centres[kicks % len(centres)]), kicks + 1
        for _ in range(KICK_ATTEMPTS):
            state.looks += 1
            draw = rng.random()
            own = cuts[
                : min(n - 1, 2 if draw < REVERSALS else 3 if draw < REVERSALS + SWAPS else 4)
            ]
            if not _choose_cuts(work, centre, own, rng):
                continue
            cost, gain = _shuffle(work, own), gain_of(base, work.pieces, int64(ESTIMATE))[0]
            if gain + cost > -HOPELESS_KICK * state.leg_cost:
                for at in own:
                    push(work.queue, base.stops[at].city)
                    push(work.queue, base.stops[(at + 1) % n].city)
                loss = temperature * state.leg_cost * rng.standard_exponential()
                _settle(work, gain, -loss, meter)
                break
