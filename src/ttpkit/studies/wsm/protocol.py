"""What the WSM study runs and tunes, and the data that it derives from that."""

import importlib.metadata
import itertools
import json
import random
import statistics
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd

from ttpkit.analysis.tables import read_csv
from ttpkit.analysis.wording import listed
from ttpkit.arrays import Floats
from ttpkit.catalogue.names import OWN_NAME, Name, bases, names_of, parse_name
from ttpkit.catalogue.tables import rows
from ttpkit.errors import InputError, require_choice
from ttpkit.pareto.archive import best_subset, non_dominated, spread
from ttpkit.pareto.hypervolume import hypervolume
from ttpkit.runs.plan import Request, instance_file
from ttpkit.studies.base import ARCHIVED, EXTRA, Place, Settings, reuses
from ttpkit.studies.budgets import budget, check_instances, is_thorough
from ttpkit.studies.counts import counted, fitted
from ttpkit.studies.results import published

T = TypeVar("T")
BASES = ("eil51", "pr152", "a280", "dsj1000", "fnl4461", "usa13509", "pla33810", "pla85900")
METHODS = ("wsm", "ndsbrkga")
SECONDS = 600
"""The paper's limit on a run."""
GENERAL, TUNED, CONTROL = "general", "tuned", "control"
"""WSM's settings on the unseen instances. The control has both local searches off."""
SAMPLES = ("smaller", "larger")
"""The parts whose instances are drawn at random, for the claims on instances of those sizes."""
SPACE: dict[str, Any] = {
    "distribution": ["uniform", "normal", "beta-high", "beta-low"],
    "packings": (1, 200, 1),
    "attempts": (1, 100, 1),
    "checks": (1, 200, 1),
    "detour": [None, 0, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10, 100],
    "flip_rate": (0.0, 0.5, 0.01),
}
"""Each parameter's choices, or its (low, high, step)."""
_PUBLISHED_WORDS = {
    "uniform(0;1)": "uniform",
    "normal(0.5;0.2)": "normal",
    "beta(3;1.5)": "beta-high",
    "beta(1.5;3)": "beta-low",
    "-inf": None,
}
_DRAWN_POINTS = 300


def group_of(name: Name) -> str:
    """Name the ten instances that differ only in capacity."""
    return f"{name.base}_{name.per_city}_{name.short_kind}"


def published_parameters(method: str = "wsm") -> dict[str, dict[str, Any]]:
    """Return the parameters that the paper tuned for a method, on each of its 96 groups."""
    groups = {}
    for row in rows(f"{method}_tuned"):
        base, per_city, kind, *values = row.values()
        names = SPACE if method == "wsm" else list(row)[3:]
        groups[group_of(Name(base, int(per_city), kind, 1))] = {
            name: _PUBLISHED_WORDS[value] if value in _PUBLISHED_WORDS else json.loads(value)
            for name, value in zip(names, values, strict=True)
        }
    return groups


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
    """The `instances` on which a group is tuned, and the `trials`, each of a run on them all. A
    group may be `drawn` at random from some bases, and `added` to an earlier sample."""

    instances: list[str]
    trials: int
    drawn: str | None = None
    added: bool = False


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
        for k, group in enumerate(_drawn([*dict.fromkeys(map(group_of, members))], own["count"])):
            instances = [str(name) for name in members if group_of(name) == group]
            added = k >= own.get("first_count", own["count"])
            groups.setdefault(group, Tuning(instances, own["trials"], listed(own["bases"]), added))
    return groups


def tuned_file(preset: str, group: str) -> str:
    """Return where a group's tuned parameters are kept."""
    return f"runs/{preset}/wsm/tuned/{group}.json"


def tuned_archive(settings: Settings) -> Path:
    """Return the archive's table of tuned parameters."""
    return Place(settings["preset"], "wsm").archive / "tuned.csv"


def _terms(section: Settings, tuning: Tuning) -> dict[str, Any]:
    """Return the columns of tuned.csv that say how long a group is tuned."""
    limits = {unit: section["tuning"].get(unit) for unit in ("seconds", "iterations")}
    return {"experiments": tuning.trials * len(tuning.instances), **limits}


