"""The surface of a population of fronts, and what each front adds to it (Wu et al. 2018)."""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Floats, Ints
from ttpkit.compiling.jit import inlined, int64, kernel

_SAME = 1e-9
"""Rewards this close, relative to their size, are one value summed in two orders."""


class Fronts(NamedTuple):
    """Front i is the first `size[i]` entries of row i, by rising weight and reward. `copies` says
    how many members of the population have it."""

    weight: Floats
    reward: Floats
    size: Ints
    copies: Ints


class Envelope(NamedTuple):
    """From each `weight` to the next: the `best` reward of any front, its `owner`, and the
    `second` best. Each of these has two rows, for a list and its successor. `place` gives the row
    that holds the list, and its length. `merged` says how many copies of each front are in it.
    The other row is scratch space, in which `place` also counts the points of the surface."""

    weight: Floats
    best: Floats
    second: Floats
    owner: Ints
    place: Ints
    merged: Ints


def make_envelope(fronts: Fronts) -> Envelope:
    """Make room for the envelope of any of these fronts."""
    shape = (2, fronts.weight.size + 1)
    lists = (np.empty(shape), np.empty(shape), np.empty(shape), np.empty(shape, np.int32))
    return Envelope(*lists, np.zeros(3, np.int64), np.zeros(len(fronts.size), np.int64))


@inlined
def forget(envelope: Envelope) -> None:
    """Empty the envelope."""
    envelope.place[1] = 0
    envelope.merged[:] = 0


@kernel
def envelop(fronts: Fronts, envelope: Envelope, depth: int) -> None:
    """Bring the best rewards up to date, and with a `depth` of 2 the second best. Fronts that have
    joined are merged in; if one has left, all are merged anew."""
    for i in range(len(fronts.size)):
        if min(envelope.merged[i], depth) > fronts.copies[i]:
            forget(envelope)
    for i in range(len(fronts.size)):
        if envelope.merged[i] < min(fronts.copies[i], depth):
            envelope.merged[i] = min(fronts.copies[i], 2)
            _merge(fronts.weight[i, : fronts.size[i]], fronts.reward[i], i, envelope)


@inlined
def _merge(weights: Floats, rewards: Floats, i: int, envelope: Envelope) -> None:
    """If two members have the front, it is second to itself."""
    weight, best, second, owner, place, merged = envelope
    row, size, twice = place[0], place[1], merged[i] > 1
    a = b = out = 0
    top, under, own, who, to = -np.inf, -np.inf, -np.inf, -1, 1 - row
    last_high = last_low = np.nan
    while a < size or b < len(weights):
        old = weight[row, np.uint32(a)] if a < size else np.inf
        new = weights[np.uint32(b)] if b < len(weights) else np.inf
        if old <= new:
            at = np.uint32(a)
            top, under, who = best[row, at], second[row, at], owner[row, at]
            a += 1
        if new <= old:
            own = rewards[np.uint32(b)]
            b += 1
        high, low, at = max(top, own), max(under, own if twice else min(top, own)), np.uint32(out)
        weight[to, at], best[to, at], second[to, at] = min(old, new), high, low
        owner[to, at] = i if own > top else who
        out += (high != last_high) | (low != last_low)
        last_high, last_low = high, low
    place[0], place[1] = to, out


@kernel
def hypervolume_losses(envelope: Envelope, capacity: float, loss: Floats) -> None:
    """Fill in LHV: the share of the area under the positive rewards that each front alone holds."""
    row, size, total = envelope.place[0], envelope.place[1], 0.0
    loss[:] = 0.0
    for k in range(size):
        end = envelope.weight[row, k + 1] if k + 1 < size else capacity
        width = end - envelope.weight[row, k]
        best = max(envelope.best[row, k], 0.0)
        margin = best - max(envelope.second[row, k], 0.0)
        total += width * best
        if margin > _SAME * (1 + best):
            loss[envelope.owner[row, k]] += width * margin
    for i in range(len(loss)):
        loss[i] /= total if total > 0 else 1.0


