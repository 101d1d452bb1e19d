"""The 2-opt of El Yafrani and Ahiod, which the programs behind CS2SA*, MA2B and RWS share.

It tries the stretches whose two ends are neighbours. So, unlike the usual 2-opt, it can turn a loop
of the tour round, or the whole tour, and so carry that loop's weight for less of the way.
"""

from ttpkit.compiling.jit import halted, int64, kernel
from ttpkit.control.budget import Meter
from ttpkit.model.problem import Problem
from ttpkit.model.trip import Trip
from ttpkit.tours.loaded_moves import reversal_delay, reverse
from ttpkit.tours.neighbours import Neighbours


@kernel
def reverse_loops(
    problem: Problem, trip: Trip, near: Neighbours, meter: Meter, steepest: bool, most: int
) -> None:
    """Make the `steepest` reversal, or else the first along the tour that saves time, until none
    does or there have been `most`. As in those programs, the least saving grows with the size."""
    least = 1000.0 if len(trip.tour) >= 50_000 else 10.0 if len(trip.picked) >= 100_000 else 0.1
    least = max(least * problem.plane.unit, 1e-13 * trip.elapsed[0, len(trip.tour)])
    for _ in range(most):
        to_beat, first, last = -least, int64(0), int64(0)
        for i in range(1, len(trip.tour) - 1):
            if halted(meter):
                return
            city = trip.tour[i]
            for edge in range(near.first[city], near.first[city + 1]):
                j = int64(trip.position[near.city[edge]])
                if j > i and reversal_delay(problem, trip, i, j, False) < to_beat:
                    delay = reversal_delay(problem, trip, i, j, True)
                    if delay < to_beat and (steepest or not last):
                        to_beat, first, last = delay - least, i, j
            if last and not steepest:
                break
        if not last:
            return
        reverse(problem, trip, first, last)
