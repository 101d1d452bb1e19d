"""The look of every figure. Colours are Okabe and Ito's, and always come with a second cue."""

import io
import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ttpkit.errors import require_choice
from ttpkit.files import PathLike, replacing

COLOURS = ("#0072B2", "#D55E00", "#000000", "#999999", "#56B4E9", "#E69F00", "#009E73", "#CC79A7")
"""From the third on, each is the farthest from those before it, under the worst of three simulated
kinds of colour blindness. Green and pink come last, as a deuteranope sees both as grey."""
MARKERS = ("o", "s", "^", "D", "v", "P", "*", "X")
DASHES: tuple[Any, ...] = ("-", "--", "-.", ":")
HATCHES = ("", "///", "...", "xx")
_UNDATED: dict[str, Any] = {"png": {}, "pdf": {"CreationDate": None}, "svg": {"Date": None}}


class Picture(Figure):
    """A figure that a notebook shows also before pyplot has been imported."""

    def _repr_png_(self) -> bytes:
        self.savefig(stream := io.BytesIO(), format="png")
        return stream.getvalue()


def looks(names: Iterable[str], **overrides: Any) -> dict[str, dict[str, Any]]:
    """Give each name a colour, a marker and a dash, as keywords for `plot`."""
    found = {}
    for k, name in enumerate(names):
        rounds, place = divmod(k, len(COLOURS))  # Each round pairs the cues differently.
        found[name] = {
            "color": COLOURS[place],
            "marker": MARKERS[(k + rounds) % len(MARKERS)],
            "linestyle": DASHES[(k + rounds + rounds // len(MARKERS)) % len(DASHES)],
            **overrides,
        }
    return found


def panels(
    count: int = 1, columns: int = 3, height: float = 3.0, width: float = 9.0
) -> tuple[Figure, list[Axes]]:
    """Return a figure with `count` panels in rows, each row `height` inches high."""
    columns = min(count, columns)
    rows = math.ceil(count / columns)
    figure = Picture(figsize=(width, rows * height), layout="constrained")
    axes = [figure.add_subplot(rows, columns, k + 1) for k in range(count)]
    for panel in axes:
        panel.spines[["top", "right"]].set_visible(False)
        panel.tick_params(labelsize=8)
    return figure, axes


def log_scale(panel: Axes, label: str) -> None:
    """Make the x axis logarithmic, with plain numbers that do not collide. Call it last."""
    panel.set(xscale="log", xlabel=label)
    panel.autoscale(axis="x")
    low, high = panel.get_xlim()
    panel.xaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high < 150 * low else (1,)))
    panel.xaxis.set_major_formatter("{x:g}")
    panel.xaxis.set_minor_formatter(ticker.NullFormatter())


def signed_log_scale(panel: Axes) -> None:
    """Make a y axis of percentages linear up to 1 either way and logarithmic beyond, and mark 0."""
    axis = panel.yaxis
    panel.set_yscale("symlog", linthresh=1, linscale=0.7)
    panel.axhline(0, color="k", linewidth=0.6)
    steps = [0.5, *(digit * 10**power for power in range(6) for digit in (1, 3))]
    axis.set_major_locator(ticker.FixedLocator(sorted([0, *steps, *(-step for step in steps)])))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_locator(ticker.NullLocator())
    panel.autoscale(axis="y")


def save(figure: Figure, path: PathLike) -> None:
    """Write a figure as its extension says. The same figure always gives the same bytes."""
    kind = Path(path).suffix.lower().removeprefix(".")
    require_choice("picture format", kind, _UNDATED)
    with matplotlib.rc_context({"svg.hashsalt": "ttpkit"}), replacing(path) as stream:
        figure.savefig(stream, format=kind, dpi=130, metadata=_UNDATED[kind])
