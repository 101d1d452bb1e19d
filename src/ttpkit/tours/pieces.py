"""A tour under search, as a short list of pieces of a base tour.

A move edits the list and not the base, so it costs O(pieces) however many cities it turns round,
and undoing it costs nothing. The base is rewritten only when a result is kept. This is the idea
of the segment tree of Applegate, Chvátal and Cook, with flat lists in place of the tree.
"""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.compiling.jit import bits_below, inlined, int64, kernel, lowest_bit
from ttpkit.tours.genetic import copy_into

MAX_PIECES = 128
MAX_DEPTH = 30
"""Together they make rows of a multiple of 32 numbers, as `bits_below` reads them."""
FIRST_OF_PAIRS = 0x55555555
CURRENT = 0
"""The row that holds the tour as it stands. Row d > 0 is the path at depth d of a move."""


class Pieces(NamedTuple):
    """`order` is the base tour and `position` its inverse. In each row, piece i runs from base
    position `span[row, i, 0]` to `span[row, i, 1]`, upwards or downwards; there are `used[row]`.
    `exchanges` counts those that moves have tried, which is what a plan is charged for.
    """

    order: Ints
    position: Ints
    span: Ints
    used: Ints
    scratch: Ints
    exchanges: Ints


def make_pieces(tour: Ints) -> Pieces:
    """Start from a copy of a tour, in one piece."""
    n = len(tour)
    position = np.empty(n, np.uint32)
    position[tour] = np.arange(n)
    span = np.zeros((MAX_DEPTH + 3, MAX_PIECES + 2 * MAX_DEPTH + 4, 2), np.int32)
    span[CURRENT, 0, 1] = n - 1
    count = np.ones(MAX_DEPTH + 3, np.uint32)
    return Pieces(
        tour.astype(np.uint32), position, span, count, np.empty(n, np.uint32), np.zeros(1, np.int64)
    )


@inlined
def discard(pieces: Pieces) -> None:
    """Go back to the base tour."""
    pieces.span[CURRENT, 0, 0], pieces.span[CURRENT, 0, 1] = 0, len(pieces.order) - 1
    pieces.used[CURRENT] = 1


@inlined
def city_at(pieces: Pieces, at: int) -> int:
    """Return the city at a base position."""
    return pieces.order[np.uint32(at)]


@inlined
def locate(pieces: Pieces, row: int, at: int) -> int:
    """Return the index of the piece that holds a base position."""
    span, start = pieces.span[np.uint32(row)], 0
    while True:  # A piece holds it unless both its ends are before it, or both after it.
        before, reached = bits_below(span, start, at), bits_below(span, start, at + 1)
        holds = ~(before & before >> 1) & (reached | reached >> 1) & FIRST_OF_PAIRS
        if holds:
            return (start + lowest_bit(int64(holds))) // 2
        start += 32


@inlined
def beside(pieces: Pieces, row: int, i: int, at: int, side: int) -> int:
    """Return the base position after (`side` 1) or before (`side` 0) one that is in piece i."""
    end = pieces.span[row, np.uint32(i), side]
    if at != end:
        return at + 1 if end > at else at - 1
    i += 2 * side - 1
    i = 0 if i == pieces.used[row] else pieces.used[row] - 1 if i < 0 else i
    return pieces.span[row, np.uint32(i), 1 - side]


@inlined
def append(pieces: Pieces, row: int, head: int, tail: int) -> None:
    """Add a piece to a row, joining it to the last one if the base has that edge."""
    count = pieces.used[row]
    if count > 0 and abs(pieces.span[row, np.uint32(count - 1), 1] - head) == 1:
        pieces.span[row, np.uint32(count - 1), 1] = tail
    else:
        pieces.span[row, count, 0], pieces.span[row, count, 1] = head, tail
        pieces.used[row] = count + 1


@inlined
def rotate(pieces: Pieces, source: int, row: int, at: int, side: int) -> None:
    """Write the tour in row `source` to `row`, starting at a base position and heading for
    the city after it (`side` 1) or before it (`side` 0)."""
    count, i = int64(pieces.used[source]), locate(pieces, source, at)
    pieces.used[row] = 0
    append(pieces, row, at, pieces.span[source, i, side])
    j = i
    for _ in range(count - 1):
        j += 2 * side - 1
        j = 0 if j == count else count - 1 if j < 0 else j
        append(pieces, row, pieces.span[source, j, 1 - side], pieces.span[source, j, side])
    if at != pieces.span[source, i, 1 - side]:
        behind = beside(pieces, source, i, at, 1 - side)
        append(pieces, row, pieces.span[source, i, 1 - side], behind)


