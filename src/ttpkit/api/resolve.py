"""Finds the function behind an algorithm's name, or behind a user's "file.py:function"."""

import functools
import importlib
import importlib.util
import inspect
import os
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from ttpkit.api.registry import Algorithm, find, module_of
from ttpkit.clock import off_the_clock
from ttpkit.errors import InputError, require_choice


class Method(NamedTuple):
    """A function of the search and its `parameters`. `entry` is None for a user's."""

    function: Callable[..., None]
    parameters: Mapping[str, Any]
    entry: Algorithm | None


def users_file(reference: str) -> str:
    """Return the source file of a user's "file.py:function" or "module:function"."""
    place = reference.rpartition(":")[0]
    if not place.endswith(".py"):
        try:
            spec = importlib.util.find_spec(place)
        except (ImportError, ValueError):
            spec = None
        place = spec.origin if spec and spec.origin else place
    if not os.path.isfile(place):
        raise InputError(f"algorithm {reference!r}: there is no file or module {place!r}")
    return place


def _users_function(reference: str) -> Callable[..., None]:
    place, _, name = reference.rpartition(":")
    path = users_file(reference)
    if place.endswith(".py"):
        import runpy

        members = runpy.run_path(path)
    else:
        members = vars(importlib.import_module(place))
    require_choice("function", name, [key for key, member in members.items() if callable(member)])
    return members[name]


@off_the_clock()
def resolve(
    command: str, algorithm: str | Callable[..., None], parameters: Mapping[str, Any] | None
) -> Method:
    """Import an algorithm, and check the names of its parameters."""
    entry = None
    if callable(algorithm):
        function = algorithm
    elif ":" in str(algorithm):
        function = _users_function(algorithm)
    else:
        entry = find(command, algorithm)
        module = importlib.import_module(module_of(entry))
        function = getattr(module, entry.function.partition(":")[2])
        if entry.family:
            function = functools.partial(function, entry.name)
    accepted = dict(list(inspect.signature(function).parameters.items())[1:])
    for name, given in (parameters or {}).items():
        if not any(p.kind is p.VAR_KEYWORD for p in accepted.values()):
            require_choice("parameter", name, accepted)
            if isinstance(accepted[name].default, bool) and not isinstance(given, bool):
                raise InputError(f"{name} must be true or false, not {given!r}")
    return Method(function, parameters or {}, entry)
