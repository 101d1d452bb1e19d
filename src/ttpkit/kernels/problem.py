"""An instance, a rule and a budget in the form that the public kernels take."""

from typing import NamedTuple

from ttpkit.arrays import Floats, Ints
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.control.meter import Meter, make_meter
from ttpkit.errors import InputError, require_count
from ttpkit.files import PathLike
from ttpkit.model import problem as model
from ttpkit.model.capacity import Rule
from ttpkit.model.instance import Instance
from ttpkit.search.task import Task
from ttpkit.tours.neighbours import Neighbours, neighbours


class Problem(NamedTuple):
    """What `prepare` returns. Its first six fields are those of the instance, for your compiled
    code to read. The others may change from one release to the next."""

    n_cities: int
    n_items: int
    profits: Floats
    weights: Floats
    item_cities: Ints
    capacity: float
    core: model.Problem
    near: Neighbours
    meter: Meter


def prepare(source: Task | Instance | PathLike, rule: Rule = None, nearest: int = 5) -> Problem:
    """Make the `Problem` that the other kernels take.

    Args:
        source: the `search` that your algorithm was given, whose rule and budget the kernels then
            heed. Or an instance, its file or its name, and then there is no budget.
        rule: a `TailBound` or `Scenarios`, for an instance.
        nearest: each city's neighbours are so many nearest ones, and its Delaunay neighbours.
    """
    if not isinstance(source, Task):
        instance = load_instance(source)
        core, meter = model.make_problem(instance, rule), make_meter()
    elif rule is None:
        instance, core, meter = source.instance, source.problem, source.budget.meter
    else:
        raise InputError("a search has its own rule; give `rule` only with an instance")
    count = min(require_count("nearest", nearest), instance.n_cities - 1)
    near = neighbours(core.plane, count)
    n, m, capacity = instance.n_cities, instance.n_items, float(instance.capacity)
    profits, weights, cities = instance.profits, instance.weights, instance.item_cities
    return Problem(n, m, profits, weights, cities, capacity, core, near, meter)
