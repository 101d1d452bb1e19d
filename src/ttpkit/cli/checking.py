"""The command that checks claimed values and solutions against the best known values."""

import math
import sys
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING

import click

import ttpkit
from ttpkit.cli import options
from ttpkit.cli.console import show, tell
from ttpkit.errors import InputError, require_number

if TYPE_CHECKING:
    from ttpkit.checking.verdict import Checked


@click.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=click.Path(exists=True))
@click.option("--column", multiple=True, help="Check only this column; may be repeated.")
@click.option(
    "--category",
    type=click.Choice(["A", "B", "C"], case_sensitive=False),
    help="For a table that names only bases, such as eil76.",
)
@click.option("--instance", help="The instance of every solution, if their names do not say.")
@click.option(
    "--far",
    type=float,
    default=5.0,
    show_default=True,
    help="Flag what is more than so many percent above the best known.",
)
@options.as_json
def check(
    paths: tuple[str, ...],
    column: tuple[str, ...],
    category: str | None,
    instance: str | None,
    far: float,
    as_json: bool,
) -> None:
    """Check claimed values or solutions against the best known.

    PATH is a table (CSV, Markdown, LaTeX or aligned text), a solution, or a folder of solutions.
    The exit status is 1 if anything is flagged, and 2 if anything could not be read.
    """
    from ttpkit.checking.paths import check_path
    from ttpkit.checking.verdict import Checked

    require_number("--far", far)
    if instance:
        if (known := ttpkit.best_known(instance)) is None:
            raise InputError(f"{instance}: this is not a copy of a benchmark instance")
        instance = known.instance
    found = []
    for path in paths:
        try:
            found += check_path(Path(path), far, column, category, instance)
        except InputError as error:
            if len(paths) == 1:
                raise
            found.append(Checked(path, error=str(error).removeprefix(path).lstrip(":, ")))
    results, unread = [one for one in found if not one.error], [one for one in found if one.error]
    flags = Counter(one.flag for one in results if one.flag)
    if as_json:
        counts = {"checked": len(results), "flagged": flags.total(), "unread": len(unread)}
        show(counts | {"results": list(map(_as_json, found))}, True)
    elif results:
        click.echo(f"{_table(results)}\n\n{_summary(results, flags)}")
    for one in unread:
        tell(f"ttpkit: {one.where}: {one.error}")
    sys.exit(2 if unread else 1 if flags else 0)


def _as_json(one: "Checked") -> dict[str, object]:
    return vars(one) | {"gap": one.gap if one.gap is None or math.isfinite(one.gap) else None}


def _table(results: "list[Checked]") -> str:
    from tabulate import tabulate

    def figure(value: float | None) -> str:
        return "" if value is None else f"{value:.3f}".rstrip("0").rstrip(".")

    rows = [["instance", "of", "value", "best known", "gap %", ""]]
    for one in results:
        note = f"{one.flag.upper()}: {one.reason}" if one.flag else "new best" * one.new_best
        gap = "" if one.gap is None else f"{one.gap:z.3f}"
        rows.append(
            [
                str(one.instance),
                one.label or "",
                figure(one.value),
                figure(one.best_known),
                gap,
                note,
            ]
        )
    sides = ("left", "left", "right", "right", "right", "left")
    return tabulate(rows, tablefmt="plain", colalign=sides, disable_numparse=True)


def _summary(results: "list[Checked]", flags: Counter[str]) -> str:
    flagged = ", ".join(f"{count} {flag}" for flag, count in flags.items()) or "none"
    higher = sum(one.new_best for one in results)
    return f"{len(results)} checked. Flagged: {flagged}. Higher than the best known: {higher}."


COMMANDS = (check,)
