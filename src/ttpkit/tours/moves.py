"""What every Lin-Kernighan search needs: the work queue, the choice of steps, and kicks."""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.compiling.jit import bits_below, inlined, int64, lowest_bit
from ttpkit.model.problem import Plane, distance
from ttpkit.tours.neighbours import Neighbours, priced
from ttpkit.tours.pieces import (
    CURRENT,
    FIRST_OF_PAIRS,
    MAX_DEPTH,
    Pieces,
    beside,
    city_at,
    exchange,
    locate,
    rotate,
    splice,
)

MAX_BREADTH = 16
_EXCHANGE = -1


class Queue(NamedTuple):
    """The cities whose don't-look bit is off, in a ring; `ends` is its start and its size."""

    ring: Ints
    waiting: Bools
    ends: Ints


class Steps(NamedTuple):
    """The move in progress, by depth. A step joins the path's last city, `free`, to another and
    cuts an edge there; a splice does so twice. `joined` holds the ends of the one or two new
    edges, and `gain` is the length cut less the length joined.

    `option` and `worth` hold the `left` untried steps, best last: the arguments of `exchange`
    or `splice`, and what the step adds to the gain.
    """

    free: Ints
    joined: Ints
    gain: Floats
    option: Ints
    worth: Floats
    left: Ints
    cuts: Ints


def make_queue(n: int) -> Queue:
    """Return an empty queue for n cities."""
    return Queue(np.empty(n, np.uint32), np.zeros(n, np.bool_), np.zeros(2, np.uint32))


def queue_all(queue: Queue, cities: Ints) -> None:
    """Fill an empty queue with distinct cities."""
    queue.ring[: len(cities)], queue.waiting[cities] = cities, True
    queue.ends[:] = 0, len(cities)


def make_steps() -> Steps:
    """Return room for one move."""
    depth = MAX_DEPTH + 2
    return Steps(
        np.zeros(depth, np.uint32),
        np.zeros((depth, 4), np.uint32),
        np.zeros(depth),
        np.zeros((depth, MAX_BREADTH + 1, 3), np.int32),
        np.zeros((depth, MAX_BREADTH + 1)),
        np.zeros(depth, np.uint32),
        np.zeros(4, np.int64),
    )


@inlined
def push(queue: Queue, city: int) -> None:
    """Queue a city, unless it is waiting already."""
    if not queue.waiting[city]:
        queue.waiting[city] = True
        slot = int64(queue.ends[0]) + int64(queue.ends[1])
        queue.ring[slot if slot < len(queue.ring) else slot - len(queue.ring)] = city
        queue.ends[1] += 1


@inlined
def pop(queue: Queue) -> int:
    """Take the city that has waited longest."""
    city = queue.ring[queue.ends[0]]
    queue.waiting[city] = False
    queue.ends[0] = queue.ends[0] + 1 if queue.ends[0] + 1 < len(queue.ring) else 0
    queue.ends[1] -= 1
    return city


@inlined
def clear(queue: Queue) -> None:
    """Empty the queue."""
    while queue.ends[1] > 0:
        pop(queue)


@inlined
def push_move(queue: Queue, steps: Steps, start: int, depth: int) -> None:
    """Queue the ends of every edge that a move changed."""
    push(queue, start)
    for level in range(1, depth):
        for end in range(4):
            push(queue, steps.joined[level, end])
    push(queue, steps.free[depth])


@inlined
def _was_joined(steps: Steps, depth: int, a: int, b: int) -> bool:
    for start in range(0, 4 * depth, 32):
        is_a = bits_below(steps.joined, start, a) ^ bits_below(steps.joined, start, a + 1)
        is_b = bits_below(steps.joined, start, b) ^ bits_below(steps.joined, start, b + 1)
        found = (is_a & is_b >> 1 | is_b & is_a >> 1) & FIRST_OF_PAIRS
        if found:
            return start + lowest_bit(int64(found)) < 4 * depth
    return False


@inlined
def _wanted(steps: Steps, depth: int, breadth: int, worth: float) -> bool:
    return steps.left[depth] < breadth or worth > steps.worth[depth, 0]


@inlined
def _offer(
    steps: Steps, depth: int, breadth: int, worth: float, option: tuple[int, int, int]
) -> None:
    """Insert a step in order, dropping the worst if there are `breadth` already."""
    slot, shift = int64(steps.left[depth]), -1
    if slot == breadth:
        slot, shift = 0, 1
    else:
        steps.left[depth] += 1
    while 0 <= slot + shift < breadth and (steps.worth[depth, slot + shift] < worth) == (shift > 0):
        steps.worth[depth, slot] = steps.worth[depth, slot + shift]
        for part in range(3):
            steps.option[depth, slot, part] = steps.option[depth, slot + shift, part]
        slot += shift
    steps.worth[depth, slot] = worth
    steps.option[depth, slot, 0], steps.option[depth, slot, 1] = option[0], option[1]
    steps.option[depth, slot, 2] = option[2]


