"""Tour moves judged by the TTP objective, with the packing fixed: 2-opt and Insertion."""

from ttpkit.arrays import Floats
from ttpkit.compiling.jit import halted, inlined, int64, kernel
from ttpkit.control.budget import Meter
from ttpkit.model.problem import Problem, distance, pace
from ttpkit.model.trip import Trip, measure, retime, tolerance
from ttpkit.tours.genetic import flip_stretch
from ttpkit.tours.neighbours import Neighbours


@inlined
def _new_ends(problem: Problem, trip: Trip, i: int, j: int) -> tuple[float, float]:
    """Return the change in the legs into and out of positions i to j, if those are reversed."""
    after = trip.tour[j + 1 if j + 1 < len(trip.tour) else 0]
    into = distance(problem.plane, trip.tour[i - 1], trip.tour[j]) - trip.leg[i - 1]
    return into, distance(problem.plane, trip.tour[i], after) - trip.leg[j]


@inlined
def reversal_delay(problem: Problem, trip: Trip, i: int, j: int, exact: bool) -> float:
    """Return the time that reversing positions i to j adds, for 0 < i < j: `exact`, in
    O(j - i), or else a lower bound in O(1), from the tangent to each inner leg's time."""
    into, out = _new_ends(problem, trip, i, j)
    delay = 0.0
    for s in range(len(trip.share)):
        if trip.share[s] == 0:
            continue
        before, after = trip.load[s, i - 1], trip.load[s, j]
        change = into * pace(problem, before) + out * pace(problem, after)
        inner = trip.elapsed[s, j] - trip.elapsed[s, i]
        if exact:
            for k in range(max(i, 0), j):
                change += trip.leg[k] * pace(problem, before + after - trip.load[s, k])
            change -= inner
        else:
            rate = problem.slowdown * (before + after) - 2 * problem.max_speed
            change += rate * (trip.drag[s, j] - trip.drag[s, i]) + 2 * inner
        delay += trip.share[s] * change
    return delay


@inlined
def reverse(problem: Problem, trip: Trip, i: int, j: int) -> None:
    """Reverse positions i to j."""
    flip_stretch(trip.tour, i, j)
    measure(problem, trip, i, j)
    retime(problem, trip, i - 1)


@kernel
def two_opt(problem: Problem, trip: Trip, near: Neighbours, meter: Meter) -> None:
    """Make every reversal that joins two neighbours and gains, until none does."""
    n, again = len(trip.tour), True
    while again:
        again = False
        for city in range(n):
            if halted(meter):
                return
            for edge in range(near.first[city], near.first[city + 1]):
                for side in range(2):
                    a, b = int64(trip.position[city]), int64(trip.position[near.city[edge]])
                    if side == 0 and a == 0:
                        a = n  # The start is also the end.
                    i, j = min(a, b) + side, max(a, b) + side - 1
                    if i < 1 or i >= j or (a > b and a < n):
                        continue
                    least = -tolerance(trip)
                    if (
                        problem.rent * reversal_delay(problem, trip, i, j, False) < least
                        and problem.rent * reversal_delay(problem, trip, i, j, True) < least
                    ):
                        reverse(problem, trip, i, j)
                        again = True


@kernel
def insertion(problem: Problem, trip: Trip, meter: Meter) -> bool:
    """Take each city, from the back, to the later position that gains most, if any does. Faulkner
    et al. (2015) never move the first stop. One pass costs O(cities²); say if it moved a city."""
    n, plane, improved = len(trip.tour), problem.plane, False
    for i in range(n - 2, 1, -1):
        if halted(meter):
            break
        city = trip.tour[i]
        shortcut = distance(plane, trip.tour[i - 1], trip.tour[i + 1]) - trip.leg[i - 1]
        running = 0.0  # The change in time up to the arrival at position j.
        for s in range(len(trip.share)):
            running += trip.share[s] * shortcut * pace(problem, trip.load[s, i - 1])
            running -= trip.share[s] * (trip.elapsed[s, i + 1] - trip.elapsed[s, i])
        best, target = -tolerance(trip), i
        onward = distance(plane, city, trip.tour[i + 1])
        for j in range(i + 1, n):
            back, onward = onward, distance(plane, city, trip.tour[j + 1 if j + 1 < n else 0])
            without = with_it = 0.0
            for s in range(len(trip.share)):
                without += trip.share[s] * pace(problem, trip.load[s, j] - trip.cargo[s, city])
                with_it += trip.share[s] * pace(problem, trip.load[s, j])
            cost = problem.rent * (running + back * without + (onward - trip.leg[j]) * with_it)
            if cost < best:
                best, target = cost, j
            running += trip.leg[j] * (without - with_it)
        if target > i:
            for k in range(i, target):
                trip.tour[k] = trip.tour[k + 1]
            trip.tour[target] = city
            measure(problem, trip, i, target)
            retime(problem, trip, i - 1)
            improved = True
    return improved


@kernel
def best_reversal(
    problem: Problem, trip: Trip, xy: Floats, slack: float, meter: Meter
) -> tuple[float, int, int]:
    """Return the delay and the ends of the reversal that saves most time, among all that make
    the tour at most `slack` longer; (0, 0, 0) if none saves any. It takes O(cities²).

    `xy` has a row of x and a row of y, in the order of the tour and with its start again.
    """
    n, best, best_i, best_j = len(trip.tour), -1e-12 * trip.elapsed[0, len(trip.tour)], 0, 0
    for i in range(1, n - 1):
        if halted(meter):
            break
        x, y, allowed = xy[0, i - 1], xy[1, i - 1], trip.leg[i - 1] + slack + problem.plane.unit
        for j in range(i + 1, n):
            if (xy[0, j] - x) ** 2 + (xy[1, j] - y) ** 2 > (allowed + trip.leg[j]) ** 2:
                continue
            into, out = _new_ends(problem, trip, i, j)
            if into + out <= slack and reversal_delay(problem, trip, i, j, False) < best:
                delay = reversal_delay(problem, trip, i, j, True)
                if delay < best:
                    best, best_i, best_j = delay, i, j
    return best if best_j else 0.0, best_i, best_j
