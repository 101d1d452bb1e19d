"""What commands print: results on standard output, progress on standard error."""

import contextlib
import json
import math
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from ttpkit.api.running import Progress

INTERRUPTED = 130


def show(fields: Mapping[str, Any], as_json: bool) -> None:
    """Print one JSON object, or a line per field. JSON has no NaN, so that becomes null."""
    clean = {
        key: None if isinstance(value, float) and not math.isfinite(value) else value
        for key, value in fields.items()
    }
    if as_json:
        click.echo(json.dumps(clean))
        return
    for key, value in clean.items():
        if isinstance(value, bool):
            value = "yes" if value else "no"
        elif isinstance(value, float):
            slight = 0 < abs(value) < 0.1 and key != "seconds" and not key.endswith("gap")
            value = f"{value:.3g}" if slight else f"{value:.3f}".rstrip("0").rstrip(".")
        if value is not None:
            click.echo(f"{key.replace('_', ' '):<14}{value}")


def tell(words: str, end: str = "\n") -> None:
    """Print to standard error. If the terminal or the pipe is gone, the search must go on."""
    with contextlib.suppress(OSError):
        click.echo(words + end, err=True, nl=False)


class Status:
    """Shows progress: one changing line on a terminal, and otherwise a line now and then."""

    def __init__(self, label: str = "best") -> None:
        self._label, self._live = label, sys.stderr.isatty()
        self._due = 0.5 if self._live else 2.0
        self._announced = False
        self.last: Progress | None = None

    def __call__(self, progress: "Progress") -> None:
        self.last = progress
        if progress.compiling and not self._announced:
            self._announced = True
            self.erase()
            tell("Compiling kernels. This happens once, and is not timed.")
        if progress.seconds >= self._due:
            self._due = progress.seconds + (0.2 if self._live else max(2, progress.seconds / 4))
            best = "" if progress.best is None else f"  {self._label} {progress.best:,.10g}"
            self.erase()
            tell(f"{progress.seconds:7.1f} s{best}", "" if self._live else "\n")

    def erase(self) -> None:
        """Take the changing line away."""
        if self._live:
            tell("\r\x1b[K", "")
