"""The WSM study's runs beside the published results, as evidence, tables and figures."""

from typing import Any

import matplotlib
import numpy as np
import pandas as pd
import scipy
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D

from ttpkit.analysis.evidence import Evidence
from ttpkit.analysis.statistics import FEWEST_PAIRS, LEVEL, wilcoxon_rows
from ttpkit.analysis.style import COLOURS, log_scale, looks, panels, signed_log_scale
from ttpkit.analysis.tables import with_digits
from ttpkit.analysis.wording import spoken
from ttpkit.catalogue.names import CATEGORIES, ITEMS_PER_CITY, KINDS, Name, parse_name
from ttpkit.studies.results import Results, abbreviated, means, published, short, summarise
from ttpkit.studies.wsm import protocol
from ttpkit.studies.wsm.protocol import BASES, GENERAL, METHODS, SAMPLES, SPACE, TUNED

RUNS, SECONDS, COMPETITION_SECONDS, TUNING_RUNS = 30, 600, 18_000, 1000
"""The paper's protocol."""
OUTCOMES = ("wsm better", "no difference", "ndsbrkga better")
PUBLISHED_OUTCOMES = (789, 27, 144)
_LETTERS = dict(zip(SPACE, "Dηργβλ", strict=True))
_ROWS = [(base, per_city) for base in BASES for per_city in ITEMS_PER_CITY]
_COLUMNS = [(kind, category) for kind in KINDS.values() for category in CATEGORIES]
_LARGEST_SAMPLE = 40
_COLOURS = {"1": COLOURS[0], "3": COLOURS[6], "5": COLOURS[1], "10": COLOURS[5]}
_DASHES = {"bsc": "--", "usw": "-", "unc": ":"}
"""The paper's: blue, green, red and yellow by items per city, and a dash by kind."""
_GROUPS_PER_BASE = len(ITEMS_PER_CITY) * len(KINDS)


def _sized(table: pd.DataFrame) -> pd.DataFrame:
    cities = {name: parse_name(name).n_cities for name in table.instance.unique()}
    return table.assign(cities=table.instance.map(cities))


def evidence(results: Results, part: str | None = None) -> Evidence:
    """Return the hypervolumes, in the published box, of one part or else of the longer runs: those
    of the samples and of the thorough instances. Where there are none, the grid's stand in."""
    grid = results.runs.rename(columns={"comparable": "value"})
    sampled = grid.part.isin(SAMPLES)
    longer = sampled | (grid.thorough & ~grid.instance.isin(grid.instance[sampled]))
    grid = grid[grid.part == part if part else longer if longer.any() else grid.part == "grid"]
    table = published("wsm_published")
    theirs = pd.concat(
        table[["instance"]].assign(
            algorithm=name, mean=table[f"{name}_hv_mean"], std=table[f"{name}_hv_std"], runs=RUNS
        )
        for name in METHODS
    )
    return Evidence(_sized(grid.dropna(subset="value")), _sized(theirs))


def part_of(results: Results, part: str) -> pd.DataFrame:
    """Return the runs of "grid", "competition" or "unseen"."""
    return results.runs[results.runs.part == part]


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
    table = pd.concat(
        g.sort_values("mean", ascending=False) for _, g in both.groupby("instance", sort=False)
    )
    measures = table[["mean", "std"]].add_prefix("hypervolume ")
    table = pd.concat((table[["instance", "algorithm", "source"]], measures), axis=1)
    return with_digits(abbreviated(table), {"mean": 6, "std": 6})


def testable(runs: pd.DataFrame) -> pd.DataFrame:
    """Keep the instances that have so many runs that Wilcoxon's test could be significant."""
    counts = runs.groupby(["instance", "algorithm"]).run.transform("size")
    return runs[counts >= FEWEST_PAIRS]


def wilcoxon_counts(results: Results) -> pd.DataFrame:
    """Count the outcomes of Wilcoxon's test on the instances of the grid that have enough runs."""
    ours = [0] * len(OUTCOMES)
    for _, runs in testable(part_of(results, "grid")).groupby("instance"):
        wsm, rival = (runs.hypervolume[runs.algorithm == name] for name in METHODS)
        significant = wilcoxon_rows(wsm.to_numpy()[None], rival.to_numpy()[None]).item() < LEVEL
        ours[1 if not significant else 0 if wsm.mean() > rival.mean() else 2] += 1
    instances = part_of(results, "grid").instance.nunique()
    rows = [
        ("ours", instances, *ours, instances - sum(ours)),
        ("published", sum(PUBLISHED_OUTCOMES), *PUBLISHED_OUTCOMES, 0),
    ]
    return pd.DataFrame(rows, columns=["source", "instances", *OUTCOMES, "too few runs"])


def hypervolumes(results: Results) -> pd.DataFrame:
    """Average ours and the published ones over the same instances."""
    ours = means(part_of(results, "grid"), value="comparable").reindex(columns=["wsm", "ndsbrkga"])
    theirs = published("wsm_published").set_index("instance")[["wsm_hv_mean", "ndsbrkga_hv_mean"]]
    both = ours.join(theirs.set_axis(["published wsm", "published ndsbrkga"], axis=1))
    groups = both.groupby([parse_name(name).base for name in both.index], sort=False)
    table = groups.mean().assign(instances=groups.size()).rename_axis("base").reset_index()
    return with_digits(table, dict.fromkeys(METHODS, 4))


