"""Or-opt between distant parts of the trip, where a few cities change speed and price of weight."""

import numpy as np

from ttpkit.jit import boolean, inlined, int64, kernel
from ttpkit.model.problem import Problem
from ttpkit.tandem.appraisal import TOP_PRICE, Base, appraise, cargo_at, price_at, rate_at, span_of
from ttpkit.tandem.workspace import Workspace
from ttpkit.tours.moves import push
from ttpkit.tours.pieces import CURRENT, Pieces, adopt, beside, city_at, copy_path, locate, rotate

_ELSEWHERE = 0.03
"""The relative change in the price of weight from which length alone is a poor guide."""


@inlined
def _next(pieces: Pieces, at: int, side: int) -> int:
    return beside(pieces, CURRENT, locate(pieces, CURRENT, at), at, side)


@inlined
def _differs(problem: Problem, base: Base, a: int, b: int) -> bool:
    change = abs(price_at(problem, base, a) - price_at(problem, base, b))
    return change >= _ELSEWHERE * base.terms[TOP_PRICE]


@inlined
def _worth(work: Workspace, size: int, at: int) -> float:
    """Return what the items of the stretch's cities gain if they are picked at a position."""
    total = 0.0
    for k in range(size):
        weight, profit = cargo_at(work.problem, work.base, int64(work.steps.free[k]), at, False)
        total += profit - price_at(work.problem, work.base, at) * weight
    return total


@inlined
def _lay(pieces: Pieces, stretch: tuple[int, int, int], at: int, way: int) -> None:
    """Write to row 2 the tour with a stretch (first, last, side) moved beside a position, on
    its side `way`, with the stretch's first city next to it."""
    first, last, side = stretch
    beyond, onward, behind = (
        _next(pieces, at, way),
        _next(pieces, last, side),
        _next(pieces, first, 1 - side),
    )
    rotate(pieces, CURRENT, 1, onward, side)
    pieces.used[2] = 0
    left, right = (at, beyond) if way == side else (beyond, at)
    moved = (first, last, int64(1)) if way == side else (last, first, int64(0))
    for origin, target, towards in (
        (onward, left, int64(1)),
        moved,
        (right, behind, int64(1)),
    ):
        copy_path(pieces, int64(1), origin, target, towards)


@inlined
def _place(
    work: Workspace,
    stretch: tuple[int, int, int],
    size: int,
    inside: float,
    needed: float,
    reach: int,
) -> float:
    """Try a stretch of `size` cities and length `inside` beside each neighbour of its first."""
    problem, near, base, pieces, queue, steps, _ = work
    first, last, side = stretch
    start, end = int64(steps.free[0]), int64(steps.free[size - 1])
    before = int64(city_at(pieces, _next(pieces, first, 1 - side)))
    after = int64(city_at(pieces, _next(pieces, last, side)))
    saved = span_of(problem, base, before, start) + inside + span_of(problem, base, end, after)
    saved -= span_of(problem, base, before, after)
    saved = saved * rate_at(problem, base, first) - _worth(work, size, first)
    for edge in range(near.first[start], near.first[start + 1]):
        other = int64(near.city[edge])
        at = int64(pieces.position[other])
        usable = _differs(problem, base, first, at)
        for k in range(size):
            usable &= steps.free[k] != other
        for way in range(2 if usable else 0):
            beyond = _next(pieces, at, way)
            far = int64(city_at(pieces, beyond))
            leg = (
                min(at, beyond)
                if min(at, beyond) > 0 or at + beyond == 1
                else len(pieces.order) - 1
            )
            added = span_of(problem, base, other, start) + inside + span_of(problem, base, end, far)
            added -= span_of(problem, base, other, far)
            if far in (start, end) or saved + _worth(work, size, leg) <= added * rate_at(
                problem, base, leg
            ):
                continue
            _lay(pieces, stretch, at, way)
            gain = appraise(problem, base, pieces, int64(2), reach, boolean(False))
            if gain > needed:
                adopt(pieces, 2)
                for city in (before, start, end, after, other, far):
                    push(queue, city)
                return gain
    return -np.inf


@kernel
def move_stretch(work: Workspace, start: int, needed: float, reach: int) -> float:
    """Move a few cities, from this one on, next to one of its neighbours, if the tour then gains
    more than `needed` over the base. Return that gain, or minus infinity."""
    problem, near, base, pieces, _, steps, longest = work
    first, elsewhere = int64(pieces.position[start]), False
    for edge in range(near.first[start], near.first[start + 1]):
        elsewhere |= _differs(problem, base, first, int64(pieces.position[near.city[edge]]))
    for side in range(2 if elsewhere else 0):
        last, inside = first, 0.0
        for size in range(1, min(longest, len(pieces.order) - 3) + 1):
            if last == 0:
                break
            steps.free[size - 1] = end = city_at(pieces, last)
            if size > 1 or side == 1:
                gain = _place(work, (first, last, side), size, inside, needed, reach)
                if gain > needed:
                    return gain
            last = _next(pieces, last, side)
            inside += span_of(problem, base, end, city_at(pieces, last))
    return -np.inf
