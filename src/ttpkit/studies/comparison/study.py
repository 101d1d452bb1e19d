"""The comparison is an experiment. This gives it the form of a study."""

from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ttpkit.analysis.calibration import by_algorithm, calibrate
from ttpkit.analysis.tables import with_digits
from ttpkit.control.status import OK
from ttpkit.errors import InputError, blaming
from ttpkit.experiments.design import Conditions, Design
from ttpkit.experiments.plots import CAPTIONS, draw_for_report
from ttpkit.experiments.results import (
    GAPS,
    Curve,
    Measure,
    by_case,
    case_labels,
    gap_table,
    known_values,
)
from ttpkit.experiments.table import Table, make_table
from ttpkit.runs.making import SHARES
from ttpkit.runs.plan import Request
from ttpkit.studies.base import Settings
from ttpkit.studies.budgets import OWN
from ttpkit.studies.exhibits import figure, table
from ttpkit.studies.results import Results, abbreviated
from ttpkit.studies.rws.exhibits import published_cells
from ttpkit.studies.study import Study, Tables


def _design(settings: Settings) -> Design:
    given: Settings = {key: settings[key] for key in ("seed", "clock") if key in settings}
    given |= settings["comparison"]
    with blaming("comparison", ValueError):
        if given.get("command") in ("front", "pack"):
            instead = "run those with --config experiment=FILE"
            raise InputError(f"it compares no fronts or packers; {instead}")
        return Design(given, OWN, in_workflow=True)


def plan(settings: Settings) -> list[Request]:
    """Run every algorithm on every instance."""
    return [replace(one, linkern=settings.get("linkern")) for one in _design(settings).requests()]


def collect(runs: pd.DataFrame, settings: Settings) -> Tables:
    """Name each run's benchmark instance, and list its best objective at some shares of its time
    limit. A run with another limit has only its end. Mark those with the library's defaults."""
    design, keys = _design(settings), [key for key in (*STUDY.tags, "run") if key in runs]
    samples, defaults = [], []
    for run in runs.itertuples():
        name = [getattr(run, key) for key in keys]
        points = [*zip(SHARES.round(4), run.record.progress, strict=False), (1, run.objective)]
        samples += [(*name, share, so_far) for share, so_far in points if so_far is not None]
        made = run.record
        is_changed = made.parameters or made.rule or made.start
        defaults.append(run.algorithm == made.algorithm and not is_changed)
    benchmarks = case_labels(runs).map(design.benchmarks())
    return {
        "runs": runs.assign(benchmark=benchmarks, defaults=defaults),
        "traces": pd.DataFrame(samples, columns=[*keys, "share", "objective"]),
        "baseline": pd.DataFrame({"algorithm": [design.baseline]}),
    }


def _conditions(runs: pd.DataFrame) -> Conditions:
    """Return what the tables and plots need to know. Of several time limits, it has the least."""
    limits = runs.filter(["seconds", "iterations", "evaluations"]).min().dropna()
    return Conditions(runs=runs.run.nunique(), clock=runs.clock.iloc[0], **limits)


def _tested(results: Results) -> Table:
    runs, baseline = results.attempts, results.data("baseline").algorithm[0]
    samples = by_case(runs, runs.objective)
    return make_table(samples, baseline, 0.05, "table", Measure("objective"), _conditions(runs))


def gaps(results: Results) -> pd.DataFrame:
    """Set each algorithm beside the best known values."""
    runs = results.attempts
    benchmarks = runs.benchmark.groupby(case_labels(runs)).first().dropna().to_dict()
    return abbreviated(gap_table(runs, known_values(runs, benchmarks)))


