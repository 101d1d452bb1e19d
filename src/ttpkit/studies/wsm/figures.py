"""The WSM study's figures."""

from typing import Any

import numpy as np
import pandas as pd
import scipy
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ttpkit.analysis.style import COLOURS, log_scale, looks, panels
from ttpkit.analysis.wording import spoken
from ttpkit.catalogue.names import ITEMS_PER_CITY, KINDS
from ttpkit.studies.results import Results, means, published, short
from ttpkit.studies.wsm.heat_maps import heat_maps
from ttpkit.studies.wsm.protocol import BASES, GENERAL, LETTERS, SPACE, TUNED, published_parameters
from ttpkit.studies.wsm.tables import COMPETITION_SECONDS, SECONDS, differences, part_of, spelled

_COLOURS = {"1": COLOURS[0], "3": COLOURS[6], "5": COLOURS[1], "10": COLOURS[5]}
_DASHES = {"bsc": "--", "usw": "-", "unc": ":"}
"""The paper's: blue, green, red and yellow by items per city, and a dash by kind."""
_GROUPS_PER_BASE = len(ITEMS_PER_CITY) * len(KINDS)


def _height(values: list | tuple, value: Any) -> float:
    if isinstance(values, list):
        return values.index(None if pd.isna(value) else value) / (len(values) - 1)
    return (value - values[0]) / (values[1] - values[0])


def _ticks(values: list | tuple) -> dict[str, float]:
    shown = values if isinstance(values, list) else [values[0], *np.linspace(0, values[1], 5)[1:]]
    return {spelled(one): _height(values, one) for one in shown}


def _draw_settings(panel: Axes, title: str, settings: dict[str, dict]) -> None:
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


def figure1(results: Results) -> Figure:
    """Draw the densities."""
    densities = {
        "uniform": scipy.stats.uniform(0, 1),
        "normal (0.5, 0.2), clipped": scipy.stats.norm(0.5, 0.2),
        "beta-high (3, 1.5)": scipy.stats.beta(3, 1.5),
        "beta-low (1.5, 3)": scipy.stats.beta(1.5, 3),
    }
    alpha = np.linspace(0, 1, 201)
    figure, (panel,) = panels(height=3.2, width=7)
    for name, look in looks(densities, marker="").items():
        panel.plot(alpha, densities[name].pdf(alpha), **look, label=name)
    panel.set(xlabel="α, the weight of profit", ylabel="density")
    figure.legend(loc="outside right center", frameon=False, fontsize=8)
    return figure


def figure2(results: Results) -> Figure:
    """Draw the published settings of each base, and ours, with an axis for each parameter."""
    ours = results.data("tuned").set_index("group").to_dict("index")
    few = len(ours) <= 2 * _GROUPS_PER_BASE
    sets: dict[str, dict] = {f"{base}, published": {} for base in BASES}
    for source, groups in (("published", published_parameters()), ("ours", ours)):
        for group, parameters in groups.items():
            title = f"{group.split('_')[0]}, {source}"
            sets.setdefault("ours, by Optuna" if few and source == "ours" else title, {})[group] = (
                parameters
            )
    figure, axes = panels(len(sets), columns=2, height=2.15, width=8.4)
    for panel, (title, settings) in zip(axes, sets.items(), strict=True):
        _draw_settings(panel, title, settings)
    keys = [Line2D([], [], color=c, label=f"{k} per city") for k, c in _COLOURS.items()]
    keys += [Line2D([], [], color="k", ls=dash, label=kind) for kind, dash in _DASHES.items()]
    figure.legend(handles=keys, loc="outside upper center", ncols=7, frameon=False, fontsize=8)
    return figure


