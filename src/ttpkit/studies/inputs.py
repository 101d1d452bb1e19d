"""Makes what an archived run solved again, without the files that the studies' rules wrote."""

import numpy as np

from ttpkit.api.generate import instance_named
from ttpkit.catalogue.downloads import stored_tour
from ttpkit.catalogue.rules import make_rule
from ttpkit.model.solution import Solution
from ttpkit.runs.identity import Identity, Inputs, read_inputs
from ttpkit.runs.plan import instance_name
from ttpkit.studies.greedy.fixed_tours import renumbered, tours_of
from ttpkit.studies.greedy.protocol import FIXED_TOURS, STORED
from ttpkit.studies.rws.protocol import start_file
from ttpkit.studies.scenarios.protocol import DELTA_FOLDER, PAPERS_DELTA, SETS


def rebuilt_inputs(run: Identity) -> Inputs:
    """Return a run's instance, rule and start."""
    if (name := instance_name(run.instance)) == run.instance:
        return read_inputs(run.source, run.rule, run.start)
    instance, rule, start = instance_named(name), run.rule, None
    if run.instance.startswith(f"{FIXED_TOURS}/"):  # Run k packs tour k.
        tour_of = tours_of(name, stored=run.instance.split("/")[3] == STORED)
        instance = renumbered(instance, tour_of(run.run))
    if (path := rule.get("scenarios", "")).startswith(f"{SETS}/"):  # One of the sets A, B and C.
        delta = path.partition(f"/{DELTA_FOLDER}")[2].partition("/")[0] or PAPERS_DELTA
        rule = rule | {"scenarios": path.removesuffix(".csv")[-1], "delta": float(delta)}
    if run.start == start_file(run.base):
        start = Solution(stored_tour(run.base), np.zeros(instance.n_items, np.bool_))
    return Inputs(instance, make_rule(instance, **rule), start)
