"""The IBEA study's figures."""

from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from ttpkit.analysis.style import COLOURS, HATCHES, panels
from ttpkit.catalogue.names import parse_name
from ttpkit.pareto.archive import non_dominated
from ttpkit.solvers.ibea import INDICATORS
from ttpkit.studies.ibea.tables import GENERATIONS, MEASURES, PUBLISHED_TOURS, selections, strengths
from ttpkit.studies.results import Results, short


def figure1(results: Results) -> Figure:
    """Draw a box per generator on each instance; each tour counts in both directions."""
    rewards = results.data("generators")
    figure, axes = panels(rewards.instance.nunique(), height=3)
    for panel, (instance, rows) in zip(axes, rewards.groupby("instance", sort=False), strict=True):
        groups = dict(list(rows.groupby("generator", sort=False).reward))
        labels = [
            f"{name} ({len(values) // 2}, {PUBLISHED_TOURS[str(name)][0]})"
            for name, values in groups.items()
        ]
        panel.boxplot(list(groups.values()), sym="+")
        panel.set_xticks(range(1, len(labels) + 1), labels, rotation=30, ha="right")
        panel.set_title(short(instance), fontsize=9)
    figure.supylabel("reward (in brackets: distinct tours, ours and published)", fontsize=10)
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
    """Draw the paper's four panels. A p-value depends on the generations, the instances and the
    number of runs, so the published ones are drawn only where those can be made ours."""
    runs = selections(results)
    sides = {"ours": runs.measured()}
    if runs.ours.iterations.max() == GENERATIONS and len((shared := runs.shared()).ours):
        counts = shared.ours.groupby("algorithm").run.nunique()
        theirs = shared.theirs.assign(runs=shared.theirs.algorithm.map(counts))
        sides = {"ours": shared.measured(), "published": replace(shared, theirs=theirs).published()}
    cases = [(m, i, side) for m in MEASURES for i in INDICATORS for side in sides]
    figure, axes = panels(len(cases), columns=2, height=2.1)
    for k, (panel, (measure, indicator, side)) in enumerate(zip(axes, cases, strict=True)):
        found = strengths(sides[side]).xs((indicator, measure), level=("indicator", "measure"))
        kinds = [parse_name(name).short_kind for name in found.index.get_level_values("instance")]
        table = found.groupby(np.array(kinds)).mean()
        places = np.arange(table.shape[1])
        for row, kind in enumerate(table.index):
            look = {"color": COLOURS[(4, 5, 6)[row]], "hatch": HATCHES[row], "label": kind}
            panel.bar(places + 0.27 * (row - (len(table) - 1) / 2), table.loc[kind], 0.27, **look)
        panel.set_xticks(places, table.columns.str.upper())
        panel.axhline(0, color="k", linewidth=0.6)
        panel.set_title(f"{measure} under {indicator.upper()}, {side}", fontsize=9)
        if side == "published":
            panel.sharey(axes[k - 1])
            panel.autoscale(axis="y")
    figure.supylabel("signed -log10 p", fontsize=10)
    figure.legend(
        *axes[-1].get_legend_handles_labels(), loc="outside upper center", ncols=3, frameon=False
    )
    return figure
