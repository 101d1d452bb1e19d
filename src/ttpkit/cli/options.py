"""Options that several commands share."""

import json
from collections.abc import Callable
from typing import Any, TypeVar

import click

from ttpkit.errors import InputError

F = TypeVar("F", bound=Callable[..., Any])


def _together(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    def apply(command: F) -> F:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def _writable(context: click.Context, option: click.Parameter, path: str | None) -> str | None:
    if path is not None:
        from ttpkit.files import require_writable

        for ending in (".x", ".f") if option.metavar == "PREFIX" else ("",):
            require_writable(path + ending)
    return path


def output(what: str, metavar: str = "FILE", required: bool = False) -> Callable[[F], F]:
    """Return an `--output` option that is checked before any work starts."""
    return click.option(
        "--output", "-o", metavar=metavar, required=required, callback=_writable, help=what
    )


def _settings(context: click.Context, option: click.Parameter, pairs: list[str]) -> dict[str, Any]:
    settings = {}
    for pair in pairs:
        name, equals, text = pair.partition("=")
        if not equals:
            raise InputError(f"--set takes NAME=VALUE, not {pair!r}")
        try:
            settings[name] = json.loads(text.lower())
        except ValueError:
            settings[name] = text
    return settings


as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
seed = click.option("--seed", default=0, help="The random seed.")
budget = _together(
    click.option(
        "--seconds", type=float, help="Stop after this time, compilation and downloads aside."
    ),
    click.option("--iterations", type=int, help="Stop after so many; the result is repeatable."),
    click.option("--steps", type=int, help="Replay the run that reported so many steps."),
    click.option("--checksum", metavar="HEX", help="Fail unless the result has this checksum."),
    seed,
)
evaluations = click.option(
    "--evaluations", type=int, help="Stop your own function after so many offers."
)
parameters = click.option(
    "--set",
    "parameters",
    metavar="NAME=VALUE",
    multiple=True,
    callback=_settings,
    help="A parameter of the algorithm; may be repeated.",
)
linkern = click.option("--linkern", metavar="PROGRAM", help="Get tours from Concorde's linkern.")
threads = click.option(
    "--threads", default=1, help="The cores that tandem may use, also as the start of exact."
)
RULE = ("scenarios", "alpha", "delta", "overflow", "inequality")
"""The names of the options in `any_rule`."""
any_rule = _together(
    click.option("--scenarios", metavar="A|B|C|FILE", help="A set of weight scenarios."),
    click.option("--alpha", type=float, help="The probability with which the load must fit."),
    click.option("--delta", type=float, help="How far a weight may vary.  [default: 20]"),
    click.option(
        "--inequality",
        metavar="chebyshev|hoeffding",
        help="Of the tail bound.  [default: the tighter]",
    ),
    click.option(
        "--overflow",
        metavar="conditional|forbid|literal",
        help="What a scenario that does not fit means.  [default: conditional]",
    ),
)
