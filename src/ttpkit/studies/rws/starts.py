"""Makes a run's start again, which is its authors' stored tour with nothing packed."""

import numpy as np

from ttpkit.api.generate import instance_named
from ttpkit.catalogue.downloads import stored_tour
from ttpkit.model.solution import Solution
from ttpkit.runs.identity import Identity
from ttpkit.runs.inputs import Inputs
from ttpkit.runs.plan import instance_name
from ttpkit.studies.rws.protocol import start_file


def inputs(run: Identity) -> Inputs | None:
    """Make the inputs of a run from a stored tour again."""
    if run.start != start_file(run.base):
        return None
    instance = instance_named(instance_name(run.instance))
    return Inputs(
        instance, None, Solution(stored_tour(run.base), np.zeros(instance.n_items, np.bool_))
    )
