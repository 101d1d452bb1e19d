"""The public readers and writers, which take an instance, its file or its name."""

import os
from typing import Any

from numpy.typing import ArrayLike

from ttpkit.arrays import Ints
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.errors import InputError, require_kind
from ttpkit.files import PathLike
from ttpkit.formats import solution as solutions
from ttpkit.formats import tour as tours
from ttpkit.formats.front import parse_front, points_file, solutions_file
from ttpkit.formats.text import Lines
from ttpkit.model.capacity import Rule
from ttpkit.model.front import Front, front_faults
from ttpkit.model.instance import Instance
from ttpkit.model.solution import Solution


def as_solution(given: Any, instance: Instance, rule: Rule = None) -> Solution:
    """Return a solution, that of a result, or that in a file."""
    if isinstance(given, str | os.PathLike):
        return solutions.read_solution(given, instance, rule)
    return require_kind(given, Solution)


def read_tour(path: PathLike, instance: Instance | PathLike) -> Ints:
    """Read a tour, counted from 0 or 1 and starting anywhere.

    Args:
        path: a tour file, or a solution file, whose first list is the tour.
        instance: an `Instance`, a `.ttp` file, or the name of a benchmark instance.

    Returns:
        The cities in order, from city 0.

    >>> import ttpkit
    >>> instance = ttpkit.generate(12, items_per_city=2, category=5)
    >>> ttpkit.write_tour("small.tour", instance, range(12))
    >>> ttpkit.read_tour("small.tour", instance)[:3].tolist()
    [0, 1, 2]
    """
    return tours.read_tour(path, load_instance(instance))


def read_solution(path: PathLike, instance: Instance | PathLike) -> Solution:
    """Read a solution file, whose cities and items count from 1.

    Args:
        path: the file.
        instance: an `Instance`, a `.ttp` file, or the name of a benchmark instance.

    Returns:
        A `Solution`, which counts from 0.

    >>> import ttpkit
    >>> instance = ttpkit.generate(12, items_per_city=2, category=5)
    >>> ttpkit.write_solution("small.sol", found := ttpkit.pack(instance, range(12)))
    >>> ttpkit.read_solution("small.sol", instance) == found.solution
    True
    """
    return solutions.read_solution(path, load_instance(instance))


def read_front(path: PathLike, instance: Instance | PathLike) -> Front:
    """Read a front in the format of the 2019 competitions.

    Args:
        path: its prefix, or its `.x` or `.f` file.
        instance: an `Instance`, a `.ttp` file, or the name of a benchmark instance.

    Returns:
        A `Front`. Its points are computed, in the pair of objectives that the `.f` file has. A
        front with an infeasible solution is refused.

    >>> import ttpkit
    >>> instance = ttpkit.generate(12, items_per_city=2, category=5)
    >>> ttpkit.write_front("small", ttpkit.front(instance, iterations=1, max_solutions=5))
    >>> len(ttpkit.read_front("small", instance))
    5
    """
    loaded = load_instance(instance)
    front = parse_front(Lines(solutions_file(path)), points_file(path), loaded)
    if infeasible := front_faults(loaded, front)[0]:
        raise InputError(f"{path}: {infeasible[0]} ({len(infeasible)} infeasible)")
    return front


def write_tour(path: PathLike, instance: Instance | PathLike, tour: ArrayLike) -> None:
    """Write a tour in the TSPLIB format.

    Args:
        path: the file.
        instance: an `Instance`, a `.ttp` file, or the name of a benchmark instance.
        tour: the cities in order, counted from 0.

    >>> import ttpkit
    >>> instance = ttpkit.generate(12, items_per_city=2, category=5)
    >>> ttpkit.write_tour("small.tour", instance, ttpkit.tour(instance))
    """
    tours.write_tour(path, load_instance(instance), tour)
