"""An instance under a capacity rule, and a fixed tour of it, in the forms that kernels take."""

import math
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Floats, Ints, weighted_sum
from ttpkit.compiling.jit import inlined, kernel
from ttpkit.model.capacity import Rule, Terms, summable, terms, weight_limit
from ttpkit.model.instance import Instance, slowdown

_EXACT_BITS = 40


class Plane(NamedTuple):
    """Coordinates, and whether distances round up (CEIL_2D) or to the nearest `unit`.

    That is 1 for EUC_2D. For EXACT_2D it is a power of two near a trillionth of the map, so sums of
    distances stay exact, and searches can compare gains with zero. `per_unit` is its inverse.
    """

    xy: Floats
    rounds_up: bool
    unit: float = 1.0
    per_unit: float = 1.0


class Problem(NamedTuple):
    """Everything that the objective depends on. `weight` is the expected weight of each item.

    The items of city c are `items[first[c]:first[c + 1]]`, best profit per weight first.
    """

    plane: Plane
    profit: Floats
    weight: Floats
    city: Ints
    first: Ints
    items: Ints
    capacity: float
    max_speed: float
    min_speed: float
    slowdown: float
    rent: float
    rule: Terms


def make_plane(instance: Instance) -> Plane:
    """Return the geometry of an instance."""
    xy, unit = instance.coordinates.copy(), 1.0
    if instance.edge_weight_type == "EXACT_2D":
        unit = math.ldexp(1.0, max(math.frexp(np.ptp(xy, axis=0).max())[1] - _EXACT_BITS, -1000))
    return Plane(xy, instance.edge_weight_type == "CEIL_2D", unit, 1 / unit)


def profit_per_weight(profit: Floats, weight: Floats) -> Floats:
    """Return each item's ratio; a weightless item has a huge but finite one."""
    return profit / np.maximum(weight, 1e-30)


def items_by_city(profit: Floats, weight: Floats, city: Ints) -> Ints:
    """Return a `Problem`'s `items`. Complex numbers sort as pairs do, and unlike `lexsort`, their
    sort gains from cities that come in rising runs, as the benchmark's do."""
    return (city - 1j * profit_per_weight(profit, weight)).argsort(kind="stable").astype(np.int32)


def make_problem(instance: Instance, rule: Rule = None) -> Problem:
    """Prepare an instance for the kernels, in O(items log items)."""
    form = terms(instance, rule)
    form = form._replace(weights=summable(instance, form.weights))
    profit, weight = instance.profits.copy(), weighted_sum(form.chance, form.weights)
    counts = np.bincount(instance.item_cities, minlength=instance.n_cities)
    return Problem(
        make_plane(instance),
        profit,
        weight,
        instance.item_cities.copy(),
        np.concatenate(([0], np.cumsum(counts))).astype(np.int32),
        items_by_city(profit, weight, instance.item_cities),
        weight_limit(instance),
        instance.max_speed,
        instance.min_speed,
        slowdown(instance),
        instance.renting_ratio,
        form,
    )


@inlined
def distance(plane: Plane, a: int, b: int) -> float:
    """Return the rounded distance between two cities."""
    dx = plane.xy[a, 0] - plane.xy[b, 0]
    dy = plane.xy[a, 1] - plane.xy[b, 1]
    return rounded(plane, math.sqrt(dx * dx + dy * dy))


@inlined
def rounded(plane: Plane, exact: float) -> float:
    """Round a distance as the instance does."""
    if plane.rounds_up:
        return np.ceil(exact)
    return np.floor(exact * plane.per_unit + 0.5) * plane.unit


@kernel
def tour_length(plane: Plane, tour: Ints) -> float:
    """Return the length of a round trip."""
    length = 0.0
    for i in range(len(tour)):
        length += distance(plane, tour[i - 1], tour[i])
    return length


@kernel
def fill_distances(plane: Plane, table: Floats) -> None:
    """Fill in the distance between each two cities."""
    for a in range(len(table)):
        for b in range(len(table)):
            table[a, b] = distance(plane, a, b)


@inlined
def pace(problem: Problem, load: float) -> float:
    """Return the time per unit of distance under a load."""
    return 1.0 / max(problem.max_speed - problem.slowdown * load, problem.min_speed)


class Route(NamedTuple):
    """A fixed tour, with its items in the order in which the thief meets them. Slots `first[i]` to
    `first[i + 1]` hold the items at position i, best ratio first."""

    leg: Floats
    first: Ints
    item: Ints
    profit: Floats
    weight: Floats


def make_route(problem: Problem, tour: Ints) -> Route:
    """Lay out a tour that starts at city 0."""
    n, m = len(tour), len(problem.profit)
    route = Route(
        np.empty(n), np.zeros(n + 1, np.uint32), np.empty(m, np.uint32), np.empty(m), np.empty(m)
    )
    lay_out(problem, tour, route)
    return route


@kernel
def lay_out(problem: Problem, tour: Ints, route: Route) -> None:
    """Fill a route's arrays anew, for another tour."""
    n, slot = len(tour), 0
    for i in range(n):
        city = tour[i]
        route.leg[i] = distance(problem.plane, city, tour[i + 1 if i + 1 < n else 0])
        for index in range(problem.first[city], problem.first[city + 1]):
            route.item[slot] = item = problem.items[index]
            route.profit[slot], route.weight[slot] = problem.profit[item], problem.weight[item]
            slot += 1
        route.first[i + 1] = slot
