"""What a candidate tour gains over the base, with the packing that suits it.

A piece that has barely moved keeps its items, and its time follows in O(1) from running sums. A
piece that has moved far is re-packed at the prices of its new place. Without that, every large
move would look bad, as it drags heavy items forward.
"""

import numpy as np

from ttpkit.compiling.jit import inlined, int64, kernel
from ttpkit.tandem.base import (
    Base,
    Records,
    give,
    lagrangian,
    leg_between,
    pace,
    price_at,
    repack,
    sum_up,
)
from ttpkit.tandem.constants import (
    ALWAYS_WALKED,
    CHUNKS,
    LONGEST_WALK,
    NOTICEABLE_DRIFT,
    PER_PRICED_PIECE,
    PER_WALKED_STOP,
    SMALL_RANGE,
    SMALL_SHIFT,
    STALE_PACKING,
)
from ttpkit.tandem.pieces import Pieces, rebase

ESTIMATE, WALK, KEEP = range(3)
"""A long piece that has moved far is estimated, or walked; or walked, with its new stops kept."""


@inlined
def cargo_at(base: Base, stop: Records, at: int) -> tuple[int, float, float]:
    """Return the cargo that a stop should give at a position, its weight and its profit:
    equation 3. A heavy item moves the price against itself, so it must gain more."""
    price, state, cargoes, row = price_at(base, at), base.state, base.supply.cargoes, stop.cargo
    if stop.adds_below <= price <= stop.drops_above:
        return row, stop.weight, stop.profit
    ahead = base.sums[len(base.stops)].curvature - base.sums[np.uint32(at)].curvature
    rise = 0.5 * state.penalty + state.rent * state.slowdown**2 * ahead
    while price < cargoes[row].adds_below and (
        price + rise * (cargoes[row + 1].weight - cargoes[row].weight) < cargoes[row].adds_below
    ):
        row += 1
    while price > cargoes[row].drops_above and (
        price - rise * (cargoes[row].weight - cargoes[row - 1].weight) > cargoes[row].drops_above
    ):
        row -= 1
    return row, cargoes[row].weight, cargoes[row].profit


@inlined
def prize_at(base: Base, stop: Records, at: int) -> float:
    """Return what a stop's items are worth at a position, after the price of their weight."""
    _, weight, profit = cargo_at(base, stop, at)
    return profit - price_at(base, at) * weight


@inlined
def _time_within(base: Base, head: int, tail: int, load: float) -> tuple[float, bool]:
    """Return the time inside a piece that keeps its items and is entered with a load, by
    equation 4 or 5, and whether that is accurate."""
    state, sums, low, high = base.state, base.sums, min(head, tail), max(head, tail)
    first, last = sums[np.uint32(low)], sums[np.uint32(high)]
    length, shift = last.length - first.length, state.slowdown * (load - first.load)
    if length <= 0:
        return 0.0, True
    if head <= tail and abs(shift) < SMALL_SHIFT * (state.max_speed - state.slowdown * last.load):
        slope, curvature = last.slope - first.slope, last.curvature - first.curvature
        delay = shift * slope * slope / max(slope - shift * curvature, 1e-300)
        return last.time - first.time + delay, True
    mean = (last.moment - first.moment) / length
    variance = max(0.0, (last.square - first.square) / length - mean * mean)
    gathered = mean - first.load if head <= tail else sums[np.uint32(high + 1)].load - mean
    slow = pace(state, load + gathered)
    spread = state.slowdown * (last.load - sums[np.uint32(low + 1)].load) * slow
    return length * slow * (1 + variance * (state.slowdown * slow) ** 2), spread <= SMALL_RANGE


@inlined
def _drifts(base: Base, head: int, tail: int, at: int, size: int) -> bool:
    """Say whether the prices along a piece change by enough to be worth a re-packing."""
    first = price_at(base, at) - price_at(base, head)
    last = price_at(base, at + size - 1) - price_at(base, tail)
    squares = size * (first * first + first * last + last * last) / 3
    return not base.state.held and squares > NOTICEABLE_DRIFT * base.state.first_price**2


