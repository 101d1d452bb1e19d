"""WSM (Chagas and Wagner): weighted sums of profit and time, with randomised packing."""

import math
from collections.abc import Callable

import numpy as np

from ttpkit.arrays import Floats, Ints, ranking
from ttpkit.compiling.jit import halted, kernel
from ttpkit.control.budget import Meter
from ttpkit.errors import require_choice, require_count, require_number
from ttpkit.model.front import Packed
from ttpkit.model.problem import Problem, pace
from ttpkit.model.trip import PROFIT, Trip, make_trip, value
from ttpkit.packing.pack import logarithm, nearness, pack
from ttpkit.search.fresh_tours import fresh_tours
from ttpkit.search.front import FrontSearch
from ttpkit.tours.loaded_moves import best_reversal

DISTRIBUTIONS: dict[str, Callable[[np.random.Generator], float]] = {
    "uniform": lambda rng: rng.random(),
    "normal": lambda rng: min(max(rng.normal(0.5, 0.2), 0.0), 1.0),
    "beta-high": lambda rng: rng.beta(3, 1.5),
    "beta-low": lambda rng: rng.beta(1.5, 3),
}
_PAIRS_FOR_MEAN, _SCORES_AT_ONCE = 500_000, 10_000


def wsm(
    search: FrontSearch,
    *,
    distribution: str = "uniform",
    packings: int = 117,
    attempts: int = 12,
    checks: int = 41,
    detour: float | None = 0.001,
    flip_rate: float = 0.22,
) -> None:
    """Algorithm 1; an iteration is one tour. In the paper's letters, the parameters are D, η,
    ρ, γ, β and λ. A `detour` of None, the paper's minus infinity, turns 2-opt off."""
    require_choice("distribution", distribution, DISTRIBUTIONS)
    for name, count in (("packings", packings), ("attempts", attempts), ("checks", checks)):
        require_count(name, count)
    require_number("flip_rate", flip_rate, 0, 1)
    slack = None if detour is None else require_number("detour", detour) * _mean_distance(search)
    draw, problem = DISTRIBUTIONS[distribution], search.problem
    for _, tour in zip(search.budget, fresh_tours(search, share=0.3), strict=False):
        _explore(search, tour, [draw(search.rng) for _ in range(packings)], attempts, checks)
        alpha = draw(search.rng)
        points, solutions, _ = search.archive.contents
        sums = alpha * points[:, 1] - (1 - alpha) * problem.rent * points[:, 0]
        pivot = solutions[sums.argmax()]
        trip = make_trip(problem, pivot.tour, pivot.unpack(len(problem.profit)).picked)
        packed = Packed.of(pivot.tour, trip.picked)
        if slack is not None and problem.rent > 0:
            _turn(search, trip, packed, slack, alpha)
        _flip(search, trip, packed, flip_rate, alpha)


def _mean_distance(search: FrontSearch) -> float:
    """Average over all pairs of cities, or over a fixed sample if there are very many."""
    xy, n = search.instance.coordinates, search.instance.n_cities
    if n * (n - 1) // 2 <= _PAIRS_FOR_MEAN:
        a, b = np.triu_indices(n, 1)
    else:
        a, b = np.random.default_rng(0).integers(n, size=(2, _PAIRS_FOR_MEAN))
    return float(np.sqrt(np.square(xy[a] - xy[b]).sum(axis=1)).mean())


def _explore(
    search: FrontSearch, tour: Ints, alphas: list[float], attempts: int, checks: int
) -> None:
    """Algorithm 2, for each alpha. Its weighted sum is the TTP's objective with another rent."""
    problem, budget = search.problem, search.budget
    trip = make_trip(problem, tour)
    profit, weight = logarithm(problem.profit), logarithm(problem.weight)
    near = nearness(problem, trip, trip.leg[:-1])
    size = 1 + _SCORES_AT_ONCE // (1 + len(trip.picked))
    for alpha in alphas:
        weighted = problem._replace(rent=problem.rent * (1 - alpha) / max(alpha, 1e-12))
        step = math.ceil(len(trip.picked) / checks * alpha + 1e-5)
        best, exponents = -math.inf, search.rng.random((attempts, 3)).T[..., None]
        blocks = (exponents[:, done : done + size] for done in range(0, attempts, size))
        # Scaling the exponents to sum to 1, as the paper does, would not change the order.
        scores = (a * profit - b * weight + c * near for a, b, c in blocks)
        for order in (order for block in scores for order in ranking(block)):
            pack(weighted, trip, order, step, budget.meter)
            if value(trip) > best:
                best, found = value(trip), Packed.of(tour, trip.picked)
                place = np.array([[trip.elapsed[0, -1], trip.sums[PROFIT]]])
            if budget.spent:
                break
        search.archive.add(place, [found].__getitem__, alpha)
        if budget.spent:
            return


def _turn(search: FrontSearch, trip: Trip, packed: Packed, slack: float, alpha: float) -> None:
    """Add the fastest 2-opt neighbour among those at most `slack` longer, if it is faster."""
    xy = np.ascontiguousarray(search.instance.coordinates[np.append(trip.tour, 0)].T)
    delay, i, j = best_reversal(search.problem, trip, xy, slack, search.budget.meter)
    if j > i:
        tour = trip.tour.copy()
        tour[i : j + 1] = tour[i : j + 1][::-1]
        place = np.array([[trip.elapsed[0, -1] + delay, trip.sums[PROFIT]]])
        search.archive.add(place, lambda _: packed._replace(tour=tour), alpha)


def _flip(search: FrontSearch, trip: Trip, packed: Packed, rate: float, alpha: float) -> None:
    """Add the non-dominated among a random share of the packings one flip away."""
    problem = search.problem
    items = np.flatnonzero(search.rng.random(len(trip.picked)) < rate)
    signs = np.where(trip.picked[items], -1.0, 1.0)
    change, at = signs * problem.weight[items], trip.position[problem.city[items]]
    least_delay = problem.slowdown * change * (trip.drag[0, -1] - trip.drag[0, at])
    points = np.column_stack(
        (trip.elapsed[0, -1] + least_delay, trip.sums[PROFIT] + signs * problem.profit[items])
    )
    hopeful = (trip.load[0, -1] + change <= problem.capacity) & search.archive.admits(points)
    items, points = items[hopeful], points[hopeful]
    done = _time_flips(problem, trip, at[hopeful], change[hopeful], points, search.budget.meter)
    search.archive.add(points[:done], lambda k: packed._replace(flip=int(items[k])), alpha)


@kernel
def _time_flips(
    problem: Problem, trip: Trip, at: Ints, change: Floats, points: Floats, meter: Meter
) -> int:
    """Put the exact time in each point; return how many were done."""
    for k in range(len(at)):
        if halted(meter):
            return k
        time = trip.elapsed[0, at[k]]
        for i in range(max(at[k], 0), len(trip.tour)):
            time += trip.leg[i] * pace(problem, trip.load[0, i] + change[k])
        points[k, 0] = time
    return len(at)
