"""A heat map of our lead over the published values, with a cell for each benchmark instance."""

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.colors import BoundaryNorm, ListedColormap, to_hex
from matplotlib.figure import Figure

from ttpkit.analysis.style import panels
from ttpkit.catalogue.names import CATEGORIES, ITEMS_PER_CITY, KINDS, bases, names_of
from ttpkit.studies.results import Results
from ttpkit.studies.survey.tables import against_published

STEPS = (-3, -1, -0.1, -1e-9, 1e-9, 0.1, 1, 3)
"""Percent. The narrow step round zero holds the values that are level."""
SHADES = [to_hex(colour) for colour in colormaps["RdBu"](np.linspace(0.05, 0.95, len(STEPS) + 1))]
"""The colours below, between and above the steps."""
NO_RUN = "#bbbbbb"


def lead_map(leads: pd.Series) -> Figure:
    """Draw a row for each base that has any lead, which is in percent by the instance's name."""
    grid = pd.DataFrame({base: leads.reindex(map(str, names_of(base))).array for base in bases()})
    grid = grid.T.dropna(how="all")
    figure, (panel,) = panels(height=1.9 + 0.105 * len(grid))
    norm = BoundaryNorm(STEPS, len(SHADES), extend="both")
    colours = ListedColormap(SHADES).with_extremes(bad=NO_RUN)
    image = panel.imshow(grid.to_numpy(float), colours, norm, aspect="auto", interpolation="none")
    panel.set_yticks(range(len(grid)), grid.index, fontsize=6.5)
    groups = [f"{count} {kind}" for count in ITEMS_PER_CITY for kind in KINDS]
    starts = len(CATEGORIES) * np.arange(len(groups)) - 0.5
    panel.set_xticks(starts + len(CATEGORIES) / 2, groups)
    panel.vlines(starts[1:], -0.5, len(grid) - 0.5, "white", linewidth=1.2)
    panel.tick_params(length=0)
    panel.set_xlabel("items per city and their kind; within each, the capacity grows from 1 to 10")
    bar = figure.colorbar(image, location="top", aspect=45, shrink=0.7, pad=0.01)
    ticks = {step: f"{step:g}" for step in STEPS if abs(step) >= 0.1} | {0: "level"}
    bar.set_ticks(list(ticks), labels=list(ticks.values()), fontsize=8)
    bar.minorticks_off()
    bar.set_label("lead over the published value, in percent (grey: no run)", fontsize=9)
    return figure


def heat_map(results: Results) -> Figure:
    """Draw tandem's lead on every instance."""
    return lead_map(against_published(results).lead)