def archived_groups(settings: Settings) -> dict[str, dict[str, Any]]:
    """Return the archive's line for each group that is to be reused, and was tuned for as long."""
    again = "wsm" in settings.get("recompute", ()) or settings.get("linkern")
    if again or not reuses(settings, "wsm") or not tuned_archive(settings).exists():
        return {}
    table, section = read_csv(str(tuned_archive(settings))), settings["wsm"]
    lines = table.astype(object).where(table.notna(), None).set_index("group").to_dict("index")
    return {
        group: lines[group]
        for group, tuning in tuned_groups(section).items()
        if all(lines.get(group, {}).get(k) == v for k, v in _terms(section, tuning).items())
    }


def check(changes: Settings, section: Settings) -> None:
    """Refuse an unknown instance or group, and a sample larger than its source."""
    check_instances(changes, section)
    if own := next(filter(None, map(OWN_NAME.fullmatch, section["instances"])), None):
        raise InputError(
            f"config: wsm: {own[1]} is no benchmark instance, and the study is laid out by their "
            "groups; run wsm and ndsbrkga on it in an experiment with `command: front`"
        )
    for part, each in (*((part, 120) for part in SAMPLES), ("own_tuning", 12)):
        sample = section.get(part)
        if sample and sample["count"] > (most := each * len(sample["bases"])):
            raise InputError(f"config: wsm.{part}.count: its bases have only {most} to draw from")
    groups = [group_of(name) for base in bases() for name in names_of(base)[::10]]
    for group in section["unseen"]:
        require_choice("group of instances", group, groups)


def counted_limit(method: str, name: Name, tuned: dict[str, Any], share: float) -> dict[str, Any]:
    """Return the limit of a run that does a share of the work of the authors' program.

    NDS-BRKGA's unit is an individual, and WSM's an attempt to pack. A tour with its local search
    counts as the attempts that take as long. That time depends on the layout of the cities, so the
    fitted one serves only for a base that was not measured."""
    if method == "ndsbrkga":
        return counted(method, str(name), share, tuned["population"])
    own = [row for row in rows("counts_wsm") if parse_name(row["instance"]).base == name.base]
    measured = [float(row["tour_seconds"]) for row in own]
    seconds = statistics.fmean(measured or [fitted(method, str(name), "tour_seconds")])
    tour = seconds * fitted(method, str(name)) / SECONDS
    return counted(method, str(name), share, tuned["packings"] * tuned["attempts"] + tour)


def plan(settings: Settings) -> Iterator[Request]:
    """Run the grid, the samples, the competition's instances, and each setting on the unseen."""
    section, archived = settings["wsm"], archived_groups(settings)
    known = {method: published_parameters(method) for method in METHODS}
    limits = {row["instance"]: int(row["max_solutions"]) for row in rows("competition_2019")}
    on_unseen = section | {"runs": section.get("unseen_runs", section["runs"])}
    if share := on_unseen.pop("share", None):  # These settings differ in how they spend time.
        on_unseen["seconds"] = share * SECONDS
    compared = (GENERAL, TUNED, CONTROL) if section.get("unseen_control") else (GENERAL, TUNED)
    brief = section | {"keep": section.get("grid_keep", section["keep"])}
    parts = (
        ("grid", grid(section), METHODS, brief),
        *((part, sampled(section, part), METHODS, section.get(part)) for part in SAMPLES),
        ("competition", competition(section), (*METHODS, EXTRA), section["competition"]),
        ("unseen", unseen(section), compared, on_unseen),
    )
    for part, names, labels, effort in parts:
        for name, label in itertools.product(names, labels):
            chosen = name.base in section.get("thorough", {}).get("bases", ())
            thorough = part == "grid" and (chosen or is_thorough(section, str(name)))
            group = group_of(name)
            given = section["thorough"] if thorough else effort
            ours = label == TUNED or (label == "wsm" and section["tuning"]["source"] == "optuna")
            parameters = {} if ours else known.get(label, {}).get(group, {})
            if ours and group in archived:
                parameters = {key: archived[group][key] for key in SPACE}
            limit = budget(settings, given, str(name), label == EXTRA)
            if share := given.get("share"):
                if ours or not parameters:
                    raise InputError(
                        f"config: wsm: a share needs the paper's parameters, which {label} on "
                        f"{name} does not have here; give seconds or iterations"
                    )
                limit |= counted_limit(label, name, parameters, share)
            tags = {"instance": str(name), "algorithm": label, "thorough": thorough, "share": share}
            yield Request(
                "front",
                {EXTRA: "tandem", "ndsbrkga": "ndsbrkga"}.get(label, "wsm"),
                str(name),  # There are too many for a file each, so a job rebuilds its own.
                # One small file is made, as its rule gets the coordinates where there is a network.
                needs=[instance_file(str(Name(name.base, 1, "uncorr", 1)))],
                tags={"part": part, **tags},
                parameters={"detour": None, "flip_rate": 0} if label == CONTROL else parameters,
                tuned=tuned_file(settings["preset"], group) if ours and not parameters else None,
                keep=limits[str(name)] if label == EXTRA else given.get("keep", section["keep"]),
                history=part == "competition" and label != "ndsbrkga",
                **limit,
            )


