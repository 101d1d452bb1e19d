"""What tables and plots are made from: a frame of runs, their curves, gaps and boxes.

The frame has the columns of runs.csv, so an `Experiment` and the workflow's comparison share this.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ttpkit.analysis.wording import listed
from ttpkit.arrays import Floats
from ttpkit.catalogue.best_known import BestKnown, look_up
from ttpkit.catalogue.tables import rows_by
from ttpkit.errors import InputError, require_choice
from ttpkit.pareto.archive import best_subset
from ttpkit.pareto.hypervolume import hypervolume

GAPS = (
    "The gap of each algorithm's mean to the best known value, in percent. Below 0 is better than "
    "that value."
)
_TARGETS = np.geomspace(1, 1e-4, 21)
"""Gaps to the best value of an instance, as shares of its `scale`."""
_COSTS = {
    "took": "time taken in seconds",
    "wall": "wall-clock time in seconds",
    "gap": "gap in percent",
    "length": "tour's length",
}
"""The columns in which lower is better by default, in words."""
_ROUNDING = 1e-10
_MARGIN = 0.1
"""The share of its width by which a box reaches past the last point, so that this counts too."""


class Curve(NamedTuple):
    """When a run set each record, and their rising `values`. One that found nothing has none."""

    moments: Floats
    values: Floats

    def at(self, moments: Floats) -> Floats:
        """Return the best value by each moment; minus infinity before the first."""
        places = np.searchsorted(self.moments, moments, side="right")
        return np.concatenate(([-np.inf], self.values))[places]

    @property
    def last(self) -> float:
        """The run's result."""
        return float(self.values[-1]) if len(self.values) else -np.inf


Curves = Mapping[str, Mapping[str, Sequence[Curve]]]
"""The runs by case and then by algorithm."""


def reached_by(share: float, values: Floats) -> Floats:
    """Return what at least a share of the runs, which are the rows, have reached in each column.

    A run without a solution has minus infinity, and so counts as the worst. Leaving it out would
    flatter a slow starter, whose curve could even fall when its poorer runs joined in.
    """
    return -np.quantile(-values, share, axis=0, method="inverted_cdf")


def targets(curves: Sequence[Curve]) -> Floats:
    """Return values to reach on one instance, given every run on it. They lie from 100% to 0.01%
    below the best, measured in its size, or in the spread of the results if that is greater."""
    ends = [curve.last for curve in curves if len(curve.values)]
    best = max(ends, default=0.0)
    scale = max(abs(best), best - min(ends, default=0.0)) or 1.0
    return best - scale * (_TARGETS + _ROUNDING)


def share_reached(curves: Sequence[Curve], goals: Floats, moments: Floats) -> Floats:
    """Return the share of all pairs of a run and a target that have been met by each moment."""
    return np.mean([(curve.at(moments) >= goals[:, None]).mean(axis=0) for curve in curves], axis=0)


def case_labels(runs: pd.DataFrame) -> pd.Series:
    """Return the `label` of each run's case."""
    return runs.instance + ", " + runs.rule.astype(str) if "rule" in runs else runs.instance


def by_case(runs: pd.DataFrame, values: Iterable[Any]) -> dict[str, dict[str, list[Any]]]:
    """Arrange a value of each run by the label of its case, and then by its algorithm."""
    found: dict[str, dict[str, list[Any]]] = {}
    for label, name, value in zip(case_labels(runs), runs.algorithm, values, strict=True):
        found.setdefault(label, {}).setdefault(name, []).append(value)
    return found


class Measure(NamedTuple):
    """A `column` by which runs are compared, and the algorithms `left_out` for lack of it."""

    column: str
    better: str = "higher"
    left_out: tuple[str, ...] = ()

    @property
    def sign(self) -> int:
        """The factor that makes higher values better."""
        return 1 if self.better == "higher" else -1

    @property
    def note(self) -> str:
        """The sentence of a caption on those that are left out."""
        return f" Left out, having no such value: {listed(self.left_out)}." * bool(self.left_out)

    def __str__(self) -> str:
        return _COSTS.get(self.column, self.column)


