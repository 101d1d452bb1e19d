"""What commands print: results on standard output, progress on standard error."""

import json
import math
import os
import sys
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

import click

from ttpkit.control.status import OK

if TYPE_CHECKING:
    from ttpkit.api.running import Progress

T = TypeVar("T")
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


class Status:
    """Shows progress: one changing line on a terminal, and otherwise a line now and then."""

    def __init__(self, label: str = "best") -> None:
        self._label, self._live = label, sys.stderr.isatty()
        self._due = 0.5 if self._live else 2.0
        self._announced = False
        self.interrupted = False
        self.found = False
        self.steps: int | None = None

    def __call__(self, progress: "Progress") -> None:
        self.found, self.steps = progress.best is not None, progress.steps
        if progress.compiling and not self._announced:
            self._announced = True
            self._erase()
            click.echo("Compiling kernels. This happens once, and is not timed.", err=True)
        if progress.seconds >= self._due:
            self._due = progress.seconds + (0.2 if self._live else max(2, progress.seconds / 4))
            best = "" if progress.best is None else f"  {self._label} {progress.best:,.10g}"
            self._erase()
            click.echo(f"{progress.seconds:7.1f} s{best}", err=True, nl=not self._live)

    def _erase(self) -> None:
        if self._live:
            click.echo("\r\x1b[K", err=True, nl=False)

    def run(self, call: Callable[..., T], *args: Any, **options: Any) -> T:
        """Call a search with this display. After Ctrl-C, return what it had found."""
        from ttpkit.api.running import Interrupted

        try:
            return call(*args, progress=self, **options)
        except Interrupted as stop:
            self.interrupted = True
            return stop.result
        finally:
            self._erase()

    def output(self, path: str | None, ending: str = "") -> str | None:
        """Return where to write. An early Ctrl-C must not put a placeholder over a real result."""
        spared = self.interrupted and not self.found and os.path.isfile(f"{path}{ending}")
        return None if spared else path

    def finish(self, fields: Mapping[str, Any], as_json: bool) -> None:
        """Print the result, and end as an interrupted program does if this one was."""
        if not as_json:
            steps = (
                "none: this run cannot be replayed" if fields["steps"] is None else fields["steps"]
            )
            fields = {
                **fields,
                "steps": steps,
                "status": None if fields["status"] == OK else fields["status"],
            }
        show(fields, as_json)
        if self.interrupted:
            what = "this is the best found so far" if self.found else "nothing was found yet"
            click.echo(f"Interrupted: {what}.", err=True)
            sys.exit(INTERRUPTED)
