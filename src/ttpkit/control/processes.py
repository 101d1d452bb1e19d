"""Starts and stops other programs, and counts the CPU time of a process's children."""

import contextlib
import errno
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from typing import Any

from ttpkit.errors import InputError


def start(command: list[str], **options: Any) -> subprocess.Popen:
    """Start a program in a group of its own, so that Ctrl-C reaches only us, who then stop it."""
    apart: dict[str, Any] = {"creationflags": getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)}
    if hasattr(os, "killpg"):
        apart = {"process_group": 0}
    try:
        return subprocess.Popen(command, stdin=subprocess.DEVNULL, **apart, **options)
    except OSError as error:
        raise InputError(f"{command[0]} cannot be run: {_cause(command[0], error)}") from None


def _cause(program: str, error: OSError) -> str | None:
    """The system gives one error for a missing script and for its missing interpreter."""
    if error.errno not in (errno.ENOENT, errno.ENOEXEC) or not (path := shutil.which(program)):
        return error.strerror
    with open(path, "rb") as stream:
        first = stream.readline(300).decode(errors="replace")
    if first.startswith("\ufeff#!"):
        return "its first line starts with a byte order mark; save it as UTF-8 without one"
    if not first.startswith("#!"):
        return f"{error.strerror}; it is not built for this machine, or is a script with no #! line"
    return f"its interpreter, {first[2:].strip()}, is not found{carriage_return(program)}"


def carriage_return(program: str) -> str:
    """Return the end of a message about a failure, if a script has Windows line ends."""
    with contextlib.suppress(OSError), open(shutil.which(program) or program, "rb") as stream:
        first = stream.readline(300)
        if first.startswith(b"#!") and first.endswith(b"\r\n") and hasattr(os, "killpg"):
            return ", as its first line ends in a carriage return; save it with Unix line ends"
    return ""


def kill(pid: int, descendants: bool = True) -> None:
    """Kill a child with its group, and any `descendants` that have left the group."""
    if descendants or not hasattr(os, "killpg"):
        import psutil

        with contextlib.suppress(psutil.Error):
            child = psutil.Process(pid)
            for one in (*child.children(recursive=True), child):
                with contextlib.suppress(psutil.Error):
                    one.kill()
    if hasattr(os, "killpg"):
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(pid, signal.SIGKILL)


def stop(process: subprocess.Popen) -> None:
    """Kill a program if it still runs, and the children of a wrapper too."""
    kill(process.pid, descendants=process.poll() is None)
    process.wait()


@contextlib.contextmanager
def tied(group: int) -> Iterator[None]:
    """Have Linux kill a process group if this process is killed. That closes a pipe, and closing
    either end sends a signal to the owner of the other."""
    with contextlib.ExitStack() as stack:
        if sys.platform == "linux" and hasattr(os, "killpg"):
            import fcntl

            for end in os.pipe():
                stack.callback(os.close, end)
                fcntl.fcntl(end, fcntl.F_SETOWN, -group)
                fcntl.fcntl(end, fcntl.F_SETSIG, signal.SIGKILL)
                fcntl.fcntl(end, fcntl.F_SETFL, os.O_ASYNC)
        yield


def ending(status: int) -> str:
    """Say how a process ended. A shell reports a signal as 128 more than its number."""
    names = {int(one): one.name for one in signal.Signals}
    if status < 0:
        return f"was killed by {names.get(-status, f'signal {-status}')}"
    hint = f" (from a shell, that means {names[status - 128]})" if status - 128 in names else ""
    return f"failed with status {status}{hint}"


def longest_wait(seconds: float) -> float:
    """Return how long on the wall a user's algorithm may take over so many seconds of CPU time.
    One that sleeps, or waits for something, would otherwise never end."""
    return 10 * seconds + 60


def _may_have_children() -> bool:
    """Ask cheaply, where the system can be asked."""
    try:
        os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
    except ChildProcessError:
        return False
    except AttributeError:
        pass
    return True


class ChildTime:
    """The CPU time that this process's descendants have used since this was made.

    Those that have ended and been waited for are counted exactly. Windows does not tell of those,
    so there a child is charged what it had used when it was last seen.
    """

    def __init__(self) -> None:
        self._seen: dict[int, float] = {}
        self._counted = self._total()

    def _total(self) -> float:
        times, living = os.times(), {}
        if _may_have_children():
            import psutil

            for child in psutil.Process().children(recursive=True):
                with contextlib.suppress(psutil.Error):
                    living[child.pid] = sum(child.cpu_times()[:4])
        self._seen = self._seen | living if os.name == "nt" else living
        return times.children_user + times.children_system + sum(self._seen.values())

    def more(self) -> float:
        """Return the seconds that have been added since the last call."""
        added = max(self._total() - self._counted, 0.0)
        self._counted += added
        return added
