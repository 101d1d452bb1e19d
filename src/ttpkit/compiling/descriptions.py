"""Hashes what is in memory: a user's code and data, or one of our kernels with all that it calls.

Files would not do: after an edit and a reload, or an edit without one, they say something else. Nor
would the bytes of a pickle, as they differ from one process to the next.
"""

import contextlib
import dis
import pickle
import random
import sys
import types
import weakref
from typing import Any

import cloudpickle
import numpy as np
from numba.types import ExternalFunction

from ttpkit.sources import digest, is_users

GENERATORS = (random.Random, np.random.BitGenerator, np.random.RandomState)
"""Their state does not count, since each run seeds them."""
_PLAIN = (type(None), bool, int, float, complex, str, bytes, range, type(...))
_UNTOLD = {"__doc__", "__dict__", "__weakref__", "__firstlineno__", "__slotnames__", "_abc_impl"}
_COMPILED_AS: weakref.WeakKeyDictionary[types.FunctionType, str] = weakref.WeakKeyDictionary()
"""What each kernel was when it was first compiled, which is how its callers will link it."""


class Describer:
    """Hashes a user's values in full, and a library's by name and version. It notes the user's
    `modules` that it meets."""

    def __init__(self) -> None:
        self.modules: set[types.ModuleType] = set()
        self._seen: dict[int, tuple[int, Any]] = {}

    def __call__(self, value: Any) -> str:
        """Return the hash, or the text of a plain value."""
        if type(value) in _PLAIN or isinstance(value, np.generic):
            return repr(value)
        if type(value) in (tuple, frozenset, set):
            parts = list(map(self, value if type(value) is tuple else sorted(value, key=repr)))
            return digest(f"{type(value).__name__}{parts}")
        if id(value) in self._seen:
            return f"<{self._seen[id(value)][0]}>"
        self._seen[id(value)] = (len(self._seen), value)
        return self(self._parts(value))

    def _parts(self, value: Any) -> Any:
        if type(value) in (list, dict):
            return tuple(value.items() if isinstance(value, dict) else value)
        if type(value) is np.ndarray and value.dtype != object:
            return str(value.dtype), value.shape, digest(value.tobytes())
        if isinstance(value, GENERATORS):
            return type(value)
        if isinstance(value, types.ModuleType):
            return self._module(value)
        if isinstance(value, type | types.FunctionType):
            return self._definition(value)
        if isinstance(inner := getattr(value, "py_func", None), types.FunctionType):
            return inner, getattr(value, "targetoptions", None), getattr(value, "locals", None)
        wrapped = getattr(value, "__wrapped__", None) if callable(value) else None
        reduce = cloudpickle.Pickler.dispatch_table.get(type(value))
        with contextlib.suppress(TypeError, ValueError, pickle.PickleError):
            parts = reduce(value) if reduce else value.__reduce_ex__(4)
            if isinstance(parts, tuple):
                parts = (*parts[:3], *(list(part or ()) for part in parts[3:5]))
            return type(value), wrapped, parts
        return type(value), wrapped

    def _module(self, module: types.ModuleType) -> Any:
        """All of a user's module counts, since a function may look up any name in it."""
        if not is_users(module):
            package = sys.modules.get(module.__name__.partition(".")[0])
            return module.__name__, str(getattr(package, "__version__", ""))
        self.modules.add(module)
        return {k: v for k, v in vars(module).items() if not k.startswith(("__", "@"))}

    def _definition(self, value: Any) -> Any:
        home, is_class = sys.modules.get(value.__module__ or "builtins"), isinstance(value, type)
        if home is not None and not is_users(home):  # A decorator may hold the user's function.
            is_inner = not is_class and "<locals>" in value.__code__.co_qualname
            return self._module(home), value.__qualname__, is_inner and value.__closure__
        self.modules |= {home} if home else set()
        members = {k: v for k, v in vars(value).items() if k not in _UNTOLD}
        if is_class:
            return value.__name__, value.__bases__, members
        given = (value.__closure__, value.__defaults__, value.__kwdefaults__, members)
        return _code(value.__code__, value), given


def _code(code: types.CodeType, function: types.FunctionType) -> Any:
    """Return some code without its docstring and its place, and the globals that it loads."""
    constants = [
        _code(one, function) if isinstance(one, types.CodeType) else one
        for one in code.co_consts
        if one is not function.__doc__ or code.co_consts.index(one)
    ]
    steps = dis.get_instructions(code)
    loaded = [step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")]
    names = (code.co_names, code.co_varnames, code.co_argcount, code.co_exceptiontable)
    return code.co_code, constants, names, list(map(function.__globals__.get, loaded))


class UnnameableError(Exception):
    """What would be compiled cannot be told from what is in memory, so must not be cached."""


def kernel_key(function: types.FunctionType) -> str:
    """Hash a kernel that is about to be compiled or loaded. Comments and layout do not count."""
    seen: dict[types.FunctionType, str] = {}
    try:
        return _function_key(function, seen)
    finally:
        _COMPILED_AS.setdefault(function, seen.get(function, "unnameable"))


def tuple_key(kind: Any) -> str:
    """Describe a named tuple's class, whose order of fields is compiled into its users."""
    key = f"{kind.__module__}.{kind.__qualname__}{kind._fields}"
    if getattr(sys.modules.get(kind.__module__), kind.__qualname__, None) is not kind:
        raise UnnameableError(key)  # Its module has been reloaded since.
    return key


def _function_key(function: types.FunctionType, seen: dict[types.FunctionType, str]) -> str:
    if function not in seen:
        cells = tuple(cell.cell_contents for cell in function.__closure__ or ())
        parts = (_code(function.__code__, function), function.__defaults__, cells)
        key = digest(f"{function.__module__}.{function.__name__}{_value_key(parts, seen)}")
        if _COMPILED_AS.get(function, key) != key:
            raise UnnameableError(function)
        seen[function] = key
    return seen[function]


def _value_key(value: Any, seen: dict) -> str:
    if isinstance(value, (*_PLAIN, np.generic, ExternalFunction)):
        return repr(value)
    if isinstance(value, tuple | list):
        return digest(repr([_value_key(part, seen) for part in value]))
    if isinstance(value, types.ModuleType):
        name = value.__name__
        if name.partition(".")[0] in ("llvmlite", "math", "numba", "numpy"):
            return name
    elif isinstance(value, type):
        return tuple_key(value) if issubclass(value, tuple) else repr(value)
    elif isinstance(inner := getattr(value, "__wrapped__", None), types.FunctionType):
        options = sorted(getattr(value, "targetoptions", {}).items())
        return _function_key(inner, seen) + repr(options)
    raise UnnameableError(value)
