"""Carries a function that is in memory to other processes, and notices when it has been edited."""

import contextlib
import dis
import functools
import importlib.util
import io
import os
import pickle
import re
import site
import sys
import sysconfig
import types
from collections.abc import Callable
from typing import Any, NamedTuple

import cloudpickle
import numpy as np

from ttpkit.errors import InputError
from ttpkit.runs.provenance import source_of
from ttpkit.sources import digest

_PLAIN = (type(None), bool, int, float, complex, str, bytes, range, type(...))
_UNTOLD = (
    "__doc__",
    "__dict__",
    "__weakref__",
    "__module__",
    "__firstlineno__",
    "__slotnames__",
    "_abc_impl",
)
_UNPICKLABLE = (TypeError, AttributeError, pickle.PickleError, RuntimeError)
_REGISTERS = re.compile(r"@[\w.]*(register_jitable|overload)\b")
"""Numba learns of these functions when their module is imported, and not of a copy."""


class PickledFunction(NamedTuple):
    """A `pickled` function, and a `description` that changes with anything that it does."""

    pickled: bytes
    description: str


def _is_users(module: Any) -> bool:
    """Say whether a module is neither Python's, nor ttpkit's, nor an installed package's."""
    name, file = getattr(module, "__name__", "__main__"), getattr(module, "__file__", None)
    if name == "__main__" or name.partition(".")[0] == "ttpkit":
        return name == "__main__"
    place = file or next(iter(getattr(module, "__path__", ())), None)  # A namespace has no file.
    return not place.startswith(_installed()) if place else name not in sys.builtin_module_names


@functools.cache
def _installed() -> tuple[str, ...]:
    return (*site.getsitepackages(), site.getusersitepackages(), sysconfig.get_path("stdlib"))