def measured(
    runs: pd.DataFrame, usual: str, name: str | None, better: str | None
) -> tuple[Measure, pd.Series]:
    """Return a measure, and its value in each run of the algorithms that have it. A run without a
    solution has NaN. Any other gap is refused, since no rank for it would be right in general.
    What a user has logged comes before a column of ttpkit's with the same name."""
    name = f"logged {name}" if f"logged {name}" in runs and name != usual else name or usual
    require_choice("measure", name, list(runs))
    better = ("lower" if name in _COSTS else "higher") if better is None else better
    require_choice("value of better", better, ("higher", "lower"))
    found = runs.dropna(subset=usual)
    left_out = [one for one, own in found.groupby("algorithm")[name] if own.isna().all()]
    kept, found = (one[~one.algorithm.isin(left_out)] for one in (runs, found))
    values = pd.to_numeric(found[name], errors="coerce").astype(float)
    if found.empty and name != usual:
        raise InputError(f"measure: no run has a value for {name}")
    for row, run in found[~np.isfinite(values)].iterrows():
        raise InputError(
            f"measure: {name} must be a finite number in every run that found a solution, but is "
            f"{run[name]!r} in run {run.run} of {run.algorithm} on {case_labels(runs)[row]}"
        )
    return Measure(name, better, tuple(left_out)), values.reindex(kept.index)


class Optimum(NamedTuple):
    """A value that a run has proved optimal. It stands in for a `BestKnown`."""

    value: float
    source: str

    def gap(self, objective: float) -> float:
        """Return the percentage by which a value is below it. Of an optimum of 0 there is none."""
        if abs(self.value) < 1e-6:
            return math.nan
        level = math.isclose(objective, self.value)
        return 0.0 if level else 100 * (self.value - objective) / abs(self.value)

    def is_beaten_by(self, objective: float) -> bool:
        """Nothing beats an optimum."""
        return False


Known = dict[str, BestKnown | Optimum]


def known_values(runs: pd.DataFrame, benchmarks: Mapping[str, str | None]) -> Known:
    """Return the best known value of each case that has one, by its label: the table's for the
    `benchmarks`, and for any other case an optimum that one of the runs has proved."""
    proved = runs[runs.optimal.isin([True])] if "optimal" in runs else runs[:0]
    known: Known = {
        label: Optimum(run.objective, f"proved optimal by {run.algorithm}")
        for label, run in zip(case_labels(proved), proved.itertuples(), strict=True)
    }
    return known | {label: look_up(name) for label, name in benchmarks.items() if name}


def with_gaps(runs: pd.DataFrame, known: Known) -> pd.DataFrame:
    """Add each run's best known value, its gap to that, and whether it is a new best."""
    lines = [
        (one.value, one.gap(found), one.is_beaten_by(found))
        if one and pd.notna(found)
        else (one and one.value, None, False)
        for found, one in zip(runs.objective, map(known.get, case_labels(runs)), strict=True)
    ]
    table = pd.DataFrame(lines, runs.index, ["best_known", "gap", "new_best"])
    return runs.assign(**table.astype({"best_known": float, "gap": float}))


def gap_table(runs: pd.DataFrame, known: Known) -> pd.DataFrame:
    """Return a row for each case that has a best known value."""
    lines, runs = [], runs[case_labels(runs).isin(known)]
    for label, own in with_gaps(runs, known).groupby(case_labels(runs), sort=False):
        means = own.groupby("algorithm", sort=False).gap.mean().add_suffix(" gap")
        best = own[own.new_best].nlargest(1, "objective")
        new = "".join(f"{one.objective:.3f} by {one.algorithm}" for one in best.itertuples())
        head = {"instance": label, "best known": known[label].value, "source": known[label].source}
        lines.append({**head, **means, "new best": new})
    table = pd.DataFrame(lines, columns=None if lines else ["instance", "best known", "source"])
    table.attrs["digits"] = {" gap": 2, "best known": 2}
    return table


class Box(NamedTuple):
    """Two corners. A competition also allows only so many solutions at `most`."""

    nadir: tuple[float, float]
    ideal: tuple[float, float]
    most: int | None = None

    def score(self, points: Floats) -> float:
        """Return the share of the box that a front dominates."""
        if self.most and len(points) > self.most:
            points = points[best_subset(points, self.most, self.nadir)]
        return hypervolume(points, self.nadir, self.ideal)


def competition(name: str | None) -> Box | None:
    """Return the box of the 2019 competitions, if they had this benchmark instance."""
    if not (row := rows_by("competition_2019", "instance").get(name)):
        return None
    nadir = float(row["nadir_time"]), float(row["nadir_profit"])
    ideal = float(row["ideal_time"]), float(row["ideal_profit"])
    return Box(nadir, ideal, int(row["max_solutions"]))


def box_around(fronts: Sequence[Floats]) -> Box:
    """Return a box around the points of some fronts that none of the others dominates."""
    points = np.concatenate(fronts)
    least, top = points[:, 0].min(), points[:, 1].max()
    last = points[points[:, 1] == top, 0].min()
    bottom = min(0.0, points[points[:, 0] == least, 1].max())
    beyond = last + _MARGIN * (last - least or abs(last) or 1)
    return Box((beyond, bottom if bottom < top else top - 1), (least, top))
