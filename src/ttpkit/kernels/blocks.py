"""The public kernels. Cities, items and positions count from 0, and a tour starts at city 0."""

import numpy as np

from ttpkit.arrays import Bools, Ints
from ttpkit.compiling.gil import release_gil, take_gil
from ttpkit.compiling.jit import allocating, halted, inlined, int64, kernel
from ttpkit.errors import InputError
from ttpkit.kernels.problem import STAMP, Problem, public, public_lean
from ttpkit.model.problem import distance as rounded_distance
from ttpkit.model.problem import make_route, pace
from ttpkit.model.trip import COUNT, PROFIT, VALUE, Trip, blank_trip, measure, reload, room
from ttpkit.model.trip import flip as flip_item
from ttpkit.packing.flips import bit_flip as try_each_flip
from ttpkit.packing.flips import repair
from ttpkit.packing.threshold import bisect_price
from ttpkit.tours.genetic import flip_stretch
from ttpkit.tours.genetic import mapped_crossover as map_into
from ttpkit.tours.genetic import preserving_crossover as preserve_into
from ttpkit.tours.loaded_moves import reversal_delay
from ttpkit.tours.loaded_moves import reverse as reverse_stretch
from ttpkit.tours.loaded_moves import two_opt as reverse_while_it_gains

_PRECISION = 1e-12
_blank_trip, _make_route = allocating(blank_trip), allocating(make_route)


@inlined
def _require_city(problem: Problem, city: int) -> None:
    if not 0 <= city < len(problem.core.plane.xy):
        raise InputError("there is no such city; they count from 0")


@inlined
def _require_own(problem: Problem, trip: Trip) -> None:
    if trip.sums[STAMP] != problem.stamp:
        raise InputError("the trip was made for another problem")


@inlined
def _require_item(problem: Problem, trip: Trip, item: int) -> None:
    _require_own(problem, trip)
    if not 0 <= item < len(trip.picked) or item != int(item):
        raise InputError("there is no such item; they count from 0")


@inlined
def _require_stretch(problem: Problem, trip: Trip, i: int, j: int) -> None:
    _require_own(problem, trip)
    if not 1 <= i <= j < len(trip.tour) or i != int(i) or j != int(j):
        raise InputError("a reversal needs whole positions with 1 <= i <= j < the number of cities")


@allocating
def _own_tour(tour: Ints, n: int) -> Ints:
    """Return a checked copy."""
    seen = np.zeros(n, np.bool_)
    if len(tour) != n or n == 0 or tour[0] != 0:
        raise InputError("a tour must have every city once, and start at city 0")
    for city in tour:
        if not 0 <= city < n or seen[city]:
            raise InputError("a tour must have every city once, and start at city 0")
        seen[city] = True
    return tour.astype(np.int32)


@public
def spent(problem: Problem) -> bool:
    """Say whether the search must stop: its time is up, or Ctrl-C was pressed. Ask in every loop
    that may last. Iterations are counted by `for _ in search.budget`, and not here."""
    take_gil(release_gil())  # The thread that watches the clock needs it for a moment.
    return halted(problem.meter)


@public_lean
def distance(problem: Problem, a: int, b: int) -> float:
    """Return the distance between two cities, rounded as the instance says."""
    _require_city(problem, a)
    _require_city(problem, b)
    return rounded_distance(problem.core.plane, a, b)


@public
def neighbours(problem: Problem, city: int) -> Ints:
    """Return the cities near a city, nearest first."""
    _require_city(problem, city)
    near = problem.near
    return near.city[near.first[city] : near.first[city + 1]].astype(np.int32)


@public
def make_trip(problem: Problem, tour: Ints, picked: Bools | None = None) -> Trip:
    """Return a trip with its own copy of a tour and of a flag per item. By default none is
    picked."""
    core = problem.core
    n, m, k = len(core.plane.xy), len(core.profit), len(core.rule.chance)
    flags = np.zeros(m, np.bool_)
    if picked is not None:
        if len(picked) != m:
            raise InputError("picked must have one flag per item")
        for item in range(m):
            if picked[item] != 0 and picked[item] != 1:
                raise InputError("picked must have only the flags 0 and 1")
            flags[item] = picked[item]
    trip = _blank_trip(_own_tour(tour, n), flags, k, np.full(STAMP + 1, problem.stamp))
    measure(core, trip, int64(0), n - 1)
    reload(core, trip)
    return trip


@public_lean
def objective(problem: Problem, trip: Trip) -> float:
    """Return a trip's objective; minus infinity if its packing does not fit."""
    _require_own(problem, trip)
    return trip.sums[VALUE]


@public_lean
def flip_gain(problem: Problem, trip: Trip, item: int) -> float:
    """Return what `flip` would add to the objective, in O(cities). That is minus infinity if the
    packing would not fit, and infinity if it would fit and now does not."""
    _require_item(problem, trip, item)
    core, n = problem.core, len(trip.tour)
    at, sign = trip.position[core.city[item]], -1.0 if trip.picked[item] else 1.0
    limit = room(core, trip.sums[COUNT] + sign)
    fitting = time = 0.0
    for s in range(len(trip.share)):
        change = sign * core.rule.weights[s, item]
        if trip.load[s, n - 1] + change <= limit:
            elapsed = trip.elapsed[s, at]
            for i in range(at, n):
                elapsed += trip.leg[i] * pace(core, trip.load[s, i] + change)
            fitting += core.rule.chance[s]
            time += core.rule.chance[s] * elapsed
    if fitting < core.rule.confidence:
        return -np.inf
    time /= fitting if core.rule.average else 1.0
    return trip.sums[PROFIT] + sign * core.profit[item] - core.rent * time - trip.sums[VALUE]


