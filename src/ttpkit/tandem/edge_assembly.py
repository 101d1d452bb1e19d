"""Edge assembly crossover (EAX; Nagata and Kobayashi 2013), judged by the thief's objective.

The edges that only one of two tours has fall into AB-cycles, which take an edge from each tour
in turn. Swapping those of one cycle leaves subtours, which are merged into a child.
"""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.compiling.jit import halted, inlined, int64, kernel
from ttpkit.control.budget import Meter
from ttpkit.tandem.base import Base, leg_between, price_at, rate_at
from ttpkit.tandem.constants import (
    LEAST_GAIN,
    LONGEST_CYCLE,
    MERGE_REACH,
    MISPLACED,
    PER_SCANNED_CITY,
)
from ttpkit.tandem.moves import Workspace
from ttpkit.tandem.pieces import ROOM, across, append, mate_of, orient, stop_at
from ttpkit.tandem.pricing import checked_gain, commit


class Assembly(NamedTuple):
    """Scratch space. `links[t, city]` has a city's unused edges in tour t, `path` the walk along
    them, and `seen[t, city]` where that walk left the city by tour t.

    A child is the base cut after the positions in `cuts`. The segment that ends at cut i is in
    `subtour[i]`, and `size` counts the cities of each subtour.
    """

    links: Ints
    seen: Ints
    path: Ints
    ports: Ints
    cuts: Ints
    subtour: Ints
    size: Ints


def make_assembly(n: int) -> Assembly:
    """Return room for tours of n cities."""
    links, seen = np.empty((2, n, 2), np.int32), np.empty((2, n), np.int32)
    return Assembly(links, seen, np.empty(2 * n + 2, np.int32), *np.empty((4, ROOM), np.int64))


@kernel
def list_differences(base: Base, space: Assembly, other: Ints) -> None:
    """List the edges that the base has and another tour lacks, and the other way round."""
    n = len(other)
    for i in range(n):
        city = other[i]
        at = int64(base.position[city])
        ours = base.stops[at - 1].city, base.stops[at + 1 if at + 1 < n else 0].city
        theirs = int64(other[i - 1]), int64(other[i + 1 if i + 1 < n else 0])
        for side in range(2):
            space.links[0, city, side] = -1 if ours[side] in theirs else ours[side]
            space.links[1, city, side] = -1 if theirs[side] in ours else theirs[side]
            space.seen[side, city] = -1


@kernel
def next_cycle(space: Assembly, length: int, rng: np.random.Generator) -> tuple[int, int]:
    """Walk on from the path's city at `length` until a cycle closes, and return where it starts
    and ends on the path; (0, 0) if the first city has no edge left. Even steps are the base's."""
    links, seen, path = space.links, space.seen, space.path
    while True:
        tour, city = length & 1, path[length]
        seen[tour, city] = length
        side = int(links[tour, city, 0] < 0 or (links[tour, city, 1] >= 0 and rng.random() < 0.5))
        onward = links[tour, city, side]
        if onward < 0:
            seen[tour, city] = -1
            return 0, 0
        links[tour, city, side] = links[tour, onward, int(links[tour, onward, 0] != city)] = -1
        length += 1
        path[length], start = onward, int64(seen[length & 1, onward])
        if start >= 0:
            for i in range(start, length):
                seen[i & 1, path[i]] = -1
            return start, length


@inlined
def _segment(space: Assembly, count: int, at: int) -> int:
    """Return the index of the first cut at or after a position."""
    low, high = 0, count - 1
    while low < high:
        middle = (low + high) >> 1
        low, high = (low, middle) if space.cuts[middle] >= at else (middle + 1, high)
    return low


@inlined
def _start_of(space: Assembly, segment: int) -> int:
    return space.cuts[segment - 1] + 1 if segment else 0


@inlined
def _join(work: Workspace, space: Assembly, count: int, a: int, b: int) -> int:
    """Join two ports, and return the number of cuts with those that this makes."""
    work.pieces.mate[a], work.pieces.mate[b] = b, a
    for port in (a, b):
        at = (port if port & 1 else across(port, len(work.base.stops))) >> 1
        slot = _segment(space, count, at)
        if space.cuts[slot] != at:
            for i in range(count, slot, -1):
                space.cuts[i] = space.cuts[i - 1]
            space.cuts[slot], count = at, count + 1
    return count


