"""tandem on instances that it was not tuned on. SRC is the src folder of an earlier release.

tandem.py published   1 s on 500 random instances of up to 3,000 cities, against published values
tandem.py limit       10 s against 100 s, on large instances
tandem.py start       2 s from the tour of another instance of the base, against 2 s from nothing
tandem.py anytime     what a run of 10 s has on offer at a moment, against a run of that length
tandem.py threads     two threads for 5 s, against one for 5 s and 9 s; nothing else may run
tandem.py shapes      1 s on awkward shapes, against the optimum or the best of the others
tandem.py largest     the largest benchmark instance, and our memory
tandem.py speed SRC   in turn with the release: a tenth of its time if large, or else the same
tandem.py uses SRC    fronts, tail bounds and scenarios, in turn with the release
"""

import resource
import sys
import warnings

import numpy as np
import pandas as pd
from checkout import HERE, checkout
from instances import LARGE, UNSEEN
from ledger import Ledger, Row, mean_and_error, percent
from shapes import SHAPES, awkward, valuable_last

import ttpkit
from ttpkit.catalogue.best_known import look_up
from ttpkit.catalogue.names import KINDS, parse_name

PUBLISHED = ("s5", "c5", "matls", "cs2sa", "rws", "ma2b", "ea")
MOMENTS = (1, 2, 5)
USES = [
    *((name, "front", 3) for name in (*UNSEEN[::4], LARGE[4])),
    (LARGE[10], "front", 10),
    *(
        (name, rule, 1)
        for name in ("eil51_n50_uncorr_01", "a280_n279_bounded-strongly-corr_01", *UNSEEN[1::4])
        for rule in ("tail bound", "A")
    ),
]


def speed(source: str) -> None:
    """Each of the release's runs follows ours, so that both meet the same machine."""
    ledger = Ledger("tandem_speed")
    cases = [(name, 10, 100, 0) for name in LARGE]
    cases += [(name, 1, 1, seed) for name in UNSEEN[:11] for seed in range(3)]
    cases += [(name, 10, 10, 0) for name in UNSEEN[:11]]
    with checkout(HERE) as here, checkout(source) as release:

        def measure(instance: str, ours: int, theirs: int, seed: int) -> Row:
            new, old = (
                ask("solve", "tandem", instance, seconds=seconds, seed=seed)["value"]
                for ask, seconds in ((here, ours), (release, theirs))
            )
            return {"here": new, "release": old, "percent": percent(new, old)}

        for name, ours, theirs, seed in cases:
            ledger.row(measure, instance=name, ours=ours, theirs=theirs, seed=seed)
    groups = ledger.table().groupby(["ours", "theirs"])
    print(groups.percent.agg(["mean", "sem", "min", "max"]).round(2))


def published() -> None:
    """Each is a single run with no start. On most, the highest published value is FLNS's."""
    names = [name for name in ttpkit.instances() if parse_name(name).n_cities <= 3000]

    def measure(instance: str) -> Row:
        found, known = ttpkit.solve(instance, seconds=1).objective, look_up(instance)
        lead = percent(found, known.published)
        return {"objective": found, "side": known.against_published(found), "lead": lead}

    ledger = Ledger("tandem_published")
    for name in np.random.default_rng(2027).choice(names, 500, replace=False):
        ledger.row(measure, instance=str(name))
    table = ledger.table()
    sizes = pd.cut([parse_name(name).n_cities for name in table.instance], [0, 200, 1000, 3000])
    print(pd.crosstab(sizes, table.side, margins=True), table.lead.groupby(sizes).median())


def limit() -> None:
    """How much ten times as long still gains."""

    def measure(instance: str) -> Row:
        short, long = (ttpkit.solve(instance, seconds=seconds).objective for seconds in (10, 100))
        return {"short": short, "long": long, "percent": percent(short, long)}

    ledger = Ledger("tandem_limit")
    for name in LARGE[1::3]:
        ledger.row(measure, instance=name)
    print(mean_and_error(ledger.table()[["percent"]]))


def start() -> None:
    """The other instance gets 4 s. It has the same items and another capacity, or other items."""
    kinds = list(KINDS.values())

    def measure(instance: str) -> Row:
        name, alone = parse_name(instance), ttpkit.solve(instance, seconds=2).objective
        others = {
            "same_items": name._replace(category=(name.category + 1) % 10 + 1),
            "other_items": name._replace(kind=kinds[kinds.index(name.kind) - 1]),
        }
        row = {}
        for label, other in others.items():
            packed = ttpkit.pack(instance, ttpkit.solve(str(other), seconds=4).tour, "threshold")
            found = ttpkit.solve(instance, seconds=2, start=packed.solution)
            row[label] = percent(found.objective, alone)
        return row

    ledger = Ledger("tandem_start")
    for name in (*UNSEEN[1:10:4], *LARGE[1::2]):
        ledger.row(measure, instance=name)
    print(mean_and_error(ledger.table().set_index("instance")))


