"""The commands that do not search: instance, evaluate, plot and the two lists."""

import sys
from typing import Any

import click

import ttpkit
from ttpkit.cli import options
from ttpkit.cli.console import show
from ttpkit.errors import InputError

_ROUNDED_POINTS = 1e-6
"""Other programs round the points in their `.f` files."""


@click.command()
@click.argument("name")
@options.output("Write the .ttp file here.")
@options.as_json
def instance(name: str, output: str | None, as_json: bool) -> None:
    """Describe an instance, or rebuild a benchmark file byte for byte."""
    loaded = ttpkit.load_instance(name)
    if output:
        ttpkit.write_instance(output, name)
    fields = {"name": loaded.name, "cities": loaded.n_cities, "items": loaded.n_items}
    rest = {"capacity": loaded.capacity, "renting_ratio": loaded.renting_ratio, "output": output}
    show({**fields, **rest}, as_json)


def _read(path: str, loaded: "ttpkit.Instance") -> "ttpkit.Solution | ttpkit.Front":
    from ttpkit.formats.front import holds_front, parse_front, points_file, solutions_file
    from ttpkit.formats.solution import parse_solution
    from ttpkit.formats.text import Lines

    text = Lines(solutions_file(path))
    if holds_front(text, loaded):
        return parse_front(text, points_file(path), loaded)
    return parse_solution(text, loaded)


@click.command()
@click.argument("instance")
@click.argument("solution")
@options.any_rule
@options.as_json
def evaluate(instance: str, solution: str, as_json: bool, **settings: Any) -> None:
    """Evaluate a solution, or check a front's .x file against its .f file.

    The exit status is 1 if a solution is infeasible, or is not where the .f file says.
    """
    from ttpkit.formats.front import points_file
    from ttpkit.model import objective
    from ttpkit.model.front import front_faults

    loaded = ttpkit.load_instance(instance)
    rule, found = options.take_rule(loaded, settings), _read(solution, loaded)
    if isinstance(found, ttpkit.Solution):
        evaluation = objective.evaluate(loaded, found, rule)
        show(vars(evaluation), as_json)
        sys.exit(0 if evaluation.feasible else 1)
    if rule is not None:
        raise InputError("a front is evaluated under the fixed capacity only")
    each = [objective.evaluate(loaded, found[index]) for index in range(len(found))]
    faults = front_faults(loaded, found, _ROUNDED_POINTS)
    fields: dict[str, Any] = {
        "solutions": len(found),
        "feasible": all(evaluation.feasible for evaluation in each),
        "verified": not faults if points_file(solution) else None,
        "reason": f"{faults[0]} ({len(faults)} at fault)" if faults else None,
        "objective": max((e.objective for e in each if e.feasible), default=None),
    }
    if as_json:
        fields |= {"objectives": found.objectives, "points": _json_points(each, found.objectives)}
    show(fields, as_json)
    sys.exit(1 if faults else 0)


def _json_points(each: "list[ttpkit.Evaluation]", objectives: tuple[str, str]) -> list[Any]:
    from ttpkit.model.front import point

    return [point(e, objectives) if e.feasible else None for e in each]


@click.command()
@click.argument("instance")
@click.argument("solution")
@options.output("Write the picture here: .png, .pdf or .svg.", required=True)
@options.as_json
def plot(instance: str, solution: str, output: str, as_json: bool) -> None:
    """Draw a tour with its load and speed, or a front."""
    loaded = ttpkit.load_instance(instance)
    ttpkit.plot(loaded, _read(solution, loaded), output)
    show({"output": output}, as_json)


@click.command()
@click.argument("pattern", default="")
@options.as_json
def instances(pattern: str, as_json: bool) -> None:
    """List the benchmark's names, or those that contain PATTERN; * is a wildcard."""
    names = ttpkit.instances(pattern)
    if as_json:
        show({"instances": names}, True)
    elif names:
        click.echo("\n".join(names))


@click.command()
@options.as_json
def algorithms(as_json: bool) -> None:
    """List the algorithms of each command."""
    listing = ttpkit.algorithms()
    if as_json:
        show(listing, True)
        return
    for command, entries in listing.items():
        click.echo(f"ttpkit {command}")
        for name, summary in entries.items():
            click.echo(f"  {name:<11}{summary}")


COMMANDS = (instance, evaluate, plot, instances, algorithms)
