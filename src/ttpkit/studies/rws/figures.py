"""The RWS study's figures."""

import numpy as np
from matplotlib.figure import Figure

from ttpkit.analysis.plots import rank_diagram
from ttpkit.analysis.style import COLOURS, looks, panels
from ttpkit.model.instance import leg_lengths
from ttpkit.model.objective import evaluate
from ttpkit.model.solution import Solution
from ttpkit.studies.results import Results
from ttpkit.studies.rws.example import PACKINGS, worked_example
from ttpkit.studies.rws.protocol import PLAIN_RWS
from ttpkit.studies.rws.tables import rival_means

_EXPONENTS = {"rws": "exponent 1.5", PLAIN_RWS: "exponent 1"}


def figure1(results: Results) -> Figure:
    """Draw the example as a ring, not to scale."""
    instance, tour = worked_example(), np.arange(5)
    angles = np.pi / 2 - 2 * np.pi * np.arange(5) / 5
    xy = np.column_stack((np.cos(angles), np.sin(angles)))
    figure, axes = panels(2, height=3.6)
    for panel, picked in zip(axes, PACKINGS, strict=True):
        for city, leg in enumerate(leg_lengths(instance, tour)):
            after, taken = xy[(city + 1) % 5], city > 0 and picked[city - 1]
            panel.annotate(
                "", after, xy[city], arrowprops={"arrowstyle": "-|>", "shrinkA": 12, "shrinkB": 12}
            )
            panel.annotate(
                f"{leg:g}", 0.42 * (xy[city] + after), ha="center", va="center", color="#555555"
            )
            ring = {"boxstyle": "circle", "fc": COLOURS[5] if taken else "w"}
            panel.annotate(str(city + 1), xy[city], ha="center", va="center", bbox=ring)
            if city:
                item = (
                    f"profit {instance.profits[city - 1]:g}\nweight {instance.weights[city - 1]:g}"
                )
                style: dict = {"weight": "bold" if taken else "normal", "fontsize": 9}
                panel.annotate(
                    item + "\npicked" * taken,
                    xy[city] * (1.65, 1.4),
                    ha="center",
                    va="center",
                    **style,
                )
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
    """Draw a critical-difference diagram for each category."""
    figure, axes = panels(3, columns=1, height=1.9, width=7)
    for panel, category in zip(axes, "ABC", strict=True):
        rank_diagram(panel, rival_means(results, category), f"Category {category}")
    return figure


def _exponents(results: Results, category: str) -> Figure:
    runs = results.runs[
        (results.runs.category == category) & results.runs.algorithm.isin(_EXPONENTS)
    ]
    by_base = runs.groupby("base").objective
    low, high = by_base.transform("min"), by_base.transform("max")
    runs = runs.assign(scaled=((runs.objective - low) / (high - low)).fillna(1))
    table = runs.pivot_table("scaled", "base", "algorithm", sort=False)
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    lines, boxes = figure.subplots(1, 2, width_ratios=(4, 1), sharey=True)
    for name, look in looks(_EXPONENTS).items():
        lines.plot(table.index, table[name], **look, label=_EXPONENTS[name], linewidth=1)
    lines.tick_params(axis="x", rotation=60, labelsize=8)
    lines.set(ylabel="mean rescaled objective", ylim=(-0.05, 1.05))
    lines.legend(frameon=False, ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
    boxes.boxplot([table[name] for name in _EXPONENTS], tick_labels=["1.5", "1"], widths=0.5)
    boxes.set_xlabel("exponent")
    return figure


def figure4(results: Results) -> Figure:
    """Compare the exponents on category A."""
    return _exponents(results, "A")


def figure5(results: Results) -> Figure:
    """Compare the exponents on category B."""
    return _exponents(results, "B")


def figure6(results: Results) -> Figure:
    """Compare the exponents on category C."""
    return _exponents(results, "C")


def figure7(results: Results) -> Figure:
    """Compare the exponents on category D."""
    return _exponents(results, "D")
