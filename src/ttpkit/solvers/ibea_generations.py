"""The IBEA's generations: choose parents, breed, and remove the tours that add least."""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Floats, Ints
from ttpkit.compiling.jit import boolean, halted, inlined, int64, kernel
from ttpkit.compiling.stand_ins import below, shuffle, sort_descending
from ttpkit.control.budget import Meter
from ttpkit.model.problem import Problem
from ttpkit.packing.front_dp import HALTED
from ttpkit.pareto.surface import (
    count_holders,
    envelop,
    hypervolume_losses,
    printed_losses,
    release,
    surface_losses,
)
from ttpkit.solvers.ibea_pool import NO_FRONT, Pool, admit, settle
from ttpkit.tours.genetic import copy_into, mutate, preserving_crossover

SELECTIONS = ("exp", "iq", "har", "fps", "ts", "bst", "ext", "uar")
_CROSSOVER_RATE = 0.8
_FPS, _TS, _BST, _EXT = map(SELECTIONS.index, ("fps", "ts", "bst", "ext"))
GENERATION, _STAGE, _MEMBERS = range(3)
_BREEDING, _ADMITTING, _CULLING = range(3)


class Reading(NamedTuple):
    """Where the authors' code differs from their text, or says what the text leaves open."""

    losses_as_printed: bool
    always_mutates: bool
    removes_oldest: bool
    patient_start: bool


class Selection(NamedTuple):
    """One of the `SELECTIONS`, by its number, with the running sum of its weights `by_rank`.
    `select` leaves its choice in `parents`. The others are scratch space."""

    kind: int
    by_rank: Floats
    parents: Ints
    ranking: Ints
    keys: Floats


