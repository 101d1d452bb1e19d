"""The commands that do not search: instance, generate, evaluate, plot and the two lists."""

import os
import re
import sys
from pathlib import Path
from typing import Any

import click

import ttpkit
from ttpkit.cli import options
from ttpkit.cli.console import against_best_known, show
from ttpkit.errors import InputError
from ttpkit.files import write_chosen


@click.command()
@click.argument("name")
@options.output("Write the .ttp file here.")
@options.as_json
def instance(name: str, output: str | None, as_json: bool) -> None:
    """Describe an instance, or rebuild a benchmark file byte for byte."""
    loaded = ttpkit.load_instance(name)
    if output:
        ttpkit.write_instance(output, name)
    _describe(loaded, output, as_json)


@click.command()
@click.argument("cities")
@click.option(
    "--kind",
    default="uncorr",
    help="Or uncorr-similar-weights, or bounded-strongly-corr; or unc, usw or bsc.",
)
@click.option("--items-per-city", default=1, help="None in city 1.")
@click.option("--category", default=1, help="1 to 10: the capacity, in elevenths of all weight.")
@options.seed
@click.option(
    "--edge-weight-type",
    type=click.Choice(["CEIL_2D", "EUC_2D", "EXACT_2D"], case_sensitive=False),
    help="[default: CEIL_2D, unless the file has EXACT_2D]",
)
@options.output("Write the .ttp file here.  [default: its name, with .ttp]")
@options.as_json
def generate(cities: str, output: str | None, as_json: bool, **settings: Any) -> None:
    """Make a new instance by the benchmark's rules.

    CITIES is a TSPLIB file, a table of x and y, a base such as a280, or a number of random cities.
    """
    from ttpkit.formats.ttp import ttp_bytes

    count = re.fullmatch(r"-?\d+", cities) and not os.path.isfile(cities)
    made = ttpkit.generate(int(cities) if count else cities, **settings)
    if output:
        ttpkit.write_instance(output, made)
    else:
        write_chosen(Path(output := f"{made.name}.ttp"), ttp_bytes(made))
    _describe(made, output, as_json)


def _describe(loaded: "ttpkit.Instance", output: str | None, as_json: bool) -> None:
    fields = {"name": loaded.name, "cities": loaded.n_cities, "items": loaded.n_items}
    rest = {"capacity": loaded.capacity, "renting_ratio": loaded.renting_ratio, "output": output}
    show({**fields, **rest}, as_json)


@click.command()
@click.argument("instance")
@click.argument("solution")
@options.any_rule
@options.as_json
def evaluate(instance: str, solution: str, as_json: bool, **settings: Any) -> None:
    """Evaluate a solution, or check a front's .x file against its .f file.

    The exit status is 1 if a solution is infeasible, or lacks the values that its file states.
    """
    from ttpkit.catalogue.competition import warn_of_the_competitions_rules
    from ttpkit.catalogue.rules import make_rule
    from ttpkit.formats.front import points_file, read_found, read_points
    from ttpkit.model import objective

    loaded, wrong = ttpkit.load_instance(instance), list[str]()
    found = read_found(solution, loaded, rule := make_rule(loaded, **settings), wrong.append)
    misstated, f_file = "; ".join(wrong) or None, points_file(solution)
    if isinstance(found, ttpkit.Solution):
        evaluation = objective.evaluate(loaded, found, rule)
        plain = evaluation.objective if evaluation.feasible and rule is None else None
        fields: dict[str, Any] = vars(evaluation) | {"misstated": misstated}
        show(fields | against_best_known(loaded, plain, as_json), as_json)
        sys.exit(0 if evaluation.feasible and not misstated else 1)
    if rule is not None:
        raise InputError("a front is evaluated under the fixed capacity only")
    each = [objective.evaluate(loaded, found[index]) for index in range(len(found))]
    infeasible = [f"solution {k}: {one.reason}" for k, one in enumerate(each, 1) if one.reason]
    if not (faults := "; ".join(filter(None, (*infeasible[:1], misstated)))):
        stated = read_points(f_file) if f_file else found.points
        warn_of_the_competitions_rules(loaded, found, stated)
    fields = {
        "solutions": len(found),
        "feasible": not infeasible,
        "verified": not faults if f_file else None,
        "reason": faults or None,
        "objective": max((e.objective for e in each if e.feasible), default=None),
    }
    fields |= against_best_known(loaded, fields["objective"], as_json)
    if as_json:
        points = [list(found.points[k]) if e.feasible else None for k, e in enumerate(each)]
        fields |= {"misstated": misstated, "objectives": found.objectives, "points": points}
    show(fields, as_json)
    sys.exit(1 if faults else 0)


@click.command()
@click.argument("instance")
@click.argument("solution")
@options.output("Write the picture here: .png, .pdf or .svg.", required=True)
@options.as_json
def plot(instance: str, solution: str, output: str, as_json: bool) -> None:
    """Draw a tour with its load and speed, or a front."""
    ttpkit.plot(instance, solution, output)
    show({"output": output}, as_json)


@click.command()
@click.argument("pattern", default="")
@click.option("--min-cities", type=int, help="Only those with at least so many cities.")
@click.option("--max-cities", type=int, help="Only those with at most so many.")
@click.option("--kind", multiple=True, help="unc, usw or bsc; may be repeated.")
@click.option("--items-per-city", type=int, multiple=True, help="1, 3, 5 or 10; may be repeated.")
@click.option("--category", type=int, multiple=True, help="Of the capacity; may be repeated.")
@options.as_json
def instances(
    pattern: str, min_cities: int | None, max_cities: int | None, as_json: bool, **others: Any
) -> None:
    """List the benchmark's names, or those that contain PATTERN; * is a wildcard."""
    names = ttpkit.instances(
        pattern, cities=(min_cities, max_cities), **{k: v or None for k, v in others.items()}
    )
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
