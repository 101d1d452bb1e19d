"""The command `best`, and what other commands print of a result beside the best known value."""

import math
import shlex
from pathlib import Path
from typing import Any

import click

import ttpkit
from ttpkit.cli import options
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
        ttpkit.write_solution(output, _our_solution(known, ttpkit.load_instance(instance)))
    if not as_json:
        fields["published"] = f"{known.published:.12g} ({fields.pop('published_source')})"
        fields["ours"] = None if known.ours == known.value else known.ours
    show(fields | {"output": output}, as_json)
    if output and known.ours is not None and (gap := known.gap(known.ours)):
        tell(
            f"ttpkit: warning: we do not have the published solution. {output} has our best, "
            f"which is {gap:.3g}% below it"
        )


def _our_solution(known: "ttpkit.BestKnown", instance: "ttpkit.Instance") -> "ttpkit.Solution":
    """Return the solution whose objective is `known.ours`: a stored one, or else a replay's."""
    if (wanted := known.ours) is None or known.replay is None:
        raise InputError(f"{known.instance}: we have no solution, only the published value")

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
    from ttpkit.cli import searching  # It imports this module.

    _, name, *words = shlex.split(replay)
    given = getattr(searching, name).make_context(name, words).params
    status = Status("replaying" if name == "solve" else "solutions")
    try:
        found: Any = searching.call(getattr(ttpkit, name), instance, 0.0, given)(progress=status)
    finally:
        status.erase()
    return [found.solution] if name == "solve" else [found[k] for k in range(len(found))]


def against_best_known(
    instance: "ttpkit.Instance", objective: float | None, as_json: bool
) -> dict[str, Any]:
    """Return the fields for a feasible `objective` under the fixed capacity; give None for any
    other. They are empty too for an instance that is not of the benchmark."""
    known = None if objective is None else ttpkit.best_known(instance)
    if known is None or objective is None:
        return dict.fromkeys(("best_known", "gap", "new_best"))
    gap, new = known.gap(objective), known.is_beaten_by(objective)
    if as_json:
        return {"best_known": known.value, "gap": gap, "new_best": new}
    side = f"{abs(gap):.3g}% {'below' if gap > 0 else 'above'}" if gap else "none: level with"
    return {
        "best_known": f"{known.value:.3f}".rstrip("0").rstrip(".")
        + f" ({'proved optimal' if known.optimal else known.source})",
        "gap": f"{side} the best known",
        "new_best": "yes: this is better than any value that we know of" if new else None,
    }


COMMANDS = (best,)
