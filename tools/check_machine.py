"""Stops `make setup` where the lock file has no wheels, before pip tries to compile anything.

It runs before anything is installed, and on Pythons as old as 3.6.
"""

import platform
import re
import sys
import sysconfig
from typing import NamedTuple

OTHER_PYTHON = "Use CPython 3.11 to 3.13, as in `make PYTHON=python3.13`"


class Machine(NamedTuple):
    python: str
    build: str
    system: str
    processor: str
    release: str  # Of macOS, or of glibc; empty if there is neither.


def this_machine() -> Machine:
    """Describe the interpreter that runs this script."""
    threads = "free-threaded " if sysconfig.get_config_var("Py_GIL_DISABLED") else ""
    libc, version = platform.libc_ver()
    return Machine(
        platform.python_version(),
        threads + platform.python_implementation(),
        platform.system(),
        platform.machine(),
        version if libc == "glibc" else platform.mac_ver()[0],
    )


def before(version: str, *bound: int) -> bool:
    """Tell whether a version is older than the bound. An empty one is."""
    return tuple(map(int, re.findall(r"\d+", version))) < bound


def without_wheels(machine: Machine) -> str:
    """Name what the lock has no wheels for, and the remedy; empty if it has them all."""
    python, build, system, processor, release = machine
    if (system, processor) == ("Darwin", "x86_64"):
        return (
            "Intel Macs. On Apple silicon, use an arm64 Python. On Intel, with Python 3.11 to "
            "3.13, `pip install .` gets the solver alone, with an older Numba"
        )
    if (system, processor) not in (("Linux", "x86_64"), ("Linux", "aarch64"), ("Darwin", "arm64")):
        return f"{system} on {processor}. Use Linux on x86-64, or macOS on Apple silicon"
    if build != "CPython" or not before(python, 3, 14):
        return f"{build} {python}. {OTHER_PYTHON}"
    if system == "Darwin" and before(release, 12):
        return f"macOS {release}. Use macOS 12 or later"
    if system == "Linux" and before(release, 2, 28):
        libc = f"glibc {release}" if release else "a Linux without glibc"
        return f"{libc}. Use a Linux with glibc 2.28 or later"
    return ""


def refusal(machine: Machine, compiling: bool = False) -> str:
    """Say why the lock should not be installed here; empty if it can be."""
    if before(machine.python, 3, 11):
        return f"ttpkit: Python {machine.python} is too old. {OTHER_PYTHON}."
    cause = without_wheels(machine)
    if compiling or not cause:
        return ""
    return (
        f"ttpkit: some packages in requirements.lock have no wheels for {cause}.\n"
        "To build them from source instead, run `make COMPILE=1`. See docs/install.md."
    )


if __name__ == "__main__":
    sys.exit(refusal(this_machine(), "--compile" in sys.argv) or 0)
