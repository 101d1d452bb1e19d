"""Finds the files that a user's command runs, so that a change to any of them is noticed."""

import ast
import contextlib
import itertools
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from ttpkit.search.users_code import imported_files

_CODE = (".class", ".jar", ".py", ".so", ".dylib", ".dll", ".sh", ".jl", ".r", ".m", ".rb", ".js")
_SETTINGS = re.compile(r"(?i)conf|param|setting|option|\.(ini|cfg|par|properties|toml|ya?ml)$")
_MOST_LISTED = 5000
_REDIRECTION = re.compile(r">+\s*\S+")
_SEPARATORS = re.compile(r"""[\s=:,;|&<()'"`@]+""")


def program_files(words: list[str], listed: Iterable[str] = ()) -> list[Path]:
    """Return the files that a command names: by their path, on PATH, inside an option or a shell's
    line, as a Python module, or by their folder. Then the code that its scripts name or import.
    `listed` are further files, or whole folders, that the user knows it to read."""
    places = (Path(name).resolve() for name in listed)
    stated = (one for place in places for one in (place, *sorted(place.rglob("*"))))
    stated = (one for one in stated if one.is_file() and "__pycache__" not in one.parts)
    found = dict.fromkeys(itertools.chain(_named(words), _implied(words), stated))
    waiting = list(found)
    while waiting:
        fresh = [path for path in _used_by(waiting.pop()) if path not in found]
        found |= dict.fromkeys(fresh)
        waiting += fresh
    return list(found)


def _parts(word: str) -> list[str]:
    return [part for part in _SEPARATORS.split(_REDIRECTION.sub(" ", word)) if part]


def _is_code(path: Path) -> bool:
    return path.is_file() and (path.suffix.lower() in _CODE or os.access(path, os.X_OK))


def _code_in(folder: Path) -> Iterable[Path]:
    """The workflow's own folder is not searched through, and one for scratch files not at all."""
    if folder in (Path(tempfile.gettempdir()).resolve(), Path("/tmp").resolve(), Path("/")):
        return ()
    if folder in (Path.cwd(), *Path.cwd().parents):
        return sorted(path for path in folder.iterdir() if path.suffix in (".class", ".jar"))
    return sorted(filter(_is_code, itertools.islice(folder.rglob("*"), _MOST_LISTED)))


def _named(words: list[str]) -> Iterator[Path]:
    for word in words:
        for part in dict.fromkeys((word, *_parts(word))):
            name = os.path.expandvars(os.path.expanduser(part)).removesuffix("*")
            if os.path.isfile(name):
                yield Path(name).resolve()
            elif os.path.isdir(name):
                yield from _code_in(Path(name).resolve())
            if "/" not in name and (program := shutil.which(name)):
                yield Path(program).resolve()


def _implied(words: list[str], folders: Iterable[Path] = ()) -> Iterator[Path]:
    """Yield what `python -m` and `java` find by a dotted name."""
    parts = [part for word in words for part in _parts(word)]
    for before, name in itertools.pairwise(parts):
        if before == "-m" and re.fullmatch(r"(?!ttpkit)\w+(\.\w+)*", name):
            for folder in map(str, (".", *folders, *sys.path)):
                place = Path(folder, *name.split("."))
                files = (Path(f"{place}.py"), place / "__main__.py")
                yield from (file.resolve() for file in files if os.path.isfile(file))
    if any(Path(part).name == "java" for part in parts):
        yield from _named([".", os.environ.get("CLASSPATH", "")])
        tops = (part.partition(".")[0] for part in parts if re.fullmatch(r"\w+(\.\w+)+", part))
        yield from _named([top for top in tops if os.path.isdir(top)])


def _used_by(path: Path) -> Iterator[Path]:
    if not os.access(path, os.R_OK):
        return
    with open(path, "rb") as stream:
        head = stream.read(2**16)
    interpreter = head.partition(b"\n")[0] if head.startswith(b"#!") else b""
    if path.suffix == ".py" or b"python" in interpreter:
        yield from imported_files(path)
        yield from _named_in_script(path.parent, list(_strings(path)))
    elif path.suffix == ".sh" or re.search(rb"\b(ba|z|da)?sh\b", interpreter):
        text = re.sub(r"(?m)^\s*#.*", "", head.decode(errors="replace"))
        yield from _named_in_script(path.parent, [text])


def _strings(path: Path) -> Iterator[str]:
    """Yield a Python file's strings in their order, but for its docstrings."""
    with contextlib.suppress(SyntaxError, ValueError):
        nodes = list(ast.walk(ast.parse(path.read_bytes())))
        prose = {node.value for node in nodes if isinstance(node, ast.Expr)}
        found = (node for node in nodes if isinstance(node, ast.Constant) and node not in prose)
        for node in sorted(found, key=lambda node: (node.lineno, node.col_offset)):
            yield from [node.value] if isinstance(node.value, str) else []


def _named_in_script(home: Path, words: list[str]) -> Iterator[Path]:
    """Yield the code and the settings that a script names; other files may be its own output.
    They are looked for from here, beside the script, and in the folders that it names."""
    parts = [part for word in words for part in _parts(word)]
    # What follows a variable, as in "$here/solver", is looked for in all those places.
    names = {*parts, *(re.sub(r"^(\$\{?\w+\}?)?/", "", part).rstrip("*") for part in parts)}
    places = [os.path.join(start, name) for start in (".", home) for name in sorted(names) if name]
    folders = list(dict.fromkeys((home, *(Path(p).resolve() for p in places if os.path.isdir(p)))))
    for name in sorted(name for name in names if "\0" not in name):
        files = (name, shutil.which(name) or "", *(os.path.join(one, name) for one in folders))
        for file in map(Path, filter(os.path.isfile, files)):
            if _is_code(file) or _SETTINGS.search(file.name):
                yield file.resolve()
    yield from _implied(words, folders)
    if any(Path(part).name == "java" for part in parts):
        for folder in folders:
            yield from (file for file in _code_in(folder) if file.suffix in (".class", ".jar"))
