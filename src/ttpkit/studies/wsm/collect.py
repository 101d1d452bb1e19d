"""Measures the fronts, and keeps what the tables and figures need of them."""

import numpy as np
import pandas as pd

from ttpkit.analysis.wording import listed
from ttpkit.arrays import Floats
from ttpkit.pareto.archive import best_subset, non_dominated, spread
from ttpkit.pareto.hypervolume import hypervolume
from ttpkit.studies.base import Settings
from ttpkit.studies.budgets import is_thorough
from ttpkit.studies.results import published
from ttpkit.studies.wsm.protocol import SAMPLES, has_history

_DRAWN_POINTS = 300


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
