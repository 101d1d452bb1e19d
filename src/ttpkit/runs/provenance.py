"""What a run's result depends on besides its input: the code, the libraries and the machine."""

import functools
import json
import os
import platform
import re
import shutil
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ttpkit import __version__
from ttpkit.api.registry import ALGORITHMS, Algorithm, module_of
from ttpkit.runs.plan import FUNCTION, PROGRAM, Request, registry_entry
from ttpkit.runs.reads import state
from ttpkit.search.calls import LIBRARIES, versions
from ttpkit.search.users_code import users_file
from ttpkit.sources import code_hash, digest, program_hash

_READERS = ("ttpkit.catalogue", "ttpkit.formats")
"""What these make, the instance and the rule, is in a run's key itself."""
_PUBLIC = ("solve", "front", "pack", "tour", "measures", "generate")
_CALLABLE = {*(f"api.{name}" for name in _PUBLIC), "kernels.blocks", "model.many"}
_CALLABLE |= {entry.module for entry in ALGORITHMS}
"""What a user's function may call."""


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
    others = (name for name in LIBRARIES if recorded.get(name) != versions()[name])
    return ", ".join(f"{name} {recorded.get(name)} (now {versions()[name]})" for name in others)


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
