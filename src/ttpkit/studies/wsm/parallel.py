"""Tuned settings in parallel coordinates, as in the paper's Figure 2."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ttpkit.analysis.style import COLOURS, panels
from ttpkit.studies.wsm.protocol import LETTERS, SPACE

_COLOURS = {"1": COLOURS[0], "3": COLOURS[6], "5": COLOURS[1], "10": COLOURS[5]}
_DASHES = {"bsc": "--", "usw": "-", "unc": ":"}
"""The paper's: blue, green, red and yellow by items per city, and a dash by kind."""


def _height(values: list | tuple, value: Any) -> float:
    if isinstance(values, list):
        return values.index(None if pd.isna(value) else value) / (len(values) - 1)
    return (value - values[0]) / (values[1] - values[0])


def _ticks(values: list | tuple) -> dict[str, float]:
    shown = values if isinstance(values, list) else [values[0], *np.linspace(0, values[1], 5)[1:]]
    return {
        "off" if one is None else one if isinstance(one, str) else f"{one:g}": _height(values, one)
        for one in shown
    }


def _draw(panel: Axes, title: str, settings: dict[str, dict]) -> None:
    starts = np.linspace(1, 0, len(settings)) if len(settings) > 1 else [0.5]
    for start, (group, parameters) in zip(starts, settings.items(), strict=True):
        _, per_city, kind = group.split("_")
        heights = [_height(values, parameters[name]) for name, values in SPACE.items()]
        panel.plot([start, *heights], color=_COLOURS[per_city], ls=_DASHES[kind], linewidth=1)
    backing = {"facecolor": "w", "edgecolor": "none", "alpha": 0.7, "pad": 0.3}
    for x, values in enumerate(SPACE.values(), 1):
        panel.axvline(x, color="k", linewidth=0.6)
        for label, height in _ticks(values).items():
            panel.text(x + 0.05, height, label, fontsize=6.5, va="center", bbox=backing)
    panel.set_xticks(range(len(SPACE) + 1), ["group", *LETTERS.values()], fontsize=9)
    panel.set_yticks(starts, list(settings), fontsize=7)
    panel.set(xlim=(0, len(SPACE) + 0.5), ylim=(-0.05, 1.05))
    panel.spines["bottom"].set_visible(False)
    panel.set_title(title, fontsize=9)


def parallel_coordinates(sets: dict[str, dict[str, dict]]) -> Figure:
    """Draw a panel for each titled set of groups, with an axis for each parameter's values."""
    figure, axes = panels(len(sets), columns=2, height=2.15, width=8.4)
    for panel, (title, settings) in zip(axes, sets.items(), strict=True):
        _draw(panel, title, settings)
    keys = [Line2D([], [], color=c, label=f"{k} per city") for k, c in _COLOURS.items()]
    keys += [Line2D([], [], color="k", ls=dash, label=kind) for kind, dash in _DASHES.items()]
    figure.legend(handles=keys, loc="outside upper center", ncols=7, frameon=False, fontsize=8)
    return figure
