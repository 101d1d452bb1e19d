"""The greedy study's figures."""

from matplotlib.figure import Figure

from ttpkit.analysis import plots
from ttpkit.analysis.style import COLOURS, panels
from ttpkit.studies.greedy.protocol import FIXED
from ttpkit.studies.greedy.tables import evidence
from ttpkit.studies.results import Results

_MIDDLE: dict = {"ha": "center", "va": "center"}
_CITIES = {1: (0, 0), 2: (1, 1), 3: (3, 1), 4: (4, 0)}
_NOTES = {
    2: ("$e_1$: the weight of $e_2$ counts,\nas it lies further on", (0.6, 1.45), COLOURS[0]),
    3: ("$e_2$: already picked", (3.2, 1.45), COLOURS[1]),
    4: ("$e_3$: the weight of $e_2$\ndoes not count", (4.3, -0.5), COLOURS[0]),
}


def figure1(results: Results) -> Figure:
    """Draw the four-city tour with which the paper explains r4."""
    figure, (panel,) = panels(height=2.8, width=6)
    for city, (x, y) in _CITIES.items():
        after = city % 4 + 1
        arrow = {"arrowstyle": "-|>", "shrinkA": 13, "shrinkB": 13, "color": "#555555"}
        panel.annotate("", _CITIES[after], (x, y), arrowprops=arrow)
        middle = ((x + _CITIES[after][0]) / 2, (y + _CITIES[after][1]) / 2)
        panel.text(*middle, f"$d_{{{city}{after}}}$", **_MIDDLE, backgroundcolor="w")
        panel.text(x, y, str(city), **_MIDDLE, bbox={"boxstyle": "circle", "fc": "w"})
    for note, place, colour in _NOTES.values():
        panel.text(*place, note, color=colour, **_MIDDLE, fontsize=9)
    panel.set(xlim=(-0.6, 5.2), ylim=(-0.8, 1.8))
    panel.set_axis_off()
    return figure


def shortfalls(results: Results) -> Figure:
    """Sum up Tables 3, 4 and 6."""
    runs = evidence(results)
    fixed, bounded = runs.where(f"alpha == {FIXED}"), runs.where(f"alpha != {FIXED}")
    return plots.shortfalls({"fixed capacity": fixed, "tail bound": bounded}, height=3.8, width=7)
