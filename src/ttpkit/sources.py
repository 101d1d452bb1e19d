"""Fingerprints of a module together with every ttpkit module that it imports.

Neither Numba nor Snakemake notices an edit to an imported file. These hashes make them.
"""

import ast
import functools
import hashlib
import re
from pathlib import Path

_ROOT = Path(__file__).parent.parent
_IMPORT = re.compile(rb"^\s*from (ttpkit[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def _file(module: str) -> Path:
    return _ROOT.joinpath(*module.split(".")).with_suffix(".py")


@functools.cache
def _source(module: str) -> bytes:
    return _file(module).read_bytes()


@functools.cache
def _imports(module: str) -> tuple[str, ...]:
    found = []
    for origin, names in _IMPORT.findall(_source(module)):
        parent = origin.decode()
        if _file(parent).is_file():
            found.append(parent)
        else:
            found += [f"{parent}.{name}" for name in re.findall(r"\w+", names.decode())]
    return tuple(name for name in found if _file(name).is_file())


def closure(*modules: str) -> list[str]:
    """Return the modules and all the ttpkit modules that they import, directly or not."""
    seen, waiting = set(modules), list(modules)
    while waiting:
        fresh = set(_imports(waiting.pop())) - seen
        seen |= fresh
        waiting += fresh
    return sorted(seen)


@functools.cache
def text_hash(module: str) -> str:
    """Hash the bytes of a module's closure. It is quick, for use at import."""
    return hashlib.sha256(b"\0".join(_source(name) for name in closure(module))).hexdigest()[:16]


def logic(source: bytes) -> str:
    """Return Python source without its comments, docstrings and layout."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        body = getattr(node, "body", None)
        if isinstance(body, list):
            body[:] = [
                line
                for line in body
                if not (isinstance(line, ast.Expr) and isinstance(line.value, ast.Constant))
            ]
    return ast.unparse(tree)


@functools.cache
def _logic_of(module: str) -> str:
    return logic(_source(module))


@functools.cache
def code_hash(*modules: str) -> str:
    """Hash what the modules' closure does, ignoring comments, docstrings and layout."""
    text = "\0".join(_logic_of(name) for name in closure(*modules))
    return hashlib.sha256(text.encode()).hexdigest()[:16]
