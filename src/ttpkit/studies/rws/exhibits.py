"""The RWS study's runs beside the published results, as evidence, tables and figures."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ttpkit.analysis.evidence import Evidence
from ttpkit.analysis.plots import rank_diagram
from ttpkit.analysis.statistics import ranks
from ttpkit.analysis.style import COLOURS, looks, panels
from ttpkit.analysis.tables import with_digits
from ttpkit.analysis.wording import spoken
from ttpkit.catalogue.names import parse_name
from ttpkit.model.instance import Instance, leg_lengths
from ttpkit.model.objective import evaluate
from ttpkit.model.solution import Solution
from ttpkit.studies.base import EXTRA
from ttpkit.studies.results import Results, abbreviated, means, published, side_by_side, summarise
from ttpkit.studies.rws.protocol import CATEGORIES, PLAIN_RWS, PRINTED, RIVALS

RUNS = 10
"""The paper's protocol."""
PACKINGS = ((1, 0, 0, 0), (0, 1, 1, 1))
"""Of the worked example: the one that a plain score chooses, and the better one."""
_ARROW = {"arrowstyle": "-|>", "shrinkA": 12, "shrinkB": 12}
_MIDDLE: dict = {"ha": "center", "va": "center"}
_EXPONENTS = {"rws": "exponent 1.5", PLAIN_RWS: "exponent 1"}


def published_cells(table4: bool = False) -> pd.DataFrame:
    """The published means of RWS are those of Tables 1 to 3, unless those of `table4` are wanted.
    That table gives no deviations."""
    tables = published("rws_published").assign(std=lambda cells: cells["mean"] * cells.rsd / 100)
    names = {"solver1": "rws", "solver2": PLAIN_RWS}
    exponents = published("rws_published_exponents").rename(columns=names)
    exponents = exponents.melt("instance", var_name="algorithm", value_name="mean")
    both = pd.concat((exponents, tables) if table4 else (tables, exponents), ignore_index=True)
    theirs = both.drop_duplicates(["instance", "algorithm"])
    letters = {parts: letter for letter, parts in CATEGORIES.items()}
    category = [letters[name[1:]] for name in map(parse_name, theirs.instance)]
    return theirs.assign(category=category, runs=RUNS)


def all_published() -> pd.DataFrame:
    """Table 4 gives the means of RWS a second time, so those have a column of their own."""
    again = published_cells(table4=True).query("algorithm in @_EXPONENTS")
    again = again[["instance", "algorithm"]].assign(table4_mean=again["mean"])
    return published_cells().merge(again, how="left").assign(measure="objective")


def judged(results: Results, *labels: str) -> pd.DataFrame:
    """Return the runs of some algorithms, without those of RWS as printed."""
    runs = results.successful
    return runs[runs.algorithm.isin(labels) & (runs.version != PRINTED)]


def evidence(results: Results, table4: bool = False) -> Evidence:
    """Return the runs of Tables 1 to 3, and those of exponent 1, beside the `published_cells`."""
    ours = judged(results, *RIVALS, PLAIN_RWS).rename(columns={"objective": "value"})
    return Evidence(ours, published_cells(table4), ("category", "instance"))


def rival_means(results: Results, category: str) -> dict[str, pd.DataFrame]:
    """Return the four algorithms' means on our instances of a category: "ours", and any that were
    "published"."""
    ours = means(judged(results, *RIVALS).query("category == @category"))[list(RIVALS)]
    theirs = published("rws_published").pivot_table("mean", "instance", "algorithm")[list(RIVALS)]
    theirs = theirs[theirs.index.isin(ours.index)]
    return {"ours": ours, "published": theirs} if len(theirs) else {"ours": ours}


def ranked(results: Results, category: str) -> pd.DataFrame:
    """Compare the algorithms on one category. The last rows have their mean ranks."""
    runs = judged(results, *RIVALS, EXTRA)
    ours = summarise(runs[runs.category == category], ["instance", "algorithm"])
    places = ranks(rival_means(results, category)["ours"]).stack().rename("rank").reset_index()
    ours = ours.assign(rsd=100 * ours["std"] / ours["mean"].abs()).merge(places, how="left")
    theirs = published("rws_published")

    def with_mean_ranks(cells: pd.DataFrame) -> pd.DataFrame:
        overall = cells.groupby("algorithm")["rank"].mean().reset_index()
        return pd.concat((cells, overall.assign(instance="mean rank")))

    ours, theirs = map(with_mean_ranks, (ours, theirs[theirs.instance.isin(places.instance)]))
    table = side_by_side(ours, theirs, ["instance"], (*RIVALS, EXTRA), ("mean", "rsd", "rank"))
    return with_digits(table, {"mean": 0, "rsd": 2})


def table4(results: Results) -> pd.DataFrame:
    """Compare the exponents."""
    ours = means(judged(results, *_EXPONENTS), ("category", "instance"))[list(_EXPONENTS)]
    ours = ours.set_axis(["solver 1", "solver 2"], axis=1).reset_index()
    theirs = published("rws_published_exponents")
    theirs.columns = pd.Index(["instance", "published solver 1", "published solver 2"])
    return with_digits(abbreviated(ours.merge(theirs, how="left")), {"solver 1": 0, "solver 2": 0})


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
    panel.set_xlabel("position on the tour (the pass runs from right to left)")
    panel.set(ylabel="score", yticks=[])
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
        rank_diagram(panel, table.rename(columns=spoken), title)
    return figure


def _rescaled_means(results: Results, category: str) -> dict[str, pd.DataFrame]:
    """Return the means of the two exponents by instance, for each side that has them."""
    runs = judged(results, *RIVALS, PLAIN_RWS).query("category == @category")
    ours, theirs = means(runs), means(published_cells(table4=True), value="mean")
    tables = {}
    for side, table in {"ours": ours, "published": theirs.reindex(ours.index)}.items():
        low, high = table.min(axis=1), table.max(axis=1)
        if category == "D":  # No other algorithm runs there.
            values = runs.groupby("instance", sort=False).objective
            low, high = values.min(), values.max()
        scaled = table[list(_EXPONENTS)].sub(low, axis=0).div(high - low, axis=0)
        tables[side] = scaled.mask(high == low, 1.0, axis=0)
    return tables if ours.index.isin(theirs.index).any() else {"ours": tables["ours"]}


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
