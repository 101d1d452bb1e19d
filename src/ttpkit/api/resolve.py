"""Finds the function behind an algorithm's name, or behind a user's "file.py:function"."""

import functools
import importlib
import inspect
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from ttpkit.api.registry import Algorithm, find, module_of
from ttpkit.control.clock import off_the_clock
from ttpkit.errors import InputError, require_choice
from ttpkit.search.users_code import users_function


class Method(NamedTuple):
    """A function of the search and its `parameters`. `entry` is None for a user's."""

    function: Callable[..., None]
    parameters: Mapping[str, Any]
    entry: Algorithm | None


@off_the_clock()
def resolve(
    command: str, algorithm: str | Callable[..., None], parameters: Mapping[str, Any] | None
) -> Method:
    """Import an algorithm, and check the names of its parameters."""
    entry = None
    if callable(algorithm):
        function = algorithm
    elif ":" in str(algorithm):
        function = users_function(algorithm)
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
