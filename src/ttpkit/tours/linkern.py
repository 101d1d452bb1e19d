"""Tours from Concorde's linkern, for users who have it."""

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


class Linkern:
    """Makes tours as `LinKernighan` does, by running the program at a path."""

    length = math.nan

    def __init__(self, instance: Instance, program: str) -> None:
        found = shutil.which(program)
        if not found:
            raise InputError(f"linkern: {program} is not a program that can be run")
        self._instance, self._program = instance, str(Path(found).absolute())

    def tour(
        self, rng: np.random.Generator, kicks: float | None = None, seconds: float = math.inf
    ) -> Ints:
        """Return linkern's tour for a random seed, in the direction that it gives."""
        command = [self._program, "-Q", "-s", str(rng.integers(1, 2**31)), "-o", "tour"]
        if kicks is not None:
            command += ["-R", str(int(min(kicks, 2**31 - 1)))]
        if seconds < math.inf:
            command += ["-t", f"{max(seconds, 0.01):.2f}"]
        with tempfile.TemporaryDirectory() as folder:
            write_tsplib(Path(folder, "cities.tsp"), self._instance)
            done = subprocess.run(
                [*command, "cities.tsp"], cwd=folder, capture_output=True, text=True
            )
            if done.returncode or not Path(folder, "tour").exists():
                last_words = " ".join(done.stderr.split())[-200:]
                raise InputError(f"{self._program} wrote no tour: {last_words}")
            return read_tour(Path(folder, "tour"), self._instance)