@inlined
def exchange(pieces: Pieces, row: int, at: int) -> None:
    """Do one Lin-Kernighan step, from `row` into the next: join the path's last city to the one
    at a base position, and make the city that followed that one the last."""
    span, count, out = pieces.span, int64(pieces.used[row]), row + 1
    i = locate(pieces, row, at)
    for j in range(i + 1):
        span[out, j, 0], span[out, j, 1] = span[row, j, 0], span[row, j, 1]
    span[out, i, 1] = at
    pieces.used[out] = i + 1
    for j in range(count - 1, i, -1):
        append(pieces, out, span[row, np.uint32(j), 1], span[row, np.uint32(j), 0])
    if at != span[row, i, 1]:
        append(pieces, out, span[row, i, 1], beside(pieces, row, i, at, 1))


@inlined
def copy_path(pieces: Pieces, row: int, origin: int, target: int, side: int) -> None:
    """Append to the next row the path between two base positions, heading towards `side`."""
    i = locate(pieces, row, origin)
    last = locate(pieces, row, target)
    while i != last:
        append(pieces, row + 1, origin, pieces.span[row, np.uint32(i), side])
        i += 2 * side - 1
        origin = pieces.span[row, np.uint32(i), 1 - side]
    append(pieces, row + 1, origin, target)


@inlined
def splice(pieces: Pieces, row: int, at: int, entry: int, side: int) -> None:
    """Do the alternative step, from `row` into the next. Joining the path's last city to the one
    at `at` closes a ring, which is cut off there. The rest of the path then enters the ring at
    `entry`, and goes round it towards `side`. With `side` 1, nothing is reversed."""
    first, last = pieces.span[row, 0, 0], pieces.span[row, np.uint32(pieces.used[row] - 1), 1]
    before = beside(pieces, row, locate(pieces, row, at), at, 0)
    leave = beside(pieces, row, locate(pieces, row, entry), entry, 1 - side)
    pieces.used[row + 1] = 0
    parts = (
        (int64(first), int64(before), int64(1)),
        (int64(entry), int64(last if side else at), int64(side)),
        (int64(at if side else last), int64(leave), int64(side)),
    )
    for origin, target, towards in parts:
        copy_path(pieces, row, origin, target, towards)


@inlined
def adopt(pieces: Pieces, row: int) -> None:
    """Make the path in a row, closed up, the current tour."""
    pieces.used[CURRENT] = pieces.used[row]
    for i in range(pieces.used[row]):
        pieces.span[CURRENT, i, 0] = pieces.span[row, i, 0]
        pieces.span[CURRENT, i, 1] = pieces.span[row, i, 1]


@kernel
def rebase(pieces: Pieces) -> None:
    """Make the current tour the base, as a cycle: its longest piece stays where it is."""
    n, span, count = len(pieces.order), pieces.span[CURRENT], int64(pieces.used[CURRENT])
    anchor = 0
    for i in range(count):
        if abs(span[i, 1] - span[i, 0]) > abs(span[anchor, 1] - span[anchor, 0]):
            anchor = i
    side = 1 if span[anchor, 1] >= span[anchor, 0] else 0
    for writing in (False, True):
        i, to = anchor, (span[anchor, side] + 1) % n
        for _ in range(count - 1):
            i = (i + 2 * side - 1) % count
            head, tail = int64(span[i, 1 - side]), int64(span[i, side])
            if head == to and tail >= head:
                to = (tail + 1) % n
                continue
            step, left = 1 if tail >= head else -1, abs(tail - head) + 1
            while left:  # In runs that do not wrap round, which the compiler can vectorise.
                run = min(left, n - to)
                cities = pieces.scratch[to : to + run]
                if writing:
                    copy_into(cities, pieces.order[to:])
                    for k in range(run):
                        pieces.position[cities[k]] = to + k
                elif step > 0:
                    copy_into(pieces.order[head : head + run], cities)
                else:
                    copy_into(pieces.order[head - run + 1 : head + 1][::-1], cities)
                head, to, left = head + step * run, (to + run) % n, left - run
    discard(pieces)
