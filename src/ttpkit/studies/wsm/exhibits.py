"""The WSM study's runs beside the published results, as evidence, tables and figures."""

from typing import Any

import matplotlib
import numpy as np
import pandas as pd
import scipy
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ttpkit.analysis.evidence import Evidence
from ttpkit.analysis.style import COLOURS, log_scale, looks, panels
from ttpkit.analysis.tables import with_digits
from ttpkit.analysis.wording import listed, spoken
from ttpkit.catalogue.names import CATEGORIES, ITEMS_PER_CITY, KINDS, Name
from ttpkit.studies.results import Results, abbreviated, means, published, short, summarise
from ttpkit.studies.wsm import protocol
from ttpkit.studies.wsm.protocol import BASES, METHODS, SAMPLES, SECONDS, SPACE, TUNED

RUNS, FIVE_HOURS, TUNING_RUNS = 30, 18_000, 1000
"""The paper's protocol."""
RIVAL, FIELD = "ndsbrkga_best_ttp", "best_of_21_ttp"
"""The columns of the paper's table that WSM's best TTP objective is set against."""
_LETTERS = dict(zip(SPACE, "Dηργβλ", strict=True))
_COLUMNS = [(kind, category) for kind in KINDS.values() for category in CATEGORIES]
_COLOURS = {"1": COLOURS[0], "3": COLOURS[6], "5": COLOURS[1], "10": COLOURS[5]}
_DASHES = {"bsc": "--", "usw": "-", "unc": ":"}
"""The paper's: blue, green, red and yellow by items per city, and a dash by kind."""


def evidence(results: Results, *parts: str) -> Evidence:
    """Return the hypervolumes, in the published box, of some parts, by default the samples. Where
    those have no runs, the grid stands in."""
    runs = part_of(results, *(parts or SAMPLES))
    runs = (runs if len(runs) else part_of(results, "grid")).rename(columns={"comparable": "value"})
    theirs = all_published().query("part == 'grid' and measure == 'comparable'")
    return Evidence(runs.dropna(subset="value"), theirs.drop(columns=["part", "measure", "max"]))


def all_published() -> pd.DataFrame:
    """Return the grid's hypervolumes and best TTP objectives, and the competitions' entries."""
    table, entries = published("wsm_published"), published("competition_2019_table")
    grid, cells = table[["instance"]].assign(part="grid", measure="comparable", runs=RUNS), []
    for name in METHODS:
        mean, std = table[f"{name}_hv_mean"], table[f"{name}_hv_std"]
        best = grid.assign(algorithm=name, measure="objective", max=table[f"{name}_best_ttp"])
        cells += [grid.assign(algorithm=name, mean=mean, std=std), best]
    field = grid.assign(algorithm="best of 21", measure="objective", max=table.best_of_21_ttp)
    entries = entries.assign(entry=entries.entry.str.lower(), part="competition", runs=1)
    entries = entries.rename(columns={"entry": "algorithm", "hypervolume": "mean"})
    return pd.concat((*cells, field.drop(columns="runs"), entries.assign(measure="comparable")))


def part_of(results: Results, *parts: str) -> pd.DataFrame:
    """Return the runs of some parts. A counted run has the `seconds` of the authors' program."""
    runs = results.runs[results.runs.part.isin(parts)]
    return runs.assign(seconds=runs.seconds.fillna(SECONDS * runs.share.astype(float)))


def too_short(part: str, seconds: float, results: Results) -> str:
    """Say where the runs of a part, or of "tuning", are too short for a figure to be compared."""
    runs = results.data("tuned") if part == "tuning" else part_of(results, part)
    bases = runs["group" if part == "tuning" else "instance"].str.split("_").str[0]
    enough = (runs.seconds >= seconds).groupby(bases, sort=False).all()
    if enough.all():
        return ""
    but = f", except on {listed(enough.index[enough])}" if enough.any() else ""
    return f"Our runs are too short to be compared with the paper's figure{but}. "


def _spelled(value: str | float | None) -> str:
    """Spell the value of a parameter."""
    return "off" if value is None else value if isinstance(value, str) else f"{value:g}"


def table1(results: Results) -> pd.DataFrame:
    """List the search space from its definition."""
    rows = []
    for name, values in SPACE.items():
        span = "{:g} to {:g}, in steps of {:g}".format(*values) if isinstance(values, tuple) else ""
        rows.append((_LETTERS[name], name, span or ", ".join(map(_spelled, values))))
    return pd.DataFrame(rows, columns=["letter", "parameter", "values"])


def table2(results: Results) -> pd.DataFrame:
    """List the limits."""
    table = published("competition_2019")[["instance", "max_solutions"]]
    return abbreviated(table.rename(columns={"max_solutions": "solutions"}))


