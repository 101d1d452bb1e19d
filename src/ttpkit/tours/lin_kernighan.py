"""Chained Lin-Kernighan (Applegate, Cook and Rohe 2003)."""

import itertools
import math
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Ints, ranking
from ttpkit.compiling.jit import boolean, halted, kernel
from ttpkit.control.budget import Budget, Meter
from ttpkit.model.problem import Plane, tour_length
from ttpkit.model.solution import backwards, from_home
from ttpkit.portable import exp
from ttpkit.tours.construct import greedy_tour, root_of
from ttpkit.tours.moves import (
    Queue,
    Steps,
    choose_cuts,
    clear,
    double_bridge,
    list_steps,
    make_queue,
    make_steps,
    open_tour,
    pop,
    push_move,
    queue_all,
    take_step,
)
from ttpkit.tours.neighbours import Neighbours, edges, neighbour_lists, neighbours, priced
from ttpkit.tours.pieces import CURRENT, MAX_PIECES, Pieces, adopt, discard, make_pieces, rebase

_DEPTH = 25
_LONGEST_WALK = 50
_PIECES_IN_DESCENT = 24
_KICKS_PER_CALL = 50
_ENUMERATE_UP_TO = 6
_SECONDS_PER_EXCHANGE, _SECONDS_PER_CITY, _SECONDS_PER_CITY_AND_KICK = 3.9e-7, 2e-6, 1.7e-9
"""Nominal: a step of a move, the first tour, and rewriting the base."""
_PRICING_ROUNDS = 160
_FIRST_STEP, _LOG_OF_DECAY = 0.3, -4.605170185988091
"""The first subgradient step, as a part of the median edge. The last is a hundredth of it."""
_SECONDS_PER_ROUND, _SECONDS_PER_EDGE = 2e-5, 7.5e-8
_PRICING_SHARE = 0.15


class _State(NamedTuple):
    plane: Plane
    near: Neighbours
    pieces: Pieces
    queue: Queue
    steps: Steps


class LinKernighan:
    """Makes short tours of one set of cities. Construction prepares the candidate edges."""

    def __init__(self, plane: Plane, budget: Budget) -> None:
        self._plane, self._budget = plane, budget
        self._near = _with_prices(plane, neighbours(plane, 4, budget), budget)
        self.length = math.nan
        """The length of the tour in hand, for a display of progress."""

    def tour(
        self,
        rng: np.random.Generator,
        kicks: float | None = None,
        share: float = math.inf,
        from_random: bool = False,
    ) -> Ints:
        """Return a tour from city 0, in either direction, after `kicks` kicks (by default one
        per city, as in Concorde's linkern), or a `share` of the plan, or when the budget ends.
        It starts from a greedy tour, unless told to start `from_random`."""
        budget, n = self._budget, len(self._plane.xy)
        allowed = budget.plan.share(share)
        if n <= _ENUMERATE_UP_TO:
            return _shortest(self._plane, rng)
        start = rng.permutation(n) if from_random else greedy_tour(self._plane, self._near, rng)
        state = _State(self._plane, self._near, make_pieces(start), make_queue(n), make_steps())
        queue_all(state.queue, rng.permutation(n))
        _improve(state, 0.0, True, budget.meter)
        rebase(state.pieces)
        self.length = tour_length(self._plane, state.pieces.order)
        wanted, done = n if kicks is None else kicks, 0

        def used() -> float:
            moves = state.pieces.exchanges.item() * _SECONDS_PER_EXCHANGE
            return moves + n * (_SECONDS_PER_CITY + done * _SECONDS_PER_CITY_AND_KICK)

        while done + 1 <= wanted and used() < allowed and not budget.spent:
            count = int(min(wanted - done, _KICKS_PER_CALL))
            self.length += _kick(state, count, rng, budget.meter)
            done += count
        budget.plan.spend(used())
        tour = from_home(state.pieces.order)
        return backwards(tour) if rng.random() < 0.5 else tour


