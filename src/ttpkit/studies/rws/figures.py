"""The RWS study's figures, and its paper's worked example."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ttpkit.analysis.evidence import DRAW
from ttpkit.analysis.plots import rank_diagram
from ttpkit.analysis.style import COLOURS, looks, panels
from ttpkit.model.instance import Instance, leg_lengths
from ttpkit.model.objective import evaluate
from ttpkit.model.solution import Solution
from ttpkit.studies.results import Results
from ttpkit.studies.rws.protocol import PLAIN_RWS, RIVALS
from ttpkit.studies.rws.tables import beside_published, exponents, judged, rival_means

PACKINGS = ((1, 0, 0, 0), (0, 1, 1, 1))
"""Of the worked example: the one that a plain score chooses, and the better one."""
_ARROW = {"arrowstyle": "-|>", "shrinkA": 12, "shrinkB": 12}
_MIDDLE: dict = {"ha": "center", "va": "center"}
_EXPONENTS = {"rws": "exponent 1.5", PLAIN_RWS: "exponent 1"}


def worked_example() -> Instance:
    """Return five cities, placed so that the tour 1-2-3-4-5 has legs of 1, 5, 3, 1 and 1."""
    return Instance(
        coordinates=np.array([(0, 0), (0.3, -0.8), (-1.4, 3.7), (-1.3, 1.1), (-0.85, 0.35)]),
        profits=np.array([101.0, 8, 8, 2]),
        weights=np.array([10.0, 2, 4, 2]),
        item_cities=np.arange(1, 5),
        capacity=10,
        renting_ratio=1,
    )


def figure1(results: Results) -> Figure:
    """Draw the example as a ring, not to scale."""
    instance, tour = worked_example(), np.arange(5)
    angles = np.pi / 2 - 2 * np.pi * np.arange(5) / 5
    xy = np.column_stack((np.cos(angles), np.sin(angles)))
    figure, axes = panels(2, height=3.6)
    for panel, picked in zip(axes, PACKINGS, strict=True):
        for city, leg in enumerate(leg_lengths(instance, tour)):
            after, taken = xy[(city + 1) % 5], city > 0 and picked[city - 1]
            panel.annotate("", after, xy[city], arrowprops=_ARROW)
            panel.annotate(f"{leg:g}", 0.42 * (xy[city] + after), color="#555555", **_MIDDLE)
            ring = {"boxstyle": "circle", "fc": COLOURS[5] if taken else "w"}
            panel.annotate(str(city + 1), xy[city], bbox=ring, **_MIDDLE)
            if city:
                profit, weight = instance.profits[city - 1], instance.weights[city - 1]
                item = f"profit {profit:g}\nweight {weight:g}" + "\npicked" * taken
                font = "bold" if taken else "normal"
                panel.annotate(item, xy[city] * (1.65, 1.4), weight=font, fontsize=9, **_MIDDLE)
        objective = evaluate(instance, Solution(tour, np.array(picked))).objective
        panel.set(xlim=(-2, 2), ylim=(-1.5, 1.3), title=f"objective {round(objective, 2) + 0:.2f}")
        panel.set_axis_off()
    return figure


def figure2(results: Results) -> Figure:
    """Sketch the threshold on scores, and the pass from the end of the tour."""
    position = np.arange(1, 41)
    scores = np.random.default_rng(4).uniform(0.1, 1, 40) / (50 - position) ** 0.6
    threshold = scores.mean() + 0.1 * (scores.max() - scores.mean())
    above = scores > threshold
    picked = above & (np.cumsum(above[::-1])[::-1] <= 0.7 * above.sum())
    figure, (panel,) = panels(height=3.2, width=7)
    groups = {
        "picked": picked,
        "above the threshold, reached too late": above & ~picked,
        "left to the insertion heuristic": ~above,
    }
    for label, look in looks(groups, linestyle="").items():
        panel.plot(position[groups[label]], scores[groups[label]], **look, label=label)
    panel.axhline(threshold, color="#555555", linewidth=0.8, label="threshold")
    panel.set(
        xlabel="position on the tour (the pass runs from right to left)", ylabel="score", yticks=[]
    )
    panel.legend(frameon=False, fontsize=8, loc="upper left")
    return figure


def figure3(results: Results) -> Figure:
    """Draw a critical-difference diagram for each category, and one of the published means on the
    same instances."""
    tables = {
        f"{category}, {source}": table
        for category in "ABC"
        for source, table in rival_means(results, category).items()
    }
    paired = len(tables) == 6
    figure, axes = panels(len(tables), columns=2 if paired else 1, height=1.6, width=8)
    for panel, (title, table) in zip(axes, tables.items(), strict=True):
        rank_diagram(panel, table, title)
    return figure


def _rescaled_means(results: Results, category: str) -> dict[str, pd.DataFrame]:
    """Return the means of the two exponents by instance, for each side that has them. The rivals
    that set the scale have the same limit as the exponents."""
    others = judged(results.runs.query("not thorough"), RIVALS).query("algorithm != 'rws'")
    runs = beside_published(pd.concat((exponents(results), others)), table4=True)
    runs = runs.where(f"category == '{category}'")
    sides = {"ours": runs.measured().mean}
    if len((shared := runs.shared()).theirs):
        sides["published"] = shared.published().mean
    tables = {}
    for side, draws in sides.items():
        means = draws.droplevel([DRAW, "category"]).reindex(runs.ours.instance.unique())
        low, high = means.min(axis=1), means.max(axis=1)
        if category == "D":  # No other algorithm runs there.
            values = runs.ours.groupby("instance").value
            low, high = values.min()[means.index], values.max()[means.index]
        scaled = means[list(_EXPONENTS)].sub(low, axis=0).div(high - low, axis=0)
        tables[side] = scaled.mask(high == low, 1.0, axis=0)
    return tables


def rescaled(results: Results, category: str) -> Figure:
    """Compare the exponents on one category."""
    tables = _rescaled_means(results, category)
    figure = Figure(figsize=(9, 1.2 + 2.2 * len(tables)), layout="constrained")
    rows = figure.subplots(
        len(tables), 2, width_ratios=(4, 1), sharex="col", sharey=True, squeeze=False
    )
    for (lines, boxes), (side, table) in zip(rows, tables.items(), strict=True):
        bases = [name.partition("_")[0] for name in table.index]
        for k, (name, look) in enumerate(looks(_EXPONENTS).items()):
            lines.plot(bases, table[name], **look, label=_EXPONENTS[name], linewidth=1)
            boxes.boxplot(table[name].dropna(), positions=[k], widths=0.5, manage_ticks=False)
        lines.tick_params(axis="x", rotation=60, labelsize=8)
        lines.set(ylabel=f"rescaled mean, {side}", ylim=(-0.05, 1.05))
    boxes.set(xlabel="exponent", xlim=(-0.5, 1.5), xticks=(0, 1), xticklabels=("1.5", "1"))
    rows[0, 0].legend(frameon=False, ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
    return figure
