"""Simulated annealing of a chain, by 2-opt, Or-opt, cross exchange and moving a ring.

The last two carry long stretches between parts of the tour that run side by side, and so let the
route change. Each is two *switches*, which replace two edges by two others. Lengths suggest a
move, within a margin for what its cities may gain at another time of the trip.

A look from a city draws the loss that it will tolerate, and its *reach*: about the most cities that
it may shift. It ends at the first move that is made.
"""

import math

import numpy as np

from ttpkit.compiling.jit import halted, inlined, int64, kernel
from ttpkit.control.budget import Meter
from ttpkit.tandem.base import Base, Records, records
from ttpkit.tandem.chain import Chain, ahead, attempt, beside, facts, leg, put, put_stretch
from ttpkit.tandem.constants import (
    BLOCK,
    BREADTH,
    DRAWS,
    LONGEST_REACH,
    MARGIN,
    OR_OPT_SHARE,
    OWN_LEG,
    PER_PASSED_CITY,
    PER_TRY,
    REACH,
    SCAN_SHARE,
    STRETCH,
    VISITS,
)

Look = tuple[int, int, int, float, float]
"""A city, the one before it, the side to which it looks, its tolerance, and the margin for one
city and a unit change of rate."""


def make_draws(rng: np.random.Generator) -> Records:
    """Return random numbers for some looks. Reading them again and again is faster than drawing.
    A look without reach tries Or-opt. Its bits choose its sides, and then a neighbour."""
    draws = records(DRAWS, "tolerance reach", "bits")
    draws["tolerance"] = rng.standard_exponential(DRAWS)
    draws["bits"] = rng.integers(256, size=DRAWS)
    reach = np.minimum(REACH / (1 - rng.random(DRAWS)), LONGEST_REACH)
    draws["reach"] = reach * (rng.random(DRAWS) >= OR_OPT_SHARE)
    return draws


@inlined
def _window(chain: Chain, size: int, left: int, stretch: tuple[int, int, int], right: int) -> int:
    first, last, side = stretch
    return put(chain, put_stretch(chain, put(chain, size, left), first, last, side), right)


@inlined
def _or_opt(chain: Chain, base: Base, look: Look, bits: int) -> None:
    """Move the city, and at times the next, to a neighbour that the bits choose."""
    first, before, side, tolerance, margin = look
    last = first if bits >> 6 else beside(chain, first, side)
    after, edge = beside(chain, last, side), chain.near[np.uint32(first), (bits >> 2) % BREADTH]
    host = int64(edge.city)
    far = beside(chain, host, bits >> 1 & 1)
    if after == last or host in (0, last) or far in (first, last):
        return
    rate, new_rate = facts(chain, first).rate, facts(chain, host).rate
    saved = leg(chain, before, first) + leg(chain, last, after) - leg(chain, before, after)
    added = edge.length + leg(chain, last, far) - leg(chain, host, far)
    if new_rate * added - rate * saved < tolerance + abs(new_rate - rate) * margin:
        middle = _window(chain, int64(0), host, (first, last, side), far)
        attempt(chain, base, middle, put(chain, put(chain, middle, before), after), tolerance)


@inlined
def _two_opt(chain: Chain, base: Base, look: Look, last: int, opened: float) -> bool:
    """Reverse the cities up to `last`, whose new edge has `opened` the tour by some length."""
    first, before, side, tolerance, _ = look
    after, rate = beside(chain, last, side), facts(chain, first).rate
    if rate * (opened + leg(chain, first, after) - leg(chain, last, after)) >= tolerance:
        return False
    size = _window(chain, int64(0), before, (last, first, 1 - side), after)
    return attempt(chain, base, size, size, tolerance)


@inlined
def _move_ring(chain: Chain, base: Base, look: Look, after: int, opened: float) -> bool:
    """Cut out the cities that come before `after`, close them to a ring, and join that to a
    neighbour at the first place where it is cheap. Say whether there was one."""
    first, before, side, tolerance, margin = look
    last, rate = beside(chain, after, 1 - side), facts(chain, first).rate
    span = ahead(chain, first, last, side)
    spare = tolerance / rate - opened - leg(chain, first, last) + leg(chain, last, after)
    here, margin = first, margin * math.sqrt(span)
    while here != last and spare > 0 and span > 1:
        base.state.seconds += PER_PASSED_CITY
        onward = beside(chain, here, side)
        cut = leg(chain, here, onward)
        for edge in chain.near[np.uint32(here)]:
            if edge.length >= cut + STRETCH * spare:
                break
            host = int64(edge.city)
            if 0 <= ahead(chain, first, host, side) <= span:
                continue
            new_rate = facts(chain, host).rate
            for way in range(2):
                far = beside(chain, host, way)
                added = edge.length - cut + leg(chain, onward, far) - leg(chain, host, far)
                cheap = new_rate * added < rate * spare + abs(new_rate - rate) * margin
                if cheap and far not in (first, last):
                    size = put_stretch(chain, put(chain, int64(0), host), here, first, 1 - side)
                    size = put(chain, put_stretch(chain, size, last, onward, 1 - side), far)
                    both = put(chain, put(chain, size, before), after)
                    attempt(chain, base, size, both, tolerance)
                    return True
        here = onward
    return False


