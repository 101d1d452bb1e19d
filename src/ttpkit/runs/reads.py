"""What a user's run reads. Each read has a name, such as "file:k.txt" or "variable:K", and a state.

A stored run is reused only while all its reads are in the states that it recorded.
"""

import builtins
import contextlib
import functools
import glob
import importlib.metadata
import os
import re
import sys
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ttpkit.control.clock import CHARGED
from ttpkit.search.calls import LIBRARIES
from ttpkit.sources import digest, is_installed, is_users, logic

UNSEEN = "unseen:"
"""Stands for what another process or a server has read. Its state is the token of an experiment
that has not finished, so such a run is reused only when that experiment is resumed."""
_ESCAPES = re.compile(r"subprocess\.Popen|os\.(system|exec|fork|posix_spawn|spawn)|socket\.connect")
_OPENS = {"open": 0, "sqlite3.connect": 0, "ctypes.dlopen": 0, "import": 1}
"""Which argument of these events is a file. An import names that of a compiled module."""
_PER_JOB = re.compile(r"(PYTHON)?PATH|PYTHONHASHSEED|TMP|TE?MPDIR|TEMP|\w+_THREADS")
"""The variables that ttpkit and Snakemake set for their processes."""
_RECORDED = {*sys.stdlib_module_names, *LIBRARIES, "ttpkit"}
"""Every run has the versions of these."""
_distributions = functools.cache(importlib.metadata.packages_distributions)


def state(name: str, token: str = "") -> str:
    """Return a hash of what a read would give now. Without a `token`, `UNSEEN` is always new."""
    kind, _, what = name.partition(":")
    if name == UNSEEN:
        return token or uuid.uuid4().hex
    if kind == "variable":
        return digest(repr(os.environ.get(what)))
    if kind == "library":
        return " ".join(map(importlib.metadata.version, _distributions().get(what, ())))
    if kind == "named":
        return repr([os.path.isdir(what), *sorted(glob.glob(f"{glob.escape(what)}.*"))])
    try:
        status = os.stat(what)
        if kind == "listing":
            return digest(repr(sorted(os.listdir(what))))
        if kind == "file" and os.path.isfile(what):
            return _content(Path(what), status.st_ino, status.st_ctime_ns, status.st_size)
    except OSError as error:
        return type(error).__name__
    return "exists"


def read_token(file: Path) -> str:
    """Return the token that an unfinished experiment keeps in a file, or else a new one."""
    return file.read_text() if file.exists() else state(UNSEEN)


@functools.cache
def _content(path: Path, *version: int) -> str:
    """A file may be large, and is asked about for every run."""
    with contextlib.suppress(SyntaxError, ValueError):  # It will fail when it is run.
        if path.suffix == ".py":
            return digest(logic(path.read_bytes()))
    return digest(path.read_bytes())


def _calling_file() -> str:
    """Return the file that called a hook; none if a thread of a C library did."""
    frame = sys._getframe(1).f_back
    return frame.f_code.co_filename if frame else ""


def watch_reads(note: Callable[[str], None]) -> None:
    """From now on, call `note` once before each read of this process. What the process has written
    itself is no input, and nor is what ttpkit reads while the clock stands still."""
    home, known, written = os.path.join(os.getcwd(), ""), set(), set()

    def read(name: str) -> None:
        is_ours = any(clock.paused for clock in CHARGED.get())
        if name not in known and not is_ours:
            known.add(name)
            note(name)

    def touch(kind: str, given: Any) -> None:
        if not isinstance(given, str | bytes | os.PathLike):
            return
        path = os.path.abspath(os.fsdecode(given))
        if kind == "written":
            written.add(path)
        elif written.isdisjoint((path, os.path.dirname(path))) and not is_installed(path):
            read(f"{kind}:{path.removeprefix(home)}")

    def audit(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and arguments[2] & (os.O_WRONLY | os.O_TRUNC | os.O_EXCL):
            touch("written", None if arguments[2] & os.O_APPEND else arguments[0])
        elif event in _OPENS:
            touch("file", arguments[_OPENS[event]])
        elif event == "tempfile.mkdtemp":
            touch("written", arguments[0])
        elif event in ("os.listdir", "os.scandir"):
            if "importlib" not in _calling_file():
                touch("listing", arguments[0] or ".")
        elif _ESCAPES.match(event):
            read(UNSEEN)

    # Python has no audit events for these three.
    def stat(path: Any, *, plain: Any = os.stat, **options: Any) -> Any:
        if path not in sys.path:  # Libraries look along it for their plug-ins.
            touch("exists", path)
        return plain(path, **options)

    def variable(environment: Any, name: str, plain: Any = os._Environ.__getitem__) -> Any:
        if not _PER_JOB.fullmatch(os.fsdecode(name)):
            read(f"variable:{os.fsdecode(name)}")
        return plain(environment, name)

    def load(name: str, *rest: Any, plain: Any = builtins.__import__, **options: Any) -> Any:
        top, importer = name.partition(".")[0], _calling_file()
        by_user = importer and top not in _RECORDED and not is_installed(importer)
        try:
            module = plain(name, *rest, **options)
        except ImportError:  # An optional module may be installed or written later.
            for folder in sys.path if by_user else ():
                read(f"library:{top}")
                touch("named", os.path.join(folder, top))
            raise
        if by_user and not is_users(module):
            read(f"library:{top}")
        return module

    os.stat, os._Environ.__getitem__, builtins.__import__ = stat, variable, load  # type: ignore
    sys.addaudithook(audit)
