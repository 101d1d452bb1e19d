"""The commands that search: tour, pack, solve and front."""

from typing import Any

import click

import ttpkit
from ttpkit.cli import options
from ttpkit.cli.console import Status
from ttpkit.control.status import NOTHING_FOUND, OK

_FRONT_BYTES = 50_000_000


def _load(source: str, settings: dict[str, Any]) -> "ttpkit.Instance":
    """Load the instance, and count the time that it took towards `--seconds`."""
    from ttpkit.control.budget import Deadline
    from ttpkit.control.clock import Clock

    load_instance, clock = ttpkit.load_instance, Clock()
    with clock.charged():
        instance = load_instance(source)
    if settings["seconds"] is not None:
        settings["seconds"] = Deadline(settings["seconds"], used=clock.elapsed)
    return instance


def _finish(
    status: Status, result: "ttpkit.Result", output: str | None, as_json: bool, **more: Any
) -> None:
    if output := status.output(output):
        ttpkit.write_solution(output, result.solution)
    names = (
        "objective",
        "profit",
        "weight",
        "time",
        "feasible",
        "bound",
        "seconds",
        "steps",
        "status",
    )
    fields = {name: getattr(result, name) for name in names}
    fields["packing_gap"] = None if result.bound is None else result.bound - result.objective
    status.finish({**fields, **more, "output": output}, as_json)


@click.command()
@click.argument("instance")
@options.budget
@options.linkern
@options.output("Write the tour here, in the TSPLIB format.")
@options.as_json
def tour(instance: str, output: str | None, as_json: bool, **settings: Any) -> None:
    """Find a short tour by chained Lin-Kernighan."""
    loaded, status = _load(instance, settings), Status("length")
    cities = status.run(ttpkit.tour, loaded, **settings)
    if output := status.output(output):
        ttpkit.write_tour(output, loaded, cities)
    length = loaded.tour_length(cities)
    length = length if loaded.edge_weight_type == "EXACT_2D" else int(length)
    ending = {
        "steps": status.steps,
        "status": OK if status.found else NOTHING_FOUND,
    }
    status.finish({"length": length, "cities": len(cities), **ending, "output": output}, as_json)


@click.command()
@click.argument("instance")
@click.option("--tour", metavar="FILE", required=True, help="The fixed tour.")
@click.option("--algorithm", default="threshold", help="r1..r7, hh1..hh6, exact or threshold.")
@options.tail_bound
@options.budget
@options.parameters
@options.output("Write the solution here.")
@options.as_json
def pack(instance: str, output: str | None, as_json: bool, **settings: Any) -> None:
    """Choose the items for a fixed tour."""
    loaded, status = _load(instance, settings), Status()
    rule = options.take_rule(loaded, settings)
    _finish(status, status.run(ttpkit.pack, loaded, rule=rule, **settings), output, as_json)


@click.command()
@click.argument("instance")
@click.option("--algorithm", default="tandem", show_default=True, help="See `ttpkit algorithms`.")
@options.budget
@options.any_rule
@click.option(
    "--start", metavar="FILE", help="A solution to start from; rws and cs2sa take its tour."
)
@options.threads
@options.parameters
@options.linkern
@options.output("Write the solution here.")
@options.as_json
def solve(instance: str, output: str | None, as_json: bool, **settings: Any) -> None:
    """Find a tour and a packing, in 10 seconds unless told otherwise."""
    loaded, status = _load(instance, settings), Status()
    rule = options.take_rule(loaded, settings)
    result = status.run(ttpkit.solve, loaded, rule=rule, **settings)
    optimal = result.optimal if as_json or result.upper_bound is not None else None
    _finish(status, result, output, as_json, optimal=optimal, upper_bound=result.upper_bound)


@click.command()
@click.argument("instance")
@click.option("--algorithm", default="tandem", show_default=True, help="See `ttpkit algorithms`.")
@options.budget
@click.option(
    "--max-solutions",
    type=int,
    help="Keep this many, for the greatest hypervolume.  [default: what fits in 50 MB]",
)
@options.threads
@options.parameters
@options.linkern
@options.output("Write PREFIX.x and PREFIX.f.", "PREFIX")
@options.as_json
def front(instance: str, output: str | None, as_json: bool, **settings: Any) -> None:
    """Find solutions that trade time against profit, in 10 seconds unless told otherwise."""
    from ttpkit.formats.front import bytes_per_solution

    loaded, status = _load(instance, settings), Status("solutions")
    if settings["max_solutions"] is None:
        settings["max_solutions"] = max(20, min(_FRONT_BYTES // bytes_per_solution(loaded), 10_000))
    found = status.run(ttpkit.front, loaded, **settings)
    if output := status.output(output, ".x"):
        ttpkit.write_front(output, found)
    first, second = found.objectives
    fields = {
        "solutions": len(found),
        f"least_{first}": found.points[0, 0],
        f"most_{second}": found.points[-1, 1],
        "seconds": found.seconds,
        "steps": found.steps,
        "status": found.status,
    }
    points = {"objectives": found.objectives, "points": found.points.tolist()} if as_json else {}
    status.finish({**fields, **points, "output": output}, as_json)


COMMANDS = (solve, front, tour, pack)
