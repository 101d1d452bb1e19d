"""Heat maps over the paper's 960 instances."""

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ttpkit.analysis.style import panels
from ttpkit.benchmark.names import CATEGORIES, ITEMS_PER_CITY, KINDS, Name
from ttpkit.studies.wsm.protocol import BASES

_ROWS = [(base, per_city) for base in BASES for per_city in ITEMS_PER_CITY]
_COLUMNS = [(kind, category) for kind in KINDS.values() for category in CATEGORIES]


def heat_maps(maps: dict[str, pd.Series], signed: bool = True, diamonds: bool = False) -> Figure:
    """Draw values by instance name side by side, on one scale. A missing instance is grey."""
    grids = {
        title: np.array([[values.get(str(Name(*r, *c)), np.nan) for c in _COLUMNS] for r in _ROWS])
        for title, values in maps.items()
    }
    known = np.abs(
        np.concatenate([grid[np.isfinite(grid)] for grid in grids.values()] + [np.ones(1)])
    )
    reach = float(np.percentile(known, 95)) or 1.0
    colours = matplotlib.colormaps["RdBu_r" if signed else "cividis"].with_extremes(bad="#bdbdbd")
    figure, axes = panels(len(grids), height=5.6, width=10)
    for panel, (title, grid) in zip(axes, grids.items(), strict=True):
        image = panel.imshow(
            grid,
            colours,
            vmin=-reach if signed else 0,
            vmax=reach if signed else 100,
            aspect="auto",
        )
        if diamonds:
            panel.plot(
                *np.nonzero(grid > 0)[::-1],
                "D",
                color="k",
                markersize=2.5,
                markeredgecolor="w",
                markeredgewidth=0.3,
            )
        panel.set_title(
            f"{title} ({np.isfinite(grid).sum()} of {grid.size} instances)", fontsize=10
        )
        labels = [f"{base} {per_city}" if panel is axes[0] else "" for base, per_city in _ROWS]
        panel.set_yticks(range(len(_ROWS)), labels, fontsize=7)
        panel.set_xticks(
            range(len(_COLUMNS)), [str(category) for _, category in _COLUMNS], fontsize=6
        )
        panel.set_xlabel(f"capacity class, for {', then '.join(KINDS)}", fontsize=8)
        panel.hlines(
            np.arange(4, len(_ROWS), 4) - 0.5, -0.5, len(_COLUMNS) - 0.5, "k", linewidth=0.4
        )
        panel.vlines([9.5, 19.5], -0.5, len(_ROWS) - 0.5, "k", linewidth=0.4)
    figure.colorbar(
        image, ax=axes, label="percent", extend="both" if signed else "neither", shrink=0.7
    )
    return figure
