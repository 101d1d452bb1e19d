"""The hybrid IBEA of Wu, Polyakovskiy, Wagner and Neumann (2018): it evolves tours, and judges
each by what its exact front of weight against reward adds to the population's."""

import math

import numpy as np

from ttpkit.arrays import Floats, Ints
from ttpkit.compiling.jit import kernel
from ttpkit.control.meter import NEVER, Meter
from ttpkit.errors import TooLargeError, require_choice, require_count
from ttpkit.model.front import WEIGHT_REWARD, Packed
from ttpkit.model.problem import Problem
from ttpkit.model.solution import backwards
from ttpkit.packing.front_dp import HALTED, Lists, fill_front, front_of, make_lists
from ttpkit.packing.route import Route, lay_out, make_route
from ttpkit.pareto.archive import non_dominated
from ttpkit.pareto.surface import (
    Fronts,
    drop_redundant,
    hypervolume_losses,
    make_envelope,
    printed_losses,
    surface_losses,
)
from ttpkit.search.front import FrontSearch
from ttpkit.solvers.ibea_selection import INDICATORS, SELECTIONS, select
from ttpkit.tours.genetic import mutate, preserving_crossover
from ttpkit.tours.inver_over import inver_over

_CROSSOVER_RATE = 0.8
_MOST_POINTS = 20_000_000
_FIRST_PUBLISHED, _PUBLISHING_GROWTH = 10, 1.5
"""Tracing the packings takes about as long as a generation, so under a deadline the front is
shown at generations that lie ever further apart."""
_QUICK_TO_TRACE = 50_000_000
"""The items times the points of all fronts that can be traced in about a tenth of a second."""
WARM_UP = {"population": 4}


def ibea(
    search: FrontSearch,
    *,
    indicator: str = "lhv",
    selection: str = "fps",
    population: int = 50,
    follow: str = "code",
) -> None:
    """Algorithm 1; an iteration is a generation, with half as many children as members.

    The authors' "code" measures a tour's loss by rebuilding the surface from the other tours.
    Their "text" only takes its points away, so that a duplicate counts as much as its original.
    """
    require_choice("reading to follow", follow, ("code", "text"))
    require_choice("indicator", indicator, INDICATORS)
    require_choice("selection", selection, SELECTIONS)
    require_count("population", population, 4, 10_000)
    search.objectives = WEIGHT_REWARD
    rng, budget, brood = search.rng, search.budget, population // 2
    pool = Pool(search, population + brood, indicator, follow)
    for k in range(0, population, 2):
        tour = inver_over(search.problem.plane, rng, budget, 1 / population / 2)
        pair = np.arange(k, min(k + 2, population))
        pool.tours[pair] = (tour, backwards(tour))[: len(pair)]
        whole = pool.admit(pair)
        if k == 0 or not whole or pool.slow_to_publish:
            pool.publish()
        if not whole:
            return
    due: float = _FIRST_PUBLISHED
    for generation in budget:
        members = np.flatnonzero(pool.fronts.alive)
        parents = members[select(selection, pool.losses()[members], brood, rng)]
        slots = np.flatnonzero(~pool.fronts.alive)
        _breed(pool.tours, parents, slots, np.empty((pool.tours.shape[1], 2), np.int32), rng)
        if pool.admit(slots):
            pool.cull(brood)
        if pool.slow_to_publish or (generation >= due and budget.seconds):
            pool.publish()
            due = _PUBLISHING_GROWTH * generation
    pool.publish()


