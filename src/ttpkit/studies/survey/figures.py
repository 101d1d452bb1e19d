"""The survey's figure."""

from matplotlib.figure import Figure

from ttpkit.analysis.lead_map import lead_map
from ttpkit.studies.results import Results
from ttpkit.studies.survey.tables import standings


def heat_map(results: Results) -> Figure:
    """Draw tandem's lead on every instance."""
    return lead_map(standings(results).lead)