@inlined
def _estimate(base: Base, head: int, tail: int, at: int, load: float) -> tuple[float, float, float]:
    """Return a piece's weight, profit and time if its cargo changed as typical cities' does:
    equation 6."""
    sums, expected, step = base.sums, base.expected, 1 if tail >= head else -1
    weight = profit = time = 0.0
    while True:
        size = min(max(LONGEST_WALK, len(sums) // CHUNKS), abs(tail - head) + 1)
        end = head + step * (size - 1)
        low, high = np.uint32(min(head, end)), np.uint32(max(head, end) + 1)
        first, last = expected[np.uint32(at)], expected[np.uint32(at + size)]
        scale = 0.0 if base.state.held else (sums[high].stock - sums[low].stock) / size
        more = scale * (last.weight - first.weight - expected[high].weight + expected[low].weight)
        profit += scale * (
            last.profit - first.profit - expected[high].profit + expected[low].profit
        )
        time += _time_within(base, head, end, load + weight + more / 2)[0]
        weight += sums[high].load - sums[low].load + more
        profit += sums[high].profit - sums[low].profit
        if end == tail:
            return weight, profit, time
        head, at = end + step, at + size
        time += base.stops[np.uint32(min(head, end))].leg * pace(base.state, load + weight)


@inlined
def _keeps_gaps(base: Base, pieces: Pieces) -> bool:
    """Say whether the candidate has every gap of a region, forwards and in order."""
    sums, n, gaps = base.sums, len(base.stops), 0.0
    for i in range(base.state.candidate):
        piece = pieces.candidate[i]
        first, last = sums[np.uint32(piece.head)].gaps, sums[np.uint32(piece.tail)].gaps
        if first != last:
            if first != gaps or last < first:
                return False
            gaps = last
    if pieces.candidate[base.state.candidate - 1].tail == n - 1:
        gaps += base.stops[n - 1].gap
    return gaps == sums[n].gaps


@kernel
def gain_of(base: Base, pieces: Pieces, mode: int) -> tuple[float, bool]:
    """Return what the candidate gains over the base, and whether that rests on an estimate."""
    stops, sums, state, spare = base.stops, base.sums, base.state, pieces.spare
    if sums[len(stops)].gaps and not _keeps_gaps(base, pieces):
        return -np.inf, False
    load = profit = time = 0.0
    at, estimated = 0, False
    state.seconds += PER_PRICED_PIECE * state.candidate
    for i in range(state.candidate):
        head, tail = pieces.candidate[i].head, pieces.candidate[i].tail
        size, step = abs(tail - head) + 1, 1 if tail >= head else -1
        inner, intact = 0.0, i == 0
        spans = sums[np.uint32(head)].gaps != sums[np.uint32(tail)].gaps
        if i == 0:
            inner = sums[np.uint32(tail)].time
        elif spans or (size > ALWAYS_WALKED and not _drifts(base, head, tail, at, size)):
            inner, intact = _time_within(base, head, tail, load)
        if intact:
            low, high = sums[np.uint32(min(head, tail))], sums[np.uint32(max(head, tail) + 1)]
            load, profit = load + high.load - low.load, profit + high.profit - low.profit
            time += inner
        elif mode == ESTIMATE and size > LONGEST_WALK and not spans:
            weight, gathered, inner = _estimate(base, head, tail, at, load)
            load, profit, time, estimated = load + weight, profit + gathered, time + inner, True
        else:
            state.seconds += PER_WALKED_STOP * size
            for k in range(size):
                here = head + step * k
                if k > 0:
                    time += stops[np.uint32(min(here, here - step))].leg * pace(state, load)
                _, weight, gathered = cargo_at(base, stops[np.uint32(here)], at + k)
                load, profit = load + weight, profit + gathered
        onward = pieces.candidate[i + 1].head if i + 1 < state.candidate else 0
        leg = leg_between(base.plane, stops[np.uint32(tail)], stops[np.uint32(onward)])
        time += leg * pace(state, load)
        if mode == KEEP and not (intact and head == at > 0 and tail == len(stops) - 1):
            _lay_out(base, spare, (head, tail, at), leg, intact)
            state.laid_out = at + size
        at += size
    return lagrangian(state, profit, time, load) - state.value, estimated


@inlined
def _lay_out(
    base: Base, spare: Records, piece: tuple[int, int, int], leg: float, intact: bool
) -> None:
    """Write a piece's stops to their new places. Of the first piece only the last can change."""
    (head, tail, at), stops = piece, base.stops
    size, step = abs(tail - head) + 1, 1 if tail >= head else -1
    for k in range(size - 1 if at == 0 else 0, size):
        here, to = head + step * k, np.uint32(at + k)
        spare[to] = stops[np.uint32(here)]
        spare[to].leg = leg if here == tail else stops[np.uint32(min(here, here + step))].leg
        if not intact:
            row = cargo_at(base, spare[to], at + k)[0]
            if row != spare[to].cargo:
                give(spare[to], base.supply.cargoes, row)


@inlined
def checked_gain(base: Base, pieces: Pieces, needed: float) -> float:
    """Return the candidate's gain, which is walked unless an estimate is at most `needed`."""
    gain, estimated = gain_of(base, pieces, int64(ESTIMATE))
    return gain_of(base, pieces, int64(WALK))[0] if estimated and gain > needed else gain


@inlined
def recall(base: Base, pieces: Pieces) -> None:
    """Make the current tour the candidate."""
    base.state.candidate = base.state.current
    for i in range(base.state.current):
        pieces.candidate[i].head = pieces.current[i].head
        pieces.candidate[i].tail = pieces.current[i].tail


@kernel
def commit(base: Base, pieces: Pieces) -> None:
    """Make the candidate, with the packing that a walk gives it, the base."""
    state, start = base.state, pieces.candidate[0].tail
    gain_of(base, pieces, int64(KEEP))
    rebase(base, pieces, start, state.laid_out)
    sum_up(base, start)
    rent = state.leg_cost * len(base.stops)
    whole = base.sums[len(base.stops)].gaps == 0
    if whole and not state.held and abs(state.value - state.packed_value) > STALE_PACKING * rent:
        repack(base)
