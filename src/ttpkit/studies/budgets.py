"""Turns a study's settings into the instances and the budget of its runs."""

import glob
import os
import re
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from ttpkit.catalogue.names import OWN_NAME, Name, find_name
from ttpkit.catalogue.rebuild import identify, load_instance, write_instance
from ttpkit.errors import InputError
from ttpkit.formats.text import stem
from ttpkit.model.instance import Instance, fingerprint
from ttpkit.runs.plan import instance_file
from ttpkit.studies.base import Settings

OWN = Path("instances/own")
"""Where the workflow keeps its copies of a user's scenario sets."""


def named(text: str) -> str:
    """Return a study's name for a benchmark instance or a file. A file is known by its content
    alone. Unless that is a benchmark's, the rules get a copy with a hash in its name, which thus
    matches no published value, and no run on other data."""
    if (benchmark := find_name(text)) and not os.path.isfile(text):
        return str(benchmark)
    if benchmark := identify(instance := load_instance(text)):
        return str(benchmark)
    name = "own-{}-{}".format(re.sub(r"[^\w.-]", "_", stem(text)), fingerprint(instance)[:12])
    if not os.path.exists(instance_file(name)):
        write_instance(instance_file(name), instance)
    return name


def loaded(name: str) -> Instance:
    """Return an instance of a study. A user's has the name of their file."""
    own = OWN_NAME.fullmatch(name)
    return replace(load_instance(instance_file(name)), name=own[1]) if own else load_instance(name)


def sized(name: str) -> Name | Instance:
    """Return something that has an instance's `n_cities` and `n_items`."""
    return find_name(name) or loaded(name)


def check_instances(changes: Settings, section: Settings) -> None:
    """Give a study's instances their names, with a pattern's files in its place, and refuse a
    user's `thorough` one that is not among them."""
    for one in (section, section.get("thorough", {})):
        if isinstance(one.get("instances"), list):
            files = [sorted(glob.glob(text)) or [text] for text in one["instances"]]
            one["instances"] = list(dict.fromkeys(map(named, chain(*files))))
            stems = [own[1] for own in map(OWN_NAME.fullmatch, one["instances"]) if own]
            if twice := [name for name in stems if stems.count(name) > 1]:
                raise InputError(f"config: two different files are called {twice[0]}; rename one")
    if "instances" in changes.get("thorough", {}) and isinstance(section["instances"], list):
        for name in section["thorough"]["instances"]:
            if name not in section["instances"]:
                raise InputError(f"config: thorough has {name}, but its study has not")


def is_thorough(section: Settings, instance: str) -> bool:
    """Say whether a study gives an instance the larger budget on which its claims are judged."""
    return instance in section.get("thorough", {}).get("instances", ())


def budget(
    settings: Settings, section: Settings, instance: str, extra: bool = False
) -> dict[str, Any]:
    """Return the keywords of a `Request` that follow from a study's section: the number of runs,
    which is another for tandem as the `extra` column, the limit, and the source of tours."""
    limit = {"iterations": section.get("iterations"), "estimate": 1.0}
    if "seconds" in section:
        rate = section.get("seconds_per_1000_cities", 0)
        more = rate and rate * sized(instance).n_cities / 1000
        limit = {"seconds": round(section["seconds"] + more, 1 if more else 9)}
    runs = section.get("tandem_runs", 0) if extra else section["runs"]
    return {"runs": runs, "linkern": settings.get("linkern"), **limit}