def _to_tune(settings: Settings) -> dict[str, Tuning]:
    groups, archived = tuned_groups(settings["wsm"]), archived_groups(settings)
    return {group: one for group, one in groups.items() if group not in archived}


def all_tuning_seconds(settings: Settings) -> float:
    """Return the time that all tuning takes."""
    runs = sum(one.trials * len(one.instances) for one in _to_tune(settings).values())
    return runs * settings["wsm"]["tuning"].get("seconds", 1)


def tuning_files(settings: Settings) -> list[str]:
    """Return the file of each group."""
    archived = [str(tuned_archive(settings))] if archived_groups(settings) else []
    return [*archived, *(tuned_file(settings["preset"], group) for group in _to_tune(settings))]


def tuned_table(settings: Settings) -> dict[str, pd.DataFrame]:
    """Return the data of Figure 2. The workflow tunes again under another version of Optuna."""
    archived, lines = archived_groups(settings), []
    for group, tuning in tuned_groups(settings["wsm"]).items():
        line = archived.get(group) or {
            **json.loads(Path(tuned_file(settings["preset"], group)).read_text()),
            "drawn from": tuning.drawn,
            "added": tuning.added,
            "optuna": importlib.metadata.version("optuna"),
        }
        terms = _terms(settings["wsm"], tuning)
        lines.append({"group": group, **line, **terms, ARCHIVED: group in archived})
    return {"tuned": pd.DataFrame(lines)}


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


def collect(runs: pd.DataFrame, settings: Settings) -> dict[str, pd.DataFrame]:
    """Return the data of Figures 5, 6 and 7, and the runs. Each gets its `hypervolume`, in the box
    of all our fronts of its instance as in the paper, and its `comparable` one, in the published
    box."""
    on_grid = published("wsm_published").set_index("instance")
    boxes = {"competition": published("competition_2019").set_index("instance")}
    measures, shares, progress, drawn = {}, [], [], []
    for (part, instance), case in runs.groupby(["part", "instance"], sort=False):
        merged, table = _merged(case), boxes.get(part, on_grid)
        nadir, ideal = (merged[-1, 0], merged[0, 1]), (merged[0, 0], merged[-1, 1])
        box = table.loc[instance] if part != "unseen" and instance in table.index else None
        for algorithm, own in case.groupby("algorithm", sort=False) if part == "grid" else ():
            held, whole = _keys(_merged(own)), _keys(merged)
            shares.append((instance, algorithm, 100 * len(held & whole) / len(whole)))
        for run in case.itertuples():
            points, alphas, earlier = run.record.front
            volume = hypervolume(points, nadir, ideal) if len(merged) > 1 else 0.0
            comparable = np.nan if box is None else published_hypervolume(points, box)
            measures[run.Index] = volume, comparable
            if (part, run.algorithm, run.run) != ("competition", "wsm", 0):
                continue
            for moment, sample in earlier if pd.notna(run.seconds) else ():
                progress.append((instance, moment, published_hypervolume(np.array(sample), box)))
            alphas = alphas or [np.nan] * len(points)
            drawn += [(instance, *points[k], alphas[k]) for k in spread(points, _DRAWN_POINTS)]
    measured = pd.DataFrame.from_dict(measures, "index", columns=["hypervolume", "comparable"])
    sources = {part: listed(settings["wsm"].get(part, {}).get("bases", ())) for part in SAMPLES}
    return {
        "runs": runs.assign(**measured, **{"drawn from": runs.part.map(sources)}),
        "shares": pd.DataFrame(shares, columns=["instance", "algorithm", "share"]),
        "progress": pd.DataFrame(progress, columns=["instance", "seconds", "hypervolume"]),
        "points": pd.DataFrame(drawn, columns=["instance", "time", "profit", "alpha"]),
    }
