"""Compiles the kernels once, before jobs that would otherwise each do so at the same time."""

import numpy as np

from ttpkit.api.functions import tour
from ttpkit.api.registry import ALGORITHMS
from ttpkit.files import write_file
from ttpkit.model.instance import Instance
from ttpkit.runs.execute import execute
from ttpkit.runs.plan import Cell

_CITIES = 60


def warm_up(module: str, output: str) -> None:
    """Run a solver module's algorithms, or else the tour search, on a small random instance."""
    rng = np.random.default_rng(0)
    instance = Instance(
        coordinates=rng.uniform(0, 100, (_CITIES, 2)),
        profits=rng.uniform(1, 100, _CITIES - 1),
        weights=rng.uniform(1, 100, _CITIES - 1),
        item_cities=np.arange(1, _CITIES),
        capacity=1000,
        renting_ratio=0.5,
    )
    entries = [entry for entry in ALGORITHMS if entry.module == module]
    if not entries:
        tour(instance)
    for entry in entries:
        details: dict = {"seconds": 0.15, "iterations": None, "seed": 0, "parameters": {}}
        execute(Cell(entry.command, entry.name, "", 1, {}, keep=5), instance, None, details)
    write_file(output, "compiled\n")
