"""Tours from Concorde's linkern and from LKH, for users who have them."""

import math
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.errors import InputError
from ttpkit.formats.tour import read_tour
from ttpkit.formats.tsplib import write_tsplib
from ttpkit.model.instance import Instance


def _tour_from(instance: Instance, command: list[str], settings: str = "") -> Ints:
    """Run a program in a folder with the files `cities.tsp` and `settings`, and read `tour`."""
    program = shutil.which(command[0])
    if not program:
        raise InputError(f"{command[0]} is not a program that can be run")
    with tempfile.TemporaryDirectory() as folder:
        write_tsplib(Path(folder, "cities.tsp"), instance)
        Path(folder, "settings").write_text(settings)
        words = [str(Path(program).absolute()), *command[1:]]
        done = subprocess.run(words, cwd=folder, capture_output=True, stdin=subprocess.DEVNULL)
        if done.returncode or not Path(folder, "tour").exists():
            last_words = " ".join(done.stderr.decode(errors="replace").split())[-200:]
            raise InputError(f"{command[0]} wrote no tour: {last_words}")
        return read_tour(Path(folder, "tour"), instance)


class Linkern:
    """Makes tours as `LinKernighan` does, by running Concorde's program."""

    length = math.nan

    def __init__(self, instance: Instance, program: str) -> None:
        self._instance, self._program = instance, program

    def tour(
        self, rng: np.random.Generator, kicks: float | None = None, seconds: float = math.inf
    ) -> Ints:
        """Return linkern's tour for a random seed, in the direction that it gives."""
        command = [self._program, "-Q", "-s", str(rng.integers(1, 2**31)), "-o", "tour"]
        if kicks is not None:
            command += ["-R", str(int(min(kicks, 2**31 - 1)))]
        if seconds < math.inf:
            command += ["-t", f"{max(0.9 * seconds, 0.01):.2f}"]
        return _tour_from(self._instance, [*command, "cities.tsp"])


def lkh_tour(instance: Instance, program: str, rng: np.random.Generator) -> Ints:
    """Return the tour of one run of Helsgaun's LKH."""
    seed = rng.integers(1, 2**31)
    settings = f"PROBLEM_FILE = cities.tsp\nTOUR_FILE = tour\nRUNS = 1\nSEED = {seed}\n"
    return _tour_from(instance, [program, "settings"], settings)
