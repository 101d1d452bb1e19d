"""Pictures of one solution, or of one front."""

import itertools
import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ttpkit.analysis.style import COLOURS, Picture, looks, panels, save
from ttpkit.analysis.wording import for_figures
from ttpkit.api.files import as_solution
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.errors import InputError
from ttpkit.files import PathLike, require_no_input
from ttpkit.formats.front import points_file, read_found, solutions_file
from ttpkit.model.front import Front, point
from ttpkit.model.instance import Instance, leg_lengths
from ttpkit.model.objective import Evaluation, evaluate, loads_along, speeds
from ttpkit.model.solution import Solution

Fronts = Mapping[str, Front | PathLike] | Sequence[Front | PathLike]


def plot(
    instance: Instance | PathLike,
    found: Solution | Evaluation | Front | PathLike | Fronts,
    path: PathLike | None = None,
) -> Figure:
    """Draw a tour with its load and speed, or a front, or several fronts together.

    Args:
        instance: an `Instance`, a `.ttp` file, or the name of a benchmark instance.
        found: a solution, a result or a front, or a file of one. Or several fronts or their
            files, in a list or by name. Infeasible solutions are crossed out.
        path: a `.png`, `.pdf` or `.svg` file to save the picture in.

    Returns:
        A matplotlib figure, which a notebook shows.

    >>> import ttpkit
    >>> instance = ttpkit.generate(12, items_per_city=2, category=5)
    >>> figure = ttpkit.plot(instance, ttpkit.pack(instance, range(12)), "tour.png")
    """
    instance = load_instance(instance)
    found = _read(found, instance, path)
    if isinstance(found, Front):
        figure = _fronts(instance, {"": found})
    elif isinstance(found, Mapping | list | tuple):
        figure = _fronts(instance, _named(instance, found, path))
    else:
        figure = _solution(instance, as_solution(found, instance))
    if path is not None:
        save(figure, path)
    return figure


def _read(given: Any, instance: Instance, output: PathLike | None) -> Any:
    if not isinstance(given, str | os.PathLike):
        return given
    require_no_input(output or "", (solutions_file(given), points_file(given)))
    return read_found(given, instance)


def _named(instance: Instance, fronts: Fronts, output: PathLike | None) -> dict[str, Front]:
    if not isinstance(fronts, Mapping):
        fronts = {f"front {k + 1}": one for k, one in enumerate(fronts)}
    named = {str(name): _read(one, instance, output) for name, one in fronts.items()}
    if others := [name for name, one in named.items() if not isinstance(one, Front)]:
        raise InputError(f"only fronts can be drawn together, and {others[0]} is none")
    if len({front.objectives for front in named.values()}) != 1:
        raise InputError("give at least one front, and all with the same objectives")
    return named


def _fronts(instance: Instance, fronts: dict[str, Front]) -> Figure:
    figure, (panel,) = panels(height=5, width=7)
    for name, look in looks(fronts, linestyle="").items():
        front = fronts[name]
        each = [evaluate(instance, front[k]) for k in range(len(front))]
        points = np.reshape([point(one, front.objectives) for one in each], (-1, 2))
        fits = np.array([one.feasible for one in each], bool)
        first, second = points[fits][np.argsort(points[fits, 0])].T
        panel.step(first, second, where="post", color=look["color"], linewidth=0.6, alpha=0.5)
        size = 4 if len(front) < 300 else 1.5
        panel.plot(first, second, **look, markersize=size, label=for_figures(name))
        if not fits.all():
            panel.plot(*points[~fits].T, "rx", label=f"{for_figures(name)} infeasible".strip())
    if panel.get_legend_handles_labels()[0]:
        panel.legend(frameon=False, loc="lower right")
    count = f"{len(front):,} solutions" if len(fronts) == 1 else f"{len(fronts)} fronts"
    panel.set(xlabel=front.objectives[0], ylabel=front.objectives[1])
    panel.set_title(f"{for_figures(instance.name)}: {count}")
    return figure


def _solution(instance: Instance, solution: Solution) -> Figure:
    evaluation = evaluate(instance, solution)
    if np.isnan(evaluation.time):
        raise InputError(f"cannot draw the solution: {evaluation.reason}")
    n, xy = instance.n_cities, instance.coordinates[solution.tour]
    loads = loads_along(instance, solution, instance.weights)
    cargo = np.diff(loads, prepend=0)
    stops = np.isin(solution.tour, instance.item_cities[solution.picked])
    figure = Picture(figsize=(8, 7), layout="constrained")
    chart, gauge = figure.subplots(2, height_ratios=(4, 1))
    fineness = min(1.0, (300 / n) ** 0.35)
    # Legs of one of the map's 256 colours are drawn as a line, which is far quicker.
    shares, xy = loads / (instance.capacity or 1), np.concatenate((xy, xy[:1]))
    starts = np.flatnonzero(np.diff(np.floor(256 * shares) + np.arange(n) // 1000, prepend=-1))
    legs = LineCollection(
        [xy[start : stop + 1] for start, stop in itertools.pairwise((*starts, n))],
        array=100 * shares[starts],
        clim=(0, 100),
        cmap="viridis",
        linewidths=2.2 * fineness,
        rasterized=n > 5000,
    )
    chart.add_collection(legs)
    sizes = (4 + 36 * cargo[stops] / (cargo.max() or 1)) * fineness**3
    label = "items picked (area: weight)"
    chart.scatter(*xy[:n][stops].T, sizes, COLOURS[1], linewidths=0, zorder=3, label=label)
    chart.plot(*xy[0], "k*", markersize=14, label="start", zorder=4)
    chart.set_aspect("equal", "datalim")
    chart.set_axis_off()
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    figure.colorbar(legs, ax=chart, label="load, % of the capacity", shrink=0.8)
    verdict = f"objective {evaluation.objective:,.1f}" if evaluation.feasible else "infeasible"
    chart.set_title(f"{for_figures(instance.name)}: {verdict}")
    travelled = np.concatenate(([0], np.cumsum(leg_lengths(instance, solution.tour))))
    gauge.step(travelled, speeds(instance, loads[np.r_[0, :n]]), color=COLOURS[0], linewidth=1.5)
    gauge.set(xlabel="distance travelled", ylabel="speed", ylim=(0, 1.05 * instance.max_speed))
    gauge.spines[["top", "right"]].set_visible(False)
    return figure
