"""What a run's result depends on besides its input: the code, the libraries, the machine, and
whatever a user's algorithm reads.

Each read has a name, such as "file:k.txt" or "variable:K", and a state. A stored run is reused only
while all its reads are in the states that it recorded.
"""

import builtins
import contextlib
import functools
import importlib.metadata
import json
import os
import platform
import re
import shutil
import subprocess
import sys
import uuid
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from ttpkit import __version__
from ttpkit.api.registry import ALGORITHMS, Algorithm, module_of
from ttpkit.control.clock import CHARGED
from ttpkit.runs.plan import FUNCTION, PROGRAM, Request, registry_entry
from ttpkit.search.calls import LIBRARIES, versions
from ttpkit.search.users_code import users_file
from ttpkit.sources import code_hash, digest, is_installed, is_users, logic, program_hash

_READERS = ("ttpkit.catalogue", "ttpkit.formats")
"""What these make, the instance and the rule, is in a run's key itself."""
_PUBLIC = ("solve", "front", "pack", "tour", "measures", "generate")
_CALLABLE = {*(f"api.{name}" for name in _PUBLIC), "kernels.blocks", "model.many"}
_CALLABLE |= {entry.module for entry in ALGORITHMS}
"""What a user's function may call."""
UNSEEN = "unseen:"
"""Stands for what another process or a server has read. Its state is the token of an experiment
that has not finished, so such a run is reused only when that experiment is resumed."""
_ESCAPES = re.compile(r"subprocess\.Popen|os\.(system|exec|fork|posix_spawn|spawn)|socket\.connect")
_OPENS = ("open", "sqlite3.connect", "ctypes.dlopen")
_PER_JOB = re.compile(r"(PYTHON)?PATH|TMP|TE?MPDIR|TEMP|\w+_THREADS")
"""The variables that ttpkit and Snakemake set for their processes."""
_RECORDED = {*sys.stdlib_module_names, *LIBRARIES, "ttpkit"}
"""Every run has the versions of these."""
_distributions = functools.cache(importlib.metadata.packages_distributions)


def solver_hash(
    command: str, algorithm: str, parameters: dict[str, Any], linkern: str | None
) -> str:
    """Hash all the code that shapes a run's result: how it is executed, the public function, the
    algorithm with its entry, and the linkern program."""
    parts = [code_hash("ttpkit.runs.making", without=("ttpkit",)), program_hash(linkern)]
    if entry := registry_entry(command, algorithm):
        parts += [code_hash(f"ttpkit.api.{command}", without=_READERS), _algorithm_hash(entry)]
    elif algorithm == PROGRAM:
        program, *words = parameters["words"]
        parts += [code_hash("ttpkit.runs.programs"), *_named([shutil.which(program), *words])]
    else:
        modules = sorted(f"ttpkit.{name}" for name in (*_CALLABLE, "runs.referee"))
        own = None if algorithm == FUNCTION else users_file(algorithm)
        parts += [code_hash(*modules, without=_READERS), *_named([own, *parameters.values()])]
    return digest("\0".join(parts))


def request_hash(request: Request) -> str:
    """Return the hash of the code that makes a request's runs, and of the files that it lists."""
    if request.code:
        return request.code
    code = solver_hash(request.command, request.algorithm, request.parameters, request.tour_program)
    if request.entry:
        return code
    inside = (path for name in request.files or () for path in sorted(Path(name).rglob("*")))
    listed = [*(request.files or ()), *(str(p) for p in inside if "__pycache__" not in p.parts)]
    states = [state(f"variable:{n[1:]}" if n.startswith("$") else f"file:{n}") for n in listed]
    return digest(repr((code, request.description, request.files, listed, states)))


def _named(words: Iterable[Any]) -> list[str]:
    return [state(f"file:{w}") for w in words if isinstance(w, str) and os.path.isfile(w)]


@functools.cache
def _algorithm_hash(entry: Algorithm) -> str:
    return repr(entry._replace(summary="")) + code_hash(module_of(entry))


@functools.cache
def commit() -> str | None:
    """Return the commit of the code that is running, with "-dirty" if that has been edited. It is
    known in a git checkout, and after an install from a git address."""
    source = Path(__file__).parents[2]

    def git(*arguments: str) -> str:
        words = ["git", "--no-optional-locks", "-C", str(source), *arguments]
        return subprocess.check_output(words, text=True, stderr=subprocess.DEVNULL).strip()

    try:
        if (source.parent / ".git").exists() and git("ls-files", "ttpkit/__init__.py"):
            return git("rev-parse", "HEAD") + "-dirty" * bool(git("status", "--porcelain", "."))
        origin = source / f"ttpkit-{__version__}.dist-info" / "direct_url.json"
        return json.loads(origin.read_text())["vcs_info"]["commit_id"]
    except (OSError, subprocess.CalledProcessError, ValueError, KeyError):
        return None


def other_libraries(recorded: dict[str, str]) -> str:
    """Name the libraries whose recorded versions are not the installed ones; empty if none."""
    return ", ".join(
        f"{name} {recorded.get(name)} (now {versions()[name]})"
        for name in LIBRARIES
        if recorded.get(name) != versions()[name]
    )


@functools.cache
def cpu_model() -> str:
    """Name the CPU as the system does, or failing that, its architecture."""
    try:
        if platform.system() == "Darwin":
            command = ["sysctl", "-n", "machdep.cpu.brand_string"]
            return subprocess.check_output(command, text=True).strip()
        named = re.search(r"^model name\s*:(.+)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    except (OSError, subprocess.CalledProcessError):
        named = None
    return " ".join(named[1].split()) if named else platform.machine()


def circumstances(cpu_time: bool) -> dict[str, Any]:
    """Return the details of a run that say with what, where, and on which clock it was made."""
    clock = "cpu" if cpu_time else "wall"
    return {"versions": versions(), "commit": commit(), "cpu": cpu_model(), "clock": clock}


def state(name: str, token: str = "") -> str:
    """Return a hash of what a read would give now. Without a `token`, `UNSEEN` is always new."""
    kind, _, what = name.partition(":")
    if name == UNSEEN:
        return token or uuid.uuid4().hex
    if kind == "variable":
        return digest(repr(os.environ.get(what)))
    if kind == "library":
        return " ".join(map(importlib.metadata.version, _distributions().get(what, ())))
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
            touch("file", arguments[0])
        elif event == "import":  # It names the file of a compiled module.
            touch("file", arguments[1])
        elif event == "tempfile.mkdtemp":
            touch("written", arguments[0])
        elif event in ("os.listdir", "os.scandir"):
            if "importlib" not in sys._getframe(1).f_code.co_filename:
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
        module = plain(name, *rest, **options)
        top, importer = name.partition(".")[0], sys._getframe(1).f_code.co_filename
        if top not in _RECORDED and not is_installed(importer) and not is_users(module):
            read(f"library:{top}")
        return module

    os.stat, os._Environ.__getitem__, builtins.__import__ = stat, variable, load  # type: ignore
    sys.addaudithook(audit)
