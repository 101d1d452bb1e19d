"""Cuts a long tour into regions that can be searched apart, and joins the results.

A region is a few *windows* of the tour that lie together on the map. It is searched as a short tour
of its own, in which each *gap* between two windows is one leg that must keep its direction and its
place among the gaps. So a move costs the same whatever the size of the instance, and no two
regions' moves can together break the tour.
"""

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.compiling.jit import int64
from ttpkit.tandem import constants as c
from ttpkit.tandem.base import Base, Records, make_sums, records, sum_up
from ttpkit.tandem.moves import Workspace
from ttpkit.tandem.pieces import make_pieces, rebase
from ttpkit.tours.moves import make_queue
from ttpkit.tours.neighbours import Neighbours

Order = tuple[Ints, Ints]
"""The old positions of a region's cities in their new order, and where each one's window starts."""


def _halved(
    centres: Floats, rents: Floats, blocks: Ints, count: int, rng: np.random.Generator
) -> list[Ints]:
    """Share blocks out by straight cuts, mostly across the longer side, into parts of like rent."""
    if count == 1:
        return [blocks]
    x, y = centres[blocks].T
    slant_x, slant_y = rng.uniform(-1, 1, 2) * (np.ptp(x), np.ptp(y))
    blocks, half = blocks[np.argsort(slant_x * x + slant_y * y, kind="stable")], count // 2
    rent = np.cumsum(rents[blocks])
    cut = np.searchsorted(rent, rent[-1] * half / count)
    cut = np.clip(cut, half, len(blocks) - count + half)
    parts = ((blocks[:cut], half), (blocks[cut:], count - half))
    return [own for part in parts for own in _halved(centres, rents, *part, rng)]


class Regions:
    """A partition of a workspace's tour, which must stay as it is while they are searched. Each
    region is made of *blocks* of successive stops, and pays about the same rent."""

    def __init__(self, whole: Workspace, count: int, rng: np.random.Generator) -> None:
        self._whole, n = whole, len(whole.base.stops)
        self._tour = whole.base.stops["city"].astype(np.int32)
        length = max(1, n // count // c.BLOCKS)
        block = (np.arange(n) + rng.integers(length)) // length
        starts = np.flatnonzero(np.diff(block, prepend=-1))
        ends = np.append(starts[1:], n)
        centres = whole.base.plane.xy[self._tour[(starts + ends) // 2]]
        rents = whole.base.sums["time"][ends] - whole.base.sums["time"][starts]
        region = np.empty(len(starts), np.int32)
        for k, own in enumerate(_halved(centres, rents, block[starts], count, rng)):
            region[own] = k
        self._region = region[block]
        sizes = np.bincount(self._region)
        self._members = np.split(np.argsort(self._region, kind="stable"), np.cumsum(sizes)[:-1])

    def _places(self, k: int) -> Ints:
        """A region's tour has the first and last stop of the whole, even if they are foreign."""
        own, last = self._members[k], len(self._tour) - 1
        before, after = np.full(int(own[0] > 0), 0), np.full(int(own[-1] < last), last)
        return np.concatenate((before, own, after))

    def workspace(self, k: int) -> Workspace:
        """Return the short tour of a region."""
        whole, places = self._whole.base, self._places(k)
        m, foreign = len(places), self._region[places] != k
        state = np.array([whole.state], whole.state.dtype)[0]
        state["seconds"] = 0.0
        expected = records(m + 1, "weight profit")
        for field in ("weight", "profit"):
            column = whole.expected[field]
            np.cumsum(column[places + 1] - column[places], out=expected[field][1:])
        plane = whole.plane._replace(xy=whole.plane.xy.take(self._tour[places], axis=0))
        stops, order = self._stops(places, foreign), np.arange(m, dtype=np.int32)
        base = Base(plane, whole.supply, stops, order, make_sums(m), expected, state)
        work = Workspace(base, make_pieces(m), self._neighbours(places, foreign), make_queue(m))
        work.pieces.spare[:] = stops
        rebase(base, work.pieces, int64(0), m)
        sum_up(base, int64(0))
        return work

    def _stops(self, places: Ints, foreign: Bools) -> Records:
        """A gap's leg is as long as gives weight its true price, and its load comes at its end.
        The legs of a foreign stop count as gaps too, so that it stays where it is."""
        whole = self._whole.base
        stops, load, slope = whole.stops.take(places), whole.sums["load"], whole.sums["slope"]
        skips = np.diff(places, append=len(self._tour)) > 1
        stops["city"], stops["gap"] = np.arange(len(places)), skips | foreign
        stops["gap"][-2] = stops["gap"][-2] or foreign[-1]
        before = np.flatnonzero(skips)
        start, end = places[before], places[before + 1]
        speed = whole.state["max_speed"] - whole.state["slowdown"] * load[start + 1]
        stops["leg"][before] = (slope[end] - slope[start]) * speed**2
        stops["weight"][before + 1] += load[end] - load[start + 1]
        stops["adds_below"][before + 1], stops["drops_above"][before + 1] = -np.inf, np.inf
        return stops

    def _neighbours(self, places: Ints, foreign: Bools) -> Neighbours:
        """Return the candidate edges within a region."""
        near, cities = self._whole.near, self._tour[places]
        local = np.full(len(self._tour), -1, np.int32)
        local[cities[~foreign]] = np.flatnonzero(~foreign)
        first = near.first[cities].astype(np.int64)
        counts = (near.first[cities + 1] - first) * ~foreign
        starts = np.concatenate(([0], np.cumsum(counts)))
        edges = np.arange(starts[-1]) + np.repeat(first - starts[:-1], counts)
        other = local[near.city[edges]]
        inside = np.flatnonzero(other >= 0)
        return Neighbours(
            np.searchsorted(inside, starts).astype(np.uint32),
            other[inside].astype(np.uint32),
            near.length[edges[inside]],
            near.price[cities],
        )

    def order_of(self, k: int, work: Workspace) -> Order:
        """Read what a search has made of a region's workspace."""
        order = self._places(k)[work.base.stops["city"]]
        opens = np.concatenate(([True], work.base.stops["gap"][:-1] > 0))
        own = self._region[order] == k
        return order[own], order[opens][np.cumsum(opens) - 1][own]

    def joined(self, orders: list[Order]) -> Ints:
        """Return the whole tour, given the orders of the first regions; any others are kept."""
        orders = orders + [(own, own) for own in self._members[len(orders) :]]
        places, windows = (np.concatenate(part) for part in zip(*orders, strict=True))
        return self._tour[places[np.argsort(windows, kind="stable")]]
