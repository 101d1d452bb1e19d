"""Our versions of the published algorithms against their 10-minute means:

    published_means.py scenarios | rws [LONGEST_BUDGET] | misses | java S5_FOLDER

More time does not hurt these algorithms. Each cell therefore gets the shortest of a few budgets
that brings it within the margin, up to the target's own.
"""

import sys
from collections.abc import Callable

import peers
from ledger import Ledger, Row

import ttpkit
from ttpkit.catalogue.names import parse_name
from ttpkit.studies.results import published

JAVA_INSTANCES = (
    "a280_n279_bounded-strongly-corr_01",
    "a280_n1395_uncorr-similar-weights_05",
    "a280_n2790_uncorr_10",
    "fnl4461_n4460_bounded-strongly-corr_01",
)


def against(mean: float) -> Callable[..., Row]:
    """Return a measurement of one run, as a percentage above a published mean."""

    def measure(instance: str, algorithm: str, seconds: float, scenarios: str | None = None) -> Row:
        rule = ttpkit.load_scenarios(instance, scenarios, overflow="forbid") if scenarios else None
        found = ttpkit.solve(instance, algorithm, seconds=seconds, rule=rule).objective
        return {
            "objective": found,
            "published": mean,
            "percent": round(100 * (found / mean - 1), 3),
        }

    return measure


def climb(ledger: Ledger, mean: float, margin: float, budgets: list[int], **key: str) -> None:
    """Try longer budgets until one comes within the margin."""
    for seconds in budgets:
        if ledger.row(against(mean), **key, seconds=seconds)["percent"] >= -margin:
            return


def report(ledger: Ledger, margin: float, keys: list[str]) -> None:
    """Print the cells that stay outside the margin."""
    last = ledger.table().sort_values("seconds", kind="stable").groupby(keys, sort=False).last()
    print(f"{(last.percent >= -margin).sum()} of {len(last)} cells are within {margin}%. The rest:")
    print(last[last.percent < -margin].to_string())


def scenarios() -> None:
    """S5 and C5 against Table 2 of the scenario paper."""
    ledger, cells = Ledger("scenarios"), published("scenarios_published")
    for cell in cells[(cells.alpha == 0.8) & (cells.algorithm != "ea")].itertuples():
        budgets = [1, 10] if parse_name(cell.instance).n_cities <= 280 else [2, 10, 60]
        key = {"instance": cell.instance, "algorithm": cell.algorithm, "scenarios": cell.set}
        climb(ledger, cell.mean, 1.5, budgets, **key)
    report(ledger, 1.5, ["instance", "algorithm", "scenarios"])


def rws() -> None:
    """The four algorithms of the RWS paper against its Tables 1 to 3, up to 4,461 cities."""
    ledger = Ledger("rws")
    for cell in published("rws_published").itertuples():
        if parse_name(cell.instance).n_cities <= 4461:
            budgets = [s for s in (1, 6, 60) if s <= int([*sys.argv, "60"][2])]
            budgets = [60] if cell.algorithm == "cs2sa" else budgets  # CS2SA* ends by itself.
            climb(ledger, cell.mean, 3, budgets, instance=cell.instance, algorithm=cell.algorithm)
    report(ledger, 3, ["instance", "algorithm"])


def misses() -> None:
    """For each cell that `rws` left outside, split a short run's gap between tour and packing."""

    def measure(instance: str, algorithm: str) -> Row:
        found = ttpkit.solve(instance, algorithm, seconds=60 if algorithm == "cs2sa" else 10)
        exact, mean = (
            ttpkit.pack(instance, found.solution.tour, "exact"),
            last.published[instance, algorithm],
        )
        pairs = {"as_packed": found.objective, "packed_exactly": exact.objective}
        return {name: round(100 * (value / mean - 1), 2) for name, value in pairs.items()}

    last = Ledger("rws").table().sort_values("seconds").groupby(["instance", "algorithm"]).last()
    for name, method in last.index[last.percent < -3]:
        Ledger("rws_misses").row(measure, instance=name, algorithm=method)


def java() -> None:
    """S5 beside its authors' Java, for 60 seconds each."""

    def measure(instance: str) -> Row:
        theirs = ttpkit.evaluate(instance, peers.java_s5(sys.argv[2], instance, 60)).objective
        ours = ttpkit.solve(instance, "s5", seconds=60).objective
        return {"java": theirs, "ours": ours, "percent": round(100 * (ours / theirs - 1), 3)}

    ledger = Ledger("s5_java", sys.argv[2])
    for name in JAVA_INSTANCES:
        ledger.row(measure, instance=name)
    print(f"Mean difference: {ledger.table().percent.mean():+.2f}%")


if __name__ == "__main__":
    {"scenarios": scenarios, "rws": rws, "misses": misses, "java": java}[sys.argv[1]]()
