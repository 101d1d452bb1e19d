"""Lin-Kernighan moves, Or-opt moves and kicks, all accepted by the thief's objective.

Lengths only suggest a move. `appraise` decides, so the search will lengthen the tour to reach a
dense or rich region later.
"""

import numpy as np

from ttpkit.jit import boolean, halted, inlined, int64, kernel
from ttpkit.meter import Meter
from ttpkit.model.problem import Problem, distance
from ttpkit.tandem.appraisal import (
    TIME,
    Base,
    appraise,
    commit,
    rate_at,
)
from ttpkit.tandem.or_opt import move_stretch
from ttpkit.tandem.workspace import Workspace
from ttpkit.tours.moves import (
    choose_cuts,
    clear,
    list_steps,
    open_tour,
    pop,
    push,
    push_move,
    take_step,
)
from ttpkit.tours.neighbours import priced
from ttpkit.tours.pieces import (
    CURRENT,
    MAX_PIECES,
    adopt,
    city_at,
    discard,
)

_DEPTH = 5
_REVERSALS, _SWAPS = 0.05, 0.1
"""The shares of kicks with two and three cuts; the rest are double bridges."""
_LONGEST_WALK, _TYPICAL_REACH, _ATTEMPTS = 30, 200, 30
_LATE_BIAS = 0.65
"""A power of a uniform draw, which aims more kicks at the costly end of the tour."""
_SPOILT = 5
"""A kick that loses this many mean legs more than its length explains is not worth a repair."""


@inlined
def _mean_leg_cost(problem: Problem, base: Base) -> float:
    return problem.rent * base.sums[len(base.sums) - 1, TIME] / (len(base.sums) - 1)


@kernel
def _exchange_edges(work: Workspace, start: int, needed: float, reach: int) -> float:
    """Make the first Lin-Kernighan move from a city whose tour gains more than `needed` over the
    base, and return that gain; minus infinity if there is none."""
    problem, near, base, pieces, queue, steps, _ = work
    plane = problem.plane
    for side in range(2):
        open_tour(plane, near, pieces, steps, start, side)
        depth, fresh = 1, True
        while depth > 0:
            if fresh:
                breadth = 5 if depth == 1 else 3 if depth == 2 else 1
                list_steps(
                    plane, near, pieces, steps, depth, breadth, steps.gain[depth], depth == 1
                )
            fresh = steps.left[depth] > 0 and depth < _DEPTH
            if not fresh:
                depth -= 1
                continue
            take_step(pieces, steps, depth)
            depth += 1
            if steps.gain[depth] > priced(plane, near, start, steps.free[depth]):
                gain = appraise(problem, base, pieces, depth, reach, boolean(False))
                if gain > needed:
                    adopt(pieces, depth)
                    push_move(queue, steps, start, depth)
                    return gain
    return -np.inf


@kernel
def _repair(work: Workspace, gain: float, reach: int, descent: bool, meter: Meter) -> float:
    """Make moves from the queued cities, and return what the tour then gains over the base.

    After a kick the base stays as it is, and the search stops if it gets back there.
    """
    problem, _, base, pieces, queue, _, _ = work
    n, least = len(pieces.order), 1e-4 * _mean_leg_cost(problem, base)
    for _ in range(50 * n if descent else 1000):
        if queue.ends[1] == 0 or halted(meter):
            break
        start = int64(pop(queue))
        found = _exchange_edges(work, start, gain + least, reach)
        if found == -np.inf and work.longest_stretch > 0:
            found = move_stretch(work, start, gain + least, reach)
        if found == -np.inf:
            continue
        gain = found
        if descent:
            if pieces.used[CURRENT] ** 2 > n // 30 or pieces.used[CURRENT] > MAX_PIECES:
                commit(problem, base, pieces, reach)
                gain = 0.0
        elif abs(gain) < least or pieces.used[CURRENT] > MAX_PIECES:
            break
    clear(queue)
    return gain


@kernel
def descend(work: Workspace, reach: int, meter: Meter) -> None:
    """Improve from the queued cities until no move gains."""
    _repair(work, 0.0, reach, boolean(True), meter)
    commit(work.problem, work.base, work.pieces, reach)


@inlined
def _cut_and_shuffle(work: Workspace, count: int) -> float:
    """Cut the base after 2, 3 or 4 positions. Reverse the one inner part, or put the inner parts
    in reverse order. Queue the ends, and return what the change in length costs."""
    problem, _, base, pieces, queue, steps, _ = work
    n, span, cuts = len(pieces.order), pieces.span[CURRENT], steps.cuts
    span[0, 0], span[0, 1] = 0, cuts[0]
    for i in range(1, count):
        span[i, 0], span[i, 1] = cuts[count - 1 - i] + 1, cuts[count - i]
    if count == 2:
        span[1, 0], span[1, 1] = span[1, 1], span[1, 0]
    span[count, 0], span[count, 1] = (cuts[count - 1] + 1) % n, n - 1
    pieces.used[CURRENT] = count + 1 if cuts[count - 1] < n - 1 else count
    cost = 0.0
    for i in range(count):
        city, after = city_at(pieces, cuts[i]), city_at(pieces, (cuts[i] + 1) % n)
        joined = distance(
            problem.plane, city_at(pieces, span[i, 1]), city_at(pieces, span[i + 1, 0])
        )
        cost += rate_at(problem, base, cuts[i]) * (joined - distance(problem.plane, city, after))
        push(queue, city)
        push(queue, after)
    return cost


@kernel
def kick(
    work: Workspace,
    kicks: int,
    heat: float,
    window: tuple[int, int],
    rng: np.random.Generator,
    meter: Meter,
) -> None:
    """Kick and repair; keep a result that loses x mean legs with probability exp(-x / heat)."""
    problem, near, base, pieces, queue, steps, _ = work
    n = len(pieces.order)
    for _ in range(kicks):
        leg_cost = _mean_leg_cost(problem, base)
        # Long walks are rare, so that large moves are tried without ruling the cost.
        reach = int(min(_TYPICAL_REACH / (rng.random() + 1e-9), n))
        for _ in range(_ATTEMPTS):
            at = window[0] + int(rng.random() ** _LATE_BIAS * (window[1] - window[0]))
            u = rng.random()
            count = min(n - 1, 2 if u < _REVERSALS else 3 if u < _REVERSALS + _SWAPS else 4)
            walk = 1 + int(rng.random() * _LONGEST_WALK)
            if not choose_cuts(near, pieces, steps.cuts[:count], pieces.order[at], walk, rng):
                continue
            cost = _cut_and_shuffle(work, count)
            gain = appraise(problem, base, pieces, int64(CURRENT), reach, boolean(False))
            if gain + cost > -_SPOILT * leg_cost:
                gain = _repair(work, gain, reach, boolean(False), meter)
                if (
                    abs(gain) > 1e-6 * leg_cost
                    and gain > -heat * leg_cost * rng.standard_exponential()
                ):
                    commit(problem, base, pieces, reach)
                discard(pieces)
                break
            discard(pieces)
            clear(queue)
        if halted(meter):
            return