@public_lean
def flip(problem: Problem, trip: Trip, item: int) -> None:
    """Pick an item, or put it back, in O(cities)."""
    _require_item(problem, trip, item)
    flip_item(problem.core, trip, int64(item))


@public_lean
def reversal_gain(problem: Problem, trip: Trip, i: int, j: int) -> float:
    """Return what `reverse` would add to the objective, in O(j - i). If the packing does not fit,
    no reversal mends that, and this is minus infinity."""
    _require_stretch(problem, trip, i, j)
    if trip.sums[VALUE] == -np.inf:
        return -np.inf
    return -problem.core.rent * reversal_delay(problem.core, trip, int64(i), int64(j), True)


@public_lean
def reverse(problem: Problem, trip: Trip, i: int, j: int) -> None:
    """Reverse the tour from position i to position j, both included, in O(cities)."""
    _require_stretch(problem, trip, i, j)
    reverse_stretch(problem.core, trip, int64(i), int64(j))


@public
def two_opt(problem: Problem, trip: Trip) -> None:
    """Make reversals that join two neighbours and raise the objective, until there is none left or
    the budget is spent. The packing stays. If that does not fit, nothing is done."""
    _require_own(problem, trip)
    state = release_gil()
    reverse_while_it_gains(problem.core, trip, problem.near, problem.meter)
    take_gil(state)


@public
def bit_flip(problem: Problem, trip: Trip) -> None:
    """Flip items that raise the objective, until there is none left or the budget is spent. If the
    packing does not fit, items are first put back until it does."""
    _require_own(problem, trip)
    state = release_gil()
    reload(problem.core, trip)
    repair(problem.core, trip, problem.meter)
    while try_each_flip(problem.core, trip, problem.meter):
        pass
    take_gil(state)


@public
def threshold_pack(problem: Problem, trip: Trip) -> None:
    """Replace the packing with a near-optimal one for the tour, in O(items). It picks the items
    whose profit per weight exceeds the cost of carrying them. Under scenarios it goes by the
    expected weights, and then puts items back until the packing fits."""
    _require_own(problem, trip)
    core, n = problem.core, len(trip.tour)
    route = _make_route(core, trip.tour)
    price, loads = np.empty(n + 1), np.empty((2, n))
    trip.picked[:] = False
    state = release_gil()
    bisect_price(core, route, np.float64(_PRECISION), trip.picked, price, loads)
    reload(core, trip)
    repair(core, trip, problem.meter)
    take_gil(state)


@kernel
def _below(count: int, rng: np.random.Generator) -> int:
    return int(rng.random() * count)


@kernel
def _stretch(n: int, rng: np.random.Generator) -> tuple[int, int]:
    """Draw the start of a stretch that leaves out position 0, and the position after its end."""
    a, b = 1 + _below(n - 1, rng), 1 + _below(n - 1, rng)
    return min(a, b), min(max(a, b) + 1, n)


@public
def double_bridge(tour: Ints, rng: np.random.Generator) -> Ints:
    """Return the tour cut at random into the stretches A B C D, and joined again as A D C B. One of
    under four cities stays as it is."""
    child, n = _own_tour(tour, len(tour)), len(tour)
    a = b = c = 0
    while n >= 4 and not a < b < c:
        a, b, c = 1 + _below(n - 1, rng), 1 + _below(n - 1, rng), 1 + _below(n - 1, rng)
    for i, j in ((a, b), (b, c), (c, n), (a, n)):
        if n >= 4:
            flip_stretch(child, i, j - 1)
    return child


@public
def ordered_crossover(first: Ints, second: Ints, rng: np.random.Generator) -> Ints:
    """Return a child that has a random stretch of the first tour in its place, and the other cities
    in the order of the second (OX, Davis 1985)."""
    n = len(first)
    child, other = _own_tour(first, n), _own_tour(second, n)
    (start, stop), kept = _stretch(n, rng), np.zeros(n, np.bool_)
    for i in range(start, stop):
        kept[child[i]] = True
    place = stop
    for k in range(n):
        city = other[(stop + k) % n]
        if city != 0 and not kept[city]:
            place = place if place < n else 1
            child[place] = city
            place += 1
    return child


@public
def mapped_crossover(first: Ints, second: Ints, rng: np.random.Generator) -> Ints:
    """Return the first tour with a random stretch of the second in its place, and the cities that
    it displaces where those were (PMX, Goldberg and Lingle 1985)."""
    n = len(first)
    one, other, child = _own_tour(first, n), _own_tour(second, n), np.empty(n, np.int32)
    start, stop = _stretch(n, rng)
    map_into(one, other, start, stop, child, np.empty(n, np.int32))
    return child


@public
def preserving_crossover(first: Ints, second: Ints, rng: np.random.Generator) -> Ints:
    """Return a child that has a random stretch of the first tour, and goes on along its parents'
    edges wherever it can (MPX, Mühlenbein 1991)."""
    n = len(first)
    one, other, child = _own_tour(first, n), _own_tour(second, n), np.empty(n, np.int32)
    preserve_into(one, other, child, np.empty((n, 2), np.int32), rng)
    return child