def overview(results: Results) -> pd.DataFrame:
    """Sum up each algorithm. One that found nothing on an instance gets no mean gap, since a mean
    over the other instances would flatter it."""
    tested = _tested(results)
    totals = tested.summary
    below = gaps(results).reindex(columns=totals.index + " gap").dropna(how="all")
    columns = {
        "mean rank": totals["rank"],
        "best or tied on": tested.cells.groupby("algorithm", sort=False).best.sum(),
        "mean gap": below.mean(skipna=False).set_axis(totals.index).astype(float),
        "mean A12": totals.a12,
    }
    if totals.wins.any() or totals.losses.any():
        columns |= {"significantly better on": totals.wins, "significantly worse on": totals.losses}
    summary = pd.DataFrame(columns).dropna(axis=1, how="all").rename_axis("algorithm")
    summary = summary.sort_values("mean rank", kind="stable").reset_index()
    return with_digits(summary, dict.fromkeys(("rank", "gap", "A12"), 2))


def objectives(results: Results) -> pd.DataFrame:
    """Show every instance, and name the runs on it that were not ordinary."""
    cells = _tested(results).cells.set_index("instance")
    shown = pd.DataFrame(index=cells.index.unique())
    cells["std"] = cells["std"].mask(cells["std"] < 1e-9 * cells["mean"].abs(), 0)
    for name, own in cells.groupby("algorithm", sort=False):
        shown[[f"{name} mean", f"{name} std"]] = own[["mean", "std"]]
        if own.outcome.any():
            shown[f"{name} test"] = own.outcome.map({1: "better", -1: "worse"})
    if len(odd := results.attempts[results.attempts.status != OK]):
        notes = odd.algorithm + ": " + odd.status.str.replace("_", " ")
        shown["not ordinary"] = notes.groupby(case_labels(odd)).unique().map("; ".join)
    return abbreviated(shown.reset_index())


def agreement(results: Results) -> pd.DataFrame:
    """Set the runs that have the library's defaults against the means in the RWS paper."""
    runs = results.successful.query("defaults")
    ours = runs.assign(instance=runs.benchmark.astype(str), value=runs.objective)
    return by_algorithm(calibrate(ours, published_cells(), ["instance"]))


def _plot(results: Results, kind: str) -> Figure:
    """A run has its result from its end on, which may be before its limit or after it."""
    runs, keys = results.attempts, [*results.tags, "run"]
    traces = results.data("traces").merge(runs[[*keys, "seconds", "took"]])
    moments = np.fmin(traces.seconds * traces.share.mask(traces.share == 1), traces.took)
    if (conditions := _conditions(runs)).evaluations:
        moments[:] = conditions.evaluations
    rows, values = traces.groupby(keys).indices, traces.objective.to_numpy()
    places = (rows.get(key, []) for key in runs[keys].itertuples(index=False))
    curves = (Curve(moments.to_numpy()[own], values[own]) for own in places)
    return draw_for_report(kind, by_case(runs, curves), conditions)


_EXHIBITS = (
    table(
        overview,
        "Each algorithm's mean rank, its wins, and its mean gap to the best known values in "
        "percent. A12 is the chance that a run beats one of the baseline, whose own cell is empty.",
    ),
    table(
        objectives,
        "Mean ± standard deviation of the objective. Any significant difference from the baseline "
        "is marked, by Mann-Whitney tests at the level 0.05 with Holm's correction over the table.",
    ),
    table(gaps, GAPS),
    table(
        agreement,
        "Our versions, with the library's defaults, against the means that Yang et al. published "
        "for runs of 600 s. A cell agrees within 1% or three standard errors. Gaps are in percent.",
    ),
    figure(_plot, CAPTIONS["critical_difference"]).named("ranks", "critical_difference"),
    figure(_plot, CAPTIONS["ecdf"]).named("over_time", "ecdf"),
    *(figure(_plot, CAPTIONS[kind]).named(kind, kind) for kind in ("convergence", "box")),
)

STUDY = Study(
    name="comparison",
    title="Solvers compared, with tandem",
    plan=plan,
    tags=("instance", "rule", "algorithm"),
    exhibits=_EXHIBITS,
    same_machine=True,
    collect=collect,
    collected=("traces", "baseline"),
)
