"""Fast solvers for the Travelling Thief Problem.

The names in `__all__` are the public interface; everything else may change. They are imported
on first use, so that the command line starts quickly.
"""

import importlib
from typing import TYPE_CHECKING, Any

from ttpkit.control.clock import off_the_clock

if TYPE_CHECKING:
    from ttpkit import kernels
    from ttpkit.analysis.pictures import plot
    from ttpkit.api.best import best_known
    from ttpkit.api.files import (
        read_front,
        read_solution,
        read_tour,
        write_front,
        write_scenarios,
        write_solution,
        write_tour,
    )
    from ttpkit.api.front import front
    from ttpkit.api.generate import generate
    from ttpkit.api.many import evaluate_many
    from ttpkit.api.measures import hypervolume, make_front
    from ttpkit.api.pack import pack, packing_front
    from ttpkit.api.registry import algorithms
    from ttpkit.api.running import Interrupted
    from ttpkit.api.solve import evaluate, solve
    from ttpkit.api.tour import tour
    from ttpkit.catalogue.best_known import BestKnown
    from ttpkit.catalogue.names import instances
    from ttpkit.catalogue.rebuild import load_instance, write_instance
    from ttpkit.catalogue.rules import load_scenarios
    from ttpkit.errors import InputError, InputWarning, ReplayError
    from ttpkit.experiments.compare import compare
    from ttpkit.experiments.contenders import grid
    from ttpkit.experiments.experiment import Experiment
    from ttpkit.model.capacity import Scenarios, TailBound
    from ttpkit.model.front import Front
    from ttpkit.model.instance import Instance
    from ttpkit.model.objective import Evaluation
    from ttpkit.model.solution import Solution
    from ttpkit.runs.store import read_run
    from ttpkit.search.front import FrontSearch
    from ttpkit.search.single import Result, Search

__version__ = "0.3.0"
__all__ = [
    "BestKnown",
    "Evaluation",
    "Experiment",
    "Front",
    "FrontSearch",
    "InputError",
    "InputWarning",
    "Instance",
    "Interrupted",
    "ReplayError",
    "Result",
    "Scenarios",
    "Search",
    "Solution",
    "TailBound",
    "algorithms",
    "best_known",
    "compare",
    "evaluate",
    "evaluate_many",
    "front",
    "generate",
    "grid",
    "hypervolume",
    "instances",
    "kernels",
    "load_instance",
    "load_scenarios",
    "make_front",
    "pack",
    "packing_front",
    "plot",
    "read_front",
    "read_run",
    "read_solution",
    "read_tour",
    "solve",
    "tour",
    "write_front",
    "write_instance",
    "write_scenarios",
    "write_solution",
    "write_tour",
]

_HOMES = {
    "analysis.pictures": "plot",
    "api.best": "best_known",
    "api.files": "read_front read_solution read_tour write_front write_scenarios write_solution "
    "write_tour",
    "api.front": "front",
    "api.generate": "generate",
    "api.many": "evaluate_many",
    "api.measures": "hypervolume make_front",
    "api.pack": "pack packing_front",
    "api.registry": "algorithms",
    "api.running": "Interrupted",
    "api.solve": "evaluate solve",
    "api.tour": "tour",
    "catalogue.best_known": "BestKnown",
    "catalogue.names": "instances",
    "catalogue.rebuild": "load_instance write_instance",
    "catalogue.rules": "load_scenarios",
    "errors": "InputError InputWarning ReplayError",
    "experiments.compare": "compare",
    "experiments.contenders": "grid",
    "experiments.experiment": "Experiment",
    "model.capacity": "Scenarios TailBound",
    "model.front": "Front",
    "model.instance": "Instance",
    "model.objective": "Evaluation",
    "model.solution": "Solution",
    "runs.store": "read_run",
    "search.front": "FrontSearch",
    "search.single": "Result Search",
}


def __getattr__(name: str) -> Any:
    if name == "kernels":
        with off_the_clock():
            return importlib.import_module("ttpkit.kernels")
    for module, names in _HOMES.items():
        if name in names.split():
            with off_the_clock():  # A user's algorithm may be the first to ask.
                return getattr(importlib.import_module(f"ttpkit.{module}"), name)
    raise AttributeError(f"module 'ttpkit' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
