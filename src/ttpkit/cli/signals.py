"""Makes the signals that ask a program to end do what Ctrl-C does."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

_ENDING = [
    getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)
]


class Signals:
    """While `interrupting`, the first signal raises KeyboardInterrupt, and so does any Ctrl-C.
    Otherwise signals are only noted, so that a result is written whole."""

    def __init__(self) -> None:
        self.first: int | None = None
        self.interrupting = True

    def _handle(self, number: int, _: Any) -> None:
        again, self.first = self.first is not None, self.first or number
        if self.interrupting and (number == signal.SIGINT or not again):
            raise KeyboardInterrupt

    @contextmanager
    def caught(self) -> Iterator[None]:
        """Handle them for a while. One that is ignored, as under nohup, stays so."""
        ours = threading.current_thread() is threading.main_thread()
        heeded = [
            n for n in (signal.SIGINT, *_ENDING) if ours and signal.getsignal(n) != signal.SIG_IGN
        ]
        before = {number: signal.signal(number, self._handle) for number in heeded}
        try:
            yield
        finally:
            for number, handler in before.items():
                signal.signal(number, handler)

    @property
    def exit_status(self) -> int:
        """What a shell gives for a program that the first signal ended."""
        return 128 + (self.first or signal.SIGINT)
