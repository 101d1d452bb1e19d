"""Carries a function that is in memory to other processes, and notices when it has been edited."""

import contextlib
import dis
import functools
import importlib.util
import pickle
import site
import sys
import sysconfig
import types
from collections.abc import Callable
from typing import Any, NamedTuple

import cloudpickle
import numpy as np

from ttpkit.compiling.callers import names_in
from ttpkit.errors import InputError
from ttpkit.runs.provenance import source_of
from ttpkit.sources import digest

_PLAIN = (type(None), bool, int, float, complex, str, bytes, range, type(...), np.generic)
_UNTOLD = ("__doc__", "__dict__", "__weakref__", "__module__", "__firstlineno__", "_abc_impl")


class Shipped(NamedTuple):
    """A `pickled` function, a `description` that changes with anything that it does, and a hash of
    the user's `files` that it imports."""

    pickled: bytes
    description: str
    files: str


def _is_users(module: Any) -> bool:
    """Say whether a module is neither Python's, nor ttpkit's, nor an installed package's."""
    name, file = getattr(module, "__name__", "__main__"), getattr(module, "__file__", None)
    if name == "__main__" or name.partition(".")[0] == "ttpkit":
        return name == "__main__"
    return not file.startswith(_installed()) if file else name not in sys.builtin_module_names


@functools.cache
def _installed() -> tuple[str, ...]:
    return (*site.getsitepackages(), site.getusersitepackages(), sysconfig.get_path("stdlib"))


class _Describer:
    """Spells out a value: a user's code and data in full, and a library's by name and version."""

    def __init__(self) -> None:
        self.modules: set[types.ModuleType] = set()
        self.files: list[str] = []
        self._seen: dict[int, tuple[int, Any]] = {}

    def __call__(self, value: Any, names: tuple[str, ...] = ()) -> str:
        """`names` are those that the code which uses the value may look up in it."""
        if isinstance(value, _PLAIN):
            return repr(value)
        if isinstance(value, types.ModuleType):
            return self._module(value, names)
        if isinstance(value, tuple | frozenset | set):
            parts = [self(part, names) for part in value]
            return f"{type(value).__name__}{parts if isinstance(value, tuple) else sorted(parts)}"
        if id(value) in self._seen:
            return f"<{self._seen[id(value)][0]}>"
        self._seen[id(value)] = (len(self._seen), value)
        if isinstance(value, list | dict):
            return self(tuple(value.items() if isinstance(value, dict) else value), names)
        if isinstance(value, np.ndarray) and value.dtype != object:
            return f"{value.dtype}{value.shape}{digest(value.tobytes())}"
        return self._code_or_object(value)

    def _code_or_object(self, value: Any) -> str:
        if isinstance(inner := getattr(value, "py_func", None), types.FunctionType):
            return self((inner, getattr(value, "targetoptions", None)))
        if isinstance(value, types.MethodType):
            return self((value.__func__, value.__self__))
        if isinstance(value, staticmethod | classmethod):
            return self(value.__func__)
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
        for cell in getattr(value, "__closure__", None) or ():
            with contextlib.suppress(ValueError):  # It is still empty.
                cells.append(cell.cell_contents)
        if home is not None and not _is_users(home):  # A decorator may hold the user's function.
            held = tuple(one for one in cells if callable(one) and "<locals>" in _name_of(value))
            return f"{self._module(home, ())}.{value.__qualname__}{self(held)}"
        self.modules |= {home} if home else set()
        if isinstance(value, type):
            members = {k: v for k, v in vars(value).items() if k not in (*_UNTOLD, "__slotnames__")}
            return self((value.__name__, value.__bases__, members))
        if isinstance(value, types.BuiltinFunctionType):
            return f"{self(home)}.{value.__name__}"
        names = tuple(dict.fromkeys(names_in(value.__code__)))
        parts = (tuple(cells), value.__defaults__, value.__kwdefaults__)
        return self._code(value.__code__, value, names) + self(parts, names)

    def _code(self, code: types.CodeType, function: Any, names: tuple[str, ...]) -> str:
        """Comments, layout and the docstring do not count."""
        words = [repr((code.co_varnames, code.co_argcount, code.co_exceptiontable))]
        for step in dis.get_instructions(code):
            if isinstance(step.argval, types.CodeType):
                words.append(self._code(step.argval, function, names))
            elif step.opname != "NOP":
                words.append(f"{step.opname} {self(step.argval)}")
            if step.opname in ("LOAD_GLOBAL", "LOAD_NAME") and step.argval in function.__globals__:
                words.append(self(function.__globals__[step.argval], names))
            elif step.opname == "IMPORT_NAME":
                words.append(self._imported(step.argval))
        return " ".join(words)

    def _imported(self, name: str) -> str:
        """A module that a function imports itself is read from its file, wherever it runs."""
        try:
            spec = importlib.util.find_spec(name)
        except (ImportError, ValueError):
            return name
        if not (spec and spec.has_location and spec.origin) or name.partition(".")[0] == "ttpkit":
            return name
        if spec.origin.startswith(_installed()):
            return name
        self.files.append(source_of(spec.origin))
        return self.files[-1]

    def _module(self, module: types.ModuleType, names: tuple[str, ...]) -> str:
        if not _is_users(module):
            package = module.__name__.partition(".")[0]
            version = getattr(sys.modules.get(package), "__version__", "")
            return f"{module.__name__} {version if package != 'ttpkit' else ''}"
        if not str(getattr(module, "__file__", None) or ".py").endswith(".py"):
            return self._imported(module.__name__)
        self.modules.add(module)
        members = {name: vars(module)[name] for name in names if name in vars(module)}
        others = tuple(name for name in names if not isinstance(members.get(name), type(module)))
        return self(members, others)


def _name_of(function: Any) -> str:
    """A decorator gives its function the wrapped one's name, but not its code."""
    return getattr(getattr(function, "__code__", None), "co_qualname", "")


def ship(name: str, function: Callable[..., None]) -> Shipped:
    """Pickle a function together with the user's own code that it calls, as that is in memory."""
    describer = _Describer()
    description = describer(function)
    registered = cloudpickle.list_registry_pickle_by_value()
    modules = [
        module
        for module in describer.modules
        if module.__name__ not in (*registered, "__main__")
        and sys.modules.get(module.__name__) is module
        and str(getattr(module, "__file__", "")).endswith(".py")
    ]
    for module in modules:
        cloudpickle.register_pickle_by_value(module)
    try:
        pickled = cloudpickle.dumps(function)
    except (TypeError, pickle.PickleError, RuntimeError) as error:
        raise InputError(
            f"{name}: its function uses something that cannot be sent to another process "
            f"({error}); make that inside the function"
        ) from None
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)
    return Shipped(pickled, description, digest(" ".join(describer.files)))
