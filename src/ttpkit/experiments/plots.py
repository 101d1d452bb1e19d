"""The four plots of an experiment."""

import itertools
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ttpkit.analysis.plots import rank_diagram
from ttpkit.analysis.style import log_scale, looks, panels
from ttpkit.analysis.wording import for_figures, plural
from ttpkit.arrays import Floats
from ttpkit.errors import InputError, require_choice
from ttpkit.experiments.design import Conditions
from ttpkit.experiments.results import Curves, Measure, reached_by, share_reached, targets

MOST_PANELS = 60
_MOMENTS = 200
_BAND: dict[str, Any] = {"step": "post", "alpha": 0.15, "lw": 0}
_FIRST = 12
"""How many instances have a panel in a report."""
CAPTIONS = {
    "convergence": "The best value so far of the median run, with the quartiles shaded. A run "
    "without a solution counts as the worst, so a curve starts when half of the runs have one.",
    "ecdf": "The share of all pairs of a run and a target that has been met. Each instance has 21 "
    "targets, from 100% to 0.01% below the best run's result.",
    "critical_difference": "Mean ranks over the instances. A bar joins the algorithms that the "
    "test cannot tell apart.",
    "box": "The results of the runs.",
}


def _moments(curves: Curves, conditions: Conditions) -> Floats:
    """Return a logarithmic grid from the first solution of any run to the last."""
    known = [c.moments for own in curves.values() for runs in own.values() for c in runs]
    moments = np.concatenate([*known, [conditions.seconds or conditions.evaluations or 1e-6]])
    end = moments.max()
    return np.geomspace(np.clip(moments.min(), end / 1e4, end / 10), end, _MOMENTS)


def _label_axis(panel: Axes, conditions: Conditions) -> None:
    clock = "CPU seconds" if conditions.clock == "cpu" else "seconds"
    log_scale(panel, "evaluations" if conditions.evaluations else clock)


def _panel_each(curves: Curves, measure: str) -> tuple[Figure, list[Axes]]:
    if len(curves) > MOST_PANELS:
        raise InputError(f"this plot has a panel for each instance; choose up to {MOST_PANELS}")
    figure, axes = panels(len(curves), width=1.5 + 3.2 * min(len(curves), 3))
    for k, (panel, label) in enumerate(zip(axes, curves, strict=True)):
        panel.set_title(for_figures(label).replace(", ", "\n", 1), fontsize=8)
        panel.set_ylabel(measure if k % 3 == 0 else "")
    return figure, axes


def _legend(figure: Figure, panel: Axes, names: list[str]) -> None:
    labels = map(for_figures, names)
    figure.legend(panel.lines, labels, loc="outside right upper", frameon=False, fontsize=8)


def _convergence(curves: Curves, conditions: Conditions) -> Figure:
    """The median run and the quartiles. The view starts a little below the worst final median."""
    figure, axes = _panel_each(curves, conditions.measure)
    for panel, (label, own) in zip(axes, curves.items(), strict=True):
        moments, medians = _moments({label: own}, conditions), []
        for name, look in looks(own, markersize=4, markevery=_MOMENTS // 6).items():
            values = np.array([curve.at(moments) for curve in own[name]])
            low, median, high = (_finite(reached_by(share, values)) for share in (0.75, 0.5, 0.25))
            panel.plot(moments, median, drawstyle="steps-post", **look)
            panel.fill_between(moments, low, high, color=look["color"], **_BAND)
            medians.append(median)
        if ends := [median[-1] for median in medians if np.isfinite(median[-1])]:
            span = max(max(ends) - min(ends), 0.1 * abs(max(ends))) or 1
            if panel.get_ylim()[0] < min(ends) - span:
                best = max(curve.last for runs in own.values() for curve in runs)
                panel.set_ylim(min(ends) - span, best + span / 9)
        panel.update_datalim([(moments[0], 0), (moments[-1], 0)], updatey=False)
        _label_axis(panel, conditions)
    _legend(figure, axes[0], list(own))
    return figure


def _finite(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, np.nan)


def _ecdf(curves: Curves, conditions: Conditions) -> Figure:
    figure, (panel,) = panels(height=3.8, width=7)
    moments = _moments(curves, conditions)
    names = list(next(iter(curves.values())))
    goals = {k: targets([c for runs in own.values() for c in runs]) for k, own in curves.items()}
    for name, look in looks(names, markersize=4, markevery=_MOMENTS // 10).items():
        shares = [share_reached(own[name], goals[k], moments) for k, own in curves.items()]
        panel.plot(moments, np.mean(shares, axis=0), drawstyle="steps-post", **look)
    panel.set(ylim=(-0.02, 1.02), ylabel="share of the targets reached")
    _label_axis(panel, conditions)
    _legend(figure, panel, names)
    return figure


def _critical_difference(curves: Curves, measure: Measure) -> Figure:
    rows = [{k: np.mean([c.last for c in own[k]]) for k in own} for own in curves.values()]
    means = measure.sign * pd.DataFrame(rows).apply(_finite)
    figure, (panel,) = panels(height=1.4 + 0.25 * means.shape[1], width=7)
    rank_diagram(panel, means, plural(len(means), "instance"))
    return figure


def _box(curves: Curves, measure: Measure) -> Figure:
    figure, axes = _panel_each(curves, for_figures(str(measure)))
    for panel, own in zip(axes, curves.values(), strict=True):
        found = {name: [c.last for c in own[name] if len(c.values)] for name in own}
        drawn = panel.boxplot(list(found.values()), patch_artist=True, medianprops={"color": "k"})
        for box, look in zip(drawn["boxes"], looks(own).values(), strict=True):
            box.set(facecolor=look["color"], alpha=0.5)
        ticks = [
            for_figures(name) + f" [{len(ends)} of {len(own[name])}]" * (len(ends) < len(own[name]))
            for name, ends in found.items()
        ]
        panel.set_xticks(range(1, len(own) + 1), ticks, rotation=30, ha="right")
    return figure


TRACED = {"convergence": _convergence, "ecdf": _ecdf}
"""These follow the runs over time, which only the objective or the hypervolume allows."""
_FINAL = {"critical_difference": _critical_difference, "box": _box}
KINDS = (*TRACED, *_FINAL)


def draw(
    kind: str, curves: Curves, conditions: Conditions, measure: Measure | None = None
) -> Figure:
    """Draw one of the `KINDS`. The curves are of the conditions' measure, or else of another."""
    require_choice("kind of plot", kind, KINDS)
    if measure is None:
        usual = Measure(conditions.measure)
        return TRACED[kind](curves, conditions) if kind in TRACED else _FINAL[kind](curves, usual)
    if kind in TRACED:
        cause = f"{kind} needs a rising trace, and {measure.column} has only a last value"
        raise InputError(f"{cause}; plot 'box' or 'critical_difference'")
    figure, words = _FINAL[kind](curves, measure), f"{measure}: {measure.better} is better."
    figure.supxlabel(for_figures(words + measure.note), fontsize=8, wrap=True)
    return figure


def draw_for_report(kind: str, curves: Curves, *terms: Any) -> Figure:
    """Draw a plot that fits on a page: if it has a panel for each instance, only the first few."""
    if kind not in ("convergence", "box") or len(curves) <= _FIRST:
        return draw(kind, curves, *terms)
    figure = draw(kind, dict(itertools.islice(curves.items(), _FIRST)), *terms)
    figure.suptitle(f"The first {_FIRST} of the {len(curves)} instances", fontsize=9)
    return figure
