"""Kinds of panel that several figures use."""

import pandas as pd
from matplotlib.axes import Axes

from ttpkit.analysis.statistics import critical_difference, friedman, ranks
from ttpkit.analysis.style import COLOURS, literal


def rank_diagram(panel: Axes, means: pd.DataFrame, title: str) -> None:
    """Draw each column's mean rank over the rows, with Nemenyi's groups as bars under them."""
    mean = ranks(means).mean().sort_values()
    k = len(mean)
    critical = critical_difference(max(k, 2), len(means))
    for row, (name, rank) in enumerate(mean.items()):
        panel.plot(rank, -row, "o", color=COLOURS[0])
        panel.annotate(
            f"{literal(str(name))} {rank:.2f}",
            (rank, -row),
            (7, -3),
            textcoords="offset points",
            fontsize=9,
        )
    reached, level = 0.0, -k + 0.3
    for rank in mean:
        end = mean[mean <= rank + critical].max()
        if end > max(rank, reached):
            panel.plot((rank, end), (level, level), color="k", linewidth=3, solid_capstyle="butt")
            reached, level = end, level - 0.35
    panel.set(xlim=(0.8, k + 0.7), ylim=(level - 0.2, 0.7), yticks=[], xticks=range(1, k + 1))
    panel.spines["left"].set_visible(False)
    test = f"Friedman p = {friedman(means):.2g}, critical difference {critical:.2f}"
    panel.set_title(f"{title}: mean rank, 1 is best ({test})", fontsize=9)
