"""Makes a run's fixed-tour instance again, without the files of the study's rules."""

import functools
from collections.abc import Callable

from ttpkit.api.generate import instance_named
from ttpkit.arrays import Ints
from ttpkit.catalogue.rules import make_rule
from ttpkit.runs.identity import Identity
from ttpkit.runs.inputs import Inputs
from ttpkit.runs.plan import instance_name
from ttpkit.studies.greedy.fixed_tours import renumbered, tours_of
from ttpkit.studies.greedy.protocol import FIXED_TOURS


@functools.lru_cache(maxsize=16)
def _tours(name: str) -> Callable[[int], Ints]:
    return functools.cache(tours_of(instance_named(name)))


def inputs(run: Identity) -> Inputs | None:
    """Run k packs tour k."""
    if not run.instance.startswith(f"{FIXED_TOURS}/"):
        return None
    name = instance_name(run.instance)
    instance = renumbered(instance_named(name), _tours(name)(run.run))
    return Inputs(instance, make_rule(instance, **run.rule))
