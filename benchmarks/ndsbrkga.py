"""Our NDS-BRKGA beside its authors' program, and beside the ttpkit in SOURCE, such as the src
folder of an earlier release:

    ndsbrkga.py PROGRAM SOURCE
"""

import sys

import peers
from checkout import HERE, checkout
from ledger import Ledger, Row, percent

import ttpkit
from ttpkit.catalogue.names import parse_name
from ttpkit.pareto.archive import non_dominated
from ttpkit.studies.results import published
from ttpkit.studies.wsm.protocol import published_hypervolume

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


if __name__ == "__main__":
    ndsbrkga(*sys.argv[1:])
