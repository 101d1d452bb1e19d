"""Fingerprints of a module together with every ttpkit module that it imports.

Snakemake does not notice an edit to an imported file. As a rule's parameter, such a hash makes it.
"""

import ast
import functools
import hashlib
import os
import re
import shutil
import site
import sys
import sysconfig
from pathlib import Path
from typing import Any

_ROOT = Path(__file__).parent.parent
_UNHASHED = ("ttpkit.api.registry", "ttpkit.compiling.numba_internals", "ttpkit.sources")
"""The list of algorithms, and how kernels are cached and code is hashed. None of them shapes what
an algorithm finds."""
_IMPORT = re.compile(rb"^\s*from (ttpkit[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_LIBRARIES = (*site.getsitepackages(), site.getusersitepackages(), sysconfig.get_path("stdlib"))
_SYSTEM = (*_LIBRARIES, str(_ROOT / "ttpkit"), "/proc", "/sys", "/dev")
_INSTALLED = ("<frozen", *(os.path.join(folder, "") for folder in _SYSTEM))


def is_installed(path: str) -> bool:
    """Say whether a file is the system's, Python's, ttpkit's or an installed package's."""
    return (path + os.sep).startswith(_INSTALLED)


def is_users(module: Any) -> bool:
    """Say whether a module is the user's own."""
    members = getattr(module, "__dict__", {})
    name = members.get("__name__", "__main__")
    # A namespace has no file.
    place = members.get("__file__") or next(iter(members.get("__path__", ())), None)
    if name == "__main__" or not place:
        return name not in sys.builtin_module_names
    return not is_installed(place)


def _file(module: str) -> Path:
    return _ROOT.joinpath(*module.split(".")).with_suffix(".py")


@functools.cache
def _source(module: str) -> bytes:
    return _file(module).read_bytes()


@functools.cache
def _imports(module: str) -> tuple[str, ...]:
    found: list[str] = []
    for origin, names in _IMPORT.findall(_source(module)):
        parent = origin.decode()
        members = (f"{parent}.{name}" for name in re.findall(r"\w+", names.decode()))
        found += [parent] if _file(parent).is_file() else members
    return tuple(name for name in found if _file(name).is_file())


def closure(*modules: str, without: tuple[str, ...] = ()) -> list[str]:
    """Return the modules and all the ttpkit modules that they import, directly or not, but for
    imports whose names start with one in `without`."""
    seen, waiting = set(modules), list(modules)
    while waiting:
        fresh = {name for name in _imports(waiting.pop()) if not name.startswith(without)} - seen
        seen |= fresh
        waiting += fresh
    return sorted(seen)


@functools.cache
def code_hash(*modules: str, without: tuple[str, ...] = ()) -> str:
    """Hash the source files of the modules' closure."""
    return digest(b"\0".join(map(_source, closure(*modules, without=(*_UNHASHED, *without)))))


def logic(source: bytes) -> str:
    """Return a user's Python source without its comments, docstrings and layout."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(body := getattr(node, "body", None), list):
            body[:] = [
                line
                for line in body
                if not (isinstance(line, ast.Expr) and isinstance(line.value, ast.Constant))
            ]
    return ast.unparse(tree)


def program_hash(program: str | None) -> str:
    """Hash a program's file, found as a shell would; empty if there is none."""
    path = program and shutil.which(program)
    return digest(Path(path).read_bytes()) if path else ""


def digest(content: str | bytes) -> str:
    """Return a short hash."""
    data = content.encode() if isinstance(content, str) else content
    return hashlib.sha256(data).hexdigest()[:16]
