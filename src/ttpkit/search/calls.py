"""How a search was called, and from that, the call or the command that replays it."""

import json
import os
import shlex
import subprocess
from collections.abc import Mapping
from typing import Any, NamedTuple

from ttpkit.model.capacity import TailBound
from ttpkit.versions import versions


class Call(NamedTuple):
    """A public `function`, its `arguments` as Python source, and the `versions` that ran it."""

    function: str
    arguments: dict[str, str]
    versions: dict[str, str]

    @classmethod
    def of(cls, function: str, **arguments: Any) -> "Call":
        """Spell each argument that was given. One that has no short spelling, such as an
        `Instance`, stands as a variable of the argument's name."""
        given = {name: value for name, value in arguments.items() if value is not None}
        return cls(
            function, {name: _spelt(value) or name for name, value in given.items()}, versions()
        )

    def replay(self, steps: int | None, checksum: str) -> str | None:
        """Return the Python call that makes the run again and checks it; None without steps."""
        if steps is None:
            return None
        arguments = self.arguments | {"steps": str(steps), "checksum": repr(checksum)}
        listed = ", ".join(f"{name}={value}" for name, value in arguments.items())
        return f"ttpkit.{self.function}({listed})"


def _spelt(value: Any) -> str | None:
    value = (
        value.item() if getattr(value, "shape", None) == () else value
    )  # One of NumPy's numbers.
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
        return self.call and self.call.replay(self.steps, self.checksum)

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
