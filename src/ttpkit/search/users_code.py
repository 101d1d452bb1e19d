"""Loads a user's "file.py:function" or "module:function"."""

import contextlib
import importlib
import importlib.util
import os
import sys
import sysconfig
from collections.abc import Callable
from pathlib import Path
from types import ModuleType

from ttpkit.errors import InputError, require_choice
from ttpkit.sources import digest

_roots: list[str] = []
"""The folder that the last file was loaded from, if that put it on the path."""


def users_file(reference: str) -> str:
    """Return the source file of a user's "file.py:function" or "module:function"."""
    place = reference.rpartition(":")[0]
    if not place.endswith(".py"):
        with contextlib.suppress(ImportError, ValueError):
            spec = importlib.util.find_spec(place)
            place = spec.origin if spec and spec.origin else place
    if not os.path.isfile(place):
        raise InputError(f"algorithm {reference!r}: there is no file or module {place!r}")
    return place


def users_function(reference: str) -> Callable[..., None]:
    """Import a user's function. A file is run afresh each time, so that an edit counts."""
    place, _, name = reference.rpartition(":")
    path = Path(users_file(reference)).resolve()
    members = vars(_load(path) if place.endswith(".py") else importlib.import_module(place))
    require_choice("function", name, [key for key, member in members.items() if callable(member)])
    return members[name]


def _load(path: Path) -> ModuleType:
    """Run a file as a module under its own name, which Numba's cache and pickle look up, with the
    files beside it, and the folder above its packages, on the path."""
    root = next(folder for folder in path.parents if not (folder / "__init__.py").exists())
    _look_in(list(dict.fromkeys(map(str, (path.parent, root)))))
    name = ".".join(path.relative_to(root).with_suffix("").parts)
    if package := name.rpartition(".")[0]:
        importlib.import_module(package)
    taken = name in sys.modules and getattr(sys.modules[name], "__file__", None) != str(path)
    if taken or name in sys.stdlib_module_names or "." in path.stem:
        name = f"{package}.algorithm_{digest(path.name)}".lstrip(".")
    spec = importlib.util.spec_from_file_location(name, path)
    assert spec
    sys.modules[name] = module = importlib.util.module_from_spec(spec)
    try:
        # Cached bytecode would miss an edit that keeps the size and the second.
        exec(compile(path.read_bytes(), path, "exec"), vars(module))
    except BaseException:
        del sys.modules[name]
        raise
    return module


def _look_in(folders: list[str]) -> None:
    """Put folders on the path, in place of the last file's. Two algorithms may each have a
    `utils.py`, so what was imported from those is forgotten. They come after the standard library,
    so that a `statistics.py` among them breaks nothing."""
    for old in set(_roots) - set(folders):
        _roots.remove(old)
        sys.path[:] = [entry for entry in sys.path if entry != old]
        for name, module in list(sys.modules.items()):
            top = os.path.join(old, name.partition(".")[0])
            file = str(getattr(module, "__dict__", {}).get("__file__"))
            if file.startswith((f"{top}.", top + os.sep)):
                del sys.modules[name]
    standard = (sysconfig.get_path("stdlib"), "lib-dynload")
    after = [k + 1 for k, entry in enumerate(sys.path) if str(entry).endswith(standard)]
    for folder in reversed(folders):
        if folder not in sys.path:
            sys.path.insert(max(after, default=0), folder)
            _roots.append(folder)
    importlib.invalidate_caches()
