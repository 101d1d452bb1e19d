"""Measures the fronts, and keeps what the tables and figures need of them."""

from collections.abc import Iterator
from typing import Any, NamedTuple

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
_MEASURES = ["hypervolume", "comparable"]
_Row = tuple[Any, ...]


class _Case(NamedTuple):
    """The runs of one instance in one part, their fronts, and its published box if it has one."""

    runs: pd.DataFrame
    fronts: dict[int, Floats]
    merged: Floats
    box: pd.Series | None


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


def _cases(runs: pd.DataFrame) -> Iterator[_Case]:
    boxes = dict.fromkeys(("grid", *SAMPLES), published("wsm_published"))
    boxes["competition"] = published("competition_2019")
    boxes = {part: table.set_index("instance") for part, table in boxes.items()}
    for (part, instance), group in runs.groupby(["part", "instance"], sort=False):
        fronts = {index: record.front.points for index, record in group.record.items()}
        known = part in boxes and instance in boxes[part].index
        box = boxes[part].loc[instance] if known else None
        yield _Case(group, fronts, _merged(list(fronts.values())), box)


def _measures(case: _Case) -> dict[int, tuple[float, float]]:
    first, last = case.merged[[0, -1]]
    ideal, nadir = (first[0], last[1]), (last[0], first[1])
    return {
        index: (
            hypervolume(points, nadir, ideal) if len(case.merged) > 1 else 0.0,
            np.nan if case.box is None else published_hypervolume(points, case.box),
        )
        for index, points in case.fronts.items()
    }


def _shares(case: _Case) -> Iterator[_Row]:
    merged = _keys(case.merged)
    for algorithm, own in case.runs.groupby("algorithm", sort=False):
        held = _keys(_merged([case.fronts[index] for index in own.index])) & merged
        yield own.instance.iloc[0], algorithm, 100 * len(held) / len(merged)


def _progress(run: pd.Series, box: pd.Series) -> Iterator[_Row]:
    for moment, sample in run.record.front.earlier if pd.notna(run.seconds) else ():
        yield run.instance, run.algorithm, moment, published_hypervolume(np.array(sample), box)


def _drawn(run: pd.Series, points: Floats) -> Iterator[_Row]:
    alphas = run.record.front.alphas or [np.nan] * len(points)
    return ((run.instance, *points[k], alphas[k]) for k in spread(points, _DRAWN_POINTS))


def collect(runs: pd.DataFrame, settings: Settings) -> dict[str, pd.DataFrame]:
    """Return the data of Figures 5, 6 and 7, and the runs. Each gets its `hypervolume`, in the box
    of all our fronts of its instance as in the paper, and its `comparable` one, in the published
    box."""
    section = settings["wsm"]
    measures: dict[int, tuple[float, float]] = {}
    shares: list[_Row] = []
    progress: list[_Row] = []
    drawn: list[_Row] = []
    for case in _cases(runs):
        measures |= _measures(case)
        if case.runs.part.iloc[0] == "grid":
            shares += _shares(case)
        for index, run in case.runs.iterrows():
            if run.run == 0 and has_history(run.part, run.algorithm):
                progress += _progress(run, case.box)
                drawn += _drawn(run, case.fronts[index]) if run.algorithm == "wsm" else ()
    thorough = (runs.part == "grid") & runs.instance.map(lambda name: is_thorough(section, name))
    measured = pd.DataFrame.from_dict(measures, "index", columns=_MEASURES)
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
