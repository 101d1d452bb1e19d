"""The comparison's figures."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ttpkit.analysis.letters import for_figures
from ttpkit.analysis.plots import rank_diagram
from ttpkit.analysis.style import log_scale, looks, panels, signed_log_scale
from ttpkit.experiments.curves import reached_by
from ttpkit.studies.comparison.tables import all_means, gaps, marked, yardsticks
from ttpkit.studies.results import Results, labels


def ranks(results: Results) -> Figure:
    """Draw the critical-difference diagram."""
    table = all_means(results).rename(columns=marked(results))
    figure, (panel,) = panels(height=1.4 + 0.25 * table.shape[1], width=7)
    rank_diagram(panel, table, f"{len(table)} instances")
    return figure


def _finish(figure: Figure, panel: Axes, names: list[str]) -> Figure:
    handles = list(panel.lines)
    signed_log_scale(panel, "y")
    panel.set_ylabel("gap, percent")
    figure.legend(
        handles, map(for_figures, names), loc="outside right upper", frameon=False, fontsize=8
    )
    return figure


def gap_chart(results: Results) -> Figure:
    """Draw each algorithm's gap on each instance."""
    table = gaps(all_means(results), yardsticks(results))
    figure, (panel,) = panels(height=4.8, width=10)
    for name, look in looks(table.columns, linestyle="").items():
        panel.plot(table[name].to_numpy(), **look, markersize=5, fillstyle="none")
    ticks = list(map(for_figures, labels(table.index, 30).values()))
    panel.set_xticks(range(len(table)), ticks, rotation=90, fontsize=7)
    panel.grid(axis="x", color="#e5e5e5", linewidth=0.6)
    return _finish(figure, panel, [marked(results)[name] for name in table.columns])


def over_time(results: Results) -> Figure:
    """Draw the median over instances of the median run. No solution counts as the worst."""
    traces, yardstick = results.data("traces"), yardsticks(results)
    figure, (panel,) = panels(height=4, width=8)
    names, keys = list(traces.algorithm.unique()), ["algorithm", "instance", "run"]
    planned = pd.MultiIndex.from_frame(results.attempts[keys])
    so_far = traces.pivot_table("objective", keys, "share").reindex(planned)
    for name, look in looks(names).items():
        runs = so_far.loc[name].droplevel("run")
        scaled = gaps(runs.fillna(0), yardstick).notna().any(axis=1).to_numpy()
        above = -gaps(runs, yardstick)[scaled].fillna(np.inf)
        medians = [reached_by(0.5, own.to_numpy()) for _, own in above.groupby("instance")]
        median = -reached_by(0.5, np.array(medians or [np.full(runs.shape[1], np.nan)]))
        panel.plot(100 * runs.columns, median, **look, markersize=4)
    log_scale(panel, "percent of the budget used")
    return _finish(figure, panel, [marked(results)[name] for name in names])