def table3(results: Results) -> pd.DataFrame:
    """Rank our means among the published entries."""
    runs = results.successful[results.successful.part == "competition"]
    ours = summarise(runs, ["instance", "algorithm"], "comparable").assign(source="ours")
    theirs = published("competition_2019_table").set_axis(["instance", "algorithm", "mean"], axis=1)
    both = pd.concat((ours, theirs[theirs.instance.isin(ours.instance)].assign(source="published")))
    groups = both.groupby("instance", sort=False)
    table = pd.concat(own.sort_values("mean", ascending=False) for _, own in groups)
    measures = table[["mean", "std"]].add_prefix("hypervolume ")
    table = pd.concat((table[["instance", "algorithm", "source"]], measures), axis=1)
    return with_digits(abbreviated(table), {"mean": 6, "std": 6})


def _heat_maps(
    maps: dict[str, pd.Series], colours: str, limits: tuple[float, float], diamonds: bool = False
) -> Figure:
    """Draw values by instance name, two maps to a row, on one scale. A missing instance is grey."""
    rows = [(base, per_city) for base in BASES for per_city in ITEMS_PER_CITY]
    classes = [str(category) for _, category in _COLUMNS[1::2]]
    figure, axes = panels(len(maps), columns=2, height=5, width=10)
    palette = matplotlib.colormaps[colours].with_extremes(bad="#bdbdbd")
    for panel, (title, values) in zip(axes, maps.items(), strict=True):
        grid = np.array([[values.get(str(Name(*r, *c)), np.nan) for c in _COLUMNS] for r in rows])
        image = panel.imshow(grid, palette, aspect="auto", interpolation="none", clim=limits)
        if diamonds:
            y, x = np.nonzero(grid > 0)
            panel.scatter(x, y, 7, "k", marker="D", edgecolors="w", linewidths=0.3)
        panel.set_title(title + " (grey: not run)" * bool(np.isnan(grid).any()), fontsize=10)
        panel.set_yticks(range(len(rows)), [f"{base} {k}" for base, k in rows], fontsize=7)
        panel.set_xticks(range(1, len(_COLUMNS), 2), classes, fontsize=7)
        panel.set_xlabel(f"capacity class, for {', then '.join(KINDS)}", fontsize=8)
        panel.hlines(np.arange(4, len(rows), 4) - 0.5, -0.5, len(_COLUMNS) - 0.5, "k", lw=0.4)
        panel.vlines([9.5, 19.5], -0.5, len(rows) - 0.5, "k", lw=0.4)
    extend = "both" if limits[0] else "neither"
    figure.colorbar(image, ax=axes, label="percent", extend=extend, shrink=0.7)
    return figure


def _height(values: list | tuple, value: Any) -> float:
    if isinstance(values, list):
        return values.index(None if pd.isna(value) else value) / (len(values) - 1)
    return (value - values[0]) / (values[1] - values[0])


def _draw_settings(panel: Axes, title: str, settings: dict[str, dict]) -> None:
    starts = np.linspace(1, 0, len(settings)) if len(settings) > 1 else [0.5]
    for start, (group, parameters) in zip(starts, settings.items(), strict=True):
        _, per_city, kind = group.split("_")
        heights = [_height(values, parameters[name]) for name, values in SPACE.items()]
        panel.plot([start, *heights], color=_COLOURS[per_city], ls=_DASHES[kind], linewidth=1)
    backing = {"facecolor": "w", "edgecolor": "none", "alpha": 0.7, "pad": 0.3}
    label: dict[str, Any] = {"fontsize": 6.5, "va": "center", "bbox": backing}
    for x, values in enumerate(SPACE.values(), 1):
        panel.axvline(x, color="k", linewidth=0.6)
        is_list = isinstance(values, list)
        for one in values if is_list else [values[0], *np.linspace(0, values[1], 5)[1:]]:
            panel.text(x + 0.05, _height(values, one), _spelled(one), **label)
    panel.set_xticks(range(len(SPACE) + 1), ["group", *_LETTERS.values()], fontsize=9)
    panel.set_yticks(starts, list(settings), fontsize=min(7, 100 / len(settings)))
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
    few = len(ours) <= 2 * len(ITEMS_PER_CITY) * len(KINDS)
    sets: dict[str, dict] = {f"{base}, published": {} for base in BASES}
    for source, groups in (("published", protocol.published_parameters()), ("ours", ours)):
        for group, parameters in groups.items():
            base = group.split("_")[0]
            title = "ours, by Optuna" if few and source == "ours" else f"{base}, {source}"
            sets.setdefault(title, {})[group] = parameters
    figure, axes = panels(len(sets), columns=2, height=2.15, width=8.4)
    for panel, (title, settings) in zip(axes, sets.items(), strict=True):
        _draw_settings(panel, title, settings)
    keys = [Line2D([], [], color=c, label=f"{k} per city") for k, c in _COLOURS.items()]
    keys += [Line2D([], [], color="k", ls=dash, label=kind) for kind, dash in _DASHES.items()]
    figure.legend(handles=keys, loc="outside upper center", ncols=7, frameon=False, fontsize=8)
    return figure


