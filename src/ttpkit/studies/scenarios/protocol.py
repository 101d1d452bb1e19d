"""What the scenario study runs."""

import itertools
from collections.abc import Iterator

from ttpkit.analysis.wording import USERS
from ttpkit.errors import InputError
from ttpkit.experiments.own_scenarios import own_scenarios
from ttpkit.runs.plan import Request, instance_file
from ttpkit.studies.base import EXTRA, Settings
from ttpkit.studies.budgets import OWN, budget, is_thorough, loaded

ALGORITHMS = ("ea", "s5", "c5")
ALPHAS = (0.8, 0.9)
SETS, DELTA_FOLDER = "instances/scenarios", "delta-"
PAPERS_DELTA = 20


def scenario_file(settings: Settings, instance: str, name: str) -> str:
    """Return where a scenario set is kept. An archived run is found by the name of this file, so
    the name has any other delta than the paper's."""
    delta = settings["scenarios"]["delta"]
    folder = settings["preset"] + f"/{DELTA_FOLDER}{delta}" * (delta != PAPERS_DELTA)
    return f"{SETS}/{folder}/{instance}-{name}.csv"


def _sets(settings: Settings, instance: str) -> dict[str, str]:
    """Return the file of each of an instance's sets, by its label."""
    section = settings["scenarios"]
    files = {name: scenario_file(settings, instance, name) for name in section["sets"]}
    for name, source in section.get("own_sets", {}).items():
        files[f"{name}{USERS}"] = own_scenarios(source, loaded(instance), OWN)["scenarios"]
    if not files:
        raise InputError("config: scenarios has neither sets nor own_sets")
    return files


def plan(settings: Settings) -> Iterator[Request]:
    """Under "forbid" alpha plays no part, so those runs are made once, with alpha 1. They serve
    every treatment of set B, whose heaviest scenario is too likely to be given up."""
    section = settings["scenarios"]
    overflowing = section | {"runs": section.get("overflow_runs", section["runs"])}
    experiments = [
        *(("forbid", 1.0, algorithm) for algorithm in ALGORITHMS),
        *(("conditional", alpha, algorithm) for alpha in ALPHAS for algorithm in ALGORITHMS),
        ("literal", ALPHAS[0], "s5"),
        ("forbid", 1.0, EXTRA),
    ]
    cases = [(one, *item) for one in section["instances"] for item in _sets(settings, one).items()]
    for (instance, name, table), (overflow, alpha, label) in itertools.product(cases, experiments):
        if name == "B" and overflow != "forbid":
            continue
        setting = {"overflow": overflow, "alpha": alpha}
        effort = section if overflow == "forbid" else overflowing
        if overflow == "forbid" and label != EXTRA and is_thorough(section, instance):
            effort = section["thorough"]
        yield Request(
            "solve",
            "tandem" if label == EXTRA else label,
            instance=instance_file(instance),
            tags={"instance": instance, "set": name, **setting, "algorithm": label},
            rule={"scenarios": table, **setting},
            parameters=section.get("c5", {}) if label == "c5" else {},
            needs=[table],
            **budget(settings, effort, instance, label == EXTRA),
        )
