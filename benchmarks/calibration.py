"""Our versions of the published algorithms against the published means, on both sides:

    calibration.py tours FOLDER [CITIES]       RWS and CS2SA* from their authors' stored tours
    calibration.py ndsbrkga PROGRAM            NDS-BRKGA beside its authors' program
    calibration.py report

`tours` reads BASE.linkern.tour from FOLDER. It tells a difference in the algorithm from one in
the tour, and runs with and without the faults of the authors' first packing.
"""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import peers
from ledger import Ledger, Row

import ttpkit
from ttpkit.analysis.calibration import by_algorithm, calibrate
from ttpkit.catalogue.names import parse_name
from ttpkit.control.budget import Deadline
from ttpkit.pareto.archive import non_dominated
from ttpkit.pipeline.settings import load_settings
from ttpkit.runs.plan import Request
from ttpkit.studies.base import EXTRA
from ttpkit.studies.budgets import is_thorough
from ttpkit.studies.results import published
from ttpkit.studies.rws.exhibits import published_cells
from ttpkit.studies.rws.protocol import PRINTED
from ttpkit.studies.study import load_study
from ttpkit.studies.wsm.protocol import published_hypervolume

SETTINGS = load_settings(Path(__file__).parents[1] / "config", {"preset": "standard"})
BOXES = published("wsm_published").set_index("instance")


def _sample(study: str) -> Iterator[Request]:
    """Yield the requests that decide a study's claims: for RWS, those of every other base."""
    section = SETTINGS[study]
    for request in load_study(study).plan(SETTINGS):
        tags = request.tags
        if study == "rws":
            wanted = tags["base"] in section["bases"][::2] and tags["category"] != "D"
            wanted &= tags["version"] != PRINTED
        else:
            wanted = is_thorough(section, tags["instance"]) and tags.get("part", "grid") == "grid"
        if wanted and tags["algorithm"] != EXTRA:
            yield request


def tours(folder: str, cities: str = "5000") -> None:
    """One run of each, up to so many cities. CS2SA* runs until it stops by itself."""

    def measure(request: Request, overfill: bool) -> Row:
        instance = ttpkit.load_instance(request.tags["instance"])
        tour = ttpkit.read_tour(Path(folder, f"{request.tags['base']}.linkern.tour"), instance)
        found = ttpkit.solve(
            instance,
            request.algorithm,
            seconds=Deadline(600 if request.algorithm == "cs2sa" else request.cost, cpu=True),
            start=ttpkit.Solution(tour, np.zeros(instance.n_items, np.bool_)),
            parameters={"overfill": overfill},
        )
        return {**request.tags, "objective": found.objective, "took": round(found.seconds, 1)}

    for algorithm in ("cs2sa", "rws"):
        for request in _sample("rws"):
            name = request.tags["instance"]
            if request.tags["algorithm"] == algorithm and parse_name(name).n_cities <= int(cities):
                for overfill in (False, True):
                    Ledger("calibration_tours").row(
                        lambda overfill, request=request, **_: measure(request, overfill),
                        instance=name,
                        algorithm=algorithm,
                        overfill=overfill,
                    )


def ndsbrkga(program: str) -> None:
    """Two runs of 20 seconds each, in turn, with the tuned parameters, on eil51 and pr152."""

    def measure(request: Request, run: int) -> Row:
        name = request.tags["instance"]
        front = ttpkit.front(
            name,
            "ndsbrkga",
            seconds=Deadline(20, cpu=True),
            seed=run,
            max_solutions=request.keep,
            parameters=request.parameters,
        )
        ours = published_hypervolume(front.points, BOXES.loc[name])
        points = peers.ndsbrkga(program, name, 20, run, request.parameters)
        theirs = published_hypervolume(points[non_dominated(points)], BOXES.loc[name])
        return {"ours": ours, "theirs": theirs}

    for request in [request for request in _sample("wsm") if request.algorithm == "ndsbrkga"][:6:2]:
        for run in range(2):
            Ledger("ndsbrkga", program).row(
                lambda run, request=request, **_: measure(request, run),
                instance=request.tags["instance"],
                run=run,
            )


def report() -> None:
    """Print the calibration from the authors' tours, and the cells that miss."""
    for overfill, runs in Ledger("calibration_tours").table(any_code=True).groupby("overfill"):
        cells = calibrate(runs.assign(value=runs.objective), published_cells(), ["instance"])
        print(f"\nFrom the authors' tours, overfill={overfill}: {len(runs)} runs")
        print(by_algorithm(cells).round(2).to_string(index=False))
        if len(misses := cells[~cells.calibrated].filter(regex="instance|algorithm|gap|errors")):
            print(misses.round(1).to_string(index=False))


if __name__ == "__main__":
    parts: dict[str, Callable[..., None]] = {one.__name__: one for one in (tours, ndsbrkga, report)}
    parts[sys.argv[1]](*sys.argv[2:])