class _Describer:
    """Spells out a value: a user's code and data in full, and a library's by name and version."""

    def __init__(self) -> None:
        self.modules: set[types.ModuleType] = set()
        self._seen: dict[int, tuple[int, Any]] = {}

    def __call__(self, value: Any) -> str:
        if type(value) in _PLAIN or isinstance(value, np.generic):
            return repr(value)
        if type(value) in (tuple, frozenset, set):
            parts = list(map(self, value if type(value) is tuple else sorted(value, key=repr)))
            return f"{type(value).__name__}{parts}"
        if id(value) in self._seen:
            return f"<{self._seen[id(value)][0]}>"
        self._seen[id(value)] = (len(self._seen), value)
        if isinstance(value, types.ModuleType):
            return self._module(value)
        if type(value) in (list, dict):
            return self(tuple(value.items() if isinstance(value, dict) else value))
        if type(value) is np.ndarray and value.dtype != object:
            return f"{value.dtype}{value.shape}{digest(value.tobytes())}"
        return self._code_or_object(value)

    def _code_or_object(self, value: Any) -> str:
        if isinstance(inner := getattr(value, "py_func", None), types.FunctionType):
            return self((inner, getattr(value, "targetoptions", None)))
        if isinstance(value, types.MethodType):
            return self((value.__func__, value.__self__))
        if isinstance(value, staticmethod | classmethod):
            return self(value.__func__)
        if isinstance(value, functools.cached_property):
            return self(value.func)
        if isinstance(value, property):
            return self((value.fget, value.fset))
        if isinstance(value, type | types.FunctionType | types.BuiltinFunctionType):
            return self._definition(value)
        wrapped = getattr(value, "__wrapped__", None) if callable(value) else None
        try:  # As pickle would take it apart. Its bytes differ from one process to the next.
            parts = value.__reduce_ex__(4)
        except (TypeError, pickle.PickleError):
            return self((type(value), wrapped))
        if isinstance(parts, tuple):
            parts = (*parts[:3], *(list(part or ()) for part in parts[3:5]))
        return self((type(value), wrapped, parts))

    def _definition(self, value: Any) -> str:
        home = sys.modules.get(value.__module__ or "builtins")
        cells = []
        for cell in (value.__closure__ or ()) if isinstance(value, types.FunctionType) else ():
            with contextlib.suppress(ValueError):  # It is still empty.
                cells.append(cell.cell_contents)
        if home is not None and not _is_users(home):  # A decorator may hold the user's function.
            held = tuple(one for one in cells if callable(one) and "<locals>" in _name_of(value))
            return f"{self._module(home)}.{value.__qualname__}{self(held)}"
        self.modules |= {home} if home else set()
        if isinstance(value, types.BuiltinFunctionType):
            return f"{self(home)}.{value.__name__}"
        members = {k: v for k, v in vars(value).items() if k not in _UNTOLD}
        if isinstance(value, type):
            return self((value.__name__, value.__bases__, members))
        parts = (tuple(cells), value.__defaults__, value.__kwdefaults__, members)
        return self._code(value.__code__, value.__globals__) + self(parts)

    def _code(self, code: types.CodeType, space: dict[str, Any]) -> str:
        """Comments, layout and the docstring do not count."""
        words = [repr((code.co_varnames, code.co_argcount, code.co_exceptiontable))]
        steps = [s for s in dis.get_instructions(code) if s.opname not in ("NOP", "EXTENDED_ARG")]
        for k, step in enumerate(steps):
            inner = isinstance(step.argval, types.CodeType)
            words += [step.opname, self._code(step.argval, space) if inner else self(step.argval)]
            if step.opname in ("LOAD_GLOBAL", "LOAD_NAME") and step.argval in space:
                words.append(self(space[step.argval]))
            elif step.opname == "IMPORT_NAME":
                level, wanted = steps[k - 2].argval, steps[k - 1].argval or ()
                name = "." * level + step.argval
                names = (name, *(name + "." * bool(step.argval) + one for one in wanted))
                words += [self._imported(one, space.get("__package__")) for one in names]
        return " ".join(words)

    def _imported(self, name: str, package: str | None = None) -> str:
        """A module that a function imports itself is read from its file, wherever it runs."""
        try:
            spec = importlib.util.find_spec(name, package)
        except (ImportError, ValueError):
            return name
        if not (spec and spec.has_location and spec.origin) or name.partition(".")[0] == "ttpkit":
            return name
        return name if spec.origin.startswith(_installed()) else source_of(spec.origin)

    def _module(self, module: types.ModuleType) -> str:
        """All of a user's module counts, since a function may look up any name in it."""
        if not _is_users(module):
            package = module.__name__.partition(".")[0]
            version = getattr(sys.modules.get(package), "__version__", "")
            return f"{module.__name__} {version if package != 'ttpkit' else ''}"
        if not str(getattr(module, "__file__", None) or ".py").endswith(".py"):
            return self._imported(module.__name__)
        self.modules.add(module)
        return self({k: v for k, v in vars(module).items() if not k.startswith(("__", "@"))})


def _name_of(function: Any) -> str:
    """A decorator gives its function the wrapped one's name, but not its code."""
    return getattr(getattr(function, "__code__", None), "co_qualname", "")


def _with_cache(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    return functools.lru_cache(**options)(function)


class _Pickler(cloudpickle.Pickler):
    """Sends a user's cached function or property as a new one, whose cache is empty."""

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, functools.cached_property):
            return type(value), (value.func,), {"attrname": value.attrname}
        if type(value) is type(_installed) and _is_users(sys.modules.get(value.__module__)):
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
    describer = _Describer()
    try:
        description = describer(function)
        modules = [
            module
            for module in sorted(describer.modules, key=lambda module: module.__name__)
            if module.__name__ != "__main__"
            and sys.modules.get(module.__name__) is module
            and str(getattr(module, "__file__", "")).endswith(".py")
        ]
        paths = (str(module.__file__) for module in modules)
        files = " ".join(source_of(path) for path in paths if os.path.isfile(path))
        if not _REGISTERS.search(files):
            with contextlib.suppress(*_UNPICKLABLE):
                return PickledFunction(_pickled(function, modules), description)
        return PickledFunction(_pickled(function, []), f"{description} {files}")
    except _UNPICKLABLE as error:
        raise InputError(
            f"{name}: its function uses something that cannot be sent to another process "
            f"({error}); make that inside the function, or in a module that it imports"
        ) from None
