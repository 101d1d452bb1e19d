"""A problem with the tables that every worker reads."""

from typing import NamedTuple

from ttpkit.model.problem import Problem
from ttpkit.tandem import constants as c
from ttpkit.tandem.base import Supply, make_supply
from ttpkit.tours.neighbours import Neighbours


class ProblemData(NamedTuple):
    """If it is `lumpy`, single items matter, and tours are scored with whole ones."""

    problem: Problem
    near: Neighbours
    supply: Supply
    lumpy: bool


def problem_data(problem: Problem, near: Neighbours) -> ProblemData:
    """Tabulate a problem's items."""
    n, weight = len(problem.plane.xy), problem.weight[problem.weight <= problem.capacity]
    heavy = weight.max(initial=0) > c.HEAVY_ITEM * min(problem.capacity, weight.sum())
    return ProblemData(problem, near, make_supply(problem), bool(heavy or n <= c.FEW_CITIES))
