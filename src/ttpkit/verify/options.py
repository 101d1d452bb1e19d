"""What `make verify` and `make adopt` share as commands."""

import contextlib
import os
import secrets
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path

import click

from ttpkit.errors import InputError, show_warning
from ttpkit.pipeline.settings import environment, load_settings
from ttpkit.studies.base import Settings


def _cores(value: str) -> int:
    return (os.cpu_count() or 1) if value == "all" else click.IntRange(1)(value)


cores_option = click.option("--cores", type=_cores, default="1", help="A number, or all.")
seed_option = click.option(
    "--seed",
    type=int,
    default=lambda: secrets.randbelow(10**6),
    help="Of the sample; by default a new one.",
)
config_option = click.option("--config", help="Your own settings, if the runs were made with any.")


def settings_of(preset: str | None, config: str | None) -> Settings:
    """Load settings as the workflow does, and heed where they say that coordinates are."""
    choices = {name: one for name, one in (("preset", preset), ("file", config)) if one}
    settings = load_settings(Path("config"), choices)
    os.environ.update(environment(settings))
    return settings


@contextlib.contextmanager
def plain_errors() -> Iterator[None]:
    """End with one line for bad input, as the other commands do."""
    warnings.showwarning = show_warning
    try:
        yield
    except (InputError, OSError) as error:
        print(f"ttpkit: {error}", file=sys.stderr)
        sys.exit(2)
