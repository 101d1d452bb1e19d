"""The bi-objective algorithms:  fronts.py wsm WSM_FOLDER | ibea | tandem [SECONDS]"""

import sys

import peers
from ledger import Ledger, Row

import ttpkit
from ttpkit.pareto.archive import non_dominated
from ttpkit.studies.results import published
from ttpkit.studies.wsm.collect import published_hypervolume

CONTEST = published("competition_2019").set_index("instance")


def wsm() -> None:
    """WSM beside its authors' Java for 60 seconds each, both cut to the competition's limit."""

    def measure(instance: str) -> Row:
        theirs, box = peers.java_wsm(sys.argv[2], instance, 60), CONTEST.loc[instance]
        return {
            "ours": published_hypervolume(ttpkit.front(instance, "wsm", seconds=60).points, box),
            "java": published_hypervolume(theirs[non_dominated(theirs)], box),
            "published_10_minutes": box.hv_wsm_10min,
        }

    for name in CONTEST.index[:6]:
        Ledger("wsm", sys.argv[2]).row(measure, instance=name)


def ibea() -> None:
    """Full runs with FPS and LHV: five on each eil51 instance, and one on the slowest of all."""

    def measure(instance: str, seed: int) -> Row:
        found = ttpkit.front(instance, "ibea", iterations=20_000, seed=seed)
        area = ttpkit.hypervolume(found.points, (ttpkit.load_instance(instance).capacity, 0))
        return {"seconds": found.seconds, "reward": found.points[-1, 1], "hv": area}

    ledger = Ledger("ibea")
    theirs = published("ibea_published").query("indicator == 'LHV' and selection == 'FPS'")
    for name in theirs.instance[theirs.instance.str.startswith("eil51")]:
        for k in range(5):
            ledger.row(measure, instance=name, seed=k)
    ledger.row(measure, instance="eil101_n100_bounded-strongly-corr_01", seed=0)
    means = ledger.table().groupby("instance")[["seconds", "reward", "hv"]].mean()
    columns = ["reward_mean", "reward_std", "hv_mean", "hv_std"]
    print(means.join(theirs.set_index("instance")[columns]).round(1).to_string())


def tandem() -> None:
    """The front that a user gets with the competition's limit; tandem never sees its box."""

    def measure(instance: str, seconds: int) -> Row:
        box = CONTEST.loc[instance]
        found = ttpkit.front(instance, seconds=seconds, max_solutions=int(box.max_solutions))
        return {
            "ours": published_hypervolume(found.points, box),
            "published_wsm_5_hours": box.hv_wsm_5h,
            "published_best": max(box.hv_hpi, box.hv_ndsbrkga, box.hv_wsm_5h),
        }

    for name in CONTEST.index:
        Ledger("tandem_fronts").row(measure, instance=name, seconds=int([*sys.argv, "60"][2]))


if __name__ == "__main__":
    {"wsm": wsm, "ibea": ibea, "tandem": tandem}[sys.argv[1]]()