def anytime() -> None:
    """Each pair of runs has the same seed."""

    def measure(instance: str) -> Row:
        long, row = ttpkit.solve(instance, seconds=10).trace, {}
        for moment in MOMENTS:
            on_offer = long[long[:, 0] <= moment, 1].max()
            row[f"at_{moment}"] = percent(
                on_offer, ttpkit.solve(instance, seconds=moment).objective
            )
        return row

    ledger = Ledger("tandem_anytime")
    for name in (*UNSEEN[:11:3], *LARGE[::3]):
        ledger.row(measure, instance=name)
    table = ledger.table().set_index("instance")
    print(mean_and_error(table), table.min().round(2), (table > -1).sum(), sep="\n")


def uses(source: str) -> None:
    """Two fronts of 100 points are measured in the box that holds both."""
    ledger = Ledger("tandem_uses")
    with checkout(HERE) as here, checkout(source) as release:

        def measure(instance: str, use: str, **options: int) -> Row:
            if use != "front":
                both = [
                    ask("solve", "tandem", instance, rule=use, **options) for ask in (here, release)
                ]
                return {"percent": percent(*(found["value"] for found in both))}
            both = [
                ask("front", "tandem", instance, max_solutions=100, **options)
                for ask in (here, release)
            ]
            time, profit = np.concatenate([found["points"] for found in both]).T
            box = (time.max(), 0), (time.min(), profit.max())
            return {
                "percent": percent(*(ttpkit.hypervolume(found["points"], *box) for found in both))
            }

        for seed in range(2):
            for name, use, seconds in USES:
                ledger.row(measure, instance=name, use=use, seconds=seconds, seed=seed)
    print(ledger.table().groupby("use").percent.agg(["mean", "sem", "min"]).round(2))


def threads() -> None:
    """The figures are against one thread for 5 s."""

    def measure(instance: str, seed: int) -> Row:
        loaded = ttpkit.load_instance(instance)
        one, two, longer = (
            ttpkit.solve(loaded, seconds=seconds, seed=seed, threads=count).objective
            for seconds, count in ((5, 1), (5, 2), (9, 1))
        )
        return {"two_threads": percent(two, one), "longer": percent(longer, one)}

    ledger = Ledger("tandem_threads")
    for seed in range(2):
        for name in LARGE[::2]:
            ledger.row(measure, instance=name, seed=seed)
    table = ledger.table().groupby("instance")[["two_threads", "longer"]].mean()
    print(mean_and_error(table.assign(difference=table.two_threads - table.longer)))


def shapes() -> None:
    """Up to 25 cities the rival is the exact solver. Above, it is the best of the published
    algorithms in the same time, and of a short tour with its valuable cities moved to the end."""

    def measure(shape: str, cities: int, seed: int) -> Row:
        instance = awkward(shape, cities, seed)
        if cities <= 25:
            with warnings.catch_warnings(action="ignore"):  # A proof may run out of memory.
                proof = ttpkit.solve(instance, "exact", seconds=30)
            rival, proved = proof.objective, proof.optimal
        else:
            others = (ttpkit.solve(instance, name, seconds=1).objective for name in PUBLISHED)
            rival, proved = max(valuable_last(instance), *others), False
        lead = percent(ttpkit.solve(instance, seconds=1).objective, rival)
        return {"rival": rival, "proved": proved, "lead": lead}

    ledger = Ledger("tandem_shapes")
    for shape in SHAPES:
        for cities in (10, 15, 20, 25, 100, 3500):
            ledger.row(measure, shape=shape, cities=cities, seed=0)
    table = ledger.table()
    print(table.groupby("cities").agg({"proved": "sum", "lead": ["min", "mean"]}).round(3))
    print(table[table.lead < -1e-7])


def largest() -> None:
    """The memory is that of the whole process."""

    def measure(instance: str, seconds: int) -> Row:
        found = ttpkit.solve(instance, seconds=seconds)
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        return {"objective": found.objective, "megabytes": megabytes}

    Ledger("tandem_largest").row(measure, instance="pla85900_n858990_uncorr_10", seconds=10)


if __name__ == "__main__":
    parts = (published, limit, start, anytime, threads, shapes, largest, speed, uses)
    next(part for part in parts if part.__name__ == sys.argv[1])(*sys.argv[2:])
