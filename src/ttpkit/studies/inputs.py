"""Makes a run's instance and rule again, as the workflow's rules did, but without their files."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ttpkit.arrays import Ints
from ttpkit.catalogue.names import find_name, find_random_name
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.catalogue.rules import make_rule
from ttpkit.catalogue.tables import rows
from ttpkit.model.capacity import Rule
from ttpkit.model.instance import Instance
from ttpkit.studies.comparison.generated import generated
from ttpkit.studies.greedy.fixed_tours import renumbered, tours_of
from ttpkit.studies.scenarios.protocol import set_in
from ttpkit.studies.study import Settings


def source_of(details: dict[str, Any]) -> str:
    """Return the name of a run's instance, or the path of a user's file."""
    path = Path(details["instance"])
    if details["command"] == "pack":
        return path.parent.name
    return path.stem if path.parent == Path("instances") else str(path)


def needs_the_web(details: dict[str, Any]) -> bool:
    """Say whether a run's base is missing from the package index."""
    name = find_name(source_of(details))
    return bool(name and name.base in _large_bases())


@functools.cache
def _large_bases() -> set[str]:
    return {row["base"] for row in rows("coordinate_sha256") if row["in_wheel"] != "yes"}


@functools.lru_cache(maxsize=1)
def _instance(source: str) -> Instance:
    return generated(source) if find_random_name(source) else load_instance(source)


@functools.lru_cache(maxsize=1)
def _tours(source: str) -> Callable[[int], Ints]:
    return functools.cache(tours_of(_instance(source)))


def inputs_of(details: dict[str, Any], settings: Settings) -> tuple[Instance, Rule]:
    """Return what a run had to solve."""
    source, options = source_of(details), details["rule"]
    instance = _instance(source)
    if details["command"] == "pack":
        instance = renumbered(instance, _tours(source)(details["run"]))
    if "scenarios" in options:
        options = options | {
            "scenarios": set_in(options["scenarios"]),
            "delta": settings["scenarios"]["delta"],
        }
    return instance, make_rule(instance, **options)
