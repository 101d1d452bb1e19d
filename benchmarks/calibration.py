"""Our versions of the published algorithms against the published means, on both sides:

    calibration.py tours FOLDER [CITIES]       RWS and CS2SA* from their authors' stored tours
    calibration.py ndsbrkga PROGRAM SOURCE     NDS-BRKGA beside its authors' program
    calibration.py report

`tours` reads BASE.linkern.tour from FOLDER. It tells a difference in the algorithm from one in
the tour, and runs with and without the faults of the authors' first packing.
`ndsbrkga` also times the ttpkit in SOURCE, such as the src folder of an earlier release.
"""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import peers
from checkout import HERE, checkout
from ledger import Ledger, Row, percent

import ttpkit
from ttpkit.analysis.calibration import by_algorithm, calibrate
from ttpkit.catalogue.names import parse_name
from ttpkit.control.budget import Deadline
from ttpkit.pareto.archive import non_dominated
from ttpkit.pipeline.settings import load_settings
from ttpkit.runs.plan import Request
from ttpkit.studies.base import EXTRA
from ttpkit.studies.results import published
from ttpkit.studies.rws.exhibits import published_cells
from ttpkit.studies.rws.protocol import PRINTED
from ttpkit.studies.study import study_named
from ttpkit.studies.wsm.protocol import published_hypervolume

SETTINGS = load_settings(Path(__file__).parents[1] / "config", {"preset": "standard"})
BOXES = published("wsm_published").set_index("instance")
NDSBRKGA_RUNS = {  # So many runs, of so many seconds.
    "eil51_n50_bounded-strongly-corr_01": (6, 3),
    "eil51_n500_uncorr_10": (6, 3),
    "pr152_n151_uncorr_05": (6, 3),
    "pr152_n755_uncorr-similar-weights_05": (6, 4),
    "a280_n279_uncorr-similar-weights_10": (6, 4),
    "a280_n2790_bounded-strongly-corr_01": (6, 4),
    "dsj1000_n2997_bounded-strongly-corr_01": (3, 7),
    "fnl4461_n4460_bounded-strongly-corr_01": (3, 9),
}


def _sample() -> Iterator[Request]:
    """Yield the requests that decide the RWS study's claims, on every other base."""
    for request in study_named("rws").plan(SETTINGS):
        tags = request.tags
        wanted = tags["base"] in SETTINGS["rws"]["bases"][::2] and tags["category"] != "D"
        wanted &= tags["version"] != PRINTED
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
        for request in _sample():
            name = request.tags["instance"]
            if request.tags["algorithm"] == algorithm and parse_name(name).n_cities <= int(cities):
                for overfill in (False, True):
                    Ledger("calibration_tours").row(
                        lambda overfill, request=request, **_: measure(request, overfill),
                        instance=name,
                        algorithm=algorithm,
                        overfill=overfill,
                    )


def ndsbrkga(program: str, source: str) -> None:
    """With the tuned parameters, and from the same tour, ours makes as many generations as their
    program did. The first run of an instance also gives generations per second after the first."""

    def measure(instance: str, run: int) -> Row:
        name, seconds = parse_name(instance), NDSBRKGA_RUNS[instance][1]
        tuned = groups[name.base, name.per_city, name.kind]
        points, generations, cpu = peers.ndsbrkga(program, instance, seconds, run, tuned)
        front = ttpkit.front(
            instance, "ndsbrkga", iterations=generations, seed=run, parameters=tuned
        )
        row: Row = {"generations": generations}
        for side, found in (("ours", front.points), ("theirs", points[non_dominated(points)])):
            row[side] = published_hypervolume(found, BOXES.loc[instance])
            row[f"points_{side}"] = len(found)
        if not run:
            _, first, set_up = peers.ndsbrkga(program, instance, 0, run, tuned)
            row["rate_theirs"] = (generations - first) / (cpu - set_up)
            for side, ask in (("ours", ours), ("source", other)):
                whole, set_up = (
                    ask("front", "ndsbrkga", instance, iterations=count, parameters=tuned)["cpu"]
                    for count in (generations, 1)
                )
                row[f"rate_{side}"] = (generations - 1) / (whole - set_up)
        return row

    ledger = Ledger("ndsbrkga", program)
    groups = (
        published("ndsbrkga_tuned").set_index(["base", "items_per_city", "kind"]).to_dict("index")
    )
    with checkout(HERE) as ours, checkout(source) as other:
        for instance, (runs, _) in NDSBRKGA_RUNS.items():
            for run in range(runs):
                ledger.row(measure, instance=instance, run=run)
    table = ledger.table().set_index("instance")
    gaps = percent(table.ours, table.theirs).groupby("instance", sort=False).agg(["mean", "sem"])
    print(gaps.join(table.filter(like="rate").dropna()).round(3).to_string())


def report() -> None:
    """Print the calibration from the authors' tours, and the cells that miss."""
    for overfill, runs in Ledger("calibration_tours").table(any_code=True).groupby("overfill"):
        cells = calibrate(runs.assign(value=runs.objective), published_cells(), ["instance"])
        print(f"\nFrom the authors' tours, overfill={overfill}: {len(runs)} runs")
        print(by_algorithm(cells).round(2).to_string(index=False))
        if len(misses := cells[~cells.agrees].filter(regex="instance|algorithm|gap|errors")):
            print(misses.round(1).to_string(index=False))


if __name__ == "__main__":
    parts: dict[str, Callable[..., None]] = {one.__name__: one for one in (tours, ndsbrkga, report)}
    parts[sys.argv[1]](*sys.argv[2:])
