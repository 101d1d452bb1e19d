"""What the WSM study runs."""

import itertools
import json
import math
import random
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from ttpkit.analysis.tables import read_csv
from ttpkit.catalogue.names import Name, bases, names_of, parse_name
from ttpkit.catalogue.tables import rows
from ttpkit.errors import InputError, require_choice
from ttpkit.runs.plan import Request
from ttpkit.studies.base import EXTRA, Place, Settings, reuses
from ttpkit.studies.budgets import budget, check_instances, in_memory, is_thorough

T = TypeVar("T")
BASES = ("eil51", "pr152", "a280", "dsj1000", "fnl4461", "usa13509", "pla33810", "pla85900")
METHODS = ("wsm", "ndsbrkga")
GENERAL, TUNED = "wsm general", "wsm tuned"
_ALGORITHMS = {GENERAL: "wsm", TUNED: "wsm", EXTRA: "tandem"}
"""Those whose label is not their name."""
SAMPLES = ("smaller", "larger")
"""The parts whose instances are drawn at random, for the claims on instances of those sizes."""
LARGE = 1000
"""The paper gives no bound for "larger". Its bases go from 280 cities to 1,000."""
SPACE: dict[str, Any] = {
    "distribution": ["uniform", "normal", "beta-high", "beta-low"],
    "packings": (1, 200, 1),
    "attempts": (1, 100, 1),
    "checks": (1, 200, 1),
    "detour": [None, 0, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10, 100],
    "flip_rate": (0.0, 0.5, 0.01),
}
"""Each parameter's choices, or its (low, high, step)."""
LETTERS = dict(zip(SPACE, "Dηργβλ", strict=True))
_PUBLISHED_DISTRIBUTIONS = {
    "uniform(0;1)": "uniform",
    "normal(0.5;0.2)": "normal",
    "beta(3;1.5)": "beta-high",
    "beta(1.5;3)": "beta-low",
}


def group_of(name: Name) -> str:
    """Name the ten instances that differ only in capacity."""
    return f"{name.base}_{name.per_city}_{name.short_kind}"


def published_parameters() -> dict[str, dict[str, Any]]:
    """Return the paper's tuned parameters of each of its 96 groups."""
    return {
        _group_in(row): {
            "distribution": _PUBLISHED_DISTRIBUTIONS[row["distribution"]],
            "packings": int(row["eta"]),
            "attempts": int(row["rho"]),
            "checks": int(row["gamma"]),
            "detour": float(row["beta"]) if math.isfinite(float(row["beta"])) else None,
            "flip_rate": float(row["lambda"]),
        }
        for row in rows("wsm_tuned")
    }


def published_rival_parameters() -> dict[str, dict[str, Any]]:
    """Return the parameters that the paper tuned for NDS-BRKGA, on the same groups."""
    names = ("population", "elite_share", "mutant_share", "bias", "seeded_share", "polish_every")
    return {
        _group_in(row): {name: json.loads(row[name]) for name in names}
        for row in rows("ndsbrkga_tuned")
    }


def _group_in(row: dict[str, str]) -> str:
    return group_of(Name(row["base"], int(row["items_per_city"]), row["kind"], 1))


def grid(section: Settings) -> list[Name]:
    """Return the instances of the heat maps."""
    if section["instances"] == "all":
        return [name for base in BASES for name in names_of(base)]
    return [parse_name(name) for name in section["instances"]]


def unseen(section: Settings) -> list[Name]:
    """Return the instances of the groups that the general parameters were not made from."""
    return [
        name
        for group in section["unseen"]
        for name in names_of(group.split("_")[0])
        if group_of(name) == group and name.category in section["unseen_capacities"]
    ]


def competition(section: Settings) -> list[Name]:
    """Return the competition's instances on the chosen bases."""
    names = (parse_name(row["instance"]) for row in rows("competition_2019"))
    return [name for name in names if name.base in section["competition"]["bases"]]


def sampled(section: Settings, part: str) -> list[Name]:
    """Return the instances of one of the `SAMPLES`. A greater count keeps the earlier ones."""
    sample = section.get(part, {"bases": (), "count": 0})
    return _drawn([name for base in sample["bases"] for name in names_of(base)], sample["count"])


def _drawn(things: list[T], count: int) -> list[T]:
    """Python promises the same stream from `random` alone, under every version."""
    rng = random.Random(0)
    return sorted(things, key=lambda _: rng.random())[:count]


class Tuning(NamedTuple):
    """The `instances` on which a group is tuned, and the `trials`, each of a run on them all."""

    instances: list[str]
    trials: int


