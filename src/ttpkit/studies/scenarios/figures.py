"""The scenario study's figure."""

from matplotlib.figure import Figure

from ttpkit.analysis.plots import shortfall_bars
from ttpkit.analysis.style import panels
from ttpkit.studies.results import Results
from ttpkit.studies.scenarios.tables import evidence


def shortfalls(results: Results) -> Figure:
    """Sum up Table 2."""
    figure, (panel,) = panels(height=2.8, width=6)
    shortfall_bars(panel, evidence(results), "every scenario must fit")
    return figure
