"""Heat maps over the paper's 960 instances, and a chart for samples too small to fill one."""

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.image import AxesImage

from ttpkit.analysis.style import looks, panels, signed_log_scale
from ttpkit.catalogue.names import CATEGORIES, ITEMS_PER_CITY, KINDS, Name, parse_name
from ttpkit.studies.results import short
from ttpkit.studies.wsm.protocol import BASES

_ROWS = [(base, per_city) for base in BASES for per_city in ITEMS_PER_CITY]
_COLUMNS = [(kind, category) for kind in KINDS.values() for category in CATEGORIES]
_LARGEST_SAMPLE = 40


def heat_maps(maps: dict[str, pd.Series], signed: bool = True, diamonds: bool = False) -> Figure:
    """Draw values by instance name side by side, on one scale. A missing instance is grey.

    If the first series is a small sample, it is set against the others in a chart, and only
    those that cover more get a map.
    """
    first = next(iter(maps.values()))
    sampled = len(first) <= _LARGEST_SAMPLE
    full = {title: values for title, values in maps.items() if len(values) > _LARGEST_SAMPLE}
    count = sampled + len(full)
    figure, axes = panels(count, height=5.6, width=10 if count > 1 else 7)
    if sampled:
        _chart(axes.pop(0), pd.DataFrame(maps).loc[first.index], signed)
    if full:
        reach = float(pd.concat(full.values()).abs().quantile(0.95)) or 1.0
        limits = (-reach, reach) if signed else (0, 100)
        for panel, (title, values) in zip(axes, full.items(), strict=True):
            image = _map(panel, title, values, limits, diamonds)
        extend = "both" if signed else "neither"
        figure.colorbar(image, ax=axes, label="percent", extend=extend, shrink=0.7)
    return figure


def _chart(panel: Axes, table: pd.DataFrame, signed: bool) -> None:
    names = {instance: parse_name(instance) for instance in table.index}
    table = table.loc[sorted(names, key=lambda one: (names[one].n_cities, names[one].n_items))]
    rows = range(len(table))
    for title, look in looks(table.columns, linestyle="", fillstyle="none").items():
        panel.plot(table[title], rows, **look, label=title)
    panel.set_yticks(rows, map(short, table.index))
    panel.set(xlabel="percent", ylim=(len(table) - 0.5, -0.5))
    panel.grid(axis="y", color="#dddddd", linewidth=0.6)
    if signed:
        signed_log_scale(panel, "x")
    panel.legend(frameon=False, ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))


def _map(
    panel: Axes, title: str, values: pd.Series, limits: tuple[float, float], diamonds: bool
) -> AxesImage:
    grid = np.array([[values.get(str(Name(*r, *c)), np.nan) for c in _COLUMNS] for r in _ROWS])
    colours = matplotlib.colormaps["RdBu_r" if limits[0] else "cividis"].with_extremes(
        bad="#bdbdbd"
    )
    image = panel.imshow(grid, colours, aspect="auto", interpolation="none", clim=limits)
    if diamonds:
        rows, columns = np.nonzero(grid > 0)
        panel.scatter(columns, rows, 7, "k", marker="D", edgecolors="w", linewidths=0.3)
    key = "; grey: not run" if np.isnan(grid).any() else ""
    panel.set_title(
        f"{title} ({np.isfinite(grid).sum()} of {grid.size} instances{key})", fontsize=10
    )
    panel.set_yticks(range(len(_ROWS)), [f"{base} {k}" for base, k in _ROWS], fontsize=7)
    panel.set_xticks(range(1, len(_COLUMNS), 2), [str(c) for _, c in _COLUMNS[1::2]], fontsize=7)
    panel.set_xlabel(f"capacity class, for {', then '.join(KINDS)}", fontsize=8)
    panel.hlines(np.arange(4, len(_ROWS), 4) - 0.5, -0.5, len(_COLUMNS) - 0.5, "k", linewidth=0.4)
    panel.vlines([9.5, 19.5], -0.5, len(_ROWS) - 0.5, "k", linewidth=0.4)
    return image
