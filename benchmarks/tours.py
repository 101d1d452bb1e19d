"""Our tours against Concorde's linkern, in its time and in half of it:  tours.py LINKERN"""

import sys

from ledger import Ledger, Row, timed

import ttpkit
from ttpkit.catalogue.names import Name

SEEDS = {"u724": 5, "dsj1000": 3, "fl1577": 3, "fnl4461": 3, "usa13509": 1, "pla33810": 1}


def measure(base: str, seed: int) -> Row:
    """Time linkern with its defaults, then give our search that time, set-up included."""
    instance = ttpkit.load_instance(str(Name(base, 1, "uncorr", 1)))
    theirs, seconds = timed(ttpkit.tour, instance, seed=seed, linkern=sys.argv[1])
    row = {"seconds": seconds, "linkern": instance.tour_length(theirs)}
    for column, share in (("same_time", 1.0), ("half_time", 0.5)):
        row[column] = instance.tour_length(
            ttpkit.tour(instance, seconds=share * seconds, seed=seed)
        )
    return row


if __name__ == "__main__":
    ledger = Ledger("tours", sys.argv[1])
    ttpkit.tour("eil51_n50_uncorr_01")
    for name, count in SEEDS.items():
        for k in range(count):
            ledger.row(measure, base=name, seed=k)
    means = ledger.table().groupby("base", sort=False).mean()
    excess = 100 * (means[["same_time", "half_time"]].div(means.linkern, axis=0) - 1)
    print(
        "Percent longer than linkern:", excess.join(means.seconds).round(3), excess.mean(), sep="\n"
    )
