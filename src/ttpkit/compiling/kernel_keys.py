"""Names a compiled kernel by the code that is in memory, its callees and constants included.

Files would not do: after an edit and a reload, or an edit without one, they say something else.
"""

import dis
import hashlib
import sys
import types
import weakref
from typing import Any

import numpy as np

_COMPILED_AS: weakref.WeakKeyDictionary[types.FunctionType, str] = weakref.WeakKeyDictionary()
"""What each kernel was when it was first compiled, which is how its callers will link it."""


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
        parts = (
            function.__module__,
            _code_key(function.__code__, function, seen),
            _value_key((function.__defaults__, cells), seen),
        )
        key = hashlib.sha256(repr(parts).encode()).hexdigest()[:16]
        if _COMPILED_AS.get(function, key) != key:
            raise UnnameableError(function)
        seen[function] = key
    return seen[function]


def _code_key(code: types.CodeType, function: types.FunctionType, seen: dict) -> str:
    constants = [
        _code_key(constant, function, seen)
        if isinstance(constant, types.CodeType)
        else repr(None if constant is function.__doc__ else constant)
        for constant in code.co_consts
    ]
    space = function.__globals__
    # `co_names` has attributes too, and those are not the globals that happen to share their names.
    loaded = {one.argval for one in dis.get_instructions(code) if one.opname == "LOAD_GLOBAL"}
    names = [
        (name, name in loaded and name in space and _value_key(space[name], seen))
        for name in code.co_names
    ]
    return repr((code.co_name, code.co_code, code.co_varnames, constants, names))


def _value_key(value: Any, seen: dict) -> str:
    if value is None or isinstance(value, int | float | str | np.generic):
        return repr(value)
    if isinstance(value, tuple):
        return repr([_value_key(part, seen) for part in value])
    if isinstance(value, types.ModuleType):
        name = value.__name__
        if name.partition(".")[0] in ("math", "numba", "numpy"):
            return name
    elif isinstance(value, type):
        return tuple_key(value) if issubclass(value, tuple) else repr(value)
    elif isinstance(inner := getattr(value, "__wrapped__", None), types.FunctionType):
        options = sorted(getattr(value, "targetoptions", {}).items())
        return _function_key(inner, seen) + repr(options)
    raise UnnameableError(value)
