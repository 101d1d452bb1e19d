"""The hybrid IBEA of Wu, Polyakovskiy, Wagner and Neumann (2018): it evolves tours, and judges
each by what its exact front of weight against reward adds to the population's."""

import math

import numpy as np

from ttpkit.arrays import Bools, Flag, Floats, Ints
from ttpkit.errors import InputError, require_choice, require_count
from ttpkit.jit import kernel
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
    surface_losses,
)
from ttpkit.search.front import FrontSearch
from ttpkit.solvers.ibea_selection import INDICATORS, SELECTIONS, select
from ttpkit.tours.genetic import mutate, preserving_crossover
from ttpkit.tours.inver_over import inver_over

_CROSSOVER_RATE = 0.8
_MOST_POINTS = 20_000_000


def ibea(
    search: FrontSearch, *, indicator: str = "lhv", selection: str = "fps", population: int = 50
) -> None:
    """Algorithm 1; an iteration is a generation, with half as many children as members."""
    require_choice("indicator", indicator, INDICATORS)
    require_choice("selection", selection, SELECTIONS)
    require_count("population", population, 4, 10_000)
    search.objectives = WEIGHT_REWARD
    rng, budget, brood = search.rng, search.budget, population // 2
    pool = Pool(search, population + brood, indicator)
    for k in range(0, population, 2):
        tour = inver_over(search.problem.plane, rng, budget, budget.remaining / population / 2)
        pair = np.arange(k, min(k + 2, population))
        pool.tours[pair] = (tour, backwards(tour))[: len(pair)]
        if not pool.admit(pair):
            return
        if k == 0:
            pool.publish()
    # Tracing the packings takes about as long as a generation, so leave time for it.
    reserve, published = 0.0, 0.0
    for _ in budget:
        began, members = budget.elapsed, np.flatnonzero(pool.fronts.alive)
        if began > 1.5 * published + 10 * reserve and budget.iterations is None:
            pool.publish()
            published = budget.elapsed
        if budget.remaining < reserve:
            break
        parents = members[select(selection, pool.losses()[members], brood, rng)]
        slots = np.flatnonzero(~pool.fronts.alive)
        _breed(pool.tours, parents, slots, np.empty(pool.tours.shape[1], np.bool_), rng)
        if pool.admit(slots):
            pool.cull(brood)
        reserve = budget.elapsed - began
    pool.publish()


class Pool:
    """The tours of the population and its children, with their fronts."""

    def __init__(self, search: FrontSearch, size: int, indicator: str) -> None:
        self._search, self._indicator = search, indicator
        self.tours = np.zeros((size, search.instance.n_cities), np.int32)
        self._route = make_route(search.problem, np.arange(self.tours.shape[1], dtype=np.int32))
        empty = np.empty((size, 0))
        self.fronts = Fronts(empty, empty, np.zeros(size, np.int64), np.zeros(size, np.bool_))
        self._widen(256)

    def _widen(self, points: int) -> None:
        if points * len(self.tours) > _MOST_POINTS:
            raise InputError("the exact fronts of this instance are too large for ibea")
        more = ((0, 0), (0, points - self.fronts.weight.shape[1]))
        weight, reward = (np.pad(values, more) for values in self.fronts[:2])
        self.fronts = self.fronts._replace(weight=weight, reward=reward)
        self._lists, self._envelope = make_lists(points, 0), make_envelope(self.fronts)
        self._shared = np.empty(weight.size + 1, np.int32)

    def admit(self, slots: Ints) -> bool:
        """Compute the fronts of the tours in these slots; return False if halted first."""
        problem, flag = self._search.problem, self._search.budget.flag
        while shortage := _pack(
            problem, self.tours, slots, self._route, self._lists, self.fronts, flag
        ):
            if shortage == HALTED:
                return False
            self._widen(2 * self.fronts.weight.shape[1])
        return True

    def losses(self) -> Floats:
        """Return each slot's indicator value."""
        loss = np.empty(len(self.tours))
        if self._indicator == "lhv":
            hypervolume_losses(self.fronts, self._envelope, self._search.instance.capacity, loss)
        else:
            surface_losses(self.fronts, self._envelope, loss)
        return loss

    def cull(self, count: int) -> None:
        """Remove the tour with the least loss, `count` times, with losses taken anew each time."""
        rng, floor = self._search.rng, 0.0 if self._indicator == "lhv" else -math.inf
        order = rng.permutation(np.flatnonzero(self.fronts.alive))
        count -= drop_redundant(self.fronts, self._envelope, floor, order, count, self._shared)
        for _ in range(count):
            order = rng.permutation(np.flatnonzero(self.fronts.alive))
            self.fronts.alive[order[self.losses()[order].argmin()]] = False

    def publish(self) -> None:
        """Make the population's surface the search's front, tracing each point's packing."""
        fronts, problem = self.fronts, self._search.problem
        slot, index = np.nonzero(
            fronts.alive[:, None] & (np.arange(fronts.weight.shape[1]) < fronts.size[:, None])
        )
        points = np.column_stack((fronts.weight[slot, index], fronts.reward[slot, index]))
        surface = non_dominated(points)
        solutions = {}
        for k in np.unique(slot[surface]):
            tour = self.tours[k].copy()
            traced = front_of(problem, tour)
            assert traced
            for point in surface[slot[surface] == k].tolist():
                solutions[point] = Packed.of(tour, traced.packing(index[point]))
        self._search.archive.add(points[surface], lambda k: solutions[surface[k]], afresh=True)


@kernel
def _breed(tours: Ints, parents: Ints, slots: Ints, taken: Bools, rng: np.random.Generator) -> None:
    for k in range(len(slots)):
        child, parent = tours[slots[k]], tours[parents[k]]
        if rng.random() < _CROSSOVER_RATE:
            mate = tours[parents[int(rng.random() * len(parents))]]
            preserving_crossover(parent, mate, child, taken, rng)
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
    flag: Flag,
) -> int:
    """Give a front to each slot that has none; return 0, or what the programme was short of."""
    for slot in slots:
        if fronts.alive[slot]:
            continue
        lay_out(problem, tours[slot], route)
        size = fill_front(problem, route, lists, flag)
        if size < 0:
            return size
        for k in range(size):
            fronts.weight[slot, k], fronts.reward[slot, k] = lists.weight[0, k], lists.value[0, k]
        fronts.size[slot], fronts.alive[slot] = size, True
    return 0