def tuned_groups(section: Settings) -> dict[str, Tuning]:
    """Return the groups that Optuna tunes. Those of `own_tuning` serve Figure 2 alone."""
    names, groups = unseen(section), dict[str, Tuning]()
    if section["tuning"]["source"] == "optuna":
        names += grid(section) + competition(section)
        names += [name for part in SAMPLES for name in sampled(section, part)]
    for name in dict.fromkeys(names):
        tuning = groups.setdefault(group_of(name), Tuning([], section["tuning"]["trials"]))
        tuning.instances.append(str(name))
    if own := section.get("own_tuning"):
        members = [name for base in own["bases"] for name in names_of(base)]
        for group in _drawn(list(dict.fromkeys(map(group_of, members))), own["count"]):
            instances = [str(name) for name in members if group_of(name) == group]
            groups.setdefault(group, Tuning(instances, own["trials"]))
    return groups


def tuned_file(preset: str, group: str) -> str:
    """Return where a group's tuned parameters are kept."""
    return f"runs/{preset}/wsm/tuned/{group}.json"


def tuned_archive(settings: Settings) -> Path:
    """Return the archive's table of tuned parameters."""
    return Place(settings["preset"], "wsm").archive / "tuned.csv"


def archived_groups(settings: Settings) -> dict[str, dict[str, Any]]:
    """Return the archive's line for each group that is to be reused, and was tuned for as long."""
    again = "wsm" in settings.get("recompute", ()) or settings.get("linkern")
    if again or not reuses(settings, "wsm") or not tuned_archive(settings).exists():
        return {}
    table, limits = read_csv(str(tuned_archive(settings))), settings["wsm"]["tuning"]
    lines = table.astype(object).where(table.notna(), None).set_index("group").to_dict("index")
    return {
        group: lines[group]
        for group, (instances, trials) in tuned_groups(settings["wsm"]).items()
        if group in lines
        and lines[group]["experiments"] == trials * len(instances)
        and all(lines[group].get(unit) == limits.get(unit) for unit in ("seconds", "iterations"))
    }


def tuning_seconds(section: Settings, tuning: Tuning) -> float:
    """Return the time that tuning one group takes."""
    return tuning.trials * len(tuning.instances) * section["tuning"].get("seconds", 1)


def check(changes: Settings, section: Settings) -> None:
    """Refuse an unknown instance or group, and a sample larger than its source."""
    check_instances(changes, section)
    for part, each in (*((part, 120) for part in SAMPLES), ("own_tuning", 12)):
        sample = section.get(part)
        if sample and sample["count"] > (most := each * len(sample["bases"])):
            raise InputError(f"config: wsm.{part}.count: its bases have only {most} to draw from")
    groups = [group_of(name) for base in bases() for name in names_of(base)[::10]]
    for group in section["unseen"]:
        require_choice("group of instances", group, groups)


def has_history(part: str, algorithm: str) -> bool:
    """Say whether Figures 6 and 7 show how an algorithm's first front grew."""
    return part == "competition" and algorithm != "ndsbrkga"


def plan(settings: Settings) -> list[Request]:
    """Run the grid, the samples, the competition's instances, and both settings on the unseen."""
    section = settings["wsm"]
    known = {"wsm": published_parameters(), "ndsbrkga": published_rival_parameters()}
    archived = {
        g: {name: line[name] for name in SPACE} for g, line in archived_groups(settings).items()
    }
    limits = {row["instance"]: int(row["max_solutions"]) for row in rows("competition_2019")}
    on_unseen = section | {"runs": section.get("unseen_runs", section["runs"])}
    parts = (
        ("grid", grid(section), METHODS, section),
        *((part, sampled(section, part), METHODS, section.get(part)) for part in SAMPLES),
        ("competition", competition(section), (*METHODS, EXTRA), section["competition"]),
        ("unseen", unseen(section), (GENERAL, TUNED), on_unseen),
    )
    requests = []
    for part, names, labels, effort in parts:
        for name, label in itertools.product(names, labels):
            group, thorough = group_of(name), part == "grid" and is_thorough(section, str(name))
            given = section["thorough"] if thorough else effort
            keep = section.get("grid_keep") if part == "grid" and not thorough else None
            ours = label == TUNED or (label == "wsm" and section["tuning"]["source"] == "optuna")
            to_tune = ours and group not in archived
            request = Request(
                "front",
                _ALGORITHMS.get(label, label),
                **in_memory(name),
                tags={"part": part, "instance": str(name), "algorithm": label},
                parameters=(archived if ours else known.get(label, {})).get(group, {}),
                tuned=tuned_file(settings["preset"], group) if to_tune else None,
                keep=limits[str(name)] if label == EXTRA else keep or section["keep"],
                history=has_history(part, label),
                **budget(settings, given, str(name), label == EXTRA),
            )
            requests.append(request)
    return requests
