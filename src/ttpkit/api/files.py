"""The public readers and writers, which take an instance, its file or its name."""

import os
from typing import Any, TypeVar

from numpy.typing import ArrayLike

from ttpkit.arrays import Ints
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.errors import InputError
from ttpkit.files import PathLike
from ttpkit.formats import front as fronts
from ttpkit.formats import scenarios as tables
from ttpkit.formats import solution as solutions
from ttpkit.formats import tour as tours
from ttpkit.model.capacity import Rule, Scenarios
from ttpkit.model.front import Front
from ttpkit.model.instance import Instance
from ttpkit.model.objective import Evaluation
from ttpkit.model.solution import Solution

T = TypeVar("T")


def _expect(given: Any, kind: type[T]) -> T:
    """A result stands for its solution, and a stored run for what it found."""
    for name in ("found", "solution"):
        given = getattr(given, name, given)
    if not isinstance(given, kind):
        raise InputError(f"expected a {kind.__name__}, not {type(given).__name__}")
    return given


def as_solution(given: Any, instance: Instance, rule: Rule = None) -> Solution:
    """Return a solution, that of a result, or that in a file."""
    is_file = isinstance(given, str | os.PathLike)
    return solutions.read_solution(given, instance, rule) if is_file else _expect(given, Solution)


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
        A `Front`. The points are those that the `.f` file states, in whichever pair of objectives;
        without that file they are computed. There is a warning if a solution is infeasible, or is
        not at its point.

    >>> import ttpkit
    >>> instance = ttpkit.generate(12, items_per_city=2, category=5)
    >>> ttpkit.write_front("small", ttpkit.front(instance, iterations=1, max_solutions=5))
    >>> len(ttpkit.read_front("small", instance))
    5
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {type(path).__name__}")
    return fronts.read_front(path, load_instance(instance))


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


def write_solution(path: PathLike, solution: Solution | Evaluation) -> None:
    """Write a solution file, whose cities and items count from 1.

    Args:
        path: the file.
        solution: a `Solution` or a `Result`.

    >>> import ttpkit
    >>> ttpkit.write_solution("tiny.sol", ttpkit.Solution([0, 2, 1], [False, True]))
    """
    solutions.write_solution(path, _expect(solution, Solution))


def write_front(prefix: PathLike, front: Front) -> None:
    """Write a front in the format of the 2019 competitions.

    Args:
        prefix: the solutions go to `PREFIX.x`, and the points to `PREFIX.f`.
        front: a `Front`.

    >>> import ttpkit
    >>> instance = ttpkit.generate(12, items_per_city=2, category=5)
    >>> ttpkit.write_front("small", ttpkit.front(instance, iterations=1))
    """
    fronts.write_front(prefix, _expect(front, Front))


def write_scenarios(path: PathLike, scenarios: Scenarios) -> None:
    """Write scenarios' weights and probabilities as a CSV table.

    Args:
        path: the file.
        scenarios: the `Scenarios`.

    >>> import ttpkit
    >>> ttpkit.write_scenarios("two.csv", ttpkit.Scenarios([[3, 4], [5, 6]], [0.5, 0.5]))
    """
    tables.write_scenarios(path, _expect(scenarios, Scenarios))
