"""Sequential 3-opt and Or-opt moves. Lengths suggest a move, and its price decides, so the search
will lengthen the tour to reach a dense or rich region later."""

from typing import NamedTuple

import numpy as np

from ttpkit.compiling.jit import inlined, int64, kernel
from ttpkit.tandem.base import Base, leg_between, price_at, rate_at
from ttpkit.tandem.constants import BREADTH, ELSEWHERE, LONGEST_STRETCH
from ttpkit.tandem.pieces import Pieces, adopt, append_stretch, mate_of, orient, rank_of, stop_at
from ttpkit.tandem.pricing import ESTIMATE, checked_gain, gain_of, prize_at
from ttpkit.tours.moves import Queue, push
from ttpkit.tours.neighbours import Neighbours

Move = tuple[int, int, int, int, int, int]
"""Ports: the edges 0-1, 2-3 and 4-5 are cut, and 1-2, 3-4 and 5-0 joined. A 2-opt move ends
with ports 0 and 0, which is an edge that no tour has."""


class Workspace(NamedTuple):
    """What one search works on."""

    base: Base
    pieces: Pieces
    near: Neighbours
    queue: Queue


@inlined
def _reconnect(base: Base, pieces: Pieces, move: Move, count: int) -> bool:
    """Write the tour after a move to the candidate, and say whether it is one tour."""
    end = 2 * len(base.stops)
    ranks = (
        rank_of(base, pieces, move[0]) or end,
        rank_of(base, pieces, move[1]) or end,
        rank_of(base, pieces, move[2]) or end,
        rank_of(base, pieces, move[3]) or end,
        rank_of(base, pieces, move[4]) or end,
        rank_of(base, pieces, move[5]) or end,
    )
    base.state.candidate = entry = covered = 0
    while entry < end:
        heading, cut, reach = 1 - 2 * (entry & 1), -1, end - entry if entry & 1 == 0 else end
        for i in range(count):
            if 0 < heading * (ranks[i] - entry) < reach:
                cut, reach = i, heading * (ranks[i] - entry)
        leave = ranks[cut] if cut >= 0 else end - 1
        append_stretch(base, pieces, entry >> 1, leave >> 1)
        covered += abs(leave - entry) + 1
        entry = end if cut < 0 else ranks[(cut + 1 if cut & 1 else cut - 1 + count) % count]
    return covered == end


@kernel
def attempt(work: Workspace, move: Move, needed: float, checked: bool) -> float:
    """Make a move if the tour then gains more than `needed` over the base. Return that gain, or
    minus infinity. Unless it is to be `checked`, an estimate will do."""
    base, pieces, count = work.base, work.pieces, 4 if move[4] == move[5] else 6
    if not _reconnect(base, pieces, move, count):
        return -np.inf
    orient(base, pieces)
    gain = (
        checked_gain(base, pieces, needed) if checked else gain_of(base, pieces, int64(ESTIMATE))[0]
    )
    if gain <= needed:
        return -np.inf
    adopt(base, pieces)
    for i in range(count):
        push(work.queue, stop_at(base, move[i]).city)
    return gain


@inlined
def _along(base: Base, pieces: Pieces, port: int, origin: int) -> int:
    """Number a port along the path that starts at the rank `origin`. Even ports face back."""
    away = (rank_of(base, pieces, port) - origin) * (1 - 2 * (origin & 1))
    return away if away >= 0 else away + 2 * len(base.stops)


