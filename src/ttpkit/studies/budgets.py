"""Turns a study's settings into the budget of its runs."""

import functools
import os
from typing import Any

from ttpkit.catalogue.names import find_name, find_random_name
from ttpkit.formats.ttp import read_instance
from ttpkit.studies.base import Settings


def is_thorough(section: Settings, instance: str) -> bool:
    """Say whether a study gives an instance the larger budget on which its claims are judged."""
    return instance in section.get("thorough", {}).get("instances", ())


@functools.cache
def _cities(instance: str) -> int:
    name = None if os.path.isfile(instance) else find_name(instance) or find_random_name(instance)
    return name.n_cities if name else read_instance(instance).n_cities


def budget(
    settings: Settings, section: Settings, instance: str, extra: bool = False
) -> dict[str, Any]:
    """Return the keywords of a `Request` that follow from a study's section: the number of runs,
    which is another for tandem as the `extra` column, the limit, and the source of tours."""
    limit = {"iterations": section.get("iterations"), "estimate": 1.0}
    if rate := section.get("iterations_per_1000_cities"):
        limit["iterations"] += round(rate * _cities(instance) / 1000)
    if "seconds" in section:
        rate = section.get("seconds_per_1000_cities", 0)
        more = rate and rate * _cities(instance) / 1000
        limit = {"seconds": round(section["seconds"] + more, 1 if more else 9)}
    runs = section.get("tandem_runs", 0) if extra else section["runs"]
    return {"runs": runs, "linkern": settings.get("linkern"), **limit}
