"""Our versions of the published algorithms against the published means, on both sides:

    calibration.py ibea | ma2b | ndsbrkga [PROGRAM] | rws | tours FOLDER | report

A cell is calibrated if our mean is within three standard errors of the difference, or 1%, of the
published one. `tours` runs RWS and CS2SA* from their authors' stored tours, BASE.linkern.tour in
FOLDER, to tell a difference in the algorithm from one in the tour.
"""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import peers
from ledger import Ledger, Row

import ttpkit
from ttpkit.budget import Deadline
from ttpkit.catalogue.names import parse_name
from ttpkit.pareto.archive import non_dominated
from ttpkit.sources import program_hash
from ttpkit.studies.results import published
from ttpkit.studies.wsm.collect import published_hypervolume
from ttpkit.studies.wsm.protocol import group_of, published_rival_parameters

LEDGER = "calibration"
RWS_SECONDS, RWS_CITIES = 10, (500, 2200)
"""At these sizes, one annealing takes about a second or less, so that there are several tours."""


def _record(
    label: str,
    instance: str,
    run: Callable[[int], Row],
    seeds: int,
    theirs: tuple[float, float, int],
) -> None:
    """Make some runs of a cell whose published mean, deviation and number of runs are `theirs`."""
    figures = dict(zip(("published_mean", "published_std", "published_runs"), theirs, strict=True))
    for k in range(seeds):
        Ledger(LEDGER).row(
            lambda seed, **_: run(seed) | figures, algorithm=label, instance=instance, seed=k
        )


def _solving(instance: str, algorithm: str, seconds: float, **options: Any) -> Callable[[int], Row]:
    def run(seed: int) -> Row:
        limit = Deadline(seconds, cpu=True)
        found = ttpkit.solve(instance, algorithm, seconds=limit, seed=seed, **options)
        return {"value": found.objective, "took": round(found.seconds, 1)}

    return run


def _small_cells() -> pd.DataFrame:
    cells = published("ibea_published").query("indicator == 'LHV' and selection == 'FPS'")
    return cells[cells.instance.str.match("eil51|eil76_n75_uncorr_01")]


def ibea() -> None:
    """The best reward after the paper's 20,000 generations, with FPS and LHV."""
    for cell in _small_cells().itertuples():

        def run(seed: int, instance: str = cell.instance) -> Row:
            found = ttpkit.front(instance, "ibea", iterations=20_000, seed=seed)
            return {"value": found.points[-1, 1], "took": round(found.seconds, 1)}

        _record("ibea", cell.instance, run, 5, (cell.reward_mean, cell.reward_std, cell.runs))


def ma2b() -> None:
    """MA2B for the mean time that `ibea` took on the same instance."""
    runs = Ledger(LEDGER).table(any_code=True)
    times = runs[runs.algorithm == "ibea"].groupby("instance").took.mean()
    for cell in published("ma2b_published").itertuples():
        if cell.instance in times:
            run = _solving(cell.instance, "ma2b", round(times[cell.instance]))
            _record("ma2b", cell.instance, run, 3, (cell.reward_mean, cell.reward_std, 30))


def ndsbrkga(program: str | None = None) -> None:
    """The hypervolume after 20 seconds with the tuned parameters, and that of the authors'
    `program` in the same time, from our tour and knapsack."""
    boxes, seconds = published("wsm_published").set_index("instance"), 20
    for name in (
        "eil51_n50_bounded-strongly-corr_01",
        "eil51_n250_uncorr-similar-weights_05",
        "pr152_n151_uncorr_06",
    ):
        box, tuned = boxes.loc[name], published_rival_parameters()[group_of(parse_name(name))]

        def ours(seed: int, name: str = name, box: Any = box, tuned: Row = tuned) -> Row:
            limit = Deadline(seconds, cpu=True)
            found = ttpkit.front(name, "ndsbrkga", seconds=limit, seed=seed, parameters=tuned)
            return {"value": published_hypervolume(found.points, box), "took": seconds}

        def theirs(seed: int, name: str = name, box: Any = box, tuned: Row = tuned) -> Row:
            points = peers.ndsbrkga(str(program), name, seconds, seed, tuned)
            return {
                "value": published_hypervolume(points[non_dominated(points)], box),
                "took": seconds,
            }

        figures = (box.ndsbrkga_hv_mean, box.ndsbrkga_hv_std, 30)
        _record("ndsbrkga", name, ours, 2, figures)
        if program:
            _record(f"their ndsbrkga {program_hash(program)[:6]}", name, theirs, 2, figures)


def _rws_cells(algorithms: tuple[str, ...]) -> list[Any]:
    return [
        (cell, (cell.mean, cell.mean * cell.rsd / 100, 10))
        for cell in published("rws_published").itertuples()
        if cell.algorithm in algorithms
        and RWS_CITIES[0] <= parse_name(cell.instance).n_cities <= RWS_CITIES[1]
        and parse_name(cell.instance).per_city > 1
    ]


def rws() -> None:
    """RWS as its code and as its text, from our own tours."""
    for cell, theirs in _rws_cells(("rws",)):
        for follow in ("code", "text"):
            run = _solving(cell.instance, "rws", RWS_SECONDS, parameters={"follow": follow})
            _record(f"rws, {follow}", cell.instance, run, 2, theirs)


def tours(folder: str) -> None:
    """RWS and CS2SA* from their authors' first tours, and CS2SA* from ours."""
    for cell, theirs in _rws_cells(("rws", "cs2sa")):
        instance = ttpkit.load_instance(cell.instance)
        tour = ttpkit.read_tour(
            Path(folder, f"{parse_name(cell.instance).base}.linkern.tour"), instance
        )
        start = ttpkit.Solution(tour, np.zeros(instance.n_items, np.bool_))
        run = _solving(cell.instance, cell.algorithm, RWS_SECONDS, start=start)
        _record(f"{cell.algorithm}, their tour", cell.instance, run, 1, theirs)
        if cell.algorithm == "cs2sa":
            _record(
                "cs2sa", cell.instance, _solving(cell.instance, "cs2sa", RWS_SECONDS), 2, theirs
            )


def report() -> None:
    """Print each cell, and each algorithm's share of calibrated cells and mean gap."""
    ledger = Ledger(LEDGER)
    runs = ledger.table(any_code=True)
    print(f"Today's code made {len(ledger.table())} of these {len(runs)} runs.")
    groups = runs.groupby(["algorithm", "instance"], sort=False)
    ours, theirs = groups.value.agg(["mean", "sem"]).fillna(0), groups.first()
    error = np.sqrt(ours["sem"] ** 2 + theirs.published_std**2 / theirs.published_runs)
    difference = ours["mean"] - theirs.published_mean
    cells = pd.DataFrame(
        {"percent": 100 * difference / theirs.published_mean.abs(), "errors": difference / error}
    )
    cells["calibrated"] = (cells.percent.abs() <= 1) | (cells.errors.abs() <= 3)
    print(cells.sort_index().round(2).to_string())
    sums = {"calibrated": ["sum", "count"], "percent": ["mean", "sem"]}
    print(cells.groupby("algorithm").agg(sums).round(2).to_string())


if __name__ == "__main__":
    parts: tuple[Callable[..., None], ...] = (ibea, ma2b, ndsbrkga, rws, tours, report)
    next(part for part in parts if part.__name__ == sys.argv[1])(*sys.argv[2:])
