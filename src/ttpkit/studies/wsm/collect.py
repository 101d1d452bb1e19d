"""Measures the fronts, and keeps what the tables and figures need of them."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ttpkit.arrays import Floats
from ttpkit.pareto.archive import non_dominated
from ttpkit.pareto.hypervolume import hypervolume
from ttpkit.pareto.subset import best_subset, spread
from ttpkit.runs.measure import front_of
from ttpkit.studies.budgets import is_thorough
from ttpkit.studies.results import published
from ttpkit.studies.study import Settings
from ttpkit.studies.wsm.protocol import has_history, tuned_file, tuned_groups

_DRAWN_POINTS = 300


def published_hypervolume(points: Floats, row: pd.Series) -> float:
    """Measure a front in a published box, within its limit on solutions if it has one."""
    nadir = (row.nadir_time, row.nadir_profit)
    if "max_solutions" in row:
        points = points[best_subset(points, int(row.max_solutions), nadir)]
    return hypervolume(points, nadir, (row.ideal_time, row.ideal_profit))


def _merged(fronts: list[Floats]) -> Floats:
    points = np.concatenate(fronts)
    return points[non_dominated(points)]


def _keys(points: Floats) -> set[str]:
    return {f"{time:.10g} {profit:.10g}" for time, profit in points}


def _instances(runs: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, dict[int, Floats], Any]]:
    """Yield the runs of each instance in each part, their fronts, and its published box if any."""
    boxes = {"grid": published("wsm_published"), "competition": published("competition_2019")}
    boxes = {part: table.set_index("instance") for part, table in boxes.items()}
    for (part, instance), group in runs.groupby(["part", "instance"], sort=False):
        fronts = {index: np.array(front_of(run)["points"]) for index, run in group.iterrows()}
        known = part in boxes and instance in boxes[part].index
        yield group, fronts, boxes[part].loc[instance] if known else None


def derived(runs: pd.DataFrame) -> pd.DataFrame:
    """Return each run's `hypervolume`, in the box of all our fronts of its instance as the paper
    does, and its `comparable` one, in the published box."""
    table = pd.DataFrame(np.nan, runs.index, ["hypervolume", "comparable"])
    for _, fronts, box in _instances(runs):
        merged = _merged(list(fronts.values()))
        ideal, nadir = (merged[0, 0], merged[-1, 1]), (merged[-1, 0], merged[0, 1])
        for index, points in fronts.items():
            table.loc[index] = (
                hypervolume(points, nadir, ideal) if len(merged) > 1 else 0,
                np.nan if box is None else published_hypervolume(points, box),
            )
    return table


def collect(runs: pd.DataFrame, section: Settings, preset: str) -> dict[str, pd.DataFrame]:
    """Return the runs with their hypervolumes, and the data of Figures 2, 5, 6 and 7."""
    thorough = (runs.part == "grid") & runs.instance.map(lambda name: is_thorough(section, name))
    runs = runs.assign(**derived(runs), thorough=thorough)
    shares, progress, drawn = [], [], []
    for group, fronts, box in _instances(runs):
        part, instance = group.part.iloc[0], group.instance.iloc[0]
        merged = _keys(_merged(list(fronts.values())))
        for algorithm, own in group.groupby("algorithm", sort=False):
            if part == "grid":
                held = _keys(_merged([fronts[index] for index in own.index])) & merged
                shares.append((instance, algorithm, 100 * len(held) / len(merged)))
            elif has_history(part, algorithm) and own.run.iloc[0] == 0:
                first, points = front_of(own.iloc[0], history=True), fronts[own.index[0]]
                for moment, sample in first["earlier"] if own.seconds.notna().all() else ():
                    area = published_hypervolume(np.array(sample), box)
                    progress.append((instance, algorithm, moment, area))
                if algorithm == "wsm":
                    alphas = first["alphas"] or [np.nan] * len(points)
                    drawn += [
                        (instance, *points[k], alphas[k]) for k in spread(points, _DRAWN_POINTS)
                    ]
    tuned = [
        {
            "group": group,
            **json.loads(Path(tuned_file(preset, group)).read_text()),
            "experiments": section["tuning"]["trials"] * len(instances),
        }
        for group, instances in tuned_groups(section).items()
    ]
    return {
        "runs": runs,
        "shares": pd.DataFrame(shares, columns=["instance", "algorithm", "share"]),
        "progress": pd.DataFrame(
            progress, columns=["instance", "algorithm", "seconds", "hypervolume"]
        ),
        "points": pd.DataFrame(drawn, columns=["instance", "time", "profit", "alpha"]),
        "tuned": pd.DataFrame(tuned),
    }