@kernel
def surface_losses(envelope: Envelope, loss: Floats) -> None:
    """Fill in LSC: the share of the surface's points that each front alone has."""
    row, size, total, last = envelope.place[0], envelope.place[1], 0, -np.inf
    loss[:] = 0.0
    for k in range(size):
        best = envelope.best[row, k]
        if best - last > _SAME * (1 + abs(best)):
            total, last = total + 1, best
            if best - envelope.second[row, k] > _SAME * (1 + abs(best)):
                loss[envelope.owner[row, k]] += 1
    for i in range(len(loss)):
        loss[i] /= total


@kernel
def _surface(envelope: Envelope, floor: float) -> int:
    """Put the surface's points above `floor` in the envelope's other row; return their number."""
    row, size = envelope.place[0], envelope.place[1]
    weight, best, points = envelope.weight[1 - row], envelope.best[1 - row], 0
    for k in range(size):
        reward = envelope.best[row, k]
        if reward - (best[points - 1] if points else floor) > _SAME * (1 + abs(reward)):
            weight[points], best[points] = envelope.weight[row, k], reward
            points += 1
    return points


@kernel
def printed_losses(
    fronts: Fronts, envelope: Envelope, capacity: float, by_area: bool, loss: Floats
) -> None:
    """Fill in Equation 6 as printed: the share of the surface's area, or of its points, that goes
    when a front's points are taken away and nothing takes their place."""
    points, row = _surface(envelope, 0.0 if by_area else -np.inf), envelope.place[0]
    weight, best = envelope.weight[1 - row], envelope.best[1 - row]
    for i in range(len(loss)):
        b, left, lost, total = 0, 0.0, 0.0, 0.0
        for k in range(points if fronts.copies[i] else 0):
            while b + 1 < fronts.size[i] and fronts.weight[i, np.uint32(b + 1)] <= weight[k]:
                b += 1
            own = best[k] - fronts.reward[i, np.uint32(b)] <= _SAME * (1 + abs(best[k]))
            left = left if own else best[k]
            width = (weight[k + 1] if k + 1 < points else capacity) - weight[k]
            lost += width * (best[k] - left) if by_area else 1.0 * own
            total += width * best[k] if by_area else 1.0
        loss[i] = lost / total if total > 0 else 0.0


@kernel
def count_holders(fronts: Fronts, envelope: Envelope, floor: float) -> None:
    """Count the fronts that hold each point of the surface above `floor`, for `release`."""
    envelope.place[2] = _surface(envelope, floor)
    envelope.owner[1 - envelope.place[0], : envelope.place[2]] = 0
    for i in range(len(fronts.size)):
        if fronts.copies[i]:
            _tally(fronts, i, envelope, int64(1))


@kernel
def release(fronts: Fronts, i: int, envelope: Envelope) -> bool:
    """Take away a copy of a front if that leaves the surface as it is; say whether it did."""
    if fronts.copies[i] == 1 and _tally(fronts, i, envelope, int64(-1)):
        _tally(fronts, i, envelope, int64(1))
        return False
    fronts.copies[i] -= 1
    return True


@kernel
def _tally(fronts: Fronts, i: int, envelope: Envelope, change: int) -> bool:
    """Count front i in or out of the surface's points; say if that leaves one with no holder."""
    row, points = 1 - envelope.place[0], envelope.place[2]
    weight, best, holders = envelope.weight[row], envelope.best[row], envelope.owner[row, :points]
    weights, rewards, size = fronts.weight[i], fronts.reward[i], fronts.size[i]
    b, orphaned = 0, False
    for k in range(len(holders)):
        while b + 1 < size and weights[np.uint32(b + 1)] <= weight[k]:
            b += 1
        if best[k] - rewards[np.uint32(b)] <= _SAME * (1 + abs(best[k])):
            holders[k] += change
            orphaned |= holders[k] == 0
    return orphaned
