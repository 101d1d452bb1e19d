"""Measures the stored fronts, and packs the generators' tours."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

from ttpkit.api.pack import packing_front
from ttpkit.catalogue.names import KINDS, Name
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.model.solution import backwards
from ttpkit.pareto.hypervolume import hypervolume
from ttpkit.runs.plan import instance_file
from ttpkit.runs.store import stored_front
from ttpkit.studies.ibea.protocol import FIGURE_INSTANCES, generators, tours_file
from ttpkit.studies.study import Settings

_DRAWN_TOURS = 100
_DRAWN_INSTANCE = str(Name("eil76", 1, KINDS["unc"], 1))


def collect(runs: pd.DataFrame, section: Settings, preset: str) -> dict[str, pd.DataFrame]:
    """Add the hypervolume of each front: the area under its positive rewards, to the capacity."""
    capacity = {
        name: load_instance(instance_file(name)).capacity for name in runs.instance.unique()
    }
    runs = runs.assign(
        hypervolume=[
            hypervolume(stored_front(run.file).points, (capacity[run.instance], 0))
            if run.solutions > 0
            else np.nan
            for run in runs.itertuples()
        ],
        matched_time=bool(section.get("match_time")),
    )
    rewards, fronts = [], []
    for name in FIGURE_INSTANCES:
        instance = load_instance(instance_file(name))
        for generator in generators(section):
            tours = np.array(json.loads(Path(tours_file(preset, generator)).read_text()))
            for k, tour in enumerate(way for one in tours for way in (one, backwards(one))):
                front = packing_front(instance, tour)
                rewards.append((name, generator, instance.tour_length(tour), front.objectives[-1]))
                if (name, generator) == (_DRAWN_INSTANCE, "inver-over") and k < 2 * _DRAWN_TOURS:
                    fronts += [
                        (k, *point)
                        for point in zip(front.weights, front.objectives.round(1), strict=True)
                    ]
    return {
        "runs": runs,
        "generators": pd.DataFrame(rewards, columns=["instance", "generator", "length", "reward"]),
        "fronts": pd.DataFrame(fronts, columns=["tour", "weight", "reward"]),
    }
