"""Kinds of panel that several figures use."""

from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ttpkit.analysis.evidence import Evidence
from ttpkit.analysis.statistics import LEVEL, critical_difference, friedman, ranks, sign_test
from ttpkit.analysis.style import COLOURS, HATCHES, panels
from ttpkit.analysis.wording import YOURS, for_figures, spoken
from ttpkit.catalogue.names import OWN_NAME


def rank_diagram(panel: Axes, means: pd.DataFrame, title: str) -> None:
    """Draw each column's mean rank over the rows, with Nemenyi's groups as bars under them.
    Two columns are too few for Friedman's test, so the sign test parts or joins them."""
    mean = ranks(means).mean().sort_values()
    k = len(mean)
    if k > 2:
        critical = critical_difference(means)
        test = f"Friedman p = {friedman(means):.2g}, critical difference {critical:.2f}"
    elif k == 2:
        p = sign_test(means)
        test, critical = f"sign test p = {p:.2g}", 0 if p < LEVEL else 1
    else:
        test, critical = "nothing to compare with", 0
    for row, (name, rank) in enumerate(mean.items()):
        panel.plot(rank, -row, "o", color=COLOURS[0])
        label = f"{for_figures(str(name))} {rank:.2f}"
        panel.annotate(label, (rank, -row), (7, -3), textcoords="offset points", fontsize=9)
    reached, level = 0.0, -k + 0.3
    for rank in mean:
        end = mean[mean <= rank + critical + 1e-9].max()
        if end > max(rank, reached):
            panel.plot((rank, end), (level, level), color="k", linewidth=3, solid_capstyle="butt")
            reached, level = end, level - 0.35
    panel.set(xlim=(0.8, k + 0.7), ylim=(level - 0.2, 0.7), yticks=[], xticks=range(1, k + 1))
    panel.spines["left"].set_visible(False)
    panel.set_title(f"{title}: mean rank, 1 is best\n{test}", fontsize=9)


def shortfalls(parts: dict[str, Evidence], height: float, width: float) -> Figure:
    """Draw a panel for each titled part that has any runs, and another for a user's instances."""
    shown = [
        (for_figures(title) + ", your instances" * int(is_own), replace(part, ours=runs))
        for title, part in parts.items()
        for is_own, runs in part.ours.groupby(part.ours.instance.str.fullmatch(OWN_NAME.pattern))
    ]
    figure, axes = panels(len(shown), 2, height, width)
    for panel, (title, part) in zip(axes, shown, strict=True):
        _shortfall_bars(panel, part, title)
    return figure


def _shortfall_bars(panel: Axes, evidence: Evidence, title: str) -> None:
    """Draw how far each algorithm's mean is below the best algorithm's, on average over the cases.
    Where we ran any of the published cases, only those count, and both sides are shown.
    A user's algorithm is measured against the best of the paper's, and so may be below 0."""
    own = [name for name in evidence.ours.algorithm.unique() if name.startswith(YOURS)]
    both = evidence.of(*evidence.theirs.algorithm.unique(), *own)
    shared = both.shared()
    sides = {"ours": shared, "published": shared} if len(shared.ours) else {"ours": both}
    names = [*both.theirs.algorithm.unique(), *own]
    for k, (side, cases) in enumerate(sides.items()):
        means = (cases.published() if k else cases.measured()).mean.reindex(columns=names)
        best = means.drop(columns=own).max(axis=1)
        below = means.rsub(best, axis=0).div(best.abs(), axis=0).mean() * 100
        places = np.arange(len(names)) + 0.4 * k - 0.2 * (len(sides) - 1)
        look: dict = {"color": COLOURS[k], "hatch": HATCHES[k], "ec": "white", "lw": 0}
        bars = panel.barh(places, below, 0.4, label=side, **look)
        for bar in bars[len(names) - len(own) :]:
            bar.set_facecolor(COLOURS[2])
        panel.bar_label(bars, fmt=" %.2f", fontsize=7)
    panel.set_yticks(range(len(names)), [for_figures(spoken(name)) for name in names])
    panel.set_ylim(len(names) - 0.4, -0.6)
    panel.margins(x=0.15)
    panel.set_xlabel(f"percent below the {'paper’s ' * bool(own)}best algorithm", fontsize=9)
    panel.set_title(title, fontsize=9)
    panel.legend(frameon=False, fontsize=8)
