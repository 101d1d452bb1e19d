"""Options that several commands share."""

import functools
import json
import re
from collections.abc import Callable
from typing import Any, TypeVar

import click

from ttpkit.errors import InputError
from ttpkit.files import require_writable

F = TypeVar("F", bound=Callable[..., Any])
_FILES = ("instance", "name", "cities", "solution", "tour", "start", "scenarios", "linkern")
_SPELT = re.compile(r'("(?:\\.|[^"\\])*")|[^"]+')
"""A quoted text, or what stands between those, where True will do for JSON's true."""


def _together(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    def apply(command: F) -> F:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def _inputs(given: dict[str, Any]) -> list[Any]:
    """Return whatever may name a file that a command reads."""
    values = [given.get(name) for name in _FILES] + list(given.get("parameters", {}).values())
    listed = [one for value in values if isinstance(value, list) for one in value]
    code = given.get("algorithm", "").rpartition(":")[0]  # A file, or the name of a module.
    return [*values, *listed, code, f"{code.replace('.', '/')}.py"]


def output(what: str, metavar: str = "FILE", required: bool = False) -> Callable[[F], F]:
    """Return an `--output` option that is checked before any work starts."""

    def checked(command: Callable[..., None]) -> Callable[..., None]:
        @functools.wraps(command)
        def run(**given: Any) -> None:
            endings = (".x", ".f") if metavar == "PREFIX" else ("",)
            for ending in () if given["output"] is None else endings:
                require_writable(given["output"] + ending, _inputs(given))
            command(**given)

        return run

    option = click.option("--output", "-o", metavar=metavar, required=required, help=what)
    return _together(option, checked)


def _settings(context: click.Context, option: click.Parameter, pairs: list[str]) -> dict[str, Any]:
    settings = {}
    for pair in pairs:
        name, equals, text = pair.partition("=")
        if not equals:
            raise InputError(f"--set takes NAME=VALUE, not {pair!r}")
        try:
            settings[name] = json.loads(_SPELT.sub(lambda part: part[1] or part[0].lower(), text))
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
