"""What a run's result depends on besides its input: the code, the libraries and the machine."""

import functools
import json
import os
import platform
import re
import subprocess
from pathlib import Path
from typing import Any

from ttpkit import __version__
from ttpkit.api.registry import ALGORITHMS, Algorithm, module_of
from ttpkit.runs.plan import PROGRAM, Request, registry_entry
from ttpkit.runs.program_files import program_files
from ttpkit.search.calls import LIBRARIES, versions
from ttpkit.search.users_code import imported_files, users_file
from ttpkit.sources import code_hash, digest, logic, program_hash

_READERS = ("ttpkit.catalogue", "ttpkit.formats")
"""What these make, the instance and the rule, is in a run's key itself."""
_DEFAULTS = {"solve": "tandem", "front": "tandem", "pack": "threshold", "tour": ""}
_BLOCKS = {"kernels": "kernels.blocks", "many": "model.many"}
"""A word that shows the use of some building blocks, and their module."""


def solver_hash(
    command: str, algorithm: str, parameters: dict[str, Any], linkern: str | None
) -> str:
    """Hash all the code that shapes a run's result: how it is executed, the public function, the
    algorithm with its entry, and the linkern program."""
    parts = [_executing_hash(), program_hash(linkern)]
    if entry := registry_entry(command, algorithm):
        parts += [_command_hash(command), _algorithm_hash(entry)]
    elif algorithm == PROGRAM:
        parts.append(code_hash("ttpkit.runs.programs"))
        parts += map(_file_hash, program_files(parameters["words"], parameters.get("files", ())))
    else:
        parts += _of_users_code(command, source_of(users_file(algorithm)), parameters)
    return digest("\0".join(parts))


def request_hash(request: Request) -> str:
    """Return the hash of the code that makes a request's runs."""
    asked = (request.command, request.algorithm, request.parameters, request.tour_program)
    return request.code or solver_hash(*asked)


def function_hash(command: str, description: str, parameters: dict[str, Any]) -> str:
    """As `solver_hash`, for a function in memory, given a `description` of all that it does."""
    parts = _of_users_code(command, description, parameters)
    return digest("\0".join((_executing_hash(), *parts)))


def _executing_hash() -> str:
    return code_hash("ttpkit.runs.execute", without=("ttpkit",))


def _of_users_code(command: str, source: str, parameters: dict[str, Any]) -> list[str]:
    given = (value for value in parameters.values() if isinstance(value, str))
    files = [_file_hash(Path(name)) for name in given if os.path.isfile(name)]
    return [_command_hash(command), source, *_called_by(f"{source} {parameters}"), *files]


def source_of(file: str) -> str:
    """Return the code of a user's file and of the files that it imports."""
    return " ".join(map(_source, imported_files(file)))


def _source(path: Path) -> str:
    try:
        return logic(path.read_bytes())
    except (SyntaxError, ValueError):  # It is compiled, or will fail when it is run.
        return _file_hash(path)


def _file_hash(path: Path) -> str:
    status = path.stat()
    return _hash_of_version(path, status.st_ino, status.st_ctime_ns, status.st_size)


@functools.cache
def _hash_of_version(path: Path, *version: int) -> str:
    """A program may be large, and is asked about for every run."""
    try:
        return digest(path.read_bytes())
    except PermissionError:
        return repr(version)


def _command_hash(command: str) -> str:
    return code_hash(f"ttpkit.api.{command}", without=_READERS)


@functools.cache
def _algorithm_hash(entry: Algorithm) -> str:
    return repr(entry._replace(summary="")) + code_hash(module_of(entry))


def _called_by(source: str) -> list[str]:
    """Hash what a user's function may call: the public functions and algorithms that it names."""
    words = set(re.findall(r"[a-z0-9]+", source.lower().replace("packing_front", "pack")))
    commands = [command for command in _DEFAULTS if command in words]
    blocks = [code_hash(f"ttpkit.{module}") for word, module in _BLOCKS.items() if word in words]
    return [*map(_command_hash, commands), *blocks] + [
        _algorithm_hash(entry)
        for entry in ALGORITHMS
        if entry.command in commands and entry.name in (*words, _DEFAULTS[entry.command])
    ]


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
