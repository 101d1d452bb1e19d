"""Gets the inputs of a kept run, to replay it."""

import functools
import os

from ttpkit.api.generate import instance_named
from ttpkit.catalogue.coordinates import coordinates
from ttpkit.catalogue.names import find_random_name
from ttpkit.catalogue.rules import make_rule
from ttpkit.catalogue.stored_tours import stored_tour
from ttpkit.catalogue.tables import rows
from ttpkit.errors import InputError
from ttpkit.runs.identity import Identity
from ttpkit.runs.inputs import Inputs, read_inputs
from ttpkit.runs.plan import instance_name
from ttpkit.studies.base import Settings
from ttpkit.studies.registry import STUDIES, load_study


@functools.cache
def _in_the_wheel() -> dict[str, bool]:
    return {row["base"]: row["in_wheel"] == "yes" for row in rows("coordinate_sha256")}


def needs_the_web(run: Identity) -> bool:
    """Say whether a run needs a stored tour, or a base that the package index lacks."""
    return bool(run.start) or not _in_the_wheel().get(run.base, True)


def is_at_hand(base: str, with_tour: bool) -> bool:
    """Say whether the instances of an `Identity.base` can be had, and if asked, its stored tour."""
    if base not in _in_the_wheel():
        return bool(find_random_name(base)) or os.path.isfile(base)
    try:
        coordinates(base)
        if with_tour:
            stored_tour(base)
    except InputError:
        return False
    return True


def _made_again(run: Identity, settings: Settings) -> Inputs:
    for study in map(load_study, STUDIES):
        if made := study.inputs and study.inputs(run, settings):
            return made
    if (name := instance_name(run.instance)) == run.instance:
        return read_inputs(run.source, run.rule, run.start)
    return Inputs(instance_named(name), make_rule(instance_named(name), **run.rule))


def inputs_of(run: Identity, settings: Settings, files_first: bool) -> Inputs:
    """Return what a run solved: made again as the workflow's rules make it, or with `files_first`,
    from the files that those left, if they are still the same."""
    files = filter(None, (run.source, run.rule.get("scenarios"), run.start))
    wanted = (run.instance_hash, run.rule_hash, run.start_hash)
    there = files_first and all(map(os.path.isfile, files))
    if there and (inputs := read_inputs(run.source, run.rule, run.start)).hashes == wanted:
        return inputs
    if (inputs := _made_again(run, settings)).hashes == wanted:
        return inputs
    raise InputError("it solved another instance, tour or rule than today's of that name")
