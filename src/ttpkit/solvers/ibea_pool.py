"""The IBEA's population: its tours, and the exact fronts of those that can matter.

Most children are far worse than the population. Their loss is zero, and they change no other's,
whatever their front is. So a front is computed and kept only once a bound no longer shows that.
This changes no result.

A kernel that computes fronts returns 0, or what the dynamic programme was short of. It can be
called again once there is more room.
"""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.compiling.jit import halted, inlined, int64, kernel
from ttpkit.control.budget import Meter
from ttpkit.errors import TooLargeError
from ttpkit.model.problem import Problem, Route, lay_out, make_route
from ttpkit.packing.front_bound import (
    BINS,
    Screen,
    find_ceilings,
    is_below,
    make_screen,
    read_staircase,
    set_limits,
)
from ttpkit.packing.front_dp import HALTED, Lists, fill_front, make_lists
from ttpkit.pareto.surface import Envelope, Fronts, envelop, forget, make_envelope
from ttpkit.tours.genetic import copy_into

NO_FRONT = -1
_FIRST_POINTS, _MOST_POINTS = 256, 20_000_000
_REMEMBERED_TOURS, _REMEMBERED_CITIES = 2**14, 2**22


class Bounded(NamedTuple):
    """Tours, each with a hash of it and the ceilings of its front."""

    tours: Ints
    hashes: Ints
    ceilings: Floats


class Pool(NamedTuple):
    """The population and its children are in `slots`. Each that is `alive` has a `row` of the
    `fronts`, which equal tours share, or else `NO_FRONT`. `memory` has earlier tours whose fronts
    were computed. The `screen` is used only if `screening`. The last two are scratch space."""

    slots: Bounded
    alive: Bools
    row: Ints
    fronts: Fronts
    envelope: Envelope
    memory: Bounded
    screening: bool
    screen: Screen
    route: Route
    lists: Lists


def _bounded(count: int, n: int) -> Bounded:
    return Bounded(
        np.zeros((count, n), np.int32), np.zeros(count, np.int64), np.empty((count, BINS))
    )


def make_pool(problem: Problem, size: int) -> Pool:
    """Return so many empty slots."""
    n, none = len(problem.plane.xy), np.empty((size, 0))
    fronts = Fronts(none, none, np.zeros(size, np.int64), np.zeros(size, np.int64))
    pool = Pool(
        _bounded(size, n),
        np.zeros(size, np.bool_),
        np.full(size, NO_FRONT, np.int64),
        fronts,
        make_envelope(fronts),
        _bounded(min(_REMEMBERED_TOURS, 1 + _REMEMBERED_CITIES // n), n),
        False,
        make_screen(problem, np.zeros(1), np.zeros(1)),
        make_route(problem, np.arange(n, dtype=np.int32)),
        make_lists(0, 0),
    )
    return widened(pool)


def widened(pool: Pool) -> Pool:
    """Return the pool with room for larger fronts."""
    size, had = pool.fronts.weight.shape
    points = max(2 * had, _FIRST_POINTS)
    if points * size > _MOST_POINTS:
        raise TooLargeError("the exact fronts of this instance are too large for ibea")
    weight, reward = (np.pad(values, ((0, 0), (0, points - had))) for values in pool.fronts[:2])
    fronts = pool.fronts._replace(weight=weight, reward=reward)
    return pool._replace(fronts=fronts, envelope=make_envelope(fronts), lists=make_lists(points, 0))


@inlined
def _hash(tour: Ints) -> int:
    total = 0
    for k in range(len(tour)):
        total += int64(tour[k]) * ((k + 1) * (k + 1) * 2654435761 % 2**31)
    return total


@inlined
def _same(one: Bounded, i: int, other: Bounded, j: int) -> bool:
    if one.hashes[i] != other.hashes[j]:
        return False
    first, second, differing = one.tours[i], other.tours[j], 0
    for k in range(len(first)):
        differing += first[k] != second[k]
    return differing == 0


@inlined
def _share_with_twin(pool: Pool, slot: int) -> bool:
    for other in range(len(pool.row)):
        if pool.row[other] != NO_FRONT and _same(pool.slots, slot, pool.slots, other):
            pool.row[slot] = pool.row[other]
            pool.fronts.copies[pool.row[slot]] += 1
            return True
    return False


@inlined
def _keep_front(pool: Pool, slot: int, size: int) -> None:
    fronts, row = pool.fronts, 0
    while fronts.copies[row]:
        row += 1
    if pool.envelope.merged[row]:
        forget(pool.envelope)
    copy_into(pool.lists.weight[0, :size], fronts.weight[row])
    copy_into(pool.lists.value[0, :size], fronts.reward[row])
    pool.row[slot], fronts.size[row], fronts.copies[row] = row, size, 1


@kernel
def _examine(problem: Problem, pool: Pool, slot: int, meter: Meter) -> int:
    """Give a slot its front, or else ceilings that are below the screen's staircase."""
    if _share_with_twin(pool, slot):
        return 0
    slots, memory, screen = pool.slots, pool.memory, pool.screen
    ceilings, place = slots.ceilings[slot], slots.hashes[slot] % len(memory.hashes)
    known = pool.screening and _same(slots, slot, memory, place)
    if known and is_below(screen, memory.ceilings[place]):
        copy_into(memory.ceilings[place], ceilings)
        return 0
    lay_out(problem, slots.tours[slot], pool.route)
    if pool.screening and not known:
        find_ceilings(problem, pool.route, screen, ceilings)
        if is_below(screen, ceilings):
            return 0
    size = fill_front(problem, pool.route, pool.lists, meter)
    if size < 0:
        return size
    if pool.screening:
        read_staircase(pool.lists.weight[0, :size], pool.lists.value[0], screen.heaviest, ceilings)
        copy_into(ceilings, memory.ceilings[place])
        copy_into(slots.tours[slot], memory.tours[place])
        memory.hashes[place] = slots.hashes[slot]
        if is_below(screen, ceilings):
            return 0
    _keep_front(pool, slot, size)
    return 0


@kernel
def admit(problem: Problem, pool: Pool, slots: Ints, meter: Meter) -> int:
    """Take in the tours that have been written to these slots."""
    for slot in slots:
        if pool.alive[slot]:
            continue
        if halted(meter):
            return HALTED
        pool.slots.hashes[slot] = _hash(pool.slots.tours[slot])
        shortage = _examine(problem, pool, slot, meter)
        if shortage:
            return shortage
        pool.alive[slot] = True
    return 0


@kernel
def settle(problem: Problem, pool: Pool, second_best: bool, meter: Meter) -> int:
    """Compute each front that could reach the best reward at some weight, or the second best, and
    bring the envelope up to date."""
    envelope, slots = pool.envelope, pool.slots
    envelop(pool.fronts, envelope, int64(2))
    if not pool.screening:
        return 0
    row, size = envelope.place[0], envelope.place[1]
    levels = envelope.second if second_best else envelope.best
    set_limits(pool.screen, envelope.weight[row, :size], levels[row, :size])
    for slot in range(len(pool.row)):
        unknown = pool.alive[slot] and pool.row[slot] == NO_FRONT
        if unknown and not is_below(pool.screen, slots.ceilings[slot]):
            shortage = _examine(problem, pool, slot, meter)
            if shortage:
                return shortage
    envelop(pool.fronts, envelope, int64(2))
    return 0
