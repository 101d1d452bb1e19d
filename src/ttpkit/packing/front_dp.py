"""The dynamic programme of Neumann et al. (2018): every packing of a fixed tour that no other
beats in both weight and objective. Only these points are kept, as a sorted list."""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.compiling.jit import halted, kernel
from ttpkit.control.budget import NEVER, Meter
from ttpkit.errors import TooLargeError
from ttpkit.model.problem import Problem, Route, make_route

OUT_OF_POINTS, OUT_OF_LINKS, HALTED = -1, -2, -3
MAX_POINTS, MAX_LINKS = 2**24, 2**27
MEGABYTES = 2000
"""What lists of that size take, with their forerunners."""


class Lists(NamedTuple):
    """Room for a list of points and its successor. A point's `link` leads to a row of `links`,
    (item, earlier link), and so on back through its packing to -1."""

    weight: Floats
    value: Floats
    link: Ints
    links: Ints


def make_lists(points: int, links: int, megabytes: float = MEGABYTES) -> Lists:
    """Make room for so many points and links; with no links, packings are not traced."""
    if max(points / MAX_POINTS, links / MAX_LINKS) > megabytes / MEGABYTES:
        raise TooLargeError(f"the exact packing needs over {megabytes:,g} MB for this instance")
    shape = (2, points)
    return Lists(
        np.empty(shape), np.empty(shape), np.empty(shape, np.int32), np.empty((links, 2), np.int32)
    )


def grown(lists: Lists, shortage: int, megabytes: float = MEGABYTES) -> Lists:
    """Return more room of the kind that a programme ran out of."""
    points, links = lists.weight.shape[1], len(lists.links)
    if shortage == OUT_OF_POINTS:
        return make_lists(4 * points, links, megabytes)
    return make_lists(points, 4 * links, megabytes)


@kernel
def trace(links: Ints, link: int, picked: Bools) -> None:
    """Flip the items on a chain of links."""
    while link >= 0:
        picked[links[link, 0]] ^= True
        link = links[link, 1]


class PackingFront(NamedTuple):
    """The non-dominated packings of one tour, by rising weight and objective."""

    weights: Floats
    objectives: Floats
    link: Ints
    links: Ints
    n_items: int

    def packing(self, index: int) -> Bools:
        """Return the picked flags of one point; the last, -1, is the best packing."""
        picked = np.zeros(self.n_items, np.bool_)
        trace(self.links, int(self.link[index]), picked)
        return picked


def front_of(problem: Problem, tour: Ints, meter: Meter = NEVER) -> PackingFront | None:
    """Return the whole front, in O(items x points), or None if halted first."""
    route, lists = make_route(problem, tour), make_lists(2**11, 2**14)
    while (size := fill_front(problem, route, lists, meter)) < 0:
        if size == HALTED:
            return None
        lists = grown(lists, size)
    weight, value, link = lists.weight[0, :size], lists.value[0, :size], lists.link[0, :size]
    return PackingFront(weight, value, link, lists.links, len(problem.profit))


@kernel
def fill_front(problem: Problem, route: Route, lists: Lists, meter: Meter) -> int:
    """Leave the front in row 0 of the lists, and return its size or a shortage.

    A point's value is the objective if nothing more is picked. Each item's turn merges the
    list with a copy of itself that has the item.
    """
    tracing, used, size = len(lists.links) > 0, 0, 1
    weight, value, link = lists.weight[0], lists.value[0], lists.link[0]
    more_weight, more_value, more_link = lists.weight[1], lists.value[1], lists.link[1]
    to_go = 0.0
    for leg in route.leg:
        to_go += leg
    weight[0], value[0], link[0] = 0.0, -problem.rent * to_go / problem.max_speed, -1
    for i in range(len(route.leg)):
        for slot in range(route.first[i], route.first[i + 1]):
            if halted(meter):
                return HALTED
            if 2 * size >= len(weight):
                return OUT_OF_POINTS
            if tracing and used + size > len(lists.links):
                return OUT_OF_LINKS
            added, profit = route.weight[slot], route.profit[slot]
            delay = problem.rent * to_go * problem.slowdown * added
            count = 0
            while count < size and weight[count] + added <= problem.capacity:
                speed = problem.max_speed - problem.slowdown * weight[count]
                gain = profit - delay / (speed * (speed - problem.slowdown * added))
                if gain <= 0:  # Heavier points gain still less.
                    break
                more_weight[count], more_value[count] = weight[count] + added, value[count] + gain
                count += 1
            # Merge from the heavy end, in place, then drop what lighter points dominate.
            old, new, out = size - 1, count - 1, size + count - 1
            if tracing:
                for k in range(count):
                    more_link[k] = -3 - link[k]
            while new >= 0:
                o, w, to = np.uint32(max(old, 0)), np.uint32(new), np.uint32(out)
                heavier = weight[o] > more_weight[w] or (
                    weight[o] == more_weight[w] and value[o] < more_value[w]
                )
                stays = (old >= 0) & heavier
                weight[to] = weight[o] if stays else more_weight[w]
                value[to] = value[o] if stays else more_value[w]
                link[to] = link[o] if stays else more_link[w]
                old, new, out = old - stays, new - (1 - stays), out - 1
            kept = max(out + 1, 0)
            best = value[kept - 1] if kept else -np.inf
            first_changed = kept
            for k in range(kept, size + count):
                to, better = np.uint32(kept), value[k] > best
                best = max(best, value[k])
                weight[to], value[to], link[to] = weight[k], value[k], link[k]
                kept += better
            size = kept
            for k in range(first_changed, size if tracing else 0):
                if link[k] < -1:
                    lists.links[used, 0], lists.links[used, 1] = route.item[slot], -3 - link[k]
                    link[k] = used
                    used += 1
        to_go -= route.leg[i]
    return size
