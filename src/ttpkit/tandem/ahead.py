"""Compiles the packing, the kicks and edge assembly, while another process compiles the descent."""

import gc
from dataclasses import replace
from typing import Any

import numba
import numpy as np

from ttpkit.control.budget import make_meter
from ttpkit.model.instance import toy
from ttpkit.model.problem import make_problem, make_route
from ttpkit.packing.threshold import refine, threshold_packing
from ttpkit.tandem.local_search import nearby_cuts, paired_cuts, shuffle
from ttpkit.tandem.pricing import commit
from ttpkit.tandem.worker import Worker, problem_data
from ttpkit.tours.neighbours import neighbours


def _compile(kernel: Any, *arguments: object) -> None:
    """Compile a kernel for such arguments, without calling it."""
    kernel.compile(tuple(map(numba.typeof, arguments)))


def compile_kernels() -> None:
    """Call the kernels on a toy, in the order in which a search needs them."""
    rng, tour, meter = np.random.default_rng(0), np.arange(9, dtype=np.int32), make_meter()
    problem = make_problem(replace(toy(9), capacity=100, renting_ratio=0.1))
    route = make_route(problem, tour)
    refine(problem, route, threshold_packing(problem, route, 1e-6), 8, meter)
    worker = Worker(problem_data(problem, neighbours(problem.plane)), rng, meter)
    worker.load(tour)
    work, cuts = worker.work, np.zeros(4, np.int64)
    _compile(paired_cuts, work, 0, cuts, rng)
    _compile(nearby_cuts, work, 0, cuts, rng)
    _compile(shuffle, work, cuts)
    _compile(commit, work.base, work.pieces)
    worker.assemble(tour)


if __name__ == "__main__":
    gc.disable()
    compile_kernels()
