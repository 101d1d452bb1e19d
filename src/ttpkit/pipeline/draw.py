"""Makes one figure from a study's gathered results."""

import textwrap

from ttpkit.analysis.letters import for_figures
from ttpkit.analysis.style import save
from ttpkit.studies.base import Place
from ttpkit.studies.registry import load_study

_CHARACTERS_PER_INCH = 16


def make_figure(preset: str, study: str, name: str) -> None:
    """Write a figure as PDF, for a document that gives it a caption, and as PNG, which has the
    budget under it."""
    exhibit, results = load_study(study).exhibit(name), load_study(study).results(preset)
    figure = exhibit.make(results)
    folder = Place(preset, study).figures
    save(figure, folder / f"{name}.pdf")
    if budget := results.budget(exhibit.shows):
        note = textwrap.fill(for_figures(budget), int(_CHARACTERS_PER_INCH * figure.get_figwidth()))
        figure.supxlabel(note, fontsize=7.5, color="#555555")
    save(figure, folder / f"{name}.png")
