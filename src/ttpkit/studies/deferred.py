"""Lets a study name functions without importing them.

The workflow loads a study in each of its many short steps, and matplotlib and Numba would take most
of those steps' time. A study imports such a module for the type checker alone, and defers it here.
"""

import importlib
from collections.abc import Callable
from typing import Any


class Deferred:
    """Stands for a module of a study, which is imported when one of its functions is called."""

    def __init__(self, name: str) -> None:
        self._module = f"ttpkit.studies.{name}"

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name.startswith("_"):
            raise AttributeError(name)

        def function(*arguments: Any) -> Any:
            return getattr(importlib.import_module(self._module), name)(*arguments)

        function.__module__, function.__name__ = self._module, name
        return function
