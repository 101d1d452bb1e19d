"""Carries a function that is in memory to other processes."""

import contextlib
import functools
import io
import itertools
import os
import pickle
import re
import sys
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import cloudpickle

from ttpkit.compiling.descriptions import GENERATORS, Describer
from ttpkit.errors import InputError
from ttpkit.sources import is_users

_UNPICKLABLE = (TypeError, AttributeError, pickle.PickleError, RuntimeError)
_REGISTERS = re.compile(rb"@[\w.]*(register_jitable|overload|jitclass)\b")
"""Numba learns of these when their module is imported, and not of a copy."""


class PickledFunction(NamedTuple):
    """A `pickled` function, and a `description` that changes with anything that it holds."""

    pickled: bytes
    description: str


def _with_cache(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    return functools.lru_cache(**options)(function)


class _Pickler(cloudpickle.Pickler):
    """Sends a user's cached function, cached property or generator as a new one."""

    def __init__(self, stream: io.BytesIO) -> None:
        super().__init__(stream)
        self._seeds = itertools.count()

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, GENERATORS) and not is_users(sys.modules[type(value).__module__]):
            return type(value), (next(self._seeds),)
        if isinstance(value, functools.cached_property):
            return type(value), (value.func,), {"attrname": value.attrname}
        is_cached = isinstance(value, functools._lru_cache_wrapper)
        if is_cached and is_users(sys.modules.get(value.__module__)):
            return _with_cache, (value.__wrapped__, value.cache_parameters())
        return super().reducer_override(value)


def _pickled(function: Callable[..., None], copied: list[types.ModuleType]) -> bytes:
    """What is in the `copied` modules goes along, and is not imported where it arrives."""
    registered = cloudpickle.list_registry_pickle_by_value()
    with contextlib.ExitStack() as stack:
        for module in (module for module in copied if module.__name__ not in registered):
            cloudpickle.register_pickle_by_value(module)
            stack.callback(cloudpickle.unregister_pickle_by_value, module)
        _Pickler(stream := io.BytesIO()).dump(function)
    return stream.getvalue()


def pickle_function(name: str, function: Callable[..., None]) -> PickledFunction:
    """Pickle a function together with the user's own code that it calls, as that is in memory. If
    something there cannot be copied, the user's modules are imported from their files instead."""
    try:
        description = (describer := Describer())(function)
        files = {
            module: file
            for module in describer.modules
            if module.__name__ != "__main__" and sys.modules.get(module.__name__) is module
            if (file := str(getattr(module, "__file__", ""))).endswith(".py")
        }
        sources = (Path(file).read_bytes() for file in files.values() if os.path.isfile(file))
        if not any(map(_REGISTERS.search, sources)):
            with contextlib.suppress(*_UNPICKLABLE):
                return PickledFunction(_pickled(function, list(files)), description)
        return PickledFunction(_pickled(function, []), description)
    except _UNPICKLABLE as error:
        raise InputError(
            f"{name}: its function uses something that cannot be sent to another process "
            f"({error}); make that inside the function, or in a module that it imports"
        ) from None