def differences(table: pd.DataFrame) -> pd.DataFrame:
    """Return the percentages of Figures 4, 8 and 9, from a table like the paper's by instance."""
    wsm, rival, best = table.wsm_hv_mean, table.ndsbrkga_hv_mean, table.wsm_best_ttp
    gains = {
        "hypervolume": (wsm - rival) / wsm.combine(rival, max),
        "over_rival": (best - table.ndsbrkga_best_ttp) / table.ndsbrkga_best_ttp.abs(),
        "over_field": (best - table.best_of_21_ttp) / table.best_of_21_ttp.abs(),
    }
    return 100 * pd.DataFrame(gains)


def contest(results: Results) -> tuple[pd.DataFrame, pd.Series]:
    """Return our mean hypervolumes on the competition's instances, and the best entry's."""
    ours = means(results.successful.query("part == 'competition'"), value="comparable")
    return ours, published("competition_2019_table").groupby("instance").hypervolume.max()


def _heat_maps(maps: dict[str, pd.Series], signed: bool = True, diamonds: bool = False) -> Figure:
    """Draw values by instance name side by side, on one scale. A missing instance is grey.

    If the first series is a small sample, it is set against the others in a chart, and only
    those that cover more get a map.
    """
    first = next(iter(maps.values()))
    sampled = len(first) <= _LARGEST_SAMPLE
    full = {title: values for title, values in maps.items() if len(values) > _LARGEST_SAMPLE}
    count = sampled + len(full)
    figure, axes = panels(count, height=5.6, width=10 if count > 1 else 7)
    if sampled:
        _chart(axes.pop(0), pd.DataFrame(maps).loc[first.index], signed)
    if full:
        reach = float(pd.concat(full.values()).abs().quantile(0.95)) or 1.0
        limits = (-reach, reach) if signed else (0, 100)
        for panel, (title, values) in zip(axes, full.items(), strict=True):
            image = _heat_map(panel, title, values, limits, diamonds)
        extend = "both" if signed else "neither"
        figure.colorbar(image, ax=axes, label="percent", extend=extend, shrink=0.7)
    return figure


def _chart(panel: Axes, table: pd.DataFrame, signed: bool) -> None:
    names = {instance: parse_name(instance) for instance in table.index}
    table = table.loc[sorted(names, key=lambda one: (names[one].n_cities, names[one].n_items))]
    rows = range(len(table))
    for title, look in looks(table.columns, linestyle="", fillstyle="none").items():
        panel.plot(table[title], rows, **look, label=title)
    panel.set_yticks(rows, map(short, table.index))
    panel.set(xlabel="percent", ylim=(len(table) - 0.5, -0.5))
    panel.grid(axis="y", color="#dddddd", linewidth=0.6)
    if signed:
        signed_log_scale(panel, "x")
    panel.legend(frameon=False, ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))


def _heat_map(
    panel: Axes, title: str, values: pd.Series, limits: tuple[float, float], diamonds: bool
) -> AxesImage:
    grid = np.array([[values.get(str(Name(*r, *c)), np.nan) for c in _COLUMNS] for r in _ROWS])
    colours = matplotlib.colormaps["RdBu_r" if limits[0] else "cividis"].with_extremes(
        bad="#bdbdbd"
    )
    image = panel.imshow(grid, colours, aspect="auto", interpolation="none", clim=limits)
    if diamonds:
        rows, columns = np.nonzero(grid > 0)
        panel.scatter(columns, rows, 7, "k", marker="D", edgecolors="w", linewidths=0.3)
    key = "; grey: not run" if np.isnan(grid).any() else ""
    panel.set_title(
        f"{title} ({np.isfinite(grid).sum()} of {grid.size} instances{key})", fontsize=10
    )
    panel.set_yticks(range(len(_ROWS)), [f"{base} {k}" for base, k in _ROWS], fontsize=7)
    panel.set_xticks(range(1, len(_COLUMNS), 2), [str(c) for _, c in _COLUMNS[1::2]], fontsize=7)
    panel.set_xlabel(f"capacity class, for {', then '.join(KINDS)}", fontsize=8)
    panel.hlines(np.arange(4, len(_ROWS), 4) - 0.5, -0.5, len(_COLUMNS) - 0.5, "k", linewidth=0.4)
    panel.vlines([9.5, 19.5], -0.5, len(_ROWS) - 0.5, "k", linewidth=0.4)
    return image


def _height(values: list | tuple, value: Any) -> float:
    if isinstance(values, list):
        return values.index(None if pd.isna(value) else value) / (len(values) - 1)
    return (value - values[0]) / (values[1] - values[0])


def _ticks(values: list | tuple) -> dict[str, float]:
    shown = values if isinstance(values, list) else [values[0], *np.linspace(0, values[1], 5)[1:]]
    return {_spelled(one): _height(values, one) for one in shown}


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
    panel.set_xticks(range(len(SPACE) + 1), ["group", *_LETTERS.values()], fontsize=9)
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
    for source, groups in (("published", protocol.published_parameters()), ("ours", ours)):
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
    return _heat_maps(maps, diamonds=column == "over_field")


def figure5(results: Results) -> Figure:
    """Compare shares of the merged front."""
    shares = results.data("shares").pivot_table("share", "instance", "algorithm")
    maps = {spoken(name) + _brevity(results): shares[name] for name in ("ndsbrkga", "wsm")}
    return _heat_maps(maps, signed=False)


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
