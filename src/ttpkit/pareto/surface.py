"""The surface of a population of fronts, and what each front adds to it (Wu et al. 2018)."""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.compiling.jit import int64, kernel

_SAME = 1e-9
"""Rewards this close, relative to their size, are one value summed in two orders."""


class Fronts(NamedTuple):
    """Front i is the first `size[i]` entries of row i, by rising weight and reward. One of size 0
    is taken to hold no point of the surface."""

    weight: Floats
    reward: Floats
    size: Ints
    alive: Bools


class Envelope(NamedTuple):
    """From each `weight` to the next: the `best` reward of any front, its `owner`, and the
    `second` best. Each array has two rows, for a list and its successor."""

    weight: Floats
    best: Floats
    second: Floats
    owner: Ints


def make_envelope(fronts: Fronts) -> Envelope:
    """Make room for the envelope of any of these fronts."""
    shape = (2, fronts.weight.size + 1)
    return Envelope(np.empty(shape), np.empty(shape), np.empty(shape), np.empty(shape, np.int32))


@kernel
def envelop(fronts: Fronts, envelope: Envelope) -> tuple[int, int]:
    """Merge the living fronts; return the row that holds the outcome, and its length."""
    weight, best, second, owner = envelope
    row = size = 0
    for i in range(len(fronts.size)):
        if not fronts.alive[i] or fronts.size[i] == 0:
            continue
        a = b = out = 0
        top, under, own, who, to = -np.inf, -np.inf, -np.inf, -1, 1 - row
        while a < size or b < fronts.size[i]:
            old = weight[row, np.uint32(a)] if a < size else np.inf
            new = fronts.weight[i, np.uint32(b)] if b < fronts.size[i] else np.inf
            if old <= new:
                top, under, who = best[row, a], second[row, a], owner[row, a]
                a += 1
            if new <= old:
                own = fronts.reward[i, np.uint32(b)]
                b += 1
            high, low = max(top, own), max(under, min(top, own))
            if out == 0 or high != best[to, out - 1] or low != second[to, out - 1]:
                weight[to, out], best[to, out], second[to, out] = min(old, new), high, low
                owner[to, out] = i if own > top else who
                out += 1
        row, size = to, out
    return row, size


@kernel
def hypervolume_losses(
    envelope: Envelope, row: int, size: int, capacity: float, loss: Floats
) -> None:
    """Fill in LHV: the share of the area under the positive rewards that each front alone holds."""
    total = 0.0
    for i in range(len(loss)):
        loss[i] = 0.0
    for k in range(size):
        width = (envelope.weight[row, k + 1] if k + 1 < size else capacity) - envelope.weight[
            row, k
        ]
        best = max(envelope.best[row, k], 0.0)
        margin = best - max(envelope.second[row, k], 0.0)
        total += width * best
        if margin > _SAME * (1 + best):
            loss[envelope.owner[row, k]] += width * margin
    for i in range(len(loss)):
        loss[i] /= total if total > 0 else 1.0


@kernel
def surface_losses(envelope: Envelope, row: int, size: int, loss: Floats) -> None:
    """Fill in LSC: the share of the surface's points that each front alone has."""
    total, last = 0, -np.inf
    for i in range(len(loss)):
        loss[i] = 0.0
    for k in range(size):
        best = envelope.best[row, k]
        if best - last > _SAME * (1 + abs(best)):
            total, last = total + 1, best
            if best - envelope.second[row, k] > _SAME * (1 + abs(best)):
                loss[envelope.owner[row, k]] += 1
    for i in range(len(loss)):
        loss[i] /= total


@kernel
def _surface(envelope: Envelope, row: int, size: int, floor: float) -> int:
    """Put the surface's points above `floor` in the envelope's other row; return their number."""
    weight, best, points = envelope.weight[1 - row], envelope.best[1 - row], 0
    for k in range(size):
        reward = envelope.best[row, k]
        if reward - (best[points - 1] if points else floor) > _SAME * (1 + abs(reward)):
            weight[points], best[points] = envelope.weight[row, k], reward
            points += 1
    return points


@kernel
def printed_losses(
    fronts: Fronts,
    envelope: Envelope,
    row: int,
    size: int,
    capacity: float,
    by_area: bool,
    loss: Floats,
) -> None:
    """Fill in Equation 6 as printed: the share of the surface's area, or of its points, that goes
    when a front's points are taken away and nothing takes their place."""
    points = _surface(envelope, row, size, 0.0 if by_area else -np.inf)
    weight, best = envelope.weight[1 - row], envelope.best[1 - row]
    for i in range(len(loss)):
        b, left, lost, total = 0, 0.0, 0.0, 0.0
        for k in range(points if fronts.alive[i] and fronts.size[i] else 0):
            while b + 1 < fronts.size[i] and fronts.weight[i, np.uint32(b + 1)] <= weight[k]:
                b += 1
            own = best[k] - fronts.reward[i, np.uint32(b)] <= _SAME * (1 + abs(best[k]))
            left = left if own else best[k]
            width = (weight[k + 1] if k + 1 < points else capacity) - weight[k]
            lost += width * (best[k] - left) if by_area else 1.0 * own
            total += width * best[k] if by_area else 1.0
        loss[i] = lost / total if total > 0 else 0.0


@kernel
def drop_redundant(
    fronts: Fronts,
    envelope: Envelope,
    row: int,
    size: int,
    floor: float,
    order: Ints,
    count: int,
    shared: Ints,
) -> int:
    """Remove up to `count` fronts, trying them in `order`, that hold no point of the surface
    above `floor` alone; return how many went. Each would have had the least loss, zero, in its
    turn, and none changes the surface, so it is built only once. `shared` is scratch space."""
    points = _surface(envelope, row, size, floor)
    weight, best = envelope.weight[1 - row], envelope.best[1 - row]
    for k in range(points):
        shared[k] = 0
    for i in order:
        _tally(fronts, i, weight[:points], best, shared, int64(1))
    dropped = 0
    for i in order:
        if dropped == count:
            break
        if _tally(fronts, i, weight[:points], best, shared, int64(-1)):
            _tally(fronts, i, weight[:points], best, shared, int64(1))
        else:
            fronts.alive[i] = False
            dropped += 1
    return dropped


@kernel
def _tally(fronts: Fronts, i: int, weight: Floats, best: Floats, shared: Ints, change: int) -> bool:
    """Count front i in or out of the surface's points; say if that leaves one with no holder."""
    b, orphaned = 0, False
    for k in range(len(weight) if fronts.size[i] else 0):
        while b + 1 < fronts.size[i] and fronts.weight[i, np.uint32(b + 1)] <= weight[k]:
            b += 1
        if best[k] - fronts.reward[i, np.uint32(b)] <= _SAME * (1 + abs(best[k])):
            shared[k] += change
            orphaned |= shared[k] == 0
    return orphaned
