"""What the IBEA study runs, and the data that it derives from its runs and from tours."""

import itertools
import json
import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from ttpkit.analysis.tables import read_csv
from ttpkit.api.pack import packing_front
from ttpkit.catalogue.names import KINDS, Name
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.model.solution import backwards
from ttpkit.runs.plan import Request, instance_file
from ttpkit.solvers.ibea import INDICATORS, SELECTIONS
from ttpkit.studies.base import ARCHIVED, EXTRA, Place, Settings, reuses
from ttpkit.studies.budgets import budget, check_instances, named, sized

RUNS, GENERATIONS = 30, 20_000
"""The paper's protocol."""
GENERATORS = ("inver-over", "optimal", "ant-colony", "lin-kernighan", "lkh")
FIGURE_INSTANCES = [str(Name("eil76", 1, kind, c)) for c in (1, 6) for kind in KINDS.values()]

TOUR_TABLES = ("generators", "fronts")
FPS = ("fps lhv", "fps lsc")
"""The settings of Table 1."""
_DRAWN_INSTANCE = str(Name("eil76", 1, KINDS["unc"], 1))


def generators(section: Settings) -> tuple[str, ...]:
    """Return the tour generators; LKH only if the user has it."""
    return GENERATORS if section.get("lkh") else GENERATORS[:-1]


def tours_file(preset: str, generator: str) -> str:
    """Return where one generator's tours are kept."""
    return f"runs/{preset}/ibea/tours/{generator}.json"


def times_file(preset: str) -> str:
    """Return where the IBEA's mean time on each instance is kept."""
    return f"runs/{preset}/ibea/times.json"


def archived_tours(settings: Settings) -> list[str]:
    """Return the archive's tables of the generators' tours, if those are to be reused and were made
    with these settings."""
    section, folder = settings["ibea"], Place(settings["preset"], "ibea").archive
    files = [str(folder / f"{name}.csv") for name in TOUR_TABLES]
    if not reuses(settings, "ibea") or settings.get("linkern") or not os.path.exists(files[0]):
        return []
    made = read_csv(files[0])
    same = set(made.generator) == set(generators(section))
    return files if same and set(made.experiments) == {section["tours"]} else []


def generators_files(settings: Settings) -> list[str]:
    """Return the tours of the generators, and the instances on which they are packed."""
    tours = [tours_file(settings["preset"], name) for name in generators(settings["ibea"])]
    return archived_tours(settings) or [*tours, *map(instance_file, FIGURE_INSTANCES)]


def generators_seconds(settings: Settings) -> float:
    """Return the time that the tour generators take, most of it in the integer programme."""
    return 0 if archived_tours(settings) else 1.5 * settings["ibea"]["tours"]


def check(changes: Settings, section: Settings) -> None:
    """Refuse an unknown instance, and spell the others as the benchmark does."""
    check_instances(changes, section)
    if fixed := section["rivals"].get("seconds_by_instance"):
        spelled = {named(name): seconds for name, seconds in fixed.items()}
        section["rivals"]["seconds_by_instance"] = spelled


def _seconds(instance: str, generations: int) -> float:
    """Estimate a run's time: that of the first tours, and of the generations' fronts."""
    name = sized(instance)
    rate = {"unc": 4e-6, "usw": 6e-6}.get(getattr(name, "short_kind", ""), 1.2e-5)
    return 0.04 * name.n_cities + generations * rate * name.n_items


def plan(settings: Settings) -> Iterator[Request]:
    """Run the sixteen settings for generations, and the single-objective rivals for a time."""
    section, times = settings["ibea"], times_file(settings["preset"])
    for instance in section["instances"]:
        path, seconds = instance_file(instance), _seconds(instance, section["generations"])
        for indicator, selection in itertools.product(INDICATORS, SELECTIONS):
            yield Request(
                "front",
                "ibea",
                path,
                section["runs"],
                {"instance": instance, "algorithm": f"{selection} {indicator}"},
                iterations=section["generations"],
                parameters={"indicator": indicator, "selection": selection},
                estimate=seconds,
                sets_time=selection == "fps",
            )
        for label, algorithm in (("ma2b", "ma2b"), (EXTRA, "tandem")):
            limits = budget(settings, section["rivals"], instance, label == EXTRA)
            if instance in (fixed := section["rivals"].get("seconds_by_instance", {})):
                limits.update(seconds=fixed[instance], iterations=None)
            elif section.get("match_time"):
                limits.update(seconds=None, iterations=None, timed_by=times, estimate=seconds)
            tags = {"instance": instance, "algorithm": label}
            yield Request("solve", algorithm, path, tags=tags, **limits)


def collect(runs: pd.DataFrame, settings: Settings) -> dict[str, pd.DataFrame]:
    """Note for each run whether its instance's rivals had the IBEA's time."""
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
                if (name, generator) == (_DRAWN_INSTANCE, "inver-over"):
                    points = zip(front.weights, front.objectives.round(1), strict=True)
                    fronts += [(k, *point) for point in points]
    best = pd.DataFrame(rewards, columns=["instance", "generator", "length", "reward"])
    return {
        "generators": best.assign(experiments=section["tours"]),
        "fronts": pd.DataFrame(fronts, columns=["tour", "weight", "reward"]),
    }