@inlined
def list_steps(
    plane: Plane,
    near: Neighbours,
    pieces: Pieces,
    steps: Steps,
    depth: int,
    breadth: int,
    reach: float,
    splices: bool,
) -> None:
    """List the `breadth` best steps from the path at a depth that never join more than `reach`
    beyond what they have cut. No step cuts an edge that this move has joined."""
    free = steps.free[depth]
    steps.left[depth] = 0
    for edge in range(near.first[free], near.first[free + 1]):
        if near.length[edge] >= reach:
            break
        other = near.city[edge]
        at = int64(pieces.position[other])
        i = locate(pieces, depth, at)
        after = city_at(pieces, beside(pieces, depth, i, at, 1))
        if after == free or at == pieces.span[depth, 0, 0]:
            continue
        worth = priced(plane, near, other, after) - near.length[edge]
        if _wanted(steps, depth, breadth, worth) and not _was_joined(steps, depth, other, after):
            _offer(steps, depth, breadth, worth, (at, at, int64(_EXCHANGE)))
        if not splices:
            continue
        before = city_at(pieces, beside(pieces, depth, i, at, 0))
        if _was_joined(steps, depth, other, before):
            continue
        opened = priced(plane, near, other, before) - near.length[edge]
        heading = pieces.span[depth, i, 1] - at
        for second in range(near.first[before], near.first[before + 1]):
            if near.length[second] >= reach + opened:
                break
            city = near.city[second]
            entry = int64(pieces.position[city])
            j = locate(pieces, depth, entry)
            if j < i or (j == i and (entry - at) * heading <= 0):
                continue  # It is not in the ring.
            for side in range(1 if city == free else 0, 2):
                leave = city_at(pieces, beside(pieces, depth, j, entry, 1 - side))
                worth = opened - near.length[second] + priced(plane, near, city, leave)
                if _wanted(steps, depth, breadth, worth) and not _was_joined(
                    steps, depth, city, leave
                ):
                    _offer(steps, depth, breadth, worth, (at, entry, int64(side)))


@inlined
def last_city(pieces: Pieces, row: int) -> int:
    """Return the city at the free end of a path."""
    return city_at(pieces, pieces.span[row, np.uint32(pieces.used[row] - 1), 1])


@inlined
def open_tour(
    plane: Plane, near: Neighbours, pieces: Pieces, steps: Steps, start: int, side: int
) -> None:
    """Begin a move: cut one of a city's two edges, which leaves the path at depth 1."""
    rotate(pieces, CURRENT, 1, int64(pieces.position[start]), side)
    steps.free[1] = last_city(pieces, 1)
    steps.gain[1] = priced(plane, near, start, steps.free[1])


@inlined
def take_step(pieces: Pieces, steps: Steps, depth: int) -> None:
    """Take the best untried step at a depth, which leaves the path at the next depth."""
    pieces.exchanges[0] += 1
    steps.left[depth] -= 1
    slot = steps.left[depth]
    at, entry = int64(steps.option[depth, slot, 0]), int64(steps.option[depth, slot, 1])
    side = int64(steps.option[depth, slot, 2])
    steps.joined[depth, 0] = steps.joined[depth, 2] = steps.free[depth]
    steps.joined[depth, 1], steps.joined[depth, 3] = city_at(pieces, at), city_at(pieces, entry)
    if side == _EXCHANGE:
        exchange(pieces, depth, at)
    else:
        before = beside(pieces, depth, locate(pieces, depth, at), at, 0)
        steps.joined[depth, 2] = city_at(pieces, before)
        splice(pieces, depth, at, entry, side)
    steps.free[depth + 1] = last_city(pieces, depth + 1)
    steps.gain[depth + 1] = steps.gain[depth] + steps.worth[depth, slot]


@inlined
def wander(near: Neighbours, city: int, length: int, rng: np.random.Generator) -> int:
    """Walk at random along candidate edges."""
    chance = 0.0
    for step in range(length):
        if near.first[city] == near.first[city + 1]:
            break
        if step % 8 == 0:  # One draw has bits enough for eight choices.
            chance = rng.random()
        chance *= near.first[city + 1] - near.first[city]
        choice = int(chance)
        chance -= choice
        city = near.city[near.first[city] + np.uint32(choice)]
    return city


@inlined
def add_cut(cuts: Ints, count: int, at: int) -> int:
    """Insert a position among the first `count`, which are in order, unless it is there already.
    Return their number then."""
    for slot in range(count):
        if cuts[slot] == at:
            return count
    slot = count
    while slot > 0 and cuts[slot - 1] > at:
        cuts[slot] = cuts[slot - 1]
        slot -= 1
    cuts[slot] = at
    return count + 1


@inlined
def choose_cuts(
    near: Neighbours, pieces: Pieces, cuts: Ints, city: int, walk: int, rng: np.random.Generator
) -> bool:
    """Fill `cuts` with distinct base positions, in order: a city's, and others a walk from it."""
    found = int64(0)
    for attempt in range(4 * len(cuts)):
        at = int64(pieces.position[city if attempt == 0 else wander(near, city, walk, rng)])
        found = add_cut(cuts, found, at)
        if found == len(cuts):
            return True
    return False


@inlined
def double_bridge(plane: Plane, pieces: Pieces, queue: Queue, cuts: Ints) -> float:
    """Cut the base tour after four positions, and run its three middle parts in reverse order,
    each in its old direction. Queue the ends, and return the length added."""
    n, span = len(pieces.order), pieces.span[CURRENT]
    span[0, 0], span[0, 1] = 0, cuts[0]
    for i in range(1, 4):
        span[i, 0], span[i, 1] = cuts[3 - i] + 1, cuts[4 - i]
    span[4, 0], span[4, 1] = cuts[3] + 1, n - 1
    pieces.used[CURRENT] = 5 if cuts[3] < n - 1 else 4
    added = 0.0
    for i in range(4):
        city, after = city_at(pieces, cuts[i]), city_at(pieces, (cuts[i] + 1) % n)
        across = city_at(pieces, (cuts[(i + 2) % 4] + 1) % n)
        added += distance(plane, city, across) - distance(plane, city, after)
        push(queue, city)
        push(queue, after)
    return added