class Pool:
    """The tours of the population and its children, with their fronts."""

    def __init__(self, search: FrontSearch, size: int, indicator: str, follow: str) -> None:
        self._search, self._indicator, self._as_printed = search, indicator, follow == "text"
        self.tours = np.zeros((size, search.instance.n_cities), np.int32)
        self._route = make_route(search.problem, np.arange(self.tours.shape[1], dtype=np.int32))
        empty = np.empty((size, 0))
        self.fronts = Fronts(empty, empty, np.zeros(size, np.int64), np.zeros(size, np.bool_))
        self._traced: dict[tuple[bytes, int], Packed] = {}
        self._widen(256)

    def _widen(self, points: int) -> None:
        if points * len(self.tours) > _MOST_POINTS:
            raise TooLargeError("the exact fronts of this instance are too large for ibea")
        more = ((0, 0), (0, points - self.fronts.weight.shape[1]))
        weight, reward = (np.pad(values, more) for values in self.fronts[:2])
        self.fronts = self.fronts._replace(weight=weight, reward=reward)
        self._lists, self._envelope = make_lists(points, 0), make_envelope(self.fronts)
        self._shared = np.empty(weight.size + 1, np.int32)

    def admit(self, slots: Ints) -> bool:
        """Compute the fronts of the tours in these slots; return False if halted first."""
        problem, meter = self._search.problem, self._search.budget.meter
        while shortage := _pack(
            problem, self.tours, slots, self._route, self._lists, self.fronts, meter
        ):
            if shortage == HALTED:
                return False
            try:
                self._widen(2 * self.fronts.weight.shape[1])
            except TooLargeError:
                self.publish()
                raise
        return True

    def losses(self) -> Floats:
        """Return each slot's indicator value."""
        loss, capacity = np.empty(len(self.tours)), self._search.instance.capacity
        if self._as_printed:
            printed_losses(self.fronts, self._envelope, capacity, self._indicator == "lhv", loss)
        elif self._indicator == "lhv":
            hypervolume_losses(self.fronts, self._envelope, capacity, loss)
        else:
            surface_losses(self.fronts, self._envelope, loss)
        return loss

    def cull(self, count: int) -> None:
        """Remove the tour with the least loss, `count` times, with losses taken anew each time."""
        rng, floor = self._search.rng, 0.0 if self._indicator == "lhv" else -math.inf
        if not self._as_printed:
            order = rng.permutation(np.flatnonzero(self.fronts.alive))
            count -= drop_redundant(self.fronts, self._envelope, floor, order, count, self._shared)
        for _ in range(count):
            order = rng.permutation(np.flatnonzero(self.fronts.alive))
            self.fronts.alive[order[self.losses()[order].argmin()]] = False

    @property
    def slow_to_publish(self) -> bool:
        """Whether publishing cannot wait for the stop, and so must follow every change."""
        points = int(self.fronts.size[self.fronts.alive].sum())
        return points * self._search.instance.n_items > _QUICK_TO_TRACE

    def publish(self) -> None:
        """Make the population's surface the search's front, tracing each new point's packing.
        If that is slow, a stop ends it, and the front stays as it was."""
        fronts, problem = self.fronts, self._search.problem
        meter = self._search.budget.meter if self.slow_to_publish else NEVER
        slot, index = np.nonzero(
            fronts.alive[:, None] & (np.arange(fronts.weight.shape[1]) < fronts.size[:, None])
        )
        points = np.column_stack((fronts.weight[slot, index], fronts.reward[slot, index]))
        surface = non_dominated(points)
        solutions, known, self._traced = {}, self._traced, {}
        for k in np.unique(slot[surface]):
            tour, traced = self.tours[k].copy(), None
            name = tour.tobytes()
            for point in surface[slot[surface] == k].tolist():
                if (packed := known.get(key := (name, int(index[point])))) is None:
                    if not (traced := traced or front_of(problem, tour, meter)):
                        return
                    packed = Packed.of(tour, traced.packing(index[point]))
                solutions[point] = self._traced[key] = packed
        self._search.archive.add(points[surface], lambda k: solutions[surface[k]], afresh=True)


@kernel
def _breed(tours: Ints, parents: Ints, slots: Ints, onward: Ints, rng: np.random.Generator) -> None:
    for k in range(len(slots)):
        child, parent = tours[slots[k]], tours[parents[k]]
        if rng.random() < _CROSSOVER_RATE:
            mate = tours[parents[int(rng.random() * len(parents))]]
            preserving_crossover(parent, mate, child, onward, rng)
        else:
            for i in range(len(child)):
                child[i] = parent[i]
        mutate(child, rng)


@kernel
def _pack(
    problem: Problem,
    tours: Ints,
    slots: Ints,
    route: Route,
    lists: Lists,
    fronts: Fronts,
    meter: Meter,
) -> int:
    """Give a front to each slot that has none; return 0, or what the programme was short of."""
    for slot in slots:
        if fronts.alive[slot]:
            continue
        lay_out(problem, tours[slot], route)
        size = fill_front(problem, route, lists, meter)
        if size < 0:
            return size
        for k in range(size):
            fronts.weight[slot, k], fronts.reward[slot, k] = lists.weight[0, k], lists.value[0, k]
        fronts.size[slot], fronts.alive[slot] = size, True
    return 0