@inlined
def three_opt(work: Workspace, p1: int, needed: float, checked: bool) -> float:
    """Attempt each 2-opt and 3-opt move that cuts the edge at a port and shortens the tour, by
    Lin and Kernighan's gain criterion, until one is made. Return as `attempt` does."""
    base, pieces, near, plane = work.base, work.pieces, work.near, work.base.plane
    p2 = mate_of(pieces, p1)
    first, second = stop_at(base, p1), stop_at(base, p2)
    origin = rank_of(base, pieces, p2)
    cut = pieces.length[np.uint32(p1)]
    edges = int64(near.first[second.city])
    for edge in range(edges, min(int64(near.first[second.city + 1]), edges + BREADTH)):
        if near.length[edge] >= cut:
            break
        third = int64(base.position[near.city[edge]])
        if third == p1 >> 1 or third == mate_of(pieces, p2 ^ 1) >> 1:
            continue
        place = _along(base, pieces, 2 * third, origin)
        for p3 in (2 * third, 2 * third + 1):
            p4, ring = mate_of(pieces, p3), (place ^ p3) & 1
            fourth, beyond = stop_at(base, p4), mate_of(pieces, p4 ^ 1) >> 1
            gain = cut - near.length[edge] + pieces.length[np.uint32(p3)]
            if not ring and gain > leg_between(plane, fourth, first):
                found = attempt(work, (p1, p2, p3, p4, int64(0), int64(0)), needed, checked)
                if found > needed:
                    return found
            onward = int64(near.first[fourth.city])
            for step in range(onward, min(int64(near.first[fourth.city + 1]), onward + BREADTH)):
                if near.length[step] >= gain:
                    break
                fifth = int64(base.position[near.city[step]])
                if fifth in (third, beyond):
                    continue
                for p5 in (2 * fifth, 2 * fifth + 1):
                    p6 = mate_of(pieces, p5)
                    sixth = stop_at(base, p6)
                    left = gain - near.length[step] + pieces.length[np.uint32(p5)]
                    if left <= leg_between(plane, sixth, first):
                        continue
                    if p6 >> 1 == p1 >> 1 or p5 in (p1, p2, p3, p4):
                        continue
                    # After a ring has been closed, the move must cut it; else it is a 2-opt.
                    where = _along(base, pieces, p5, origin)
                    before = where >> 1 < place >> 1
                    if before if ring else before == (where & 1 == 1):
                        found = attempt(work, (p1, p2, p3, p4, p5, p6), needed, checked)
                        if found > needed:
                            return found
    return -np.inf


@inlined
def or_opt(work: Workspace, city: int, needed: float, checked: bool) -> float:
    """Attempt to move a few cities, from this one on, next to a neighbour that is visited at
    another time, where they change speed and price: equation 7. Return as `attempt` does."""
    base, pieces, near, plane = work.base, work.pieces, work.near, work.base.plane
    own = int64(base.position[city])
    now, first = rank_of(base, pieces, 2 * own) >> 1, base.stops[own]
    for edge in range(near.first[city], near.first[city + 1] if own else 0):
        host = int64(base.position[near.city[edge]])
        then = rank_of(base, pieces, 2 * host) >> 1
        if abs(price_at(base, then) - price_at(base, now)) < ELSEWHERE * base.state.first_price:
            continue
        rate, new_rate = rate_at(base, now), rate_at(base, then)
        joined = leg_between(plane, base.stops[host], first)
        for back in (2 * own, 2 * own + 1):
            before, front, inside, prize = mate_of(pieces, back), back ^ 1, 0.0, 0.0
            for size in range(LONGEST_STRETCH):
                if front >> 1 in (0, host):
                    break
                last, after = stop_at(base, front), mate_of(pieces, front)
                prize += prize_at(base, last, then) - prize_at(base, last, now)
                saved = pieces.length[back] + inside + pieces.length[front]
                saved -= leg_between(plane, stop_at(base, before), stop_at(base, after))
                for port in range(2 * host, 2 * host + (2 if size or back & 1 else 0)):
                    far = mate_of(pieces, port)
                    added = joined + inside + leg_between(plane, last, stop_at(base, far))
                    added -= pieces.length[port]
                    if far not in (front, back) and saved * rate + prize > added * new_rate:
                        move = (front, after, before, back, port, far)
                        found = attempt(work, move, needed, checked)
                        if found > needed:
                            return found
                inside, front = inside + pieces.length[front], after ^ 1
    return -np.inf
