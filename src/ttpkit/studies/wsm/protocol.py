"""What the WSM study runs and tunes, and the data that it derives from that."""

import importlib.metadata
import itertools
import json
import math
import random
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd

from ttpkit.analysis.tables import read_csv
from ttpkit.analysis.wording import listed
from ttpkit.arrays import Floats
from ttpkit.catalogue.names import Name, bases, names_of, parse_name
from ttpkit.catalogue.tables import rows
from ttpkit.errors import InputError, require_choice
from ttpkit.pareto.archive import best_subset, non_dominated, spread
from ttpkit.pareto.hypervolume import hypervolume
from ttpkit.runs.plan import Request
from ttpkit.studies.base import ARCHIVED, EXTRA, Place, Settings, reuses
from ttpkit.studies.budgets import budget, check_instances, in_memory, is_thorough
from ttpkit.studies.results import published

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
_PUBLISHED_DISTRIBUTIONS = {
    "uniform(0;1)": "uniform",
    "normal(0.5;0.2)": "normal",
    "beta(3;1.5)": "beta-high",
    "beta(1.5;3)": "beta-low",
}
_DRAWN_POINTS = 300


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


def optuna_version() -> str:
    """Return the version of Optuna, on which the course of a tuning depends."""
    return importlib.metadata.version("optuna")


def _to_tune(settings: Settings) -> dict[str, Tuning]:
    groups, archived = tuned_groups(settings["wsm"]), archived_groups(settings)
    return {group: one for group, one in groups.items() if group not in archived}


def all_tuning_seconds(settings: Settings) -> float:
    """Return the time that all tuning takes."""
    return sum(tuning_seconds(settings["wsm"], one) for one in _to_tune(settings).values())


def tuning_files(settings: Settings) -> list[str]:
    """Return the file of each group."""
    archived = [str(tuned_archive(settings))] if archived_groups(settings) else []
    return [*archived, *(tuned_file(settings["preset"], group) for group in _to_tune(settings))]


def tuned_table(settings: Settings) -> dict[str, pd.DataFrame]:
    """Return the data of Figure 2. The workflow tunes again under another version of Optuna."""
    section, limits = settings["wsm"], settings["wsm"]["tuning"]
    drawn_from = listed(section.get("own_tuning", {}).get("bases", ())) or None
    not_drawn, archived = tuned_groups(section | {"own_tuning": None}), archived_groups(settings)

    def line(group: str, tuning: Tuning) -> dict[str, Any]:
        return archived.get(group) or {
            **json.loads(Path(tuned_file(settings["preset"], group)).read_text()),
            "experiments": tuning.trials * len(tuning.instances),
            **{unit: limits[unit] for unit in ("seconds", "iterations") if unit in limits},
            "drawn from": drawn_from if group not in not_drawn else None,
            "optuna": optuna_version(),
        }

    groups = tuned_groups(section).items()
    tuned = [{"group": g, **line(g, tuning), ARCHIVED: g in archived} for g, tuning in groups]
    return {"tuned": pd.DataFrame(tuned)}


def published_hypervolume(points: Floats, row: pd.Series) -> float:
    """Measure a front in a published box, within its limit on solutions if it has one."""
    nadir = (row.nadir_time, row.nadir_profit)
    if "max_solutions" in row:
        points = points[best_subset(points, int(row.max_solutions), nadir)]
    return hypervolume(points, nadir, (row.ideal_time, row.ideal_profit))


def _merged(runs: pd.DataFrame) -> Floats:
    points = np.concatenate([record.front.points for record in runs.record])
    return points[non_dominated(points)]


def _keys(points: Floats) -> set[str]:
    return {f"{time:.10g} {profit:.10g}" for time, profit in points}


def _boxes() -> dict[tuple[str, str], pd.Series]:
    """Return the published box of each part's instances."""
    files = dict.fromkeys(("grid", *SAMPLES), "wsm_published") | {"competition": "competition_2019"}
    rows = {part: published(file).iterrows() for part, file in files.items()}
    return {(part, row.instance): row for part in rows for _, row in rows[part]}


def _hypervolumes(points: Floats, merged: Floats, box: pd.Series | None) -> tuple[float, float]:
    """Measure a front in the box of a `merged` one, and in a published one."""
    first, last = merged[[0, -1]]
    own = hypervolume(points, (last[0], first[1]), (first[0], last[1])) if len(merged) > 1 else 0.0
    return own, np.nan if box is None else published_hypervolume(points, box)


def collect(runs: pd.DataFrame, settings: Settings) -> dict[str, pd.DataFrame]:
    """Return the data of Figures 5, 6 and 7, and the runs. Each gets its `hypervolume`, in the box
    of all our fronts of its instance as in the paper, and its `comparable` one, in the published
    box."""
    section, boxes = settings["wsm"], _boxes()
    measures, shares, progress, drawn = {}, [], [], []
    for (part, instance), case in runs.groupby(["part", "instance"], sort=False):
        merged, box = _merged(case), boxes.get((part, instance))
        for algorithm, own in case.groupby("algorithm", sort=False) if part == "grid" else ():
            held, whole = _keys(_merged(own)), _keys(merged)
            shares.append((instance, algorithm, 100 * len(held & whole) / len(whole)))
        for run in case.itertuples():
            front = run.record.front
            measures[run.Index] = _hypervolumes(points := front.points, merged, box)
            if run.run > 0 or not has_history(part, run.algorithm):
                continue
            for moment, sample in front.earlier if pd.notna(run.seconds) else ():
                volume = published_hypervolume(np.array(sample), box)
                progress.append((instance, run.algorithm, moment, volume))
            if run.algorithm == "wsm":
                alphas = front.alphas or [np.nan] * len(points)
                drawn += [(instance, *points[k], alphas[k]) for k in spread(points, _DRAWN_POINTS)]
    thorough = (runs.part == "grid") & runs.instance.map(lambda name: is_thorough(section, name))
    measured = pd.DataFrame.from_dict(measures, "index", columns=["hypervolume", "comparable"])
    runs = runs.assign(**measured, thorough=thorough)
    if sources := {part: listed(section[part]["bases"]) for part in SAMPLES if part in section}:
        runs["drawn from"] = runs.part.map(sources)
    return {
        "runs": runs,
        "shares": pd.DataFrame(shares, columns=["instance", "algorithm", "share"]),
        "progress": pd.DataFrame(
            progress, columns=["instance", "algorithm", "seconds", "hypervolume"]
        ),
        "points": pd.DataFrame(drawn, columns=["instance", "time", "profit", "alpha"]),
    }
