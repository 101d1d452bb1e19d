"""Loads a user's "file.py:function" or "module:function", and finds the files that it imports."""

import ast
import contextlib
import glob
import importlib
import importlib.machinery
import importlib.util
import os
import site
import sys
import sysconfig
from collections.abc import Callable, Iterator
from pathlib import Path
from types import ModuleType

from ttpkit.errors import InputError, require_choice
from ttpkit.sources import digest

_SUFFIXES = (".py", *importlib.machinery.EXTENSION_SUFFIXES)
_roots: list[str] = []
"""The folder that the last file was loaded from, if that put it on the path."""


def users_file(reference: str) -> str:
    """Return the source file of a user's "file.py:function" or "module:function"."""
    place = reference.rpartition(":")[0]
    if not place.endswith(".py"):
        try:
            spec = importlib.util.find_spec(place)
        except (ImportError, ValueError):
            spec = None
        place = spec.origin if spec and spec.origin else place
    if not os.path.isfile(place):
        raise InputError(f"algorithm {reference!r}: there is no file or module {place!r}")
    return place


def users_function(reference: str) -> Callable[..., None]:
    """Import a user's function. A file is run afresh each time, so that an edit counts."""
    place, _, name = reference.rpartition(":")
    path = Path(users_file(reference)).resolve()
    _forget_stale_kernels(imported_files(path))
    members = vars(_load(path) if place.endswith(".py") else importlib.import_module(place))
    require_choice("function", name, [key for key, member in members.items() if callable(member)])
    return members[name]


def _forget_stale_kernels(files: list[Path]) -> None:
    """Numba renews a cached kernel when its own file changes, but not for those it calls."""
    newest = max(file.stat().st_ctime_ns for file in files)
    for file in files:
        for index in file.parent.glob(f"__pycache__/{glob.escape(file.stem)}.*.nbi"):
            with contextlib.suppress(OSError):  # Another job may have been quicker.
                if index.stat().st_mtime_ns < newest:
                    index.unlink()


def _root(path: Path) -> Path:
    """Return the folder that a file's imports start from: that above its packages, if any."""
    return next(folder for folder in path.parents if not (folder / "__init__.py").exists())


def _load(path: Path) -> ModuleType:
    """Run a file as a module under its own name, which Numba's cache and pickle look up, with the
    files beside it on the path."""
    root = _root(path)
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


def imported_files(source: str | Path) -> list[Path]:
    """Return a Python file, and the files that its import statements reach, directly or not: those
    beside it or on the path, but not those of Python, of installed packages or of ttpkit."""
    start = Path(source).resolve()
    installed = (*site.getsitepackages(), site.getusersitepackages(), sysconfig.get_path("stdlib"))
    paths = (os.path.abspath(entry) for entry in sys.path if entry not in _roots)
    folders = [start.parent, _root(start), *(Path(p) for p in paths if not p.startswith(installed))]
    found, waiting = [start], [start]
    while waiting:
        path = waiting.pop()
        for level, name in _imports(path) if path.suffix == ".py" or path == start else ():
            places = path.parents[level - 1 : level] if level else folders
            reached = next(filter(None, (_files(place, name) for place in places)), [])
            fresh = [file for file in reached if file not in found]
            found += fresh
            waiting += fresh
    return found


def _imports(path: Path) -> Iterator[tuple[int, str]]:
    """Yield the level and the name of each module that a file may import."""
    try:
        tree = ast.parse(path.read_bytes())
    except (SyntaxError, ValueError):  # Running it will say so.
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from ((0, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ((node.level, f"{node.module or ''}.{alias.name}") for alias in node.names)
        elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith("import_module"):
            yield from ((0, str(a.value)) for a in node.args[:1] if isinstance(a, ast.Constant))


def _files(folder: Path, name: str) -> list[Path]:
    """Return the files in a folder that importing a dotted name runs."""
    files = []
    for word in name.lstrip(".").split(".") if not name.startswith("ttpkit.") else ():
        candidates = (folder / word / "__init__.py", *(folder / f"{word}{s}" for s in _SUFFIXES))
        files += [file for file in candidates if file.is_file()][:1]
        folder /= word
    return [] if name == "ttpkit" else files