def figure3(results: Results) -> Figure:
    """Draw both mean hypervolumes on each unseen instance, and their difference."""
    table = means(part_of(results, "unseen"), value="hypervolume")
    figure, (levels, gains) = panels(2, height=3.6)
    for name, look in looks((GENERAL, TUNED), linestyle="").items():
        levels.plot(table[name].to_numpy(), **look, label=name, fillstyle="none")
    levels.set_ylabel("mean hypervolume")
    levels.legend(frameon=False, ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
    gains.stem(100 * (table[TUNED] / table[GENERAL] - 1), linefmt=COLOURS[0], basefmt=" ")
    gains.axhline(0, color="k", linewidth=0.6)
    gains.set_ylabel("gain from tuning, percent")
    ticks = range(0, len(table), 1 + len(table) // 13)
    for panel in (levels, gains):
        panel.set_xticks(ticks, [short(table.index[k]) for k in ticks], rotation=40, ha="right")
    return figure


def _brevity(results: Results) -> str:
    return "" if part_of(results, "grid").seconds.min() >= SECONDS else ", short runs"


def leads(results: Results, column: str) -> Figure:
    """Draw one column of the `differences`, ours beside the published ones."""
    runs, theirs = part_of(results, "grid"), published("wsm_published").set_index("instance")
    best = runs.pivot_table("objective", "instance", "algorithm", "max").add_suffix("_best_ttp")
    ours = best.join(means(runs, value="hypervolume").add_suffix("_hv_mean"))
    sides = {f"ours{_brevity(results)}": ours.join(theirs.best_of_21_ttp), "published": theirs}
    maps = {title: differences(table)[column] for title, table in sides.items()}
    return heat_maps(maps, diamonds=column == "over_field")


def figure5(results: Results) -> Figure:
    """Compare shares of the merged front."""
    shares = results.data("shares").pivot_table("share", "instance", "algorithm")
    maps = {spoken(name) + _brevity(results): shares[name] for name in ("ndsbrkga", "wsm")}
    return heat_maps(maps, signed=False)


def figure6(results: Results) -> Figure:
    """Follow the first run on each competition instance. Iteration budgets have no clock, and
    so show only where they ended."""
    progress = results.data("progress")
    entries = published("competition_2019").set_index("instance")
    runs = results.successful.query("part == 'competition' and run == 0")
    runs = runs[runs.algorithm != "ndsbrkga"]
    figure, axes = panels(runs.instance.nunique(), height=2.6)
    style = looks(runs.algorithm.unique())
    for panel, (instance, ends) in zip(axes, runs.groupby("instance", sort=False), strict=True):
        for end in ends.itertuples():
            line = progress[(progress.instance == instance) & (progress.algorithm == end.algorithm)]
            x = line.seconds if len(line) else [end.iterations]
            y = line.hypervolume if len(line) else [end.comparable]
            panel.plot(x, y, **style[end.algorithm], markersize=3, label=end.algorithm)
        levels = entries.loc[instance, ["hv_hpi", "hv_ndsbrkga"]]
        for level, name, dash in zip(levels, ("HPI", "NDS-BRKGA"), (":", "-."), strict=True):
            panel.axhline(
                level, color="k", linestyle=dash, linewidth=0.8, label=f"{name}, published"
            )
        marks = entries.loc[instance, ["hv_wsm_10min", "hv_wsm_5h"]]
        if len(progress):
            times, look = (SECONDS, COMPETITION_SECONDS), style["wsm"]["color"]
            panel.plot(times, marks, "*", color=look, label="wsm, published")
        shown = [*levels, *marks, *ends.comparable]
        panel.set_ylim(min(shown) - 0.01, max(shown) + 0.003)
        log_scale(panel, "seconds" if len(progress) else "iterations")
        panel.set_title(short(instance), fontsize=9)
    figure.supylabel("hypervolume", fontsize=10)
    figure.legend(
        *axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=5, frameon=False
    )
    return figure


def figure7(results: Results) -> Figure:
    """Draw a sample of the first run's front on each competition instance."""
    points = results.data("points")
    figure, axes = panels(points.instance.nunique(), height=2.6)
    for panel, (instance, front) in zip(axes, points.groupby("instance", sort=False), strict=True):
        dots = panel.scatter(
            front.time, front.profit, 8, front.alpha, cmap="viridis", vmin=0, vmax=1
        )
        panel.ticklabel_format(scilimits=(-3, 4))
        panel.set_xlabel("time")
        panel.set_title(short(instance), fontsize=9, loc="right")
    figure.supylabel("profit", fontsize=10)
    figure.colorbar(dots, ax=axes, label="α", shrink=0.8)
    return figure
