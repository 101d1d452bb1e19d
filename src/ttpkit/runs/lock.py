"""Keeps two jobs that share a run from computing it at once, and reporting different results."""

import errno
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

try:
    import fcntl
except ImportError:  # Windows has none.
    fcntl = None  # type: ignore[assignment]


class BusyError(Exception):
    """Another process is at work on this run."""


@contextmanager
def locked(store: Path, key: str, wait: bool) -> Iterator[None]:
    """Hold the byte of the store's lock file that a key names, or unless told to `wait`, raise
    `BusyError` if it is taken. The system frees it when a process dies, so it is never stale.

    Where the system or the file system offers no locks, the work goes ahead without one.
    """
    with ExitStack() as stack:
        file = None
        try:
            store.mkdir(exist_ok=True)
            file = stack.enter_context(open(store / ".lock", "ab"))
            if fcntl:
                mode = fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB)
                fcntl.lockf(file, mode, 1, int(key[:7], 16))
        except OSError as error:
            if file and error.errno in (errno.EACCES, errno.EAGAIN):
                raise BusyError from None
        yield
