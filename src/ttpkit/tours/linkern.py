"""Tours from Concorde's linkern and from LKH, for users who have them."""

import itertools
import math
import shutil
import subprocess
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.control.budget import Budget, Stopped
from ttpkit.control.processes import ChildTime, start, stop
from ttpkit.errors import InputError, InputWarning
from ttpkit.formats.tour import read_tour
from ttpkit.formats.tsplib import write_tsplib
from ttpkit.model.instance import Instance

_TICK, _TICKS_PER_LOOK = 0.002, 25
_GRACE = 0.25
"""Seconds that a program gets to finish its tour, once the search has been stopped."""


def _tour_from(instance: Instance, command: list[str], budget: Budget, settings: str = "") -> Ints:
    """Run a program in a folder with the files `cities.tsp` and `settings`, and read `tour`."""
    program = shutil.which(command[0])
    if not program:
        raise InputError(f"{command[0]} is not a program that can be run")
    with tempfile.TemporaryDirectory() as folder, open(Path(folder, "log"), "w+b") as complaints:
        write_tsplib(Path(folder, "cities.tsp"), instance)
        Path(folder, "settings").write_text(settings)
        words = [str(Path(program).absolute()), *command[1:]]
        children = ChildTime() if budget.clock.cpu else None
        process = start(words, cwd=folder, stdout=subprocess.DEVNULL, stderr=complaints)
        try:
            _wait(process, budget, children)
        finally:
            stop(process)
        if process.returncode or not Path(folder, "tour").exists():
            complaints.seek(0)
            last_words = " ".join(complaints.read().decode(errors="replace").split())[-200:]
            raise InputError(f"{command[0]} wrote no tour: {last_words}")
        # The length that it states may be that of scaled cities.
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            return read_tour(Path(folder, "tour"), instance)


def _wait(process: subprocess.Popen, budget: Budget, children: ChildTime | None) -> None:
    """Charge a program's CPU time to the run as it goes, until it ends or the budget does."""
    give_up = math.inf
    for tick in itertools.count():
        time.sleep(_TICK)
        ended = process.poll() is not None
        if children and (ended or tick % _TICKS_PER_LOOK == 0):
            budget.clock.add_child_time(children.more())
        if ended:
            return
        if time.perf_counter() > give_up:
            raise Stopped
        if budget.spent:
            give_up = min(give_up, time.perf_counter() + _GRACE)


class Linkern:
    """Makes tours as `LinKernighan` does, by running Concorde's program. That reads a clock, so
    its runs cannot be replayed, and its share may as well be one of the time really left."""

    length = math.nan

    def __init__(self, instance: Instance, program: str, budget: Budget) -> None:
        self._instance, self._program, self._budget = instance, program, budget

    def tour(
        self,
        rng: np.random.Generator,
        kicks: float | None = None,
        share: float = 1.0,
        from_random: bool = False,
    ) -> Ints:
        """Return linkern's tour for a random seed, in the direction that it gives."""
        budget = self._budget
        command = [self._program, "-Q", "-s", str(rng.integers(1, 2**31)), "-o", "tour"]
        if from_random:
            command += ["-I", "0"]
        if kicks is not None:
            command += ["-R", str(int(min(kicks, 2**31 - 1)))]
        if budget.seconds:
            command += ["-t", f"{max(0.9 * share * budget.remaining, 0.01):.2f}"]
        began = budget.elapsed
        tour = _tour_from(self._instance, [*command, "cities.tsp"], budget)
        budget.plan.spend(budget.elapsed - began)
        return tour


def lkh_tour(instance: Instance, program: str, rng: np.random.Generator) -> Ints:
    """Return the tour of one run of Helsgaun's LKH."""
    seed = rng.integers(1, 2**31)
    settings = f"PROBLEM_FILE = cities.tsp\nTOUR_FILE = tour\nRUNS = 1\nSEED = {seed}\n"
    return _tour_from(instance, [program, "settings"], Budget(), settings)
