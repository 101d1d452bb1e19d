"""The commands that search: tour, pack, solve and front."""

import functools
from collections.abc import Callable
from typing import Any

import click

import ttpkit
from ttpkit.cli import options
from ttpkit.cli.best import against_best_known
from ttpkit.cli.outcome import Command, carry_out
from ttpkit.control.status import NOTHING_FOUND, OK

Given = dict[str, Any]
"""A command's argument and options, by name."""


def call(function: Callable[..., Any], loaded: "ttpkit.Instance", took: float, given: Given) -> Any:
    """Return the call of a public function with a command's options. Loading the instance `took`
    some of the `--seconds`."""
    from ttpkit.control.budget import Deadline

    settings = {k: v for k, v in given.items() if k not in ("instance", "output", "as_json")}
    if settings["seconds"] is not None:
        settings["seconds"] = Deadline(settings["seconds"], used=took)
    if "alpha" in settings:
        settings["rule"] = options.take_rule(loaded, settings)
    return functools.partial(function, loaded, **settings)


def _load(given: Given) -> tuple["ttpkit.Instance", float]:
    from ttpkit.control.clock import Clock

    load_instance, clock = ttpkit.load_instance, Clock()
    with clock.charged():
        return load_instance(given["instance"]), clock.elapsed


def _fields(
    result: "ttpkit.Result", loaded: "ttpkit.Instance", given: Given, found: bool
) -> dict[str, Any]:
    plain = found and result.feasible and given["alpha"] is None and given["scenarios"] is None
    gap_fields = against_best_known(loaded, result.objective if plain else None, given["as_json"])
    names = ("objective", "profit", "weight", "time", "feasible", "bound", "seconds", "steps")
    fields = {"objective": None} | gap_fields
    fields |= {name: getattr(result, name) for name in (*names, "status")}
    gap = None if result.bound is None else result.bound - result.objective
    return fields | {"packing_gap": gap} | ({"logged": result.logged} if result.logged else {})


@click.command()
@click.argument("instance")
@options.budget
@options.linkern
@options.output("Write the tour here, in the TSPLIB format.")
@options.as_json
def tour(**given: Any) -> None:
    """Find a short tour by chained Lin-Kernighan."""
    loaded, took = _load(given)

    def write(path: str, cities: Any) -> None:
        ttpkit.write_tour(path, loaded, cities)

    def fields(cities: Any, found: bool) -> dict[str, Any]:
        length = loaded.tour_length(cities)
        length = length if loaded.edge_weight_type == "EXACT_2D" else int(length)
        return {"length": length, "cities": len(cities), "status": OK if found else NOTHING_FOUND}

    search = call(ttpkit.tour, loaded, took, given)
    carry_out(Command("tour", "length", search, write, fields), given)


@click.command()
@click.argument("instance")
@click.option("--tour", metavar="FILE", required=True, help="The fixed tour.")
@click.option("--algorithm", default="threshold", help="r1..r7, hh1..hh6, exact or threshold.")
@options.any_rule
@options.budget
@options.parameters
@options.output("Write the solution here.")
@options.as_json
def pack(**given: Any) -> None:
    """Choose the items for a fixed tour."""
    loaded, took = _load(given)

    def fields(result: Any, found: bool) -> dict[str, Any]:
        return _fields(result, loaded, given, found)

    search = call(ttpkit.pack, loaded, took, given)
    carry_out(Command("pack", "best", search, ttpkit.write_solution, fields), given)


@click.command()
@click.argument("instance")
@click.option("--algorithm", default="tandem", show_default=True, help="See `ttpkit algorithms`.")
@options.budget
@options.evaluations
@options.any_rule
@click.option(
    "--start", metavar="FILE", help="A solution to start from; rws and cs2sa take its tour."
)
@options.threads
@options.parameters
@options.linkern
@options.output("Write the solution here.")
@options.as_json
def solve(**given: Any) -> None:
    """Find a tour and a packing, in 10 seconds unless told otherwise."""
    loaded, took = _load(given)

    def fields(result: Any, found: bool) -> dict[str, Any]:
        optimal = result.optimal if given["as_json"] or result.upper_bound is not None else None
        proof = {"optimal": optimal, "upper_bound": result.upper_bound}
        return _fields(result, loaded, given, found) | proof

    search = call(ttpkit.solve, loaded, took, given)
    carry_out(Command("solve", "best", search, ttpkit.write_solution, fields), given)


@click.command()
@click.argument("instance")
@click.option("--algorithm", default="tandem", show_default=True, help="See `ttpkit algorithms`.")
@options.budget
@options.evaluations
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
def front(**given: Any) -> None:
    """Find solutions that trade time against profit, in 10 seconds unless told otherwise."""
    from ttpkit.formats.front import affordable_solutions

    def fields(found: Any, _: bool) -> dict[str, Any]:
        first, second = found.objectives
        points = {"objectives": found.objectives, "points": found.points.tolist()}
        return {
            "solutions": len(found),
            f"least_{first}": found.points[0, 0],
            f"most_{second}": found.points[-1, 1],
            **{name: getattr(found, name) for name in ("seconds", "steps", "status")},
            **({"logged": found.logged} if found.logged else {}),
            **(points if given["as_json"] else {}),
        }

    loaded, took = _load(given)
    if given["max_solutions"] is None:
        given["max_solutions"] = affordable_solutions(loaded)
    search = call(ttpkit.front, loaded, took, given)
    carry_out(
        Command("front", "solutions", search, ttpkit.write_front, fields, (".x", ".f")), given
    )


COMMANDS = (solve, front, tour, pack)
