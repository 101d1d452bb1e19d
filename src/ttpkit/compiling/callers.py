"""Tells whether a user's compiled function has any of ttpkit's kernels compiled into it."""

import types
from collections.abc import Iterator
from typing import Any


def names_in(code: types.CodeType) -> Iterator[str]:
    """Yield the globals and attributes that some code names, its inner functions included."""
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from names_in(constant)


def calls_ttpkit(function: types.FunctionType) -> bool:
    """Follow the functions and modules that it names, and those that these name."""
    waiting: list[tuple[Any, frozenset[str]]] = [(function, frozenset())]
    seen = set()
    while waiting:
        value, names = waiting.pop()
        value = getattr(value, "py_func", value) if callable(value) else value
        if (id(value), names) in seen:
            continue
        seen.add((id(value), names))
        if isinstance(value, types.ModuleType):
            home, space = value.__name__, vars(value)
        elif isinstance(value, types.FunctionType):
            home, space = value.__module__ or "", value.__globals__
            names = frozenset(names_in(value.__code__))
            waiting += [(cell.cell_contents, names) for cell in value.__closure__ or ()]
        else:
            continue
        if (package := home.partition(".")[0]) == "ttpkit":
            return True
        if package not in ("numpy", "numba"):
            waiting += [(space[name], names) for name in names if name in space]
    return False
