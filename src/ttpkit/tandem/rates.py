"""The nominal seconds of tandem's work, by which a timed search plans.

They were fitted to CPU times on twelve instances of 52 to 33,810 cities, and tell one instance
from another to within about 15%. A run is cut short if they are too low, and goes on to further
rounds if they are too high, which costs less. So they are those of a slow core.
"""

from ttpkit.arrays import Ints
from ttpkit.model.problem import Problem
from ttpkit.tours.pieces import EXCHANGES, SUMMED, WALKED

PER_FRESH_CITY = 1e-6
PER_ROUND_OF_THREADS = 1e-3
PER_PROGRAMME_STEP = 9e-7
PER_POLISH_ROUND = 0.011


def packing_seconds(problem: Problem) -> float:
    """Return the time of laying out a tour and packing it by the threshold rule."""
    return 4e-4 + 2e-7 * len(problem.plane.xy) + 6.5e-8 * len(problem.profit)


def offering_seconds(problem: Problem) -> float:
    """Return the time of evaluating a solution; under a rule, also of fitting it to that."""
    plain = len(problem.rule.chance) == 1 and not problem.rule.margin
    return packing_seconds(problem) * (0.4 if plain else 2 + len(problem.rule.chance))


def moving_seconds(problem: Problem, work: Ints) -> float:
    """Return the time of the moves that a tour's pieces have counted."""
    counts, items_per_city = work.tolist(), len(problem.profit) / len(problem.plane.xy)
    walking = 4.3e-9 * items_per_city * counts[WALKED]
    return 8.6e-7 * counts[EXCHANGES] + walking + 2.8e-8 * counts[SUMMED]
