"""The versions on which the course of a run depends."""

import functools
import importlib.metadata
import platform

from ttpkit import __version__
from ttpkit.control.clock import off_the_clock

LIBRARIES = ("numba", "numpy", "scipy")


@functools.cache
@off_the_clock()
def versions() -> dict[str, str]:
    """Return the versions of ttpkit, Python and the numerical libraries."""
    libraries = {name: importlib.metadata.version(name) for name in LIBRARIES}
    return {"ttpkit": __version__, "python": platform.python_version(), **libraries}


def in_words(of: dict[str, str]) -> str:
    """Spell some versions on one line."""
    return ", ".join(f"{name} {version}" for name, version in of.items())
