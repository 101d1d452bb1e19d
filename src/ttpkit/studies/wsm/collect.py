"""Measures the stored fronts, and keeps what the tables and figures need of them."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

from ttpkit.arrays import Floats
from ttpkit.pareto.archive import non_dominated
from ttpkit.pareto.hypervolume import hypervolume
from ttpkit.pareto.subset import best_subset, spread
from ttpkit.runs.store import read_run, stored_front
from ttpkit.studies.budgets import is_thorough
from ttpkit.studies.results import published
from ttpkit.studies.study import Settings
from ttpkit.studies.wsm.protocol import tuned_file, tuned_groups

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


def collect(runs: pd.DataFrame, section: Settings, preset: str) -> dict[str, pd.DataFrame]:
    """Add each run's `hypervolume`, in the box of all our fronts of its instance as the paper
    does, and its `comparable` one, in the published box."""
    boxes = {
        "grid": published("wsm_published").set_index("instance"),
        "competition": published("competition_2019").set_index("instance"),
    }
    thorough = (runs.part == "grid") & runs.instance.map(lambda name: is_thorough(section, name))
    runs = runs.assign(hypervolume=np.nan, comparable=np.nan, thorough=thorough)
    shares, progress, drawn = [], [], []
    for (part, instance), group in runs.groupby(["part", "instance"], sort=False):
        fronts = {index: stored_front(file).points for index, file in group.file.items()}
        merged = _merged(list(fronts.values()))
        ideal, nadir = (merged[0, 0], merged[-1, 1]), (merged[-1, 0], merged[0, 1])
        box = boxes[part].loc[instance] if part in boxes and instance in boxes[part].index else None
        for index, points in fronts.items():
            runs.loc[index, "hypervolume"] = (
                hypervolume(points, nadir, ideal) if len(merged) > 1 else 0
            )
            if box is not None:
                runs.loc[index, "comparable"] = published_hypervolume(points, box)
        for algorithm, own in group.groupby("algorithm", sort=False):
            if part == "grid":
                held = _keys(_merged([fronts[index] for index in own.index])) & _keys(merged)
                shares.append((instance, algorithm, 100 * len(held) / len(_keys(merged))))
            elif part == "competition" and algorithm != "ndsbrkga":
                first = read_run(own.file.iloc[0])
                for moment in np.unique(first.trace[:, 0]) if own.seconds.notna().all() else ():
                    sample = first.trace[first.trace[:, 0] == moment, 1:]
                    progress.append(
                        (instance, algorithm, moment, published_hypervolume(sample, box))
                    )
                if algorithm == "wsm":
                    points = fronts[own.index[0]]
                    alphas = (
                        first.details["alphas"]
                        if "alphas" in first.details
                        else [np.nan] * len(points)
                    )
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
