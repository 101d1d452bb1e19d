"""Pictures of one solution, or of one front."""

import os

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ttpkit.analysis.letters import for_figures
from ttpkit.analysis.style import COLOURS, Picture, panels, save
from ttpkit.api.files import as_solution
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.errors import InputError
from ttpkit.files import PathLike
from ttpkit.formats.front import read_found
from ttpkit.model.front import Front
from ttpkit.model.instance import Instance, leg_lengths
from ttpkit.model.objective import Evaluation, evaluate, loads_along, speeds
from ttpkit.model.solution import Solution


def plot(
    instance: Instance | PathLike,
    found: Solution | Evaluation | Front | PathLike,
    path: PathLike | None = None,
) -> Figure:
    """Draw a tour with its load and speed, or a front.

    Args:
        instance: an `Instance`, a `.ttp` file, or the name of a benchmark instance.
        found: a solution, a result or a front, or a file of one.
        path: a `.png`, `.pdf` or `.svg` file to save the picture in.

    Returns:
        A matplotlib figure, which a notebook shows.

    >>> import ttpkit
    >>> instance = ttpkit.generate(12, items_per_city=2, category=5)
    >>> figure = ttpkit.plot(instance, ttpkit.pack(instance, range(12)), "tour.png")
    """
    instance = load_instance(instance)
    if isinstance(found, str | os.PathLike):
        found = read_found(found, instance)
    if isinstance(found, Front):
        figure = _front(instance, found)
    else:
        figure = _solution(instance, as_solution(found, instance))
    if path is not None:
        save(figure, path)
    return figure


def _front(instance: Instance, front: Front) -> Figure:
    figure, (panel,) = panels(height=5, width=7)
    first, second = front.points[np.argsort(front.points[:, 0])].T
    panel.step(first, second, where="post", color="#999999", linewidth=0.8)
    panel.plot(first, second, "o", color=COLOURS[0], markersize=4 if len(front) < 300 else 1.5)
    panel.set(xlabel=front.objectives[0], ylabel=front.objectives[1])
    panel.set_title(f"{for_figures(instance.name)}: {len(front):,} solutions")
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
    legs = LineCollection(
        list(np.stack((xy, np.roll(xy, -1, axis=0)), axis=1)),
        array=100 * loads / (instance.capacity or 1),
        clim=(0, 100),
        cmap="viridis",
        linewidths=2.2 * fineness,
        rasterized=n > 5000,
    )
    chart.add_collection(legs)
    sizes = (4 + 36 * cargo[stops] / (cargo.max() or 1)) * fineness**3
    label = "items picked (area: weight)"
    chart.scatter(*xy[stops].T, sizes, COLOURS[1], linewidths=0, zorder=3, label=label)
    chart.plot(*xy[0], "k*", markersize=14, label="start", zorder=4)
    chart.set_aspect("equal", "datalim")
    chart.set_axis_off()
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    figure.colorbar(legs, ax=chart, label="load, % of the capacity", shrink=0.8)
    verdict = f"objective {evaluation.objective:,.1f}" if evaluation.feasible else "infeasible"
    chart.set_title(f"{for_figures(instance.name)}: {verdict}")
    travelled = np.concatenate(([0], np.cumsum(leg_lengths(instance, solution.tour))))
    gauge.stairs(speeds(instance, loads), travelled, baseline=None, color=COLOURS[0], linewidth=1.5)
    gauge.set(xlabel="distance travelled", ylabel="speed", ylim=(0, 1.05 * instance.max_speed))
    gauge.spines[["top", "right"]].set_visible(False)
    return figure
