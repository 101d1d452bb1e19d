"""Gets the instance and the rule of a kept run, to replay it."""

import functools
import os

from ttpkit.catalogue.coordinates import coordinates
from ttpkit.catalogue.names import find_random_name
from ttpkit.catalogue.rules import make_rule
from ttpkit.catalogue.tables import rows
from ttpkit.errors import InputError
from ttpkit.formats.ttp import read_instance
from ttpkit.model.capacity import Rule
from ttpkit.model.instance import Instance
from ttpkit.runs.identity import Identity, input_hashes
from ttpkit.runs.plan import instance_name
from ttpkit.studies.base import Settings
from ttpkit.studies.generated import instance_named
from ttpkit.studies.registry import STUDIES, load_study


@functools.cache
def _in_the_wheel() -> dict[str, bool]:
    return {row["base"]: row["in_wheel"] == "yes" for row in rows("coordinate_sha256")}


def needs_the_web(run: Identity) -> bool:
    """Say whether a run's base is missing from the package index."""
    return not _in_the_wheel().get(run.base, True)


def is_at_hand(base: str) -> bool:
    """Say whether the instances of an `Identity.base` can be had."""
    if base not in _in_the_wheel():
        return bool(find_random_name(base)) or os.path.isfile(base)
    try:
        coordinates(base)
    except InputError:
        return False
    return True


def _from_files(run: Identity) -> tuple[Instance, Rule]:
    instance = read_instance(run.source)
    return instance, make_rule(instance, **run.rule)


def _made_again(run: Identity, settings: Settings) -> tuple[Instance, Rule]:
    for study in map(load_study, STUDIES):
        if made := study.inputs and study.inputs(run, settings):
            return made
    if (name := instance_name(run.instance)) == run.instance:
        return _from_files(run)
    return instance_named(name), make_rule(instance_named(name), **run.rule)


def inputs_of(run: Identity, settings: Settings, files_first: bool) -> tuple[Instance, Rule]:
    """Return what a run solved: made again as the workflow's rules make it, or with `files_first`,
    from the files that those left, if they are still the same."""
    files = (run.source, run.rule.get("scenarios", run.source))
    wanted = (run.instance_hash, run.rule_hash)
    there = files_first and all(map(os.path.isfile, files))
    if there and input_hashes(*(inputs := _from_files(run))) == wanted:
        return inputs
    if input_hashes(*(inputs := _made_again(run, settings))) == wanted:
        return inputs
    raise InputError("it solved another instance, tour or rule than today's of that name")
