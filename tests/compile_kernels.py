"""Compiles the kernels before the tests, half on each of two cores. Left to themselves, both of
pytest's processes would compile the same ones at the same time."""

import gc
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from ttpkit.api.front import front
from ttpkit.api.pack import pack
from ttpkit.api.registry import ALGORITHMS
from ttpkit.api.solve import solve
from ttpkit.model.capacity import TailBound
from ttpkit.model.instance import toy

_PROVABLE = 12
"""Cities. The usual toy is too large for a proof."""


def warm_up(module):
    """Call a module's algorithms. Each compiles before its first run."""
    entries = [entry for entry in ALGORITHMS if entry.module == module]
    for entry in entries:
        if entry.command == "front":
            front(toy(), entry.name, seconds=0.05)
            continue
        for rule in (None, TailBound(0.9))[: 1 + bool(entry.rules)]:
            if entry.command == "pack":
                pack(toy(), np.arange(toy().n_cities), entry.name, iterations=1, rule=rule)
            else:
                solve(
                    toy(_PROVABLE) if entry.proves else toy(), entry.name, seconds=0.05, rule=rule
                )


def compile_all(modules):
    gc.set_threshold(100_000)
    for module in modules:
        warm_up(module)


if __name__ == "__main__":
    modules = list(dict.fromkeys(entry.module for entry in ALGORITHMS))
    ours = [name for name in modules if name.startswith(("tandem", "solvers.exact"))]
    with ProcessPoolExecutor(2) as pool:
        list(pool.map(compile_all, (ours, [name for name in modules if name not in ours])))
