"""Compiles the kernels once, before jobs that would otherwise each do so at the same time."""

import numpy as np

from ttpkit.files import write_file
from ttpkit.model.instance import Instance
from ttpkit.runs.execute import execute
from ttpkit.runs.plan import Cell
from ttpkit.solvers.api import tour

_CITIES = 24


def warm_up(output: str, algorithms: list[tuple[str, str]]) -> None:
    """Run each (command, algorithm) briefly on a small random instance."""
    rng = np.random.default_rng(0)
    instance = Instance(
        coordinates=rng.uniform(0, 100, (_CITIES, 2)),
        profits=rng.uniform(1, 100, _CITIES - 1),
        weights=rng.uniform(1, 100, _CITIES - 1),
        item_cities=np.arange(1, _CITIES),
        capacity=500,
        renting_ratio=0.5,
    )
    tour(instance)
    for command, algorithm in algorithms:
        details = {"seconds": None, "iterations": 2, "seed": 0, "parameters": {}}
        execute(Cell(command, algorithm, "", 1, {}, keep=5), instance, None, details)
    write_file(output, "".join(f"{command} {algorithm}\n" for command, algorithm in algorithms))
