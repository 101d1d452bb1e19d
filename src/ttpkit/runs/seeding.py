"""Seeds every source of random numbers that a user's run can reach, from the run's seed."""

import contextlib
import gc
import random
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

from ttpkit.compiling.numba_internals import seed_numba

_KINDS = (random.Random, np.random.BitGenerator)
_inherited: list[Any] = []


def _new_generators() -> list[Any]:
    """Return those that were made since the last `gc.freeze`."""
    return [one for one in gc.get_objects() if issubclass(type(one), _KINDS)]


def note_generators() -> None:
    """Find the generators of the modules imported so far, so that no run has to look for them."""
    gc.collect()
    _inherited.extend(_new_generators())
    gc.freeze()


class Seeder:
    """Takes over a process's random numbers. A new generator that is given no seed gets one."""

    def __init__(self, seed: int) -> None:
        self._seed, self._draw = seed, random.Random(f"run {seed}").getrandbits
        self._seed_each(_inherited)
        self.seed_globals()

        def seed_one(one: Any, a: Any = None, version: int = 2) -> None:
            plain(one, self._draw(128) if a is None else a, version)

        plain, random.Random.seed = random.Random.seed, seed_one  # type: ignore
        vars(np.random.bit_generator)["randbits"] = self._draw

    def _seed_each(self, generators: list[Any]) -> None:
        """Each one's own next number keeps them apart, in whatever order they were found."""
        for one in generators:
            if isinstance(one, random.Random):
                one.seed(one.getrandbits(64) << 32 | self._seed)
            else:
                one.__init__([self._seed, one.random_raw()])

    def seed_globals(self) -> None:
        """Seed the generators of Python, NumPy, Numba and PyTorch."""
        random.seed(self._draw(128))
        np.random.seed(self._draw(32))
        seed_numba(self._draw(32), self._draw(32))
        if torch := sys.modules.get("torch"):
            torch.manual_seed(self._draw(32))

    @contextlib.contextmanager
    def seeding_new(self) -> Iterator[None]:
        """Seed the generators that a block makes, once it ends."""
        gc.freeze()
        yield
        self._seed_each(_new_generators())
