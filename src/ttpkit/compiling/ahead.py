"""Shortens a first compilation. Numba compiles one kernel at a time in a process, so a second
process puts into the cache those that this one will need last."""

import contextlib
import functools
import gc
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import numba

from ttpkit.caches import keep, read_trusted
from ttpkit.sources import code_hash


@functools.cache
def _mark(module: str) -> str:
    return f"kernels/ahead/{code_hash(module)}-{numba.__version__}"


def _has_idle_core() -> bool:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return (cores or 1) > 1


def _claimed(module: str) -> bool:
    """Say whether this is the first to ask for a module's kernels, and the cache can hold them."""
    if numba.config.DISABLE_JIT or read_trusted(_mark(module)):
        return False
    keep(_mark(module), b"asked for")
    return bool(read_trusted(_mark(module)))


@contextlib.contextmanager
def compiling_ahead(module: str) -> Iterator[None]:
    """Run a module beside the block, if this cache has not had it run yet. Whatever goes wrong
    with it costs only time."""
    if not _claimed(module):
        yield
        return
    with contextlib.ExitStack() as stack:
        if gc.isenabled():  # The compiler makes many objects, which the collector would scan.
            gc.disable()
            stack.callback(gc.enable)
        if _has_idle_core() and sys.executable and not getattr(sys, "frozen", False):
            paths = (str(Path(__file__).parents[2]), *filter(None, sys.path))
            with contextlib.suppress(OSError):
                process = subprocess.Popen(
                    [sys.executable, "-P", "-m", module],
                    env=os.environ | {"PYTHONPATH": os.pathsep.join(paths)},
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                )
                stack.enter_context(process)
                stack.callback(process.kill)
        yield
