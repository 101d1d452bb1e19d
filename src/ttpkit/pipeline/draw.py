"""Makes one figure from a study's gathered results."""

import textwrap

from ttpkit.analysis.letters import for_figures
from ttpkit.analysis.style import save
from ttpkit.studies.results import Results
from ttpkit.studies.study import Place, exhibits, part

_CHARACTERS_PER_INCH = 16


def make_figure(preset: str, study: str, name: str) -> None:
    """Write a figure as PDF and PNG, with the budget under it."""
    place = Place(preset, study)
    results = Results(place)
    figure = getattr(part(study, "figures"), name)(results)
    if budget := results.budget(exhibits(study)[name].shows):
        note = textwrap.fill(for_figures(budget), int(_CHARACTERS_PER_INCH * figure.get_figwidth()))
        figure.supxlabel(note, fontsize=7.5, color="#555555")
    for kind in ("pdf", "png"):
        save(figure, place.figures / f"{name}.{kind}")
