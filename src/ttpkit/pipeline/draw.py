"""Makes one figure from a study's gathered results."""

import textwrap

from ttpkit.analysis.letters import for_figures
from ttpkit.analysis.style import save
from ttpkit.studies.base import Place
from ttpkit.studies.registry import load_study

_CHARACTERS_PER_INCH = 16


def make_figure(preset: str, study: str, name: str) -> None:
    """Write a figure as PDF and PNG, with the budget under it."""
    exhibit, results = load_study(study).exhibit(name), load_study(study).results(preset)
    figure = exhibit.make(results)
    if budget := results.budget(exhibit.shows):
        note = textwrap.fill(for_figures(budget), int(_CHARACTERS_PER_INCH * figure.get_figwidth()))
        figure.supxlabel(note, fontsize=7.5, color="#555555")
    for kind in ("pdf", "png"):
        save(figure, Place(preset, study).figures / f"{name}.{kind}")
