"""The algorithms of an experiment: ttpkit's own, users' functions, and programs."""

import contextlib
import functools
import io
import itertools
import os
import pickle
import re
import shlex
import sys
import types
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import cloudpickle
import numpy as np

from ttpkit.api.registry import find
from ttpkit.api.rewards import by_reward
from ttpkit.compiling.descriptions import GENERATORS, Describer
from ttpkit.errors import InputError, blaming, require_choice, require_number
from ttpkit.packing.own_rewards import name_of
from ttpkit.runs.plan import FUNCTION, OWN_REWARDS, PROGRAM
from ttpkit.runs.programs import check_template
from ttpkit.search.users_code import users_file
from ttpkit.sources import is_users

_KINDS = ("command", "function", "reward", "algorithm")
_KEYS = ("name", *_KINDS, "parameters", "files", "startup", "grid", "varied")
Entry = dict[str, Any]
_UNPICKLABLE = (TypeError, AttributeError, pickle.PickleError, RuntimeError)
_REGISTERS = re.compile(rb"@[\w.]*(register_jitable|overload|jitclass)\b")
"""Numba learns of these when their module is imported, and not of a copy."""


class Contender(NamedTuple):
    """An algorithm under its `name` in the tables. `varied` has its values in a grid. The other
    fields are as in a `Request`."""

    name: str
    varied: dict[str, Any]
    algorithm: str
    parameters: dict[str, Any]
    files: list[str] | None = None
    function: bytes | None = None
    description: str = ""


def grid(algorithm: str | Callable[..., None], /, **values: Iterable[Any]) -> dict[str, Entry]:
    """Name an algorithm once for each combination of some parameters, for a sweep or an ablation.

    Args:
        algorithm: one of ttpkit's, or your function.
        values: for each parameter, a list of the values to try.

    Returns:
        A mapping to give `compare` as its `algorithms`, alone or joined to others with `|`. Each
        parameter becomes a column of the experiment's `runs`.

    >>> import ttpkit
    >>> list(ttpkit.grid("rws", exponent=[1, 2]))
    ['rws exponent=1', 'rws exponent=2']
    """
    entry = _entry(_own_name(algorithm), algorithm) | {"grid": values}
    return {one.pop("name"): one for one in _expanded(entry)}


def _own_name(algorithm: Any) -> str:
    if isinstance(algorithm, Mapping):
        if algorithm.get("name") in (None, ""):
            raise InputError(f"the algorithm {dict(algorithm)!r} needs a name")
        return str(algorithm["name"])
    if isinstance(algorithm, tuple | list) and algorithm:
        return _own_name(algorithm[0])
    return name_of(algorithm)


def _entry(name: str, given: Any) -> Entry:
    """Turn any way to give an algorithm into that of a YAML file."""
    if isinstance(given, Mapping):
        for key in given:
            require_choice(f"key of {name}", key, _KEYS)
        if len(kinds := [key for key in _KINDS if key in given]) > 1:
            raise InputError(f"{name}: give its {kinds[0]} or its {kinds[1]}, not both")
        if "startup" in given and "command" not in given:
            raise InputError(f"{name}: only a command has a startup")
        return {**given, "name": name}
    if isinstance(given, tuple | list) and len(given) == 2 and isinstance(given[1], Mapping):
        return _entry(name, given[0]) | {"parameters": given[1]}
    if isinstance(given, tuple | list) or (isinstance(given, str) and "{" in given):
        return {"name": name, "command": given}
    if callable(given) or (isinstance(given, str) and ":" in given):
        return {"name": name, "function": given}
    if not isinstance(given, str):
        raise InputError(f"{name}: an algorithm is a name, a function or a command, not {given!r}")
    return {"name": name, "algorithm": given}


def _plain(value: Any) -> Any:
    """Turn NumPy's numbers into Python's, also in a list."""
    if type(value) in (list, tuple):
        return type(value)(map(_plain, value))
    return value.item() if isinstance(value, np.generic) else value


def _labelled(name: str, key: str, given: Any) -> list[tuple[str, Any, Any]]:
    """Return a grid's parameter with each of its values, and what stands for that in a table."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"{name}: give a list of values for {key}, not {given!r}")
    if not (values := [_plain(value) for value in given]):
        raise InputError(f"{name}: the grid has no values for {key}")
    labels = [
        one if _is_json(one) else _own_name(one if callable(one) else type(one)) for one in values
    ]
    words = list(map(str, labels))
    return [
        (key, value, label if words.count(word) == 1 else f"{word} #{k}")
        for k, (value, label, word) in enumerate(zip(values, labels, words, strict=True), 1)
    ]


def _expanded(entry: Entry) -> list[Entry]:
    """Return an entry for each point of an entry's grid."""
    name, given = entry["name"], entry.get("parameters") or {}
    for key in ("parameters", "grid"):
        if not isinstance(entry.get(key) or {}, Mapping):
            raise InputError(f"{name}: its {key} must map names to values, not be {entry[key]!r}")
    axes = [_labelled(name, *axis) for axis in (entry.get("grid") or {}).items()]
    found = []
    for point in itertools.product(*axes):
        values = {key: value for key, value, _ in point}
        labels = {key: label for key, _, label in point}
        own: Entry = {} if entry.keys() & _KINDS else {"algorithm": name}
        own["name"] = " ".join([name, *(f"{key}={label}" for key, label in labels.items())])
        own["varied"] = entry.get("varied", {}) | labels
        found.append(entry | own | {"parameters": {**given, **values}, "grid": None})
    return found


