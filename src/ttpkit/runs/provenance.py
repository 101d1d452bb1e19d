"""What a run's result depends on besides its input: the code, the libraries and the machine."""

import functools
import importlib.metadata
import os
import platform
import re
import subprocess
from pathlib import Path

from ttpkit import __version__
from ttpkit.api.registry import ALGORITHMS, Algorithm, module_of
from ttpkit.api.users_code import imported_files, users_file
from ttpkit.runs.plan import Cell
from ttpkit.runs.program_files import program_files
from ttpkit.sources import code_hash, digest, logic, program_hash

LIBRARIES = ("numba", "numpy", "scipy")
_READERS = ("ttpkit.catalogue", "ttpkit.formats")
"""What these make, the instance and the rule, is in a run's key itself."""
_DEFAULTS = {"solve": "tandem", "front": "tandem", "pack": "threshold", "tour": ""}


def solver_hash(cell: Cell) -> str:
    """Hash all the code that shapes a cell's results, ignoring comments and docstrings: how it
    is executed, the public function, the algorithm with its entry, and the linkern program."""
    parts = [
        code_hash("ttpkit.runs.execute", without=("ttpkit",)),
        _command_hash(cell.command),
        program_hash(cell.tour_program),
    ]
    if cell.entry:
        parts.append(_algorithm_hash(cell.entry))
    elif cell.algorithm == "external":
        words = cell.parameters["words"]
        parts.append(code_hash("ttpkit.api.programs"))
        parts += map(_file_hash, program_files(words, cell.parameters.get("files", ())))
    else:
        files = imported_files(users_file(cell.algorithm))
        source = " ".join(map(_source, files))
        given = (value for value in cell.parameters.values() if isinstance(value, str))
        parts += [source, *_called_by(f"{source} {cell.parameters}")]
        parts += [_file_hash(Path(name)) for name in given if os.path.isfile(name)]
    return digest("\0".join(parts))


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


def _algorithm_hash(entry: Algorithm) -> str:
    return repr(entry._replace(summary="")) + code_hash(module_of(entry))


def _called_by(source: str) -> list[str]:
    """Hash what a user's function may call: the public functions and algorithms that it names."""
    words = set(re.findall(r"[a-z0-9]+", source.lower().replace("packing_front", "pack")))
    commands = [command for command in _DEFAULTS if command in words]
    return [*map(_command_hash, commands)] + [
        _algorithm_hash(entry)
        for entry in ALGORITHMS
        if entry.command in commands and entry.name in (*words, _DEFAULTS[entry.command])
    ]


@functools.cache
def versions() -> dict[str, str]:
    """Return the versions of ttpkit, Python and the numerical libraries."""
    libraries = {name: importlib.metadata.version(name) for name in LIBRARIES}
    return {"ttpkit": __version__, "python": platform.python_version(), **libraries}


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