def make_selection(name: str, size: int) -> Selection:
    """Prepare to choose half of so many members. Most selections weigh the ranks equally."""
    rank = np.arange(1.0, size + 1)
    by_rank = {"exp": np.cumprod(np.full(size, 0.5)), "iq": 1 / (rank * rank), "har": 1 / rank}
    sums = by_rank.get(name, np.ones(size)).cumsum()
    scratch = (np.empty(size // 2, np.int64), np.empty(size, np.int64), np.empty(size))
    return Selection(SELECTIONS.index(name), sums, *scratch)


@kernel
def select(selection: Selection, losses: Floats, rng: np.random.Generator) -> None:
    """Choose parents by their indicator values. Equals are ranked at random."""
    kind, sums, ranks, ranking, keys = selection
    size, count = len(losses), len(ranks)
    for k in range(size):
        ranking[k], keys[k] = k, -rng.random()
    sort_descending(ranking, losses, keys)
    if kind == _FPS and losses[ranking[0]] > 0:
        sums, total = keys, 0.0
        for k in range(size):
            total += losses[ranking[k]]
            sums[k] = total
    for k in range(count):
        if kind in (_BST, _EXT):
            ranks[k] = k if kind == _BST or k < count - count // 2 else size - count + k
        elif kind == _TS:
            ranks[k] = below(rng, size)
        else:
            drawn, rank = rng.random() * sums[size - 1], 0
            while rank + 1 < size and sums[rank] <= drawn:
                rank += 1
            ranks[k] = rank
    for k in range(count):
        ranks[k] = ranking[min(ranks[k], below(rng, size)) if kind == _TS else ranks[k]]


@kernel
def breed(
    tours: Ints,
    parents: Ints,
    slots: Ints,
    onward: Ints,
    always_mutate: bool,
    rng: np.random.Generator,
) -> None:
    """Write a child of each parent to its slot. `onward` is scratch space."""
    for k in range(len(slots)):
        child, parent = tours[slots[k]], tours[parents[k]]
        if rng.random() < _CROSSOVER_RATE:
            mate = tours[parents[int(rng.random() * len(parents))]]
            preserving_crossover(parent, mate, child, onward, rng)
        else:
            copy_into(parent, child)
        mutate(child, rng, always_mutate)


class Course(NamedTuple):
    """A run's settings, and how far it has come. `marks` has the number of the `GENERATION`, its
    stage, and the number of members, whose slots `by_age` lists from the oldest. `children` are
    the slots of the latest. The others are scratch space."""

    reading: Reading
    by_area: bool
    capacity: float
    selection: Selection
    marks: Ints
    by_age: Ints
    children: Ints
    order: Ints
    front_losses: Floats
    losses: Floats
    onward: Ints


def make_course(
    pool: Pool, population: int, reading: Reading, indicator: str, selection: str, capacity: float
) -> Course:
    """Start with the members in the first slots."""
    size, n = pool.slots.tours.shape
    return Course(
        reading,
        indicator == "lhv",
        float(capacity),
        make_selection(selection, population),
        np.array([0, _BREEDING, population], np.int64),
        np.arange(size, dtype=np.int64),
        np.empty(size - population, np.int64),
        np.empty(size, np.int64),
        np.empty(size),
        np.empty(size),
        np.empty((n, 2), np.int32),
    )


@inlined
def _list_slots(pool: Pool, alive: bool, slots: Ints) -> None:
    count = 0
    for slot in range(len(pool.alive)):
        if pool.alive[slot] == alive:
            slots[count] = slot
            count += 1


@kernel
def _order_for_removal(pool: Pool, course: Course, members: Ints, rng: np.random.Generator) -> None:
    """Of tours with equal losses, the oldest goes, or else a random one."""
    if course.reading.removes_oldest:
        copy_into(course.by_age[: len(members)], members)
    else:
        _list_slots(pool, boolean(True), members)
        shuffle(rng, members)


@kernel
def _find_losses(pool: Pool, course: Course, slots: Ints) -> None:
    """Fill in the indicator values of these members, once the pool is settled."""
    own = course.front_losses
    if course.reading.losses_as_printed:
        printed_losses(pool.fronts, pool.envelope, course.capacity, course.by_area, own)
    elif course.by_area:
        hypervolume_losses(pool.envelope, course.capacity, own)
    else:
        surface_losses(pool.envelope, own)
    for k, slot in enumerate(slots):
        course.losses[k] = 0.0 if pool.row[slot] == NO_FRONT else own[pool.row[slot]]


@inlined
def _close_ranks(pool: Pool, course: Course) -> None:
    count = 0
    for slot in course.by_age[: course.marks[_MEMBERS]]:
        course.by_age[count] = slot
        count += pool.alive[slot]
    course.marks[_MEMBERS] = count


@kernel
def _breed(pool: Pool, course: Course, rng: np.random.Generator) -> None:
    members, children = course.order[: course.marks[_MEMBERS]], course.children
    _list_slots(pool, boolean(True), members)
    _list_slots(pool, boolean(False), children)
    _find_losses(pool, course, members)
    select(course.selection, course.losses[: len(members)], rng)
    parents = course.selection.parents
    for k in range(len(parents)):
        parents[k], course.by_age[len(members) + k] = members[parents[k]], children[k]
    breed(pool.slots.tours, parents, children, course.onward, course.reading.always_mutates, rng)


@kernel
def _drop_redundant(pool: Pool, course: Course, rng: np.random.Generator) -> None:
    """Remove members that hold no point of the surface alone. Each would have had the least loss,
    zero, in its turn, and none changes the surface, so that is built only once."""
    envelop(pool.fronts, pool.envelope, int64(1))
    count_holders(pool.fronts, pool.envelope, 0.0 if course.by_area else -np.inf)
    left = len(course.children)
    _order_for_removal(pool, course, course.order, rng)
    for slot in course.order:
        row = pool.row[slot]
        if left and (row == NO_FRONT or release(pool.fronts, row, pool.envelope)):
            pool.alive[slot], pool.row[slot], left = False, NO_FRONT, left - 1
    _close_ranks(pool, course)


@kernel
def _drop_least(pool: Pool, course: Course, rng: np.random.Generator) -> None:
    members, least = course.order[: course.marks[_MEMBERS]], 0
    _order_for_removal(pool, course, members, rng)
    _find_losses(pool, course, members)
    for k in range(len(members)):
        least = k if course.losses[k] < course.losses[least] else least
    slot = members[least]
    if pool.row[slot] != NO_FRONT:
        pool.fronts.copies[pool.row[slot]] -= 1
    pool.alive[slot], pool.row[slot] = False, NO_FRONT
    _close_ranks(pool, course)


@kernel
def evolve(
    problem: Problem, pool: Pool, course: Course, until: int, rng: np.random.Generator, meter: Meter
) -> int:
    """Go on to a generation. Return 0, or what was short; a later call takes up the same stage."""
    marks, as_printed = course.marks, course.reading.losses_as_printed
    second_best = course.by_area and not as_printed  # Only a loss of area depends on it.
    while marks[GENERATION] < until:
        if halted(meter):
            return HALTED
        if marks[_STAGE] == _ADMITTING:
            shortage = admit(problem, pool, course.children, meter)
        else:
            shortage = settle(problem, pool, second_best, meter)
        if shortage:
            return shortage
        if marks[_STAGE] == _BREEDING:
            _breed(pool, course, rng)
            marks[_STAGE] = _ADMITTING
            continue
        if marks[_STAGE] == _CULLING:
            _drop_least(pool, course, rng)
        else:
            marks[_STAGE], marks[_MEMBERS] = _CULLING, len(pool.alive)
            if not as_printed:
                _drop_redundant(pool, course, rng)
        if marks[_MEMBERS] + len(course.children) == len(pool.alive):
            marks[GENERATION], marks[_STAGE] = marks[GENERATION] + 1, _BREEDING
    return 0