def entries(algorithms: Any) -> list[Entry]:
    """Read a mapping of names to algorithms, a list of algorithms, or a single one."""
    if algorithms is None:
        return []
    if isinstance(algorithms, Mapping):
        return [_entry(str(name), given) for name, given in algorithms.items()]
    alone = isinstance(algorithms, str) or not isinstance(algorithms, Iterable)
    return [_entry(_own_name(one), one) for one in ([algorithms] if alone else algorithms)]


def contenders(algorithms: Any, command: str, timed: bool) -> list[Contender]:
    """Check and name every algorithm, for a budget that is `timed` or not."""
    expanded = (one for entry in entries(algorithms) for one in _expanded(entry))
    found = [_contender(entry, command, timed) for entry in expanded]
    names = [one.name for one in found]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"algorithms: two algorithms have the same name, {twice[0]!r}")
    if not found:
        raise InputError("algorithms: there is none to compare")
    return found


def _contender(entry: Entry, command: str, timed: bool) -> Contender:
    name, varied, files = entry["name"], entry["varied"], _files(entry)
    if "command" in entry:
        if entry["parameters"]:
            raise InputError(f"{name}: a program has no parameters; put them in its command")
        return Contender(name, {}, PROGRAM, _program(entry, timed, files), files)
    parameters = {key: _plain(value) for key, value in entry["parameters"].items()}
    odd = {key: value for key, value in parameters.items() if not _is_json(value)}
    if callable(entry.get("reward")):
        entry = {"function": by_reward(entry["reward"])}
    elif "reward" in entry:
        users_file(reward := str(entry["reward"]))
        entry, parameters = {"function": OWN_REWARDS}, parameters | {"rewards": [reward]}
    if callable(algorithm := entry.get("function") or entry.get("algorithm") or name):
        copy = pickle_function(name, functools.partial(algorithm, **odd) if odd else algorithm)
        parameters = {key: value for key, value in parameters.items() if key not in odd}
        return Contender(name, varied, FUNCTION, parameters, files, *copy)
    if not isinstance(algorithm, str):
        raise InputError(f"{name}: an algorithm is a name or a function, not {algorithm!r}")
    if odd:
        raise InputError(f"{name}: {next(iter(odd))} must be a number, a text or a list of those")
    if "function" in entry or ":" in algorithm:
        users_file(algorithm)
        return Contender(name, varied, algorithm, parameters, files)
    if files is not None:
        raise InputError(f"{name}: only a command or a function has files")
    return Contender(name, varied, find(command, algorithm).name, parameters)


def _is_json(value: Any) -> bool:
    """A subclass, such as a named tuple, has code of its own."""
    if type(value) is dict:
        return all(type(key) is str and _is_json(item) for key, item in value.items())
    if type(value) in (list, tuple):
        return all(map(_is_json, value))
    return value is None or type(value) in (bool, int, float, str)


def _files(entry: Entry) -> list[str] | None:
    if "files" not in entry:
        return None
    if not isinstance(entry["files"], list | tuple | set):
        raise InputError(f"{entry['name']}: its files must be a list, not {entry['files']!r}")
    files = [str(name) for name in entry["files"]]
    if missing := [name for name in files if not (name.startswith("$") or os.path.exists(name))]:
        raise InputError(f"the files of {entry['name']}: there is no {missing[0]!r}")
    return files


def _program(entry: Entry, timed: bool, files: list[str] | None) -> dict[str, Any]:
    if not isinstance(given := entry["command"], str | list | tuple):
        raise InputError(f"{entry['name']}: its command must be a list, not {given!r}")
    with blaming(f"the command of {entry['name']}", ValueError):
        words = split_command(given) if isinstance(given, str) else [str(word) for word in given]
        check_template(words, timed)
    startup = require_number(f"the startup of {entry['name']}", entry.get("startup", 0))
    parameters = {"words": words, "files": files, "startup": startup or None}
    return {key: value for key, value in parameters.items() if value is not None}


def split_command(command: str) -> list[str]:
    """Split a command as a shell would. On Windows, a backslash is part of a path."""
    return shlex.split(command.replace("\\", "\\\\") if os.name == "nt" else command)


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


def pickle_function(name: str, function: Callable[..., None]) -> tuple[bytes, str]:
    """Pickle a function together with the user's own code that it calls, as that is in memory. If
    something there cannot be copied, the user's modules are imported from their files instead.
    Return its description too."""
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
                return _pickled(function, list(files)), description
        return _pickled(function, []), description
    except _UNPICKLABLE as error:
        raise InputError(
            f"{name}: its function uses something that cannot be sent to another process "
            f"({error}); make that inside the function, or in a module that it imports"
        ) from None
