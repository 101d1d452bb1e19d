"""What commands print, and how they take the signals that ask a program to end."""

import contextlib
import json
import math
import signal
import threading
from collections.abc import Iterator, Mapping
from typing import Any

import click

import ttpkit

_ENDING = [
    getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)
]


def figure(value: float | None) -> str:
    """Spell a number with up to three decimals."""
    return "" if value is None else f"{value:.3f}".rstrip("0").rstrip(".")


def show(fields: Mapping[str, Any], as_json: bool) -> None:
    """Print one JSON object, or a line per field. JSON has no NaN, so that becomes null."""
    if as_json:
        click.echo(json.dumps(json.loads(json.dumps(fields), parse_constant=lambda _: None)))
        return
    for key, value in fields.items():
        if isinstance(value, bool):
            value = "yes" if value else "no"
        elif isinstance(value, float):
            if not math.isfinite(value):
                continue
            slight = 0 < abs(value) < 0.1 and key != "seconds" and not key.endswith("gap")
            value = f"{value:.3g}" if slight else figure(value)
        if value is not None:
            click.echo(f"{key.replace('_', ' '):<14}{value}")


def tell(words: str) -> None:
    """Print to standard error. If the terminal or the pipe is gone, the search must go on."""
    with contextlib.suppress(OSError):
        click.echo(words, err=True)


def against_best_known(
    instance: "ttpkit.Instance", objective: float | None, as_json: bool
) -> dict[str, Any]:
    """Return the fields for a feasible `objective` under the fixed capacity; give None for any
    other. They are empty too for an instance that is not of the benchmark."""
    if objective is None or (known := ttpkit.best_known(instance)) is None:
        return dict.fromkeys(("best_known", "gap", "new_best"))
    gap, new = known.gap(objective), known.is_beaten_by(objective)
    if as_json:
        return {"best_known": known.value, "gap": gap, "new_best": new}
    source = "proved optimal" if known.optimal else known.source
    side = f"{abs(gap):.3g}% {'below' if gap > 0 else 'above'}" if gap else "none: level with"
    return {
        "best_known": f"{figure(known.value)} ({source})",
        "gap": f"{side} the best known",
        "new_best": "yes: this is better than any value that we know of" if new else None,
    }


class Signals:
    """While `interrupting`, the first signal raises KeyboardInterrupt, and so does any Ctrl-C.
    Otherwise signals are only noted, so that a result is written whole."""

    first: int | None = None
    interrupting = True

    def _handle(self, number: int, _: Any) -> None:
        again, self.first = self.first is not None, self.first or number
        if self.interrupting and (number == signal.SIGINT or not again):
            raise KeyboardInterrupt

    @contextlib.contextmanager
    def caught(self) -> Iterator[None]:
        """Handle them for a while. One that is ignored, as under nohup, stays so."""
        ours = threading.current_thread() is threading.main_thread()
        with contextlib.ExitStack() as stack:
            for number in (signal.SIGINT, *_ENDING):
                if ours and signal.getsignal(number) != signal.SIG_IGN:
                    stack.callback(signal.signal, number, signal.signal(number, self._handle))
            yield

    @property
    def exit_status(self) -> int:
        """What a shell gives for a program that the first signal ended."""
        return 128 + (self.first or signal.SIGINT)