@inlined
def _trace(work: Workspace, space: Assembly, count: int) -> int:
    """Label the subtours and return their number. The last one traced becomes the candidate."""
    subtours = 0
    for segment in range(count):
        space.subtour[segment] = -1
    for first in range(count):
        if space.subtour[first] >= 0:
            continue
        segment, port = first, 2 * _start_of(space, first)
        space.size[subtours] = work.base.state.candidate = 0
        while space.subtour[segment] < 0:
            leave = 2 * _start_of(space, segment) if port & 1 else 2 * space.cuts[segment] + 1
            append(work.base, work.pieces, port >> 1, leave >> 1)
            space.subtour[segment] = subtours
            space.size[subtours] += (abs(leave - port) + 1) >> 1
            port = mate_of(work.pieces, leave)
            segment = _segment(space, count, port >> 1)
        subtours += 1
    work.base.state.seconds += PER_SCANNED_CITY * count
    return subtours


@inlined
def _best_merge(work: Workspace, space: Assembly, count: int, subtour: int) -> tuple[int, int]:
    """Return the two ports to join so that a subtour merges with another most cheaply, near one
    of its cuts; (-1, -1) if it has no neighbour outside."""
    base, pieces, near, plane = work.base, work.pieces, work.near, work.base.plane
    least, best = np.inf, (int64(-1), int64(-1))
    misplaced = MISPLACED * space.size[subtour] * base.state.leg_cost
    misplaced /= max(base.state.first_price, 1e-300)
    for segment in range(count):
        low, high = _start_of(space, segment), space.cuts[segment]
        at = low if space.subtour[segment] == subtour else high + 1
        while at <= high:
            base.state.seconds += PER_SCANNED_CITY
            stop = base.stops[at]
            for edge in range(near.first[stop.city], near.first[stop.city + 1]):
                host = int64(base.position[near.city[edge]])
                if low <= host <= high or space.subtour[_segment(space, count, host)] == subtour:
                    continue
                other, rate = base.stops[host], rate_at(base, host)
                toll = misplaced * abs(price_at(base, host) - price_at(base, at))
                for port in (2 * at, 2 * at + 1):
                    loose = stop_at(base, mate_of(pieces, port))
                    opened = leg_between(plane, stop, other) - leg_between(plane, stop, loose)
                    for theirs in (2 * host, 2 * host + 1):
                        far = stop_at(base, mate_of(pieces, theirs))
                        closed = leg_between(plane, loose, far) - leg_between(plane, other, far)
                        if (opened + closed) * rate + toll < least:
                            least, best = (opened + closed) * rate + toll, (port, theirs)
            at = max(at + 1, high - MERGE_REACH) if at == low + MERGE_REACH else at + 1
    return best


@kernel
def make_child(work: Workspace, space: Assembly, start: int, end: int) -> bool:
    """Write to the candidate the base with the edges of a cycle on the path swapped. Say whether
    that could be done: the base may have lost one of them to an earlier child."""
    base, pieces, ports = work.base, work.pieces, space.ports
    n, size = len(base.stops), end - start
    if size > 2 * LONGEST_CYCLE:
        return False
    for k in range(0, size, 2):
        i = start + (start & 1) + k
        ports[k] = 2 * int64(base.position[space.path[i]])
        ports[k] += stop_at(base, across(ports[k], n)).city != space.path[i + 1]
        ports[k + 1] = across(ports[k], n)
        if stop_at(base, ports[k + 1]).city != space.path[i + 1]:
            return False
    space.cuts[0], count = n - 1, 1
    for k in range(0, size, 2):
        count = _join(work, space, count, ports[k + 1], ports[(k + 2) % size])
    while True:
        subtours, smallest = _trace(work, space, count), 0
        if subtours == 1:
            break
        for subtour in range(subtours):
            smallest = subtour if space.size[subtour] < space.size[smallest] else smallest
        a, b = _best_merge(work, space, count, smallest)
        if a < 0:
            break
        for ends in ((a, b), (mate_of(pieces, a), mate_of(pieces, b))):
            count = _join(work, space, count, ends[0], ends[1])
    for i in range(count):
        port = 2 * space.cuts[i] + 1
        pieces.mate[port], pieces.mate[across(port, n)] = across(port, n), port
    if subtours == 1:
        orient(base, pieces)
    return subtours == 1


@kernel
def assemble(
    work: Workspace, space: Assembly, other: Ints, rng: np.random.Generator, meter: Meter
) -> None:
    """Make the child of each AB-cycle with another tour in turn, and keep every one that gains."""
    base, pieces, n = work.base, work.pieces, len(other)
    list_differences(base, space, other)
    first = int(rng.random() * n)
    for k in range(n):
        space.path[0], start, end = other[k - first], 0, -1
        if space.links[0, space.path[0], 0] < 0 and space.links[0, space.path[0], 1] < 0:
            continue
        while end != 0:
            if halted(meter):
                return
            start, end = next_cycle(space, int64(start), rng)
            needed = LEAST_GAIN * base.state.leg_cost
            made = end > 0 and make_child(work, space, start, end)
            if made and checked_gain(base, pieces, needed) > needed:
                commit(base, pieces)
