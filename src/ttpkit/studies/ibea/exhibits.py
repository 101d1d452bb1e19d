"""The IBEA study's runs beside the published results, as evidence, tables and figures."""

from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ttpkit.analysis.evidence import Draws, Evidence
from ttpkit.analysis.statistics import welch
from ttpkit.analysis.style import COLOURS, HATCHES, panels
from ttpkit.analysis.wording import spoken
from ttpkit.catalogue.names import find_name
from ttpkit.pareto.archive import non_dominated
from ttpkit.solvers.ibea import INDICATORS, SELECTIONS
from ttpkit.studies.base import EXTRA
from ttpkit.studies.ibea.protocol import FPS, GENERATIONS, RUNS
from ttpkit.studies.results import Results, abbreviated, published, side_by_side, summarise

PUBLISHED_TOURS = {
    "inver-over": (100, 588.64, 2.55),
    "optimal": (25, 585.0, 0.0),
    "ant-colony": (24, 585.0, 0.0),
    "lin-kernighan": (24, 585.0, 0.0),
    "lkh": (12, 585.0, 0.0),
}
"""From its Section 3.2: each generator's distinct tours, and their length's mean and deviation.
Inver-over's were then reversed, for 200 fronts. The other counts include both directions already,
as eil76 has only twelve optimal round trips."""
MEASURES = {"hypervolume": ("hypervolume", "hv"), "reward": ("objective", "reward")}
"""Each measure's column in our runs, and its prefix in the published table."""
_CELL = ["instance", "algorithm"]


def published_cells(measure: str) -> pd.DataFrame:
    """Return the mean, std, max and runs of every published setting, and of MA2B."""
    theirs, prefix = published("ibea_published"), MEASURES[measure][1]
    theirs["algorithm"] = (theirs.selection + " " + theirs.indicator).str.lower()
    rival = published("ma2b_published").assign(algorithm="ma2b", runs=RUNS)
    theirs = pd.concat((theirs, rival), ignore_index=True)
    theirs = theirs.rename(columns={f"{prefix}_{name}": name for name in ("mean", "std", "max")})
    return theirs.dropna(subset="mean").filter([*_CELL, "mean", "std", "max", "runs"])


def all_published() -> pd.DataFrame:
    """Return the `published_cells` of both measures."""
    return pd.concat(published_cells(name).assign(measure=MEASURES[name][0]) for name in MEASURES)


def evidence(results: Results) -> Evidence:
    """Each measure on each instance is a case."""
    ours = pd.concat(
        results.runs.assign(measure=measure, value=results.runs[column]).dropna(subset="value")
        for measure, (column, _) in MEASURES.items()
    )
    theirs = pd.concat(published_cells(measure).assign(measure=measure) for measure in MEASURES)
    return Evidence(ours, theirs, ("instance", "measure"))


def selections(results: Results) -> Evidence:
    """Return the runs of the sixteen settings."""
    return evidence(results).where("algorithm != 'ma2b'")


def strengths(draws: Draws) -> pd.DataFrame:
    """Return the measure of Figure 3 for each selection (a column) against uniform selection, by
    draw, instance, measure and indicator."""
    tables = (draws.mean, draws.std, draws.runs)
    found = {}
    for indicator in INDICATORS:
        names = {f"{selection} {indicator}": selection for selection in SELECTIONS}
        mean, std, runs = (table[list(names)].rename(columns=names) for table in tables)
        found[indicator] = welch(mean, std, runs, "uar")
    return pd.concat(found, names=["indicator"])


def table1(results: Results) -> pd.DataFrame:
    """Compare the IBEA under fitness-proportionate selection with MA2B."""
    ours, theirs = summarise(results.successful, _CELL), published_cells("reward")
    return side_by_side(ours, theirs, ["instance"], ("ma2b", *FPS, EXTRA), ("mean", "std", "max"))


def figure1(results: Results) -> Figure:
    """Draw a box per generator on each instance; each tour counts in both directions."""
    rewards = abbreviated(results.data("generators"))
    figure, axes = panels(rewards.instance.nunique(), height=3)
    for panel, (instance, rows) in zip(axes, rewards.groupby("instance", sort=False), strict=True):
        groups = dict(list(rows.groupby("generator", sort=False).reward))
        theirs = {name: one[0] for name, one in PUBLISHED_TOURS.items()}
        theirs["inver-over"] *= 2
        labels = [f"{spoken(str(k))} ({len(own)}, {theirs[str(k)]})" for k, own in groups.items()]
        panel.boxplot(list(groups.values()), sym="+")
        panel.set_xticks(range(1, len(labels) + 1), labels, rotation=30, ha="right")
        panel.set_title(str(instance), fontsize=9)
    figure.supylabel("reward", fontsize=10)
    return figure


def figure2(results: Results) -> Figure:
    """Draw every front, and their surface."""
    fronts = results.data("fronts")
    figure, (panel,) = panels(height=4.5, width=7)
    for _, front in fronts.groupby("tour"):
        (line,) = panel.plot(front.weight, front.reward, color=COLOURS[4], linewidth=0.4, alpha=0.6)
    line.set_label(f"{fronts.tour.nunique()} fronts")
    points = fronts[["weight", "reward"]].to_numpy()
    panel.plot(*points[non_dominated(points)].T, "k.", markersize=3, label="their surface")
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
        names = map(find_name, found.index.get_level_values("instance"))
        kinds = [name.short_kind if name else "yours" for name in names]
        table = found.groupby(np.array(kinds)).mean()
        places, width = np.arange(table.shape[1]), min(0.27, 0.84 / len(table))
        for row, kind in enumerate(table.index):
            look = {"color": COLOURS[4 + row], "hatch": HATCHES[row], "label": kind}
            panel.bar(places + width * (row - (len(table) - 1) / 2), table.loc[kind], width, **look)
        panel.set_xticks(places, table.columns.str.upper())
        panel.axhline(0, color="k", linewidth=0.6)
        panel.set_title(f"{measure} under {indicator.upper()}, {side}", fontsize=9)
        if side == "published":
            panel.sharey(axes[k - 1])
            panel.autoscale(axis="y")
    figure.supylabel("signed -log10 p", fontsize=10)
    keys = axes[-1].get_legend_handles_labels()
    figure.legend(*keys, loc="outside upper center", ncols=3, frameon=False)
    return figure
