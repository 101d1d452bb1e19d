"""What replays a search: the versions that ran it, and the call or the command that made it."""

import functools
import importlib.metadata
import json
import os
import platform
import shlex
import subprocess
from collections.abc import Mapping
from typing import Any, NamedTuple

from ttpkit import __version__
from ttpkit.control.clock import off_the_clock
from ttpkit.model.capacity import TailBound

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


class Call(NamedTuple):
    """A call of a public function as Python `source`, but for its closing bracket, and the
    `versions` that ran it."""

    source: str
    versions: dict[str, str]

    @classmethod
    def of(cls, function: str, **arguments: Any) -> "Call":
        """Spell each argument that was given. One that has no short spelling, such as an
        `Instance`, stands as a variable of the argument's name."""
        given = (f"{k}={_spelt(value) or k}" for k, value in arguments.items() if value is not None)
        return cls(f"ttpkit.{function}({', '.join(given)}", versions())


def _spelt(value: Any) -> str | None:
    if getattr(value, "shape", None) == ():  # One of NumPy's numbers.
        value = value.item()
    if isinstance(value, os.PathLike):
        return repr(os.fspath(value))
    if isinstance(value, TailBound):
        return f"ttpkit.TailBound({', '.join(map(str, map(_spelt, vars(value).values())))})"
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{name!r}: {_spelt(one)}' for name, one in value.items())}}}"
    return repr(value) if value is None or isinstance(value, str | int | float) else None


class Replayable:
    """What the results of all searches share, given their `steps`, `checksum` and `call`."""

    @property
    def replay(self: Any) -> str | None:
        """The Python call that makes this run again and checks it, if any can."""
        if self.call is None or self.steps is None:
            return None
        return f"{self.call.source}, steps={self.steps}, checksum={self.checksum!r})"

    @property
    def versions(self: Any) -> dict[str, str]:
        """Those of ttpkit, Python and the libraries that made the run. A replay needs the same."""
        return dict(self.call.versions if self.call else versions())


def command_line(
    command: str, instance: str, options: Mapping[str, Any], parameters: Mapping[str, Any]
) -> str:
    """Return a command for a shell, with the options that have a value."""
    words = ["ttpkit", command, f"./{instance}" if instance.startswith("-") else instance]
    for option, value in options.items():
        words += [] if value is None else [f"--{option.replace('_', '-')}", str(value)]
    for parameter, value in parameters.items():
        words += ["--set", f"{parameter}={value if isinstance(value, str) else json.dumps(value)}"]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