def figure3(results: Results) -> Figure:
    """Draw each setting's mean hypervolume on the unseen instances, and its loss to the tuned."""
    table = means(part_of(results, "unseen"), value="hypervolume")
    losses = 100 * (table.rdiv(table[TUNED], axis=0) - 1).drop(columns=TUNED)
    figure, axes = panels(2, height=3.6)
    style = looks(table.columns, linestyle="", fillstyle="none")
    ticks = range(0, len(table), 1 + len(table) // 13)
    labels = ("mean hypervolume", "lead of the tuned parameters, percent")
    for panel, values, label in zip(axes, (table, losses), labels, strict=True):
        for name in values:
            panel.plot(values[name].to_numpy(), **style[name], label=name)
        panel.set_ylabel(label)
        panel.set_xticks(ticks, [short(table.index[k]) for k in ticks], rotation=40, ha="right")
    axes[0].legend(frameon=False, ncols=3, loc="lower center", bbox_to_anchor=(0.5, 1))
    axes[1].axhline(0, color="k", linewidth=0.6)
    return figure


def leads(results: Results, column: str) -> Figure:
    """Draw Figure 4, 8 or 9: our percentages beside the published ones, which set the scale."""
    runs, theirs = part_of(results, "grid"), published("wsm_published").set_index("instance")
    best = runs.pivot_table("objective", "instance", "algorithm", "max").add_suffix("_best_ttp")
    ours = best.join(means(runs, value="hypervolume").add_suffix("_hv_mean"))
    sides = {"ours": ours.join(theirs.best_of_21_ttp), "published": theirs}
    maps = {}
    for title, table in sides.items():
        if column == "hypervolume":
            wsm, rival = table.wsm_hv_mean, table.ndsbrkga_hv_mean
            maps[title] = 100 * ((wsm - rival) / wsm.combine(rival, max))
        else:
            maps[title] = 100 * ((table.wsm_best_ttp - table[column]) / table[column].abs())
    reach = maps["published"].abs().quantile(0.9)
    return _heat_maps(maps, "RdBu_r", (-reach, reach), diamonds=column == FIELD)


def figure5(results: Results) -> Figure:
    """Draw each method's share of the merged front, ours beside the published one."""
    ours = results.data("shares").pivot_table("share", "instance", "algorithm")
    theirs, maps = published("wsm_published").set_index("instance"), {}
    for name in ("ndsbrkga", "wsm"):
        maps[f"{spoken(name)}, ours"] = ours[name]
        maps[f"{spoken(name)}, published"] = 100 * theirs[f"{name}_points"] / theirs.merged_points
    return _heat_maps(maps, "cividis", (0, 100))


def figure6(results: Results) -> Figure:
    """Follow WSM's first run on each competition instance. Iteration budgets have no clock, and
    so show only where they ended."""
    progress, entries = results.data("progress"), published("competition_2019")
    runs = part_of(results, "competition").query("algorithm == 'wsm' and run == 0")
    figure, axes = panels(len(runs), height=2.6)
    for panel, run in zip(axes, runs.merge(entries, on="instance").itertuples(), strict=True):
        line, marks = progress[progress.instance == run.instance], (run.hv_wsm_10min, run.hv_wsm_5h)
        x, y = (line.seconds, line.hypervolume) if len(line) else (run.iterations, run.comparable)
        panel.plot(x, y, "o-", color=COLOURS[0], markersize=3, label="WSM, ours")
        if len(line):
            times = (SECONDS, FIVE_HOURS)
            panel.plot(times, marks, "*", color=COLOURS[0], label="WSM, published")
        for level, name, dash in ((run.hv_hpi, "HPI", ":"), (run.hv_ndsbrkga, "NDS-BRKGA", "-.")):
            panel.axhline(level, color="k", ls=dash, linewidth=0.8, label=f"{name}, published")
        shown = [run.hv_hpi, run.hv_ndsbrkga, *marks, run.comparable]
        panel.set_ylim(min(shown) - 0.01, max(shown) + 0.003)
        log_scale(panel, "seconds" if len(line) else "iterations")
        panel.set_title(short(run.instance), fontsize=9)
    figure.supylabel("hypervolume", fontsize=10)
    keys = axes[0].get_legend_handles_labels()
    figure.legend(*keys, loc="outside upper center", ncols=4, frameon=False)
    return figure


def figure7(results: Results) -> Figure:
    """Draw a sample of the first run's front on each competition instance."""
    points = results.data("points")
    figure, axes = panels(points.instance.nunique(), height=2.6)
    for panel, (instance, front) in zip(axes, points.groupby("instance", sort=False), strict=True):
        dots = panel.scatter(front.time, front.profit, 8, front.alpha, cmap="viridis", clim=(0, 1))
        panel.ticklabel_format(scilimits=(-3, 4))
        panel.set_xlabel("time")
        panel.set_title(short(instance), fontsize=9, loc="right")
    figure.supylabel("profit", fontsize=10)
    figure.colorbar(dots, ax=axes, label="α", shrink=0.8)
    return figure