def _with_prices(plane: Plane, near: Neighbours, budget: Budget) -> Neighbours:
    """Find Held and Karp's prices on cities by subgradient ascent, and sort the lists anew.

    Adding a price to every edge at a city changes all tours alike. With prices that make the
    minimum spanning tree nearly a path, the edges of good tours look short, and the gain criterion
    prunes far more.
    """
    n = len(plane.xy)
    a, b, length = edges(near)
    scale = np.median(length)
    price, trend = np.zeros(n), np.zeros(n)
    parent, degree = np.empty(n, np.uint32), np.empty(n, np.int32)
    # Short of time, the steps shrink faster, so that the ascent still settles.
    each = _SECONDS_PER_ROUND + _SECONDS_PER_EDGE * len(a)
    rounds = int(min(_PRICING_ROUNDS, budget.plan.share(_PRICING_SHARE) / each))
    budget.plan.spend(rounds * each)
    for size in exp(np.arange(rounds) / rounds * _LOG_OF_DECAY):
        if budget.spent:
            break
        _tree_degrees(a, b, ranking(-(length + price[a] + price[b])), parent, degree)
        trend = 0.7 * (degree - 2) + 0.3 * trend
        price += scale * _FIRST_STEP * size * trend
    budget.before_set_up(n)
    grain = plane.unit / 16  # Sums of such parts are exact, so gains can be compared.
    price = np.round(price / grain) * grain
    return neighbour_lists(plane, np.concatenate((a, b)), np.concatenate((b, a)), price)


@kernel
def _tree_degrees(a: Ints, b: Ints, order: Ints, parent: Ints, degree: Ints) -> None:
    """Run Kruskal's algorithm over the edges in order."""
    for city in range(len(parent)):
        parent[city], degree[city] = city, 0
    for edge in order:
        x, y = root_of(parent, a[edge]), root_of(parent, b[edge])
        if x != y:
            parent[max(x, y)] = min(x, y)
            degree[a[edge]] += 1
            degree[b[edge]] += 1


def _shortest(plane: Plane, rng: np.random.Generator) -> Ints:
    """Try every tour: there are too few cities for a kick."""
    tours = [(0, *rest) for rest in itertools.permutations(range(1, len(plane.xy)))]
    shuffled = rng.permutation(np.array(tours, np.uint32))
    return min(shuffled, key=lambda tour: tour_length(plane, tour)).astype(np.int32)


@kernel
def _improve(state: _State, excess: float, descent: bool, meter: Meter) -> float:
    """Make variable-depth moves from the queued cities, and return `excess` less their gains.

    After a kick, `excess` is the length over the base tour, which stays as it is; reaching zero
    almost always means being back there, so the search stops.
    """
    plane, near, pieces, queue, steps = state
    while queue.ends[1] > 0 and not halted(meter):
        start = pop(queue)
        for side in range(2):
            open_tour(plane, near, pieces, steps, start, side)
            best, best_depth, depth, fresh = 0.0, 0, 1, True
            while depth > 0:
                if fresh:
                    breadth = 5 if depth == 1 else 3 if depth == 2 else 1
                    reach = steps.gain[depth] - best
                    list_steps(plane, near, pieces, steps, depth, breadth, reach, depth == 1)
                fresh = steps.left[depth] > 0 and depth < _DEPTH
                if not fresh:
                    depth = 0 if best > 0 else depth - 1
                    continue
                take_step(pieces, steps, depth)
                depth += 1
                gain = steps.gain[depth] - priced(plane, near, start, steps.free[depth])
                if gain > best:
                    best, best_depth = gain, depth
            if best > 0:
                adopt(pieces, best_depth)
                push_move(queue, steps, start, best_depth)
                excess -= best
                break
        if descent:
            if pieces.used[CURRENT] > _PIECES_IN_DESCENT:
                rebase(pieces)
        elif excess == 0 or pieces.used[CURRENT] > MAX_PIECES:
            break
    clear(queue)
    return excess


@kernel
def _kick(state: _State, kicks: int, rng: np.random.Generator, meter: Meter) -> float:
    """Apply local double bridges, keeping each repaired result unless it is longer; return the
    change in length."""
    plane, near, pieces, queue, steps = state
    change = 0.0
    for _ in range(kicks):
        city = int(rng.random() * len(pieces.order))
        walk = 2 + int(rng.random() * _LONGEST_WALK)
        if choose_cuts(near, pieces, steps.cuts, city, walk, rng):
            added = double_bridge(plane, pieces, queue, steps.cuts)
            excess = _improve(state, added, boolean(False), meter)
            if excess <= 0:
                rebase(pieces)
                change += excess
            else:
                discard(pieces)
    return change
