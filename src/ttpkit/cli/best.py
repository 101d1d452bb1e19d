"""The command that looks up a best known value, and writes its solution."""

import math
import shlex
from pathlib import Path
from typing import Any

import click

import ttpkit
from ttpkit.cli import options, searching
from ttpkit.cli.console import Status, show, tell
from ttpkit.errors import InputError

_RECORDS = Path("results", "records")
"""The solutions that a checkout of ttpkit keeps. An installed package has none, so they are also
looked for from the working folder."""


@click.command()
@click.argument("instance")
@options.output("Write our best solution here. One that is not stored is replayed.")
@options.as_json
def best(instance: str, output: str | None, as_json: bool) -> None:
    """Show the best known value of a benchmark instance."""
    if (known := ttpkit.best_known(instance)) is None:
        raise InputError(f"{instance}: this is not a copy of a benchmark instance")
    fields = {name: value for name, value in vars(known).items() if name != "published_rounding"}
    if output:
        ttpkit.write_solution(output, _our_solution(known))
    if not as_json:
        fields["published"] = f"{known.published:.12g} ({fields.pop('published_source')})"
        fields["ours"] = None if known.ours == known.value else known.ours
    show(fields | {"output": output}, as_json)
    if output and known.ours != known.value:
        tell("ttpkit: warning: we do not have the published solution; this is the best of ours")


def _our_solution(known: "ttpkit.BestKnown") -> "ttpkit.Solution":
    """Return the solution whose objective is `known.ours`: a stored one, or else a replay's."""
    if (wanted := known.ours) is None or known.replay is None:
        raise InputError(f"{known.instance}: we have no solution, only the published value")
    instance = ttpkit.load_instance(known.instance)

    def has_the_value(solution: "ttpkit.Solution") -> bool:
        found = ttpkit.evaluate(instance, solution)
        return found.feasible and math.isclose(found.objective, wanted, rel_tol=1e-9, abs_tol=1e-9)

    for root in (Path(__file__).parents[3], Path.cwd(), *Path.cwd().parents):
        stored = root / _RECORDS / f"{known.instance}.sol.gz"
        if stored.exists() and has_the_value(solution := ttpkit.read_solution(stored, instance)):
            return solution
    for solution in _replayed(known.replay, instance):
        if has_the_value(solution):
            return solution
    raise InputError(
        f"this version of ttpkit, or of its libraries, does not find the solution of {wanted:.3f} "
        f"again. It may be stored in the folder {_RECORDS} of ttpkit's repository. Otherwise, "
        f"check out the commit {known.commit}, and run: {known.replay}"
    )


def _replayed(replay: str, instance: "ttpkit.Instance") -> "list[ttpkit.Solution]":
    """Return the solution of a `solve` command, or those of a `front` command."""
    _, name, *words = shlex.split(replay)
    given = getattr(searching, name).make_context(name, words).params
    status = Status("replaying" if name == "solve" else "solutions")
    try:
        found: Any = searching.call(getattr(ttpkit, name), instance, 0.0, given)(progress=status)
    finally:
        status.erase()
    return [found.solution] if name == "solve" else [found[k] for k in range(len(found))]


COMMANDS = (best,)
