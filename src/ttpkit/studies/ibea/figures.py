"""The IBEA study's figures."""

import numpy as np
from matplotlib.figure import Figure

from ttpkit.analysis.style import COLOURS, HATCHES, panels
from ttpkit.pareto.archive import non_dominated
from ttpkit.solvers.ibea_selection import INDICATORS
from ttpkit.studies.ibea.tables import MEASURES, even_runs, evidence, summaries
from ttpkit.studies.results import Results, short


def figure1(results: Results) -> Figure:
    """Draw a box per generator on each instance; each tour counts in both directions."""
    rewards = results.data("generators")
    figure, axes = panels(rewards.instance.nunique(), height=3)
    for panel, (instance, rows) in zip(axes, rewards.groupby("instance", sort=False), strict=True):
        groups = dict(list(rows.groupby("generator", sort=False).reward))
        labels = [f"{name} ({len(values) // 2})" for name, values in groups.items()]
        panel.boxplot(list(groups.values()), sym="+")
        panel.set_xticks(range(1, len(labels) + 1), labels, rotation=30, ha="right")
        panel.set_title(short(instance), fontsize=9)
    figure.supylabel("reward (in brackets: distinct tours)", fontsize=10)
    return figure


def figure2(results: Results) -> Figure:
    """Draw every front, and their surface."""
    fronts = results.data("fronts")
    figure, (panel,) = panels(height=4.5, width=7)
    for _, front in fronts.groupby("tour"):
        (line,) = panel.plot(front.weight, front.reward, color=COLOURS[4], linewidth=0.4, alpha=0.6)
    line.set_label(f"{fronts.tour.nunique()} fronts")
    points = fronts[["weight", "reward"]].to_numpy()
    panel.plot(
        *points[non_dominated(points)].T, ".", color="k", markersize=3, label="their surface"
    )
    panel.set(xlabel="weight", ylabel="reward")
    panel.legend(frameon=False, loc="lower right")
    return figure


def figure3(results: Results) -> Figure:
    """Draw our evidence, and beside it what the published means and deviations give."""
    figure, axes = panels(8, columns=2, height=2.1)
    cases = [(m, i, s) for m in MEASURES for i in INDICATORS for s in ("ours", "published")]
    for panel, (measure, indicator, source) in zip(axes, cases, strict=True):
        found = evidence(summaries(even_runs(results), measure)[source])
        found = found[found.indicator == indicator]
        table = found.pivot_table("strength", "selection", "kind", sort=False)
        places = np.arange(len(table))
        for k, kind in enumerate(sorted(table.columns)):
            look = {"color": COLOURS[(4, 5, 6)[k]], "hatch": HATCHES[k], "label": kind}
            panel.bar(places + 0.27 * (k - (table.shape[1] - 1) / 2), table[kind], 0.27, **look)
        panel.set_xticks(places, table.index)
        panel.axhline(0, color="k", linewidth=0.6)
        panel.set_title(f"{measure} under {indicator}, {source}", fontsize=9)
    figure.supylabel("signed -log10 p", fontsize=10)
    figure.legend(
        *axes[-1].get_legend_handles_labels(), loc="outside upper center", ncols=3, frameon=False
    )
    return figure
