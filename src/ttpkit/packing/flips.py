"""Searches that flip items on a fixed tour: BitFlip and the (1+1) EA."""

import math

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.compiling.jit import halted, int64, kernel
from ttpkit.control.budget import Meter
from ttpkit.model.problem import Problem
from ttpkit.model.trip import VALUE, Trip, flip, flips_bound, retime, toggle, tolerance, try_flip


@kernel
def flip_in_order(problem: Problem, trip: Trip, order: Ints | range, meter: Meter) -> int:
    """Try some items in this order, and keep the flips that gain; count them."""
    made = 0
    for item in order:
        if halted(meter):
            break
        made += try_flip(problem, trip, item, tolerance(trip))
    return made


@kernel
def bit_flip(problem: Problem, trip: Trip, meter: Meter) -> int:
    """Try each item in turn and keep the flips that gain (Faulkner et al. 2015); count them."""
    return flip_in_order(problem, trip, range(len(trip.picked)), meter)


@kernel
def first_flips(problem: Problem, trip: Trip, meter: Meter, most: int) -> None:
    """Make the first flip that gains and scan anew, until none does or there have been `most`."""
    item = 0
    while most > 0 and item < len(trip.picked) and not halted(meter):
        gained = try_flip(problem, trip, item, tolerance(trip))
        item, most = 0 if gained else item + 1, most - gained


@kernel
def evolve(
    problem: Problem, trip: Trip, flips: Ints, children: int, rng: np.random.Generator, meter: Meter
) -> None:
    """Run the (1+1) EA: flip each of the m items with probability 1/m, and keep the child unless
    it is worse or does not fit. `flips` is room for m items."""
    m, n = len(trip.picked), len(trip.tour)
    if m == 0:
        return
    rate = -math.log1p(-1 / m) if m > 1 else math.inf
    for _ in range(children):
        if halted(meter):
            return
        count, item = 0, int(rng.standard_exponential() / rate)
        while item < m:  # The gaps between flips are geometric.
            flips[count] = item
            count += 1
            item += 1 + int(rng.standard_exponential() / rate)
        parent, start = trip.sums[VALUE], n - 1
        if count == 0 or flips_bound(problem, trip, flips[:count]) < parent - tolerance(trip):
            continue
        for undoing in (False, True):
            if undoing and trip.sums[VALUE] >= parent:
                break
            for k in range(count):
                toggle(problem, trip, int64(flips[k]))
                start = min(start, trip.position[problem.city[flips[k]]])
            retime(problem, trip, start)


@kernel
def repair(problem: Problem, trip: Trip, meter: Meter) -> None:
    """Put items back until the packing fits, those first that gain least for their weight."""
    n = len(trip.tour)
    while trip.sums[VALUE] == -np.inf and not halted(meter):
        worst, least = int64(-1), np.inf
        for item in range(len(trip.picked)):
            if trip.picked[item]:
                drag = trip.drag[0, n] - trip.drag[0, trip.position[problem.city[item]]]
                ratio = problem.profit[item] / max(problem.weight[item], 1e-30)
                gain = ratio - problem.rent * problem.slowdown * drag
                if worst < 0 or gain < least:
                    worst, least = int64(item), gain
        flip(problem, trip, worst)
