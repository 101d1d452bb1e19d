"""The authors' stored tours, as solutions to start from that pack nothing."""

import numpy as np

from ttpkit.api.generate import instance_named
from ttpkit.catalogue.stored_tours import stored_tour
from ttpkit.formats.solution import write_solution
from ttpkit.model.solution import Solution
from ttpkit.runs.identity import Identity
from ttpkit.runs.inputs import Inputs
from ttpkit.runs.plan import instance_name
from ttpkit.studies.base import Settings
from ttpkit.studies.rws.protocol import start_file


def write_start(base: str, output: str) -> None:
    """Write the start for every instance of a base."""
    write_solution(output, Solution(stored_tour(base), np.zeros(0, np.bool_)))


def inputs(run: Identity, settings: Settings) -> Inputs | None:
    """Make the inputs of a run from a stored tour again."""
    if run.start != start_file(run.base):
        return None
    instance = instance_named(instance_name(run.instance))
    return Inputs(
        instance, None, Solution(stored_tour(run.base), np.zeros(instance.n_items, np.bool_))
    )
