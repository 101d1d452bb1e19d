"""Compiles the kernels before the tests, half on each of two cores. Left to themselves, both of
pytest's processes would compile the same ones at the same time."""

import gc
from concurrent.futures import ProcessPoolExecutor

from ttpkit.api.registry import ALGORITHMS
from ttpkit.runs.warm_up import warm_up


def compile_all(modules):
    gc.set_threshold(100_000)
    for module in modules:
        warm_up(module)


if __name__ == "__main__":
    modules = list(dict.fromkeys(entry.module for entry in ALGORITHMS))
    ours = [name for name in modules if name.startswith(("tandem", "solvers.exact"))]
    with ProcessPoolExecutor(2) as pool:
        list(pool.map(compile_all, (ours, [name for name in modules if name not in ours])))
