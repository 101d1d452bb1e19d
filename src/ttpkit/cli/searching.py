"""The commands that search: tour, pack, solve and front."""

from typing import Any

import click

from ttpkit.cli import options

_algorithm = click.option("--algorithm", default="tandem", help="See `ttpkit algorithms`.")


def _search(command: str, given: dict[str, Any]) -> None:
    from ttpkit.cli.outcome import carry_out

    carry_out(command, given)


@click.command()
@click.argument("instance")
@options.budget
@options.linkern
@options.output("Write the tour here, in the TSPLIB format.")
@options.as_json
def tour(**given: Any) -> None:
    """Find a short tour by chained Lin-Kernighan."""
    _search("tour", given)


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
    _search("pack", given)


@click.command()
@click.argument("instance")
@_algorithm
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
    _search("solve", given)


@click.command()
@click.argument("instance")
@_algorithm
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
    _search("front", given)
