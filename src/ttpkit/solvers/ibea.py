"""The hybrid IBEA of Wu, Polyakovskiy, Wagner and Neumann (2018): it evolves tours, and judges
each by what its exact front of weight against reward adds to the population's."""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.compiling.jit import kernel
from ttpkit.errors import require_choice, require_count
from ttpkit.model.front import WEIGHT_REWARD
from ttpkit.model.solution import backwards
from ttpkit.search.front import FrontSearch
from ttpkit.solvers.ibea_pool import Pool
from ttpkit.solvers.ibea_selection import INDICATORS, SELECTIONS, select
from ttpkit.tours.genetic import mutate, preserving_crossover
from ttpkit.tours.inver_over import inver_over

_CROSSOVER_RATE = 0.8
_FIRST_PUBLISHED, _PUBLISHING_GROWTH = 10, 1.5
"""Tracing the packings takes as long as many generations, so under a deadline the front is shown
at generations that lie ever further apart."""
WARM_UP = {"population": 4}


class Reading(NamedTuple):
    """Where the authors' code differs from their text, or says what the text leaves open."""

    losses_as_printed: bool
    always_mutates: bool
    removes_oldest: bool
    patient_start: bool


READINGS = {"code": Reading(False, False, True, True), "text": Reading(True, True, False, False)}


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
    The code also leaves a quarter of the children unmutated, removes the oldest of equal tours, and
    runs Inver-over for longer.
    """
    require_choice("reading to follow", follow, READINGS)
    require_choice("indicator", indicator, INDICATORS)
    require_choice("selection", selection, SELECTIONS)
    require_count("population", population, 4, 10_000)
    search.objectives = WEIGHT_REWARD
    rng, budget, brood = search.rng, search.budget, population // 2
    reading = READINGS[follow]
    pool = Pool(search, population + brood, indicator, reading.losses_as_printed)
    for k in range(0, population, 2):
        tour = inver_over(
            search.problem.plane, rng, budget, 1 / population / 2, reading.patient_start
        )
        pair = np.arange(k, min(k + 2, population))
        pool.tours[pair] = (tour, backwards(tour))[: len(pair)]
        whole = pool.admit(pair)
        if k == 0 or not whole or pool.slow_to_publish:
            pool.publish()
        if not whole:
            return
    pool.start_screening()
    onward = np.empty((pool.tours.shape[1], 2), np.int32)
    due: float = _FIRST_PUBLISHED
    for generation in budget:
        members = np.flatnonzero(pool.fronts.alive)
        parents = members[select(selection, pool.losses()[members], brood, rng)]
        slots = np.flatnonzero(~pool.fronts.alive)
        _breed(pool.tours, parents, slots, onward, reading.always_mutates, rng)
        if pool.admit(slots):
            pool.cull(brood, reading.removes_oldest)
        if pool.slow_to_publish or (generation >= due and budget.seconds):
            pool.publish()
            due = _PUBLISHING_GROWTH * generation
    pool.publish()


@kernel
def _breed(
    tours: Ints,
    parents: Ints,
    slots: Ints,
    onward: Ints,
    always_mutate: bool,
    rng: np.random.Generator,
) -> None:
    for k in range(len(slots)):
        child, parent = tours[slots[k]], tours[parents[k]]
        if rng.random() < _CROSSOVER_RATE:
            mate = tours[parents[int(rng.random() * len(parents))]]
            preserving_crossover(parent, mate, child, onward, rng)
        else:
            for i in range(len(child)):
                child[i] = parent[i]
        mutate(child, rng, always_mutate)
