"""The reproduction in one picture: our means against the published ones, for each paper."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ttpkit.analysis.calibration import PERCENT
from ttpkit.analysis.style import COLOURS, panels, signed_log_scale
from ttpkit.analysis.wording import spoken
from ttpkit.studies.study import Study

_MOST_COLUMNS = 5
_MARKS: dict[str, tuple[bool, dict[str, Any]]] = {
    "agrees with the published mean": (True, {"color": COLOURS[0], "marker": "o", "alpha": 0.45}),
    "does not": (False, {"color": COLOURS[1], "marker": "x"}),
}


def _column(algorithm: str, many: bool) -> str:
    """Where a paper has many algorithms, those of one family share a column."""
    if many and algorithm.endswith(("lhv", "lsc")):
        return f"IBEA, {algorithm[-3:].upper()}"
    if many and algorithm[-1].isdigit():
        return "HH1 to HH6" if algorithm.startswith("hh") else "r1 to r7"
    return spoken(algorithm).replace(" with exponent", ", exp.")


def _draw(panel: Axes, title: str, cells: pd.DataFrame) -> None:
    many = cells.algorithm.nunique() > _MOST_COLUMNS
    places, names = pd.factorize(cells.algorithm.map(lambda name: _column(name, many)))
    across = places + np.random.default_rng(0).uniform(-0.3, 0.3, len(cells))
    panel.axhspan(-PERCENT, PERCENT, color="#eeeeee", linewidth=0)
    for label, (agrees, look) in _MARKS.items():
        chosen = (cells.calibrated == agrees).to_numpy()
        panel.plot(across[chosen], cells.gap[chosen], ls="", ms=3, mew=0.8, label=label, **look)
    panel.set_xticks(range(len(names)), names, rotation=35, ha="right", rotation_mode="anchor")
    panel.set_xlim(-0.6, len(names) - 0.4)
    panel.set_title(f"{title}\n{cells.calibrated.sum()} of {len(cells)} agree", fontsize=9)


def outcome_picture(preset: str, studies: list[Study]) -> Figure:
    """Draw a panel for each paper, with a mark for each of our means that has a published one."""
    papers = [(study.paper, study.results(preset)) for study in studies if study.paper]
    figure, axes = panels(len(papers), columns=len(papers), height=3.1, width=8.2)
    for panel, (paper, results) in zip(axes, papers, strict=True):
        _draw(panel, paper.short, paper.evidence(results).calibration())
        if panel is not axes[0]:
            panel.sharey(axes[0])
            panel.tick_params(labelleft=False)
    for panel in axes:
        signed_log_scale(panel, "y")
    axes[0].set_ylabel("our mean over theirs, in percent", fontsize=9)
    keys = axes[0].get_legend_handles_labels()
    figure.legend(*keys, loc="outside lower center", ncols=2, frameon=False, fontsize=8.5)
    return figure