@inlined
def _cross(chain: Chain, base: Base, look: Look, other: int, opened: float, draw: Records) -> bool:
    """Exchange a stretch that starts at the city with one that starts at `other`, at the first
    place where both can end cheaply. Say whether there was one."""
    first, before, side, tolerance, margin = look
    way, rate, new_rate = draw.bits >> 1 & 1, facts(chain, first).rate, facts(chain, other).rate
    behind, last = beside(chain, other, 1 - way), first
    spare = tolerance - rate * opened
    spare -= new_rate * (leg(chain, behind, first) - leg(chain, behind, other))
    margin, stretch = margin * abs(new_rate - rate), STRETCH * spare / rate
    for size in range(int64(SCAN_SHARE * draw.reach) if spare > 0 else 0):
        base.state.seconds += PER_PASSED_CITY
        after = beside(chain, last, side)
        if after == last:
            break
        cut = leg(chain, last, after)
        for edge in chain.near[np.uint32(after)]:
            if edge.length >= cut + stretch:
                break
            end = int64(edge.city)
            span = ahead(chain, other, end, way)
            if not 0 <= span <= draw.reach:
                continue
            beyond = beside(chain, end, way)
            added = new_rate * (leg(chain, last, beyond) - leg(chain, end, beyond))
            if added + rate * (edge.length - cut) < spare + margin * math.sqrt(2 + size + span):
                middle = _window(chain, int64(0), before, (other, end, way), after)
                both = _window(chain, middle, behind, (first, last, side), beyond)
                attempt(chain, base, middle, both, tolerance)
                return True
        last = after
    return False


@inlined
def _switch(chain: Chain, base: Base, look: Look, cut: float, draw: Records) -> None:
    """Cut the edge before the city, and try each move that joins its loose end to a neighbour."""
    first, before, side, tolerance, _ = look
    longest = cut + STRETCH * tolerance / facts(chain, first).rate
    for edge in chain.near[np.uint32(before)]:
        if edge.length >= longest:
            return
        other, opened = int64(edge.city), edge.length - cut
        span = ahead(chain, first, other, side)
        if abs(span) >= draw.reach:
            if _cross(chain, base, look, other, opened, draw):
                return
        elif span > 0 and (
            _two_opt(chain, base, look, other, opened)
            or _move_ring(chain, base, look, other, opened)
        ):
            return


@kernel
def anneal(
    chain: Chain, base: Base, draws: Records, schedule: tuple[float, float, float], meter: Meter
) -> None:
    """Look from one city after another. The schedule is the nominal seconds, and the first and
    last temperature, which is in the rent of a leg at the city's own rate."""
    (seconds, hot, cold), state, n = schedule, base.state, len(base.stops)
    mean_leg, began = state.mean_leg, state.seconds
    step = turn = 0
    while state.seconds < began + seconds and not halted(meter):
        temperature = hot + (cold - hot) * (state.seconds - began) / seconds
        block = 1 + step // VISITS % ((n - 2) // BLOCK + 1) * BLOCK
        step, turn = step + 1, (turn + draws[turn].bits) % DRAWS
        for city in range(block, min(block + BLOCK, n)):
            state.seconds += PER_TRY
            turn = (turn + 1) % DRAWS
            draw = draws[np.uint32(turn)]
            side = draw.bits & 1
            before = beside(chain, city, 1 - side)
            cut = leg(chain, before, city)
            usual = facts(chain, city).rate * (mean_leg + OWN_LEG * (cut - mean_leg))
            look = city, before, side, temperature * usual * draw.tolerance, MARGIN * mean_leg
            if draw.reach:
                _switch(chain, base, look, cut, draw)
            else:
                _or_opt(chain, base, look, draw.bits)
