"""Compiles the kernels once, before jobs that would otherwise each do so at the same time."""

import numpy as np

from ttpkit.api.front import front
from ttpkit.api.pack import pack
from ttpkit.api.registry import ALGORITHMS
from ttpkit.api.solve import solve
from ttpkit.api.tour import tour
from ttpkit.api.warm_up import toy
from ttpkit.model.capacity import TailBound

_PROVABLE = 12
"""Cities. The usual toy is too large for a proof."""


def warm_up(module: str) -> None:
    """Call a module's algorithms, or else the tour search. Each compiles before its first run."""
    entries = [entry for entry in ALGORITHMS if entry.module == module]
    if not entries:
        tour(toy())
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
