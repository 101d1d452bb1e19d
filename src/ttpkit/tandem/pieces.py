"""The tour under search, as a short list of pieces of the base, and candidates to follow it.

A move edits the list and not the base, so it costs O(pieces) however many cities it shifts, and
undoing it costs nothing. Moves name edges by *ports*: the stop at base position i has port 2i
towards the stop before it, and 2i + 1 towards the next. A port's *rank* is its number in the
tour as it stands.
"""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Floats, Ints
from ttpkit.compiling.jit import inlined, int64, kernel
from ttpkit.tandem.base import Base, Records, give, leg_between, make_stops, records
from ttpkit.tandem.constants import LONGEST_CYCLE, MOST_PIECES, PER_COPIED_STOP

ROOM = max(MOST_PIECES, 3 * LONGEST_CYCLE) + 16
"""For a list at its limit and one move more. An edge of an AB-cycle can cost three cuts."""


class Pieces(NamedTuple):
    """A piece runs from base position `head` to `tail`, upwards or downwards, and the first one
    starts at position 0. The base's state counts those of `current` and `candidate`.

    In the current tour, each port is joined to its `mate` by an edge of some `length`, and a
    piece starts at position `start`. `spare` is room to lay out a new base.
    """

    current: Records
    candidate: Records
    mate: Ints
    length: Floats
    spare: Records


def make_pieces(n: int) -> Pieces:
    """Return the lists for n cities."""
    current = records(ROOM, ints="head tail start low high step origin")
    mate = (((np.arange(2 * n) + 1) ^ 1) - 1) % (2 * n)
    candidate = records(ROOM, ints="head tail")
    return Pieces(current, candidate, mate.astype(np.uint32), np.zeros(2 * n), make_stops(n))


@inlined
def across(port: int, n: int) -> int:
    """Return a port's mate in the base."""
    if port & 1:
        return port + 1 if port + 1 < 2 * n else 0
    return port - 1 if port else 2 * n - 1


@inlined
def stop_at(base: Base, port: int) -> Records:
    """Return the stop that has a port."""
    return base.stops[np.uint32(port >> 1)]


@inlined
def mate_of(pieces: Pieces, port: int) -> int:
    """Return the port at the other end of an edge of the current tour."""
    return int64(pieces.mate[np.uint32(port)])


@inlined
def rank_of(base: Base, pieces: Pieces, port: int) -> int:
    """Return a port's rank: twice its position in the current tour, plus one if it leads on."""
    rank = 0
    for i in range(base.state.current):
        piece = pieces.current[i]
        rank += (piece.origin + piece.step * port) * ((port >= piece.low) & (port <= piece.high))
    return rank


@inlined
def append(base: Base, pieces: Pieces, head: int, tail: int) -> None:
    """Add a piece to the candidate, joining it to the last one if the base has that edge."""
    count = base.state.candidate
    if count > 0 and abs(pieces.candidate[count - 1].tail - head) == 1:
        pieces.candidate[count - 1].tail = tail
    else:
        pieces.candidate[count].head, pieces.candidate[count].tail = head, tail
        base.state.candidate = count + 1


@inlined
def append_stretch(base: Base, pieces: Pieces, first: int, last: int) -> None:
    """Add to the candidate the current tour from one of its positions to another, either way."""
    current, i = pieces.current, 0
    while current[i + 1].start <= first:
        i += 1
    head = current[i].head + current[i].step * (first - current[i].start)
    while current[i + 1].start <= last:
        append(base, pieces, head, current[i].tail)
        i += 1
        head = current[i].head
    while current[i].start > last:
        append(base, pieces, head, current[i].head)
        i -= 1
        head = current[i].tail
    append(base, pieces, head, current[i].head + current[i].step * (last - current[i].start))


@inlined
def orient(base: Base, pieces: Pieces) -> None:
    """Run the candidate backwards if most of it would otherwise run against the base."""
    candidate, count, heading = pieces.candidate, base.state.candidate, 0
    for i in range(count):
        heading += candidate[i].tail - candidate[i].head
    if heading >= 0:
        return
    for i in range(1, count // 2 + 1):
        a, b = candidate[i], candidate[count - i]
        a.head, a.tail, b.head, b.tail = b.tail, b.head, a.tail, a.head
    if candidate[0].tail > 0:
        candidate[count].head, candidate[count].tail, candidate[0].tail = candidate[0].tail, 1, 0
        base.state.candidate = count + 1


@inlined
def _length_to_cut(stop: Records) -> float:
    """A gap must stay, so no move may seem to gain by cutting it."""
    return -np.inf if stop.gap else stop.leg


@inlined
def _unlink(base: Base, pieces: Pieces) -> None:
    n = len(base.stops)
    for i in range(base.state.current):
        for port in (pieces.current[i].low, pieces.current[i].high):
            pieces.mate[port] = other = across(port, n)
            pieces.length[port] = _length_to_cut(stop_at(base, port if port & 1 else other))


@kernel
def adopt(base: Base, pieces: Pieces) -> None:
    """Make the candidate the current tour."""
    _unlink(base, pieces)
    base.state.current = count = base.state.candidate
    last, start = pieces.candidate[count - 1], 0
    behind = 2 * last.tail + (last.tail >= last.head)
    for i in range(count):
        piece, head, tail = pieces.current[i], pieces.candidate[i].head, pieces.candidate[i].tail
        entry, piece.step = 2 * head + (tail < head), 1 if tail >= head else -1
        piece.head, piece.tail, piece.start = head, tail, start
        piece.low, piece.high = 2 * min(head, tail), 2 * max(head, tail) + 1
        piece.origin = 2 * start - piece.step * entry
        leg = leg_between(base.plane, stop_at(base, behind), stop_at(base, entry))
        pieces.mate[behind], pieces.mate[entry] = entry, behind
        pieces.length[behind] = pieces.length[entry] = leg
        behind, start = 2 * tail + (tail >= head), start + abs(tail - head) + 1
    pieces.current[count].start = start


@inlined
def discard(base: Base, pieces: Pieces) -> None:
    """Go back to the base."""
    base.state.candidate = 0
    append(base, pieces, 0, len(base.stops) - 1)
    adopt(base, pieces)


@kernel
def rebase(base: Base, pieces: Pieces, start: int, end: int) -> None:
    """Replace the base's stops from `start` to before `end` with the spare ones."""
    stops, n = base.stops, len(base.stops)
    _unlink(base, pieces)
    base.state.current = 0
    base.state.seconds += PER_COPIED_STOP * (end - start)
    for i in range(max(start, 0), end):
        stops[i] = pieces.spare[i]
        base.position[np.uint32(stops[i].city)] = i
        leg = _length_to_cut(stops[i])
        pieces.length[2 * i + 1] = pieces.length[2 * i + 2 if i + 1 < n else 0] = leg
    discard(base, pieces)


@kernel
def take_tour(base: Base, pieces: Pieces, tour: Ints) -> None:
    """Make a tour from city 0 the base. It has no sums until it is packed."""
    n, spare = len(tour), pieces.spare
    for i in range(n):
        spare[i] = base.stops[base.position[tour[i]]]
        give(spare[i], base.supply.cargoes, spare[i].cargo)
    for i in range(n):
        spare[i].leg = leg_between(base.plane, spare[i], spare[i + 1 if i + 1 < n else 0])
    rebase(base, pieces, int64(0), n)
