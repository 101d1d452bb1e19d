"""Notes whether the rivals had the IBEA's time, and packs the generators' tours."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

from ttpkit.analysis.tables import read_csv
from ttpkit.api.pack import packing_front
from ttpkit.catalogue.names import KINDS, Name
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.model.solution import backwards
from ttpkit.runs.plan import instance_file
from ttpkit.studies.base import ARCHIVED, Settings
from ttpkit.studies.ibea.protocol import FIGURE_INSTANCES, archived_tours, generators, tours_file

_DRAWN_TOURS = 100
_DRAWN_INSTANCE = str(Name("eil76", 1, KINDS["unc"], 1))


def collect(runs: pd.DataFrame, settings: Settings) -> dict[str, pd.DataFrame]:
    """Return the runs."""
    section = settings["ibea"]
    fixed = runs.instance.isin(section["rivals"].get("seconds_by_instance", ()))
    return {"runs": runs.assign(matched_time=fixed | bool(section.get("match_time")))}


def pack_tours(settings: Settings) -> dict[str, pd.DataFrame]:
    """Return the best reward of each generator's tours, and the fronts of Figure 2."""
    if files := archived_tours(settings):
        return {Path(file).stem: read_csv(file).assign(**{ARCHIVED: True}) for file in files}
    section, preset = settings["ibea"], settings["preset"]
    rewards, fronts = [], []
    for name in FIGURE_INSTANCES:
        instance = load_instance(instance_file(name))
        for generator in generators(section):
            tours = np.array(json.loads(Path(tours_file(preset, generator)).read_text()))
            for k, tour in enumerate(way for one in tours for way in (one, backwards(one))):
                front = packing_front(instance, tour)
                rewards.append((name, generator, instance.tour_length(tour), front.objectives[-1]))
                if (name, generator) == (_DRAWN_INSTANCE, "inver-over") and k < 2 * _DRAWN_TOURS:
                    points = zip(front.weights, front.objectives.round(1), strict=True)
                    fronts += [(k, *point) for point in points]
    best = pd.DataFrame(rewards, columns=["instance", "generator", "length", "reward"])
    return {
        "generators": best.assign(experiments=section["tours"]),
        "fronts": pd.DataFrame(fronts, columns=["tour", "weight", "reward"]),
    }
