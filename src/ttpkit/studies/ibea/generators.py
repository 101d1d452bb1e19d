"""The tour generators of Figure 1."""

import json
from collections.abc import Callable

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.control.budget import Budget
from ttpkit.files import write_file
from ttpkit.formats.ttp import read_instance
from ttpkit.model.solution import backwards
from ttpkit.search.fresh_tours import tour_maker
from ttpkit.search.task import Task
from ttpkit.tours.inver_over import inver_over
from ttpkit.tours.linkern import lkh_tour
from ttpkit.tours.small import OptimalTours, ant_colony

MOST_TOURS = 100


def _generator(name: str, task: Task, lkh: str | None) -> Callable[[np.random.Generator], Ints]:
    plane = task.problem.plane
    if name == "inver-over":
        return lambda rng: inver_over(plane, rng, task.budget, patient=True)
    if name == "ant-colony":
        return lambda rng: ant_colony(plane, rng, task.budget.meter)
    if name == "lkh":
        return lambda rng: lkh_tour(task.instance, str(lkh), rng)
    return (OptimalTours(plane) if name == "optimal" else tour_maker(task)).tour


def make_tours(
    source: str, name: str, count: int, linkern: str | None, lkh: str | None, output: str
) -> None:
    """Run a generator `count` times, and write the first 100 distinct round trips that it finds,
    as the paper does."""
    task = Task(read_instance(source), np.random.default_rng(0), Budget(), linkern=linkern)
    make, distinct = _generator(name, task, lkh), set[tuple[int, ...]]()
    for seed in range(count):
        tour = make(np.random.default_rng(seed))
        distinct.add(min(tuple(tour.tolist()), tuple(backwards(tour).tolist())))
        if len(distinct) == MOST_TOURS:
            break
    write_file(output, json.dumps(sorted(distinct)))
