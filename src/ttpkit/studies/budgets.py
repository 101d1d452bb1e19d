"""Turns a study's settings into the instances and the budget of its runs."""

from typing import Any

from ttpkit.catalogue.names import Name, parse_name
from ttpkit.errors import InputError
from ttpkit.runs.plan import instance_file
from ttpkit.studies.base import Settings


def check_instances(changes: Settings, section: Settings) -> None:
    """Spell a study's instances as the benchmark does, and refuse a user's `thorough` one that is
    not among them."""
    for one in (section, section.get("thorough", {})):
        if isinstance(one.get("instances"), list):
            one["instances"] = [str(parse_name(name)) for name in one["instances"]]
    if "instances" in changes.get("thorough", {}) and isinstance(section["instances"], list):
        for name in section["thorough"]["instances"]:
            if name not in section["instances"]:
                raise InputError(f"config: thorough has {name}, but its study has not")


def in_memory(name: Name) -> dict[str, Any]:
    """Return the keywords of a `Request` whose instance is rebuilt by its job, for a study that has
    too many for a file each. One small file of the base is made all the same: that rule gets its
    coordinates where there is a network."""
    return {"instance": str(name), "needs": [instance_file(str(Name(name.base, 1, "uncorr", 1)))]}


def is_thorough(section: Settings, instance: str) -> bool:
    """Say whether a study gives an instance the larger budget on which its claims are judged."""
    return instance in section.get("thorough", {}).get("instances", ())


def budget(
    settings: Settings, section: Settings, instance: str, extra: bool = False
) -> dict[str, Any]:
    """Return the keywords of a `Request` that follow from a study's section: the number of runs,
    which is another for tandem as the `extra` column, the limit, and the source of tours."""
    limit = {"iterations": section.get("iterations"), "estimate": 1.0}
    if rate := section.get("iterations_per_1000_cities"):
        limit["iterations"] += round(rate * parse_name(instance).n_cities / 1000)
    if "seconds" in section:
        rate = section.get("seconds_per_1000_cities", 0)
        more = rate and rate * parse_name(instance).n_cities / 1000
        limit = {"seconds": round(section["seconds"] + more, 1 if more else 9)}
    runs = section.get("tandem_runs", 0) if extra else section["runs"]
    return {"runs": runs, "linkern": settings.get("linkern"), **limit}
